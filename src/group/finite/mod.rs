//! Matrices over a finite field, and the permutations that they make of vectors, lines or one orbit.
//!
//! Elements of the field are numbered as in the MeatAxe: Σ a_i p^i stands for Σ a_i z^i, where z is a
//! root of the Conway polynomial. Vectors are rows.

mod base;
mod field;
mod orbit;
mod packed;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use self::field::GaloisField;
use self::orbit::PackedOrbit;
use self::packed::{LinearMap, Packing};
use super::action::{Action, check_count};
use super::permutation::{Group, Permutation};
use crate::base::{Control, Error, Result, check_size, size};

/// The points that one task moves.
const CHUNK: usize = 1 << 14;

/// Square matrices of one size, with their entries row by row.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct FiniteMatrices {
    order: u32,
    dimension: usize,
    generators: Arc<Vec<Vec<u32>>>,
}

/// The points of an action of matrices.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Points {
    /// All but 0, in lexicographic order.
    Vectors,
    /// By their vectors whose first entry that is not 0 is 1, in lexicographic order.
    Lines,
    /// The images of this vector, as a breadth-first search meets them.
    Orbit(Vec<u32>),
}

impl FiniteMatrices {
    pub fn new(order: u32, dimension: usize, generators: Vec<Vec<u32>>) -> Result<Self> {
        let field = GaloisField::new(order)?;
        if dimension == 0 {
            return Err(Error::Input("the degree must be at least 1".into()));
        }
        for (number, entries) in (1..).zip(&generators) {
            let fault = if Some(entries.len()) != dimension.checked_mul(dimension) {
                format!("is not a {dimension} x {dimension} matrix")
            } else if let Some(entry) = entries.iter().find(|&&entry| entry >= order) {
                format!(
                    "has the entry {entry}, but the elements of the field are numbered from 0 to {}",
                    order - 1
                )
            } else if !field.is_regular(entries, dimension) {
                "is a singular matrix".into()
            } else {
                continue;
            };
            return Err(Error::Input(format!("generator {number} {fault}")));
        }
        Ok(Self {
            order,
            dimension,
            generators: Arc::new(generators),
        })
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    pub fn bytes(&self) -> usize {
        4 * self.generators.len() * self.dimension.pow(2)
    }

    fn maps(
        &self,
        field: &GaloisField,
        packing: &Packing,
        control: &Control,
    ) -> Result<Vec<LinearMap>> {
        let map = |entries: &Vec<u32>| LinearMap::new(field, packing, entries, control);
        self.generators.iter().map(map).collect()
    }

    /// The `elements`, which are matrices like these, on the `points`.
    pub fn permutations(
        &self,
        points: &Points,
        elements: &Self,
        control: &Control,
    ) -> Result<Group> {
        if (elements.order, elements.dimension) != (self.order, self.dimension) {
            return Err(Error::Input(
                "the elements have another field or size than the generators".into(),
            ));
        }
        let field = GaloisField::new(self.order)?;
        let packing = Packing::new(&field, self.dimension);
        if let Points::Orbit(start) = points {
            let (orbit, mut images) = self.orbit(start, (&field, &packing), control)?;
            let degree = orbit.len();
            if elements != self {
                let maps = elements.maps(&field, &packing, control)?;
                let moved = |(i, map)| orbit.images(map, i, control);
                images = maps.iter().enumerate().map(moved).collect::<Result<_>>()?;
            }
            drop(orbit);
            let generators = images.into_par_iter().map(Permutation::new);
            return Group::new(degree, generators.collect::<Result<_>>()?);
        }
        let degree = self.count(points, elements.generators.len())?;
        let permutation = |map: &LinearMap| {
            let mut images = crate::base::zeroed::<u32>(degree);
            let task = |(chunk, images): (usize, &mut [u32])| {
                for (place, image) in (chunk * CHUNK..).zip(images) {
                    let [vector, mut moved] = [packing.of_number(self.number(points, place)), 0];
                    map.apply(&[vector], std::slice::from_mut(&mut moved));
                    *image = self.place(points, packing.to_number(moved), &field) as u32;
                }
                control.report("listing", chunk * CHUNK, degree)
            };
            let chunks = images.par_chunks_mut(CHUNK);
            chunks.enumerate().try_for_each(task)?;
            Permutation::new(images)
        };
        if packing.words > 1 {
            return Err(Error::Limit(
                "the vectors are too long to list them all; give one orbit".into(),
            ));
        }
        let maps = elements.maps(&field, &packing, control)?;
        Group::new(degree, maps.iter().map(permutation).collect::<Result<_>>()?)
    }

    fn orbit(
        &self,
        start: &[u32],
        (field, packing): (&GaloisField, &Packing),
        control: &Control,
    ) -> Result<(PackedOrbit, Vec<Vec<u32>>)> {
        if start.len() != self.dimension || start.iter().any(|&entry| entry >= self.order) {
            return Err(Error::Input(format!(
                "the vector must have {} entries from 0 to {}, and it has {} entries",
                self.dimension,
                self.order - 1,
                start.len()
            )));
        }
        let maps = self.maps(field, packing, control)?;
        PackedOrbit::new(packing.pack(start), &maps, control)
    }

    /// The number of all vectors or lines, if they are few enough.
    fn count(&self, points: &Points, generators: usize) -> Result<usize> {
        let q = self.order as usize;
        let dimension = u32::try_from(self.dimension).ok();
        let vectors = dimension.and_then(|n| Some(q.checked_pow(n)? - 1));
        match points {
            Points::Lines => check_count(&Action::Lines, vectors.map(|n| n / (q - 1)), generators),
            _ => check_count(&Action::Vectors, vectors, generators),
        }
    }

    /// The entries of the vector at `place`, as the digits of a number.
    fn number(&self, points: &Points, mut place: usize) -> u64 {
        if *points == Points::Vectors {
            return place as u64 + 1;
        }
        let mut lead = 1;
        while place >= lead {
            (place, lead) = (place - lead, lead * self.order as usize);
        }
        (lead + place) as u64
    }

    fn entries(&self, points: &Points, place: usize) -> Vec<u32> {
        let (number, q) = (self.number(points, place), u64::from(self.order));
        let digit = |i| (number / q.pow(i) % q) as u32;
        (0..self.dimension as u32).rev().map(digit).collect()
    }

    fn place(&self, points: &Points, number: u64, field: &GaloisField) -> u64 {
        if *points == Points::Vectors {
            return number - 1;
        }
        let q = u64::from(self.order);
        let lead = q.pow(number.ilog(q));
        let inverse = field.inverse((number / lead) as u32);
        let mut place = (lead - 1) / (q - 1);
        let mut power = 1;
        while power < lead {
            place += power * u64::from(field.mul((number / power % q) as u32, inverse));
            power *= q;
        }
        place
    }

    /// The vectors at the places `range`. Places beyond the last are left out.
    pub fn labels(
        &self,
        points: &Points,
        range: Range<usize>,
        control: &Control,
    ) -> Result<Vec<Vec<i64>>> {
        let field = GaloisField::new(self.order)?;
        let packing = Packing::new(&field, self.dimension);
        let orbit = match points {
            Points::Orbit(start) => Some(self.orbit(start, (&field, &packing), control)?.0),
            _ => None,
        };
        let degree = orbit
            .as_ref()
            .map_or_else(|| self.count(points, 1), |orbit| Ok(orbit.len()))?;
        let range = range.start.min(degree)..range.end.min(degree);
        let entries = size([range.len(), self.dimension]);
        check_size("the labels", entries, "ask for a part of them", control)?;
        let label = |place: usize| {
            control.check()?;
            let entries = match &orbit {
                Some(orbit) => packing.unpack(orbit.vector(place)),
                None => self.entries(points, place),
            };
            Ok(entries.into_iter().map(i64::from).collect())
        };
        range.map(label).collect()
    }
}
