//! Decides which components of different types are one irreducible.
//!
//! Different values of two characters prove a difference. Two types have Σ k k' orbitals between
//! them, summed over the irreducibles that they share, so that count proves the rest. Where the
//! values do not settle it, the two types are split side by side.

use std::cmp::Reverse;
use std::collections::HashMap;

use fastrand::Rng;
use rayon::prelude::*;

use super::TypeSplit;
use crate::arith::Cyclotomic;
use crate::base::{CHEAP_POINTS, Control, Result};
use crate::centralizer::{Centralizer, Certainty, Component, SplitOptions};

/// The number of products of the generators at which characters are compared.
const WORDS: usize = 12;

/// A type, and a component of its cover.
pub(super) type Occurrence = (usize, usize);

/// What is compared: dimension, indicator, conductor, and the character's values.
type Label = (usize, i8, u64, Vec<Cyclotomic>);

/// One irreducible, wherever it occurs in a cover.
pub(super) struct Class {
    /// The first is in the same type for all its Galois conjugates.
    pub occurrences: Vec<Occurrence>,
    /// Its values at the generators.
    pub character: Vec<Cyclotomic>,
}

/// Each word is the product of two that come before it, after the generators.
fn straight_line_program(generators: usize, words: usize) -> Vec<[usize; 2]> {
    let rng = &mut Rng::with_seed(0);
    let word = |last: usize| match last % 4 {
        3 => [last, last],
        _ => [last, rng.usize(..last.max(1))],
    };
    let lasts = generators.checked_sub(1).map(|first| first..first + words);
    lasts.into_iter().flatten().map(word).collect()
}

fn labels(ring: &Centralizer, program: &[[usize; 2]], control: &Control) -> Result<Vec<Label>> {
    let mut elements: Vec<&[u32]> = ring.group.generators().iter().map(|g| g.images()).collect();
    let mut products: Vec<Vec<u32>> = Vec::new();
    for factors in program {
        let element = |i: usize| elements.get(i).copied();
        let [g, h] = factors.map(|i| element(i).unwrap_or_else(|| &products[i - elements.len()]));
        products.push(g.iter().map(|&x| h[x as usize]).collect());
    }
    elements.extend(products.iter().map(Vec::as_slice));
    let values = ring.wedderburn(control).characters(&elements)?;
    let label = |(c, values): (&Component, _)| {
        let conductor = c.character_field.conductor;
        (c.dimension, c.indicator, conductor, values)
    };
    Ok(ring.central().iter().zip(values).map(label).collect())
}

impl TypeSplit {
    /// All the irreducibles of all the covers. Adds the `certainties` that this rests on.
    pub(super) fn classify(
        &self,
        options: &SplitOptions,
        certainties: &mut Vec<Certainty>,
        control: &Control,
    ) -> Result<Vec<Class>> {
        let generators = self.types[0].cover.generators().len();
        let points: usize = self.rings.iter().map(|p| p.group.degree()).sum();
        let is_cheap = self.rings.len() > 1 && points <= CHEAP_POINTS;
        let program = straight_line_program(generators, if is_cheap { WORDS } else { 0 });
        let labels = self.rings.par_iter().map(|p| labels(p, &program, control));
        let labels = labels.collect::<Result<Vec<_>>>()?;
        // A long orbit holds most irreducibles, so that few types need to be compared with it.
        let mut types: Vec<usize> = (0..self.rings.len()).collect();
        types.sort_by_key(|&ty| Reverse(self.rings[ty].group.degree()));
        let (mut classes, mut by_label) = (Vec::<Class>::new(), HashMap::<_, Vec<usize>>::new());
        for (done, &ty) in types.iter().enumerate() {
            control.report("gluing", done, types.len())?;
            let mut matchings = HashMap::new();
            let known = classes.len();
            for (component, label) in labels[ty].iter().enumerate() {
                let alike = by_label.entry(label).or_default();
                let mut found = None;
                for &class in alike.iter().filter(|&&class| class < known) {
                    let (other, theirs) = classes[class].occurrences[0];
                    // A linear character is known from its values at the generators.
                    let is_linear = label.0 == 1;
                    if !is_linear && !matchings.contains_key(&other) {
                        let (matching, certainty) =
                            self.matching([other, ty], &labels, options, control)?;
                        certainties.push(certainty);
                        matchings.insert(other, matching);
                    }
                    if is_linear || matchings[&other].get(&component) == Some(&theirs) {
                        found = Some(class);
                        break;
                    }
                }
                let class = found.unwrap_or_else(|| {
                    alike.push(classes.len());
                    classes.push(Class {
                        occurrences: Vec::new(),
                        character: label.3[..generators].to_vec(),
                    });
                    classes.len() - 1
                });
                classes[class].occurrences.push((ty, component));
            }
        }
        Ok(classes)
    }

    /// For each component of the second type that the first has too, its place there.
    fn matching(
        &self,
        types: [usize; 2],
        labels: &[Vec<Label>],
        options: &SplitOptions,
        control: &Control,
    ) -> Result<(HashMap<usize, usize>, Certainty)> {
        let [first, second] = types.map(|ty| &self.rings[ty]);
        let (group, orbitals) = self.side_by_side(types, control)?;
        let certainty = orbitals.certainty();
        let mut places = HashMap::<_, Vec<usize>>::new();
        for (component, label) in labels[types[0]].iter().enumerate() {
            places.entry(label).or_default().push(component);
        }
        let mut matching = HashMap::new();
        let mut between = 0;
        for (j, label) in labels[types[1]].iter().enumerate() {
            for &i in places.get(label).into_iter().flatten() {
                between += first.central()[i].multiplicity * second.central()[j].multiplicity;
                matching.insert(j, i);
            }
        }
        // The sum is over all pairs that could be equal. If it is the true one, they all are.
        if orbitals.rank() == first.orbitals.rank() + second.orbitals.rank() + 2 * between {
            return Ok((matching, certainty));
        }
        let both = Centralizer::new(group.into(), orbitals.into(), None, options, control)?;
        let [firsts, seconds] = [(first, 0), (second, first.group.degree() as u32)]
            .map(|(ring, offset)| restrictions(&both, ring, offset));
        let shared = seconds.into_iter().zip(firsts);
        Ok((shared.filter_map(|(j, i)| j.zip(i)).collect(), certainty))
    }
}

/// For each component of `both`, the one that it restricts to on the points of `part`, which
/// begin at `offset`.
fn restrictions(both: &Centralizer, part: &Centralizer, offset: u32) -> Vec<Option<usize>> {
    let pairs = part.orbitals.list().iter().map(|orbital| orbital.pair);
    let inside: Vec<usize> = pairs
        .map(|(i, j)| both.orbitals.orbital_of(i + offset, j + offset))
        .collect();
    let places: HashMap<_, _> = part.central().iter().map(|c| &c.central).zip(0..).collect();
    let place = |central: &[Cyclotomic]| {
        let restricted: Vec<_> = inside.iter().map(|&r| central[r].clone()).collect();
        places.get(&restricted).copied()
    };
    both.central().iter().map(|c| place(&c.central)).collect()
}
