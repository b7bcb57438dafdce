//! The elements of a group, in lexicographic order, and its action on them from the right.
//!
//! An element is known by its images of a base. The base is grown point by point: the orbit of the
//! longer base is an orbit of pairs, of an image of the shorter one and a point.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::check_count;
use super::description::Action;
use crate::base::{Control, Error, Result, check_size, max_degree, size};
use crate::group::order::order_at_least;
use crate::group::passes::{invert, map};
use crate::group::permutation::{Group, Permutation};
use crate::group::representation::Representation;
use crate::group::schreier::{Arrival, Edge, OrbitSearch, SchreierVector};

/// The images of a base under the group, in lexicographic order. The base itself is the first.
struct Cosets {
    /// For each generator, where it takes each image.
    moves: Vec<Vec<u32>>,
    tree: SchreierVector,
    /// The place of each image in the `tree`, and the image at each place.
    places: Vec<u32>,
    at_place: Vec<u32>,
}

impl Cosets {
    /// Where each coset takes `start`, given the `action` of each generator, if that is defined.
    fn map(&self, action: &[&[u32]], start: u32, control: &Control) -> Result<Option<Vec<u32>>> {
        let mut images = vec![start; self.places.len()];
        for (place, &coset) in (0..).zip(&self.at_place) {
            if (place as usize).is_multiple_of(super::CHUNK) {
                control.check()?;
            }
            if let Some(Edge { from, generator }) = self.tree.edge_to(place) {
                let before = images[self.at_place[from as usize] as usize];
                images[coset as usize] = action[generator as usize][before as usize];
            }
        }
        for (moves, g) in self.moves.iter().zip(action) {
            control.check()?;
            let agrees = |(&to, &x): (&u32, &u32)| images[to as usize] == g[x as usize];
            if !moves.iter().zip(&images).all(agrees) {
                return Ok(None);
            }
        }
        Ok(Some(images))
    }

    /// Adds `point` to the base.
    fn extended(&self, action: &[&[u32]], point: u32, control: &Control) -> Result<Self> {
        let mut orbit = OrbitSearch::new([(0, point)], action.len(), FxHashMap::default());
        let mut moves = vec![Vec::new(); action.len()];
        let act = |&(coset, x): &(u32, u32), g: usize| {
            (self.moves[g][coset as usize], action[g][x as usize])
        };
        while let Some(Arrival { edge, place, .. }) = orbit.step(act) {
            if edge.generator == 0 && edge.from % (1 << 14) == 0 {
                check_count(&Action::Regular, Some(orbit.points.len()), action.len())?;
                control.report("listing", orbit.points.len(), 0)?;
            }
            moves[edge.generator as usize].push(place);
        }
        // All smaller points are fixed with the base, so no image of `point` lies below it, and
        // the base stays first.
        let mut places: Vec<u32> = (0..orbit.points.len() as u32).collect();
        places.par_sort_unstable_by_key(|&place| orbit.points[place as usize]);
        let at_place = invert(&places, control)?;
        let renumbered = |moves: Vec<u32>| {
            let image = |&place: &u32| at_place[moves[place as usize] as usize];
            places.iter().map(image).collect()
        };
        Ok(Self {
            moves: moves.into_iter().map(renumbered).collect(),
            tree: orbit.tree,
            places,
            at_place,
        })
    }

    /// The generators that lead from the base to its image `coset`.
    fn word(&self, coset: usize) -> Vec<usize> {
        self.tree.word(self.places[coset])
    }

    /// Whether the stabilizer of the base is a normal subgroup.
    fn is_normal(&self, control: &Control) -> Result<bool> {
        let action: Vec<&[u32]> = self.moves.iter().map(Vec::as_slice).collect();
        for moves in &self.moves {
            if self.map(&action, moves[0], control)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Nearly always the order of the group with this faithful `action`, and never more. Too many elements to list
/// are refused.
fn checked_order(action: &[&[u32]], control: &Control) -> Result<usize> {
    let least = order_at_least(action, max_degree(), control)?;
    check_count(&Action::Regular, Some(least), action.len()).map_err(|_| {
        Error::Limit(format!(
            "the group has at least {least} elements, too many for the action regular"
        ))
    })
}

/// A lower bound on the degree of the regular action, which lists nothing.
pub(crate) fn least_order(given: &Representation, control: &Control) -> Result<usize> {
    let faithful = super::faithful::action(given, None, control)?;
    checked_order(&faithful.images(), control)
}

pub(super) struct Elements {
    /// The elements that were asked for, or else the generators, in the regular action.
    pub group: Group,
    /// The generators and then those elements, in a faithful action.
    faithful: Group,
    cosets: Cosets,
    is_permutation_group: bool,
}

impl Elements {
    pub fn new(
        given: &Representation,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Self> {
        let others = elements.filter(|elements| *elements != given);
        let faithful = super::faithful::action(given, others, control)?;
        let (generators, others) = faithful.generators().split_at(given.generator_count());
        let action: Vec<&[u32]> = generators.iter().map(Permutation::images).collect();
        checked_order(&action, control)?;
        let (cosets, base) = cosets(&action, faithful.degree(), control)?;
        let order = cosets.places.len();
        check_count(&Action::Regular, Some(order), others.len())?;
        let mut moves = Vec::new();
        for (number, element) in (1..).zip(others) {
            let word = word(&cosets, &action, &base, element, control)?
                .ok_or_else(|| Error::Input(format!("element {number} is not in the group")))?;
            let mut images: Vec<u32> = (0..order as u32).collect();
            for g in word {
                control.check()?;
                map(&mut images, &cosets.moves[g]);
            }
            moves.push(images);
        }
        if elements.is_none_or(|elements| elements == given) {
            moves.clone_from(&cosets.moves);
        }
        Ok(Self {
            group: Group::from_images(order, moves)?,
            is_permutation_group: given.permutations().is_some(),
            faithful,
            cosets,
        })
    }

    /// The images of a permutation, or else a word in the generators.
    pub fn labels(&self, range: Range<usize>, control: &Control) -> Result<Vec<Vec<i64>>> {
        let (degree, order) = (self.faithful.degree(), self.group.degree());
        let range = range.start.min(order)..range.end.min(order);
        let entries = size([range.len(), degree]);
        check_size("the labels", entries, "ask for a part of them", control)?;
        let label = |coset: usize| {
            control.check()?;
            let word = self.cosets.word(coset);
            if !self.is_permutation_group {
                return Ok(word.iter().map(|&g| g as i64 + 1).collect());
            }
            let step = |x: u32, &g: &usize| self.faithful.generators()[g].images()[x as usize];
            let image = |x| i64::from(word.iter().fold(x, step)) + 1;
            Ok((0..degree as u32).map(image).collect())
        };
        range.map(label).collect()
    }
}

/// The elements, and the base that tells them apart.
fn cosets(action: &[&[u32]], degree: usize, control: &Control) -> Result<(Cosets, Vec<u32>)> {
    let mut cosets = Cosets {
        moves: vec![vec![0]; action.len()],
        tree: SchreierVector::default(),
        places: vec![0],
        at_place: vec![0],
    };
    cosets.tree.push(None);
    let (mut base, mut is_normal, mut settled) = (Vec::new(), true, vec![false; degree]);
    for point in 0..degree as u32 {
        if settled[point as usize] {
            continue;
        }
        let mut orbit = cosets.map(action, point, control)?;
        if orbit.is_none() {
            cosets = cosets.extended(action, point, control)?;
            base.push(point);
            is_normal = cosets.is_normal(control)?;
            orbit = cosets.map(action, point, control)?;
        }
        // A normal subgroup that fixes a point fixes its whole orbit.
        if is_normal {
            (orbit.into_iter().flatten()).for_each(|x| settled[x as usize] = true);
        }
    }
    Ok((cosets, base))
}

/// The generators whose product is `element`, if it is in the group.
fn word(
    cosets: &Cosets,
    action: &[&[u32]],
    base: &[u32],
    element: &Permutation,
    control: &Control,
) -> Result<Option<Vec<usize>>> {
    let mut candidates: Vec<usize> = (0..cosets.places.len()).collect();
    for &point in base {
        let images = cosets.map(action, point, control)?;
        let images = images.expect("the base is fixed");
        candidates.retain(|&coset| images[coset] == element.images()[point as usize]);
    }
    let Some(&coset) = candidates.first() else {
        return Ok(None);
    };
    let word = cosets.word(coset);
    let mut images: Vec<u32> = (0..element.degree() as u32).collect();
    for &g in &word {
        control.check()?;
        map(&mut images, action[g]);
    }
    Ok((images == element.images()).then_some(word))
}
