//! The elements of a group, in lexicographic order, and its action on them from the right.
//!
//! An element is known by its images of a base. The base is grown point by point: the orbit of the
//! longer base is an orbit of pairs, of an image of the shorter one and a point.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::check_count;
use super::description::Action;
use crate::base::{Control, Error, Result, check_size, max_degree, size};
use crate::group::order::order_at_least;
use crate::group::permutation::{Group, Permutation};
use crate::group::representation::Representation;

const UNSEEN: u32 = u32::MAX;

/// The images of a base under the group, in lexicographic order. The base itself is the first.
struct Cosets {
    /// For each generator, where it takes each image.
    moves: Vec<Vec<u32>>,
    /// For each image after the first, in an order in which they are met: the image, the one that
    /// it is met from, and the generator.
    tree: Vec<[u32; 3]>,
}

impl Cosets {
    /// Where each coset takes `start`, given the `action` of each generator, if that is defined.
    fn map(&self, action: &[&[u32]], start: u32, control: &Control) -> Result<Option<Vec<u32>>> {
        let mut images = vec![start; self.tree.len() + 1];
        for edges in self.tree.chunks(super::CHUNK) {
            control.check()?;
            for &[coset, parent, g] in edges {
                images[coset as usize] = action[g as usize][images[parent as usize] as usize];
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
        let (mut pairs, mut tree) = (vec![(0, point)], Vec::new());
        let mut places: FxHashMap<_, _> = [((0, point), 0)].into_iter().collect();
        let (mut moves, mut next) = (vec![Vec::new(); action.len()], 0);
        while let Some(&(coset, x)) = pairs.get(next) {
            if next % (1 << 14) == 0 {
                check_count(&Action::Regular, Some(pairs.len()), action.len())?;
                control.report("listing", pairs.len(), 0)?;
            }
            for (g, images) in action.iter().enumerate() {
                let pair = (self.moves[g][coset as usize], images[x as usize]);
                moves[g].push(*places.entry(pair).or_insert_with(|| {
                    tree.push([pairs.len() as u32, next as u32, g as u32]);
                    pairs.push(pair);
                    pairs.len() as u32 - 1
                }));
            }
            next += 1;
        }
        // All smaller points are fixed with the base, so no image of `point` lies below it, and
        // the base stays first.
        let mut order: Vec<u32> = (0..pairs.len() as u32).collect();
        rayon::slice::ParallelSliceMut::par_sort_unstable_by_key(&mut order[..], |&i| {
            pairs[i as usize]
        });
        let mut place = vec![UNSEEN; order.len()];
        (0..)
            .zip(&order)
            .for_each(|(new, &old)| place[old as usize] = new);
        let place = |old: u32| place[old as usize];
        let renumbered =
            |moves: Vec<u32>| order.iter().map(|&i| place(moves[i as usize])).collect();
        Ok(Self {
            moves: moves.into_iter().map(renumbered).collect(),
            tree: tree
                .iter()
                .map(|&[a, b, g]| [place(a), place(b), g])
                .collect(),
        })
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
    checked_order(
        &Vec::from_iter(faithful.generators().iter().map(Permutation::images)),
        control,
    )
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
        let order = cosets.tree.len() + 1;
        check_count(&Action::Regular, Some(order), others.len())?;
        let mut moves = Vec::new();
        for (number, element) in (1..).zip(others) {
            let word = word(&cosets, &action, &base, element, control)?
                .ok_or_else(|| Error::Input(format!("element {number} is not in the group")))?;
            let mut images: Vec<u32> = (0..order as u32).collect();
            for g in word {
                control.check()?;
                images
                    .iter_mut()
                    .for_each(|x| *x = cosets.moves[g][*x as usize]);
            }
            moves.push(images);
        }
        if elements.is_none_or(|elements| elements == given) {
            moves.clone_from(&cosets.moves);
        }
        let moves = moves.into_iter().map(Permutation::new);
        Ok(Self {
            group: Group::new(order, moves.collect::<Result<_>>()?)?,
            is_permutation_group: given.permutations().is_some(),
            faithful,
            cosets,
        })
    }

    /// The images of a permutation, or else a word in the generators.
    pub fn labels(&self, range: Range<usize>, control: &Control) -> Result<Vec<Vec<i64>>> {
        let (degree, order) = (self.faithful.degree(), self.group.degree());
        let range = range.start.min(order)..range.end.min(order);
        let alternative = "ask for a part of them";
        check_size(
            "the labels",
            size([range.len(), degree]),
            alternative,
            control,
        )?;
        let parents = parents(&self.cosets);
        let label = |coset: usize| {
            control.check()?;
            let word = path(&parents, coset);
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
        tree: Vec::new(),
    };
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

fn parents(cosets: &Cosets) -> Vec<[u32; 2]> {
    let mut parents = vec![[0, 0]; cosets.tree.len() + 1];
    for &[coset, parent, g] in &cosets.tree {
        parents[coset as usize] = [parent, g];
    }
    parents
}

fn path(parents: &[[u32; 2]], mut coset: usize) -> Vec<usize> {
    let mut word = Vec::new();
    while coset != 0 {
        word.push(parents[coset][1] as usize);
        coset = parents[coset][0] as usize;
    }
    word.reverse();
    word
}

/// The generators whose product is `element`, if it is in the group.
fn word(
    cosets: &Cosets,
    action: &[&[u32]],
    base: &[u32],
    element: &Permutation,
    control: &Control,
) -> Result<Option<Vec<usize>>> {
    let mut candidates: Vec<usize> = (0..=cosets.tree.len()).collect();
    for &point in base {
        let images = cosets
            .map(action, point, control)?
            .expect("the base is fixed");
        candidates.retain(|&coset| images[coset] == element.images()[point as usize]);
    }
    let Some(&coset) = candidates.first() else {
        return Ok(None);
    };
    let word = path(&parents(cosets), coset);
    let mut images: Vec<u32> = (0..element.degree() as u32).collect();
    for &g in &word {
        control.check()?;
        images.iter_mut().for_each(|x| *x = action[g][*x as usize]);
    }
    Ok((images == element.images()).then_some(word))
}
