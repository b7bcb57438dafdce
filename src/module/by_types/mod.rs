//! The way for many orbits, signs and phases: each type of orbit is split once.
//!
//! A primitive idempotent of one orbit's own algebra is primitive in the whole, and those of
//! different orbits are orthogonal. So each type has a [`Centralizer`], and `matching` finds which of
//! their components are one irreducible. No cost follows the rank of the whole, and only `orbits` and
//! `members` know where the points are.

mod intertwiners;
mod matching;
mod members;
mod orbits;
mod phases;

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

pub(crate) use self::orbits::OrbitSplit;
use super::isotypic::{Isotypic, Part, reorder};
use super::space::{Options, Space};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, LISTED_RANK, Once, Result, indices, require, size};
use crate::centralizer::{Centralizer, Certainty, Component, OrbitalOptions, Orbitals, Projector};
use crate::group::{Group, OrbitType, Permutation};
use crate::linalg::PackedMatrix;

/// A sum of transitive representations, each taken some number of times. It has no list of points.
pub(crate) struct TypeSplit {
    pub types: Arc<[OrbitType]>,
    /// For each type, the algebra of its cover.
    pub rings: Vec<Centralizer>,
    /// In ascending dimension, with Galois conjugates together and the trivial one first. Each has its
    /// source in the shortest cover that holds it.
    pub components: Vec<Isotypic>,
    /// How sure the orbitals are that all this rests on.
    pub certainty: Certainty,
    options: OrbitalOptions,
    /// For each type, what is known of each component of its cover.
    copies: Vec<Vec<Copies>>,
    pairs: ByPair<Orbitals>,
    bimodules: ByPair<intertwiners::Bimodule>,
}

/// The copies of one irreducible in an orbit of one type.
#[derive(Default)]
struct Copies {
    /// It is the same for equal irreducibles.
    class: usize,
    /// With several sheets: their projectors, in the cover's orbitals.
    projectors: Once<Vec<Projector>>,
    /// Their bases, on the vectors u_l of the orbit.
    bases: Once<Vec<PackedMatrix>>,
}

/// What is computed for two types, on first need.
struct ByPair<T>(Mutex<HashMap<[usize; 2], Arc<T>>>);

impl<T> ByPair<T> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    /// As with [`Once`], no caller waits for the `work` of another.
    fn get(&self, types: [usize; 2], work: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        let known = || self.0.lock().expect("no panic holds the map");
        if let Some(value) = known().get(&types) {
            return Ok(value.clone());
        }
        let value = Arc::new(work()?);
        Ok(known().entry(types).or_insert(value).clone())
    }

    fn bytes(&self, bytes: impl Fn(&T) -> usize) -> usize {
        let known = self.0.lock().expect("no panic holds the map");
        known.values().map(|value| bytes(value)).sum()
    }
}

/// The orbitals of `group`, up to a rank far above that of any table.
pub(crate) fn list_orbitals(
    group: &Group,
    options: &OrbitalOptions,
    control: &Control,
) -> Result<Orbitals> {
    Orbitals::new(group, options, &control.with_rank_at_least(LISTED_RANK))
}

impl TypeSplit {
    /// Splits as far as the central projectors.
    pub fn new(types: Arc<[OrbitType]>, options: &Options, control: &Control) -> Result<Self> {
        let rings = each_type(&types, control, |_, cover, control| {
            let orbitals = list_orbitals(cover, &options.orbitals, control)?.into();
            Centralizer::new(cover.clone(), orbitals, None, &options.split, control)
        })?;
        Self::from_rings(types, rings, options, control)
    }

    /// Matches the components of `rings`, which must be those of the `types`.
    pub fn from_rings(
        types: Arc<[OrbitType]>,
        rings: Vec<Centralizer>,
        options: &Options,
        control: &Control,
    ) -> Result<Self> {
        let mut certainties = Vec::from_iter(rings.iter().map(|ring| ring.orbitals.certainty()));
        let unknown =
            |ring: &Centralizer| ring.central().iter().map(|_| Copies::default()).collect();
        let mut split = Self {
            types,
            copies: rings.iter().map(unknown).collect(),
            rings,
            components: Vec::new(),
            certainty: Certainty::PROVED,
            options: options.orbitals.clone(),
            pairs: ByPair::new(),
            bimodules: ByPair::new(),
        };
        let classes = split.classify(&options.split, &mut certainties, control)?;
        split.certainty = Certainty::all(certainties);
        let mut leaders = HashMap::new();
        for (number, class) in classes.into_iter().enumerate() {
            control.check()?;
            for &(ty, component) in &class.occurrences {
                split.copies[ty][component].class = number;
            }
            let first = class.occurrences[0].0;
            if let Some(mut component) = split.gather(class)? {
                let leader = leaders.entry((first, component.galois_leader));
                component.galois_leader = *leader.or_insert(split.components.len());
                split.components.push(component);
            }
        }
        let sizes = split
            .components
            .iter()
            .map(|c| size([c.dimension, c.multiplicity]));
        let lengths = split.types.iter().map(|ty| size([ty.length, ty.count]));
        require(
            sizes.sum::<u128>() == lengths.sum(),
            "the sum of the components",
        )?;
        split.sort_by(&Vec::from_iter(
            split.components.iter().map(|c| c.character.clone()),
        ));
        Ok(split)
    }

    /// The component of a class that occurs in the representation itself, and not only in a cover.
    fn gather(&self, class: matching::Class) -> Result<Option<Isotypic>> {
        let mut parts = Vec::new();
        for &(ty, component) in &class.occurrences {
            let multiplicity = self.multiplicity_in_orbit(ty, component)?;
            parts.extend((multiplicity > 0).then_some(Part {
                ty,
                component,
                multiplicity,
            }));
        }
        parts.sort_by_key(|part| part.ty);
        let shortest = parts
            .iter()
            .min_by_key(|part| self.rings[part.ty].group.degree());
        let (ty, component) = class.occurrences[0];
        Ok(shortest.copied().map(|source| Isotypic {
            multiplicity: parts
                .iter()
                .map(|p| p.multiplicity * self.types[p.ty].count)
                .sum(),
            character: class.character,
            source,
            parts,
            ..Isotypic::new(&self.rings[ty], ty, component)
        }))
    }

    /// Sorts the components by dimension, conductor, multiplicity and then their `keys`, but keeps
    /// Galois conjugates together and the trivial one first.
    pub fn sort_by(&mut self, keys: &[Vec<Cyclotomic>]) {
        let all = &self.components;
        let shape = |i: usize| {
            let c = &all[i];
            let conductor = c.character_field.conductor;
            (!c.is_trivial(), c.dimension, conductor, c.multiplicity)
        };
        let mut order = indices(all.len());
        order.sort_by(|&i, &j| {
            shape(i)
                .cmp(&shape(j))
                .then_with(|| Cyclotomic::order(&keys[i], &keys[j]))
        });
        let mut first = HashMap::new();
        for (place, &i) in order.iter().enumerate() {
            first.entry(all[i].galois_leader).or_insert(place);
        }
        order.sort_by_key(|&i| (all[i].dimension, first[&all[i].galois_leader]));
        self.reorder(&order);
    }

    /// Puts the component that was at `order[i]` at the place i.
    pub fn reorder(&mut self, order: &[usize]) {
        reorder(&mut self.components, order);
    }

    /// The part's component of the cover, without its primitive projectors.
    pub fn central(&self, part: Part) -> &Component {
        &self.rings[part.ty].central()[part.component]
    }

    fn copies(&self, part: Part) -> &Copies {
        &self.copies[part.ty][part.component]
    }

    /// The memory that this holds.
    fn bytes(&self) -> usize {
        let copies = self.copies.iter().flatten();
        let bases = copies.filter_map(|copies| copies.bases.get());
        self.pairs.bytes(Orbitals::bytes)
            + self.bimodules.bytes(|bimodule| bimodule.bytes())
            + self.rings.iter().map(Space::bytes).sum::<usize>()
            + bases.flatten().map(PackedMatrix::bytes).sum::<usize>()
    }

    /// The orbitals of the covers of two `types` side by side: the points of the second follow those of
    /// the first. They may be one type.
    fn pair(&self, types: [usize; 2], control: &Control) -> Result<Arc<Orbitals>> {
        self.pairs.get(types, || {
            let orbitals = self.side_by_side(types, control)?.1;
            // A search can only find too many orbitals, so the right number proves them.
            let mut counts = HashMap::<usize, usize>::new();
            for ty in types {
                for (copies, z) in self.copies[ty].iter().zip(self.rings[ty].central()) {
                    *counts.entry(copies.class).or_default() += z.multiplicity;
                }
            }
            if orbitals.rank() != counts.values().map(|k| k * k).sum::<usize>() {
                let cause = "sampling left an orbital between two orbits in parts; ask for a proof";
                return Err(Error::Failed(cause.into()));
            }
            Ok(orbitals)
        })
    }

    fn side_by_side(&self, types: [usize; 2], control: &Control) -> Result<(Group, Orbitals)> {
        let [first, second] = types.map(|ty| &self.types[ty].cover);
        let generators = first.generators().iter().zip(second.generators());
        let generators = generators.map(|(g, h)| direct_sum(g, h));
        let degree = first.degree() + second.degree();
        let group = Group::new(degree, generators.collect::<Result<_>>()?)?;
        let orbitals = list_orbitals(&group, &self.options, &control.clone().without_progress())?;
        Ok((group, orbitals))
    }
}

/// `first`, and `second` on the points that follow.
fn direct_sum(first: &Permutation, second: &Permutation) -> Result<Permutation> {
    let offset = first.degree() as u32;
    let shifted = second.images().iter().map(|image| image + offset);
    Permutation::new(first.images().iter().copied().chain(shifted).collect())
}

/// Does the `work` for the cover of each type, in parallel. With many types, progress counts them and
/// not the stages of each.
pub(crate) fn each_type<T: Send>(
    types: &[OrbitType],
    control: &Control,
    work: impl Fn(usize, &Arc<Group>, &Control) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    if let [only] = types {
        return Ok(vec![work(0, &only.cover, control)?]);
    }
    let quiet = control.clone().without_progress();
    control.each_in_turn("orbit types", &indices(types.len()), |&ty| {
        work(ty, &types[ty].cover, &quiet)
    })
}
