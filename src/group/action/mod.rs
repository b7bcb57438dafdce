//! Actions that are made from a given one: on subsets, tuples, monomials, words and the like.
//!
//! `lists` numbers the lists of points that make a basis, `powers` lets matrices act on them, and
//! `regular` lists the elements of the group. Every size is known, and checked, before any listing.

mod description;
mod faithful;
mod lists;
mod powers;
mod regular;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;

pub(crate) use self::description::Action;
use self::lists::{ListType, Lists};
use self::regular::Elements;
pub(crate) use self::regular::least_order;
use super::permutation::{Group, Permutation};
use super::representation::{Monomial, Representation};
use crate::base::{Control, Error, MAX_IMAGES, Result, max_degree};

/// About how many entries of lists one task moves, between two looks at the cancellation flag.
const CHUNK: usize = 1 << 17;

/// Refuses an action from its count, where `None` is a count beyond a word.
pub(crate) fn check_count(
    action: &Action,
    count: Option<usize>,
    generators: usize,
) -> Result<usize> {
    let fits = |n: &usize| *n <= max_degree() && n.saturating_mul(generators) <= MAX_IMAGES;
    match count {
        Some(0) => Err(Error::Input(format!(
            "the action {action} has no points: the group has too few"
        ))),
        Some(count) if fits(&count) => Ok(count),
        _ => {
            let count = count.map_or_else(|| "over 10^19".into(), |count| count.to_string());
            let limit = max_degree().min(MAX_IMAGES / generators.max(1));
            Err(Error::Limit(format!(
                "the action {action} would have {count} points, above the limit of {limit} for \
                 {generators} generators"
            )))
        }
    }
}

impl Action {
    /// Whether it is one of matrices over a finite field.
    pub fn is_on_vectors(&self) -> bool {
        matches!(self, Self::Vectors | Self::Lines | Self::Orbit(_))
    }

    /// The bases of the direct summands, for a given action of this `degree`.
    fn summands(&self, degree: usize, generators: usize) -> Result<Vec<Lists>> {
        let shapes: Vec<_> = match self {
            Self::Lists(ty, lengths) => lengths.clone().map(|k| (*ty, degree, k)).collect(),
            Self::Words(letters) => vec![(ListType::Tuples, *letters, degree)],
            _ => {
                return Err(Error::Input(format!(
                    "the action {self} needs matrices over a finite field"
                )));
            }
        };
        let add = |sum: usize, &(ty, n, k): &_| sum.checked_add(ListType::count(ty, n, k)?);
        check_count(self, shapes.iter().try_fold(0, add), generators)?;
        let lists = |&(ty, n, k): &_| Lists::new(ty, n, k);
        let lists = shapes.iter().map(lists);
        Ok(lists.filter(|lists| lists.count > 0).collect())
    }

    /// The `elements`, which are written as the generators of `given` are, in this action.
    pub fn carry(
        &self,
        given: &Representation,
        elements: &Representation,
        control: &Control,
    ) -> Result<Representation> {
        if elements.degree() != given.degree() {
            return Err(Error::Input(format!(
                "the elements have degree {}, but the given group has degree {}",
                elements.degree(),
                given.degree()
            )));
        }
        if *self == Self::Regular {
            return Ok(Elements::new(given, Some(elements), control)?.group.into());
        }
        let is_linear = matches!(
            self,
            Self::Lists(ListType::Tuples | ListType::Monomials | ListType::Wedge, _)
        );
        let summands = self.summands(given.degree(), elements.generator_count())?;
        if !is_linear && elements.permutations().is_none() {
            return Err(Error::Input(format!(
                "the action {self} needs permutations; signs, phases and matrices carry over to \
                 tuples, monomials and wedge"
            )));
        }
        match elements {
            Representation::Monomial(monomial) => self.moved(monomial, &summands, control),
            Representation::Matrices(matrices) => {
                powers::direct_sum(self, matrices, &summands, control).map(Representation::Matrices)
            }
        }
    }

    /// Writes the `image` of `list` under a permutation, which moves the positions of a word.
    #[inline]
    fn move_list(&self, list: &[u32], images: &[u32], image: &mut [u32]) {
        if matches!(self, Self::Words(_)) {
            (list.iter().zip(images)).for_each(|(&x, &to)| image[to as usize] = x);
        } else {
            (image.iter_mut().zip(list)).for_each(|(to, &x)| *to = images[x as usize]);
        }
    }

    fn moved(
        &self,
        given: &Monomial,
        summands: &[Lists],
        control: &Control,
    ) -> Result<Representation> {
        let degree: usize = summands.iter().map(|lists| lists.count).sum();
        let is_wedge = matches!(self, Self::Lists(ListType::Wedge, _));
        // The sign of a wedge needs an even root.
        let scale = if is_wedge { 1 + given.root() % 2 } else { 1 };
        let root = given.root() * scale;
        let (mut generators, mut all_phases) = (Vec::new(), Vec::new());
        for (index, generator) in given.group().generators().iter().enumerate() {
            control.report("listing", index, given.group().generators().len())?;
            let images = generator.images();
            let phase = |list: &[u32], is_odd: bool| {
                let own = |&x: &u32| u64::from(given.phase(index, x) * scale);
                let sign = if is_wedge && is_odd { root / 2 } else { 0 };
                ((list.iter().map(own).sum::<u64>() + u64::from(sign)) % u64::from(root)) as u32
            };
            let mut moved = crate::base::zeroed::<u32>(degree);
            let mut phases = vec![0; if root > 1 { degree } else { 0 }];
            let mut offset = 0;
            for lists in summands {
                let range = offset..offset + lists.count;
                let chunk = CHUNK.div_ceil(lists.length.max(1));
                let mut phase_chunks =
                    (phases.get_mut(range.clone()).unwrap_or_default()).chunks_mut(chunk);
                let tasks = moved[range].chunks_mut(chunk);
                let tasks: Vec<_> = tasks.map(|places| (places, phase_chunks.next())).collect();
                let tasks = tasks.into_par_iter().enumerate();
                tasks.try_for_each(|(number, (places, mut phases))| {
                    let mut list = lists.at(number * chunk);
                    let mut image = list.clone();
                    for (i, place) in places.iter_mut().enumerate() {
                        self.move_list(&list, images, &mut image);
                        let (found, is_odd) = lists.place(&mut image);
                        *place = (offset + found) as u32;
                        if let Some(phases) = &mut phases {
                            phases[i] = phase(&list, is_odd);
                        }
                        lists.advance(&mut list);
                    }
                    control.check()
                })?;
                offset += lists.count;
            }
            generators.push(Permutation::new(moved)?);
            all_phases.push(phases);
        }
        let group = Group::new(degree, generators)?;
        if root == 1 {
            return Ok(group.into());
        }
        Monomial::new(group, root, all_phases).map(Representation::Monomial)
    }

    /// What the basis vectors at the places `range` stand for, as lists of numbers from 1. Places
    /// beyond the last are left out.
    pub fn labels(
        &self,
        given: &Representation,
        range: Range<usize>,
        control: &Control,
    ) -> Result<Vec<Vec<i64>>> {
        if *self == Self::Regular {
            return Elements::new(given, None, control)?.labels(range, control);
        }
        let (mut labels, mut offset, mut entries) = (Vec::new(), 0, 0);
        for lists in self.summands(given.degree(), 1)? {
            let inside = |place: usize| place.saturating_sub(offset).min(lists.count);
            let places = inside(range.start)..inside(range.end);
            entries += places.len() as u128 * lists.length as u128;
            crate::base::check_size("the labels", entries, "ask for a part of them", control)?;
            if !places.is_empty() {
                let mut list = lists.at(places.start);
                for _ in places {
                    control.check()?;
                    labels.push(list.iter().map(|&x| i64::from(x) + 1).collect());
                    lists.advance(&mut list);
                }
            }
            offset += lists.count;
        }
        Ok(labels)
    }
}
