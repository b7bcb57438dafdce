//! A monomial representation with any number of orbits, split once for each type of orbit.
//!
//! A primitive idempotent of one orbit's own algebra is primitive in the whole, and those of
//! different orbits are orthogonal. So `layout` sorts the orbits into types, each type is a
//! [`Centralizer`], and `matching` finds which of their components are one irreducible. No cost follows
//! the rank of the whole.

mod blocks;
mod intertwiners;
mod matching;
mod members;
mod phases;
mod space;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::atomic::{self, AtomicUsize};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

pub(crate) use self::blocks::check_commutes;
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, LISTED_RANK, Once, Result};
use crate::centralizer::{
    Centralizer, Certainty, Component, NumberField, OrbitalOptions, Orbitals, Projector,
    SplitOptions,
};
use crate::group::{Group, Layout, Monomial, OrbitType, Permutation};
use crate::linalg::PackedMatrix;

/// The copies of an irreducible in each orbit of one type.
#[derive(Debug)]
pub(crate) struct Part {
    pub ty: usize,
    /// The irreducible's place among the components of the type's cover.
    pub component: usize,
    /// The number of copies in one orbit. It is the cover's if there is one sheet.
    pub multiplicity: usize,
    /// With several sheets: the projectors onto the copies, in the cover's orbitals.
    projectors: Once<Vec<Projector>>,
    /// The bases of the copies, on the vectors u_l of one orbit.
    bases: Once<Vec<PackedMatrix>>,
}

/// A complex irreducible that occurs.
#[derive(Debug)]
pub(crate) struct Irreducible {
    pub dimension: usize,
    pub multiplicity: usize,
    pub indicator: i8,
    pub character_field: NumberField,
    /// The character's values at the generators.
    pub character: Vec<Cyclotomic>,
    /// The complex conjugate. It occurs unless there are phases other than signs.
    pub conjugate: Option<usize>,
    /// The first of its Galois conjugates that occurs.
    pub galois_leader: usize,
    /// By ascending type.
    pub parts: Vec<Part>,
}

impl Irreducible {
    pub fn is_trivial(&self) -> bool {
        self.dimension == 1 && self.character.iter().all(|value| *value == 1.into())
    }

    /// Its part in the orbits of one type, if they hold it.
    pub fn part(&self, ty: usize) -> Option<&Part> {
        let place = self.parts.binary_search_by_key(&ty, |part| part.ty);
        place.ok().map(|place| &self.parts[place])
    }
}

/// The copies of an irreducible go by orbit, and in each orbit as in its type.
pub(crate) struct OrbitSplit {
    pub monomial: Monomial,
    pub layout: Layout,
    /// For each type, its cover.
    pub rings: Vec<Centralizer>,
    /// In ascending dimension, with Galois conjugates together and the trivial one first.
    pub irreducibles: Vec<Irreducible>,
    options: OrbitalOptions,
    certainty: Certainty,
    /// For each type, the class of each component of its cover.
    classes: Vec<Vec<usize>>,
    pairs: ByPair<Orbitals>,
    bimodules: ByPair<intertwiners::Bimodule>,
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

impl OrbitSplit {
    /// Splits as far as the central projectors.
    pub fn new(
        monomial: &Monomial,
        layout: Layout,
        orbital_options: &OrbitalOptions,
        options: &SplitOptions,
        control: &Control,
    ) -> Result<Self> {
        let rings = layout.each_type(control, |_, cover, control| {
            let orbitals = list_orbitals(cover, orbital_options, control)?;
            Centralizer::new(cover.clone(), Arc::new(orbitals), options, control)
        })?;
        Self::from_rings(monomial, layout, rings, (orbital_options, options), control)
    }

    /// Glues `rings`, which must be those of the types of `layout`.
    pub fn from_rings(
        monomial: &Monomial,
        layout: Layout,
        rings: Vec<Centralizer>,
        (orbital_options, options): (&OrbitalOptions, &SplitOptions),
        control: &Control,
    ) -> Result<Self> {
        let mut certainties: Vec<_> = rings.iter().map(|p| p.orbitals.certainty()).collect();
        let mut glued = Self {
            monomial: monomial.clone(),
            certainty: Certainty::PROVED,
            classes: rings.iter().map(|p| vec![0; p.central().len()]).collect(),
            layout,
            rings,
            irreducibles: Vec::new(),
            options: orbital_options.clone(),
            pairs: ByPair::new(),
            bimodules: ByPair::new(),
        };
        let classes = glued.classify(options, &mut certainties, control)?;
        for (number, class) in classes.iter().enumerate() {
            for &(ty, component) in &class.occurrences {
                glued.classes[ty][component] = number;
            }
        }
        glued.certainty = Certainty::all(certainties);
        glued.irreducibles = glued.gather(&classes, control)?;
        let dimensions = glued.irreducibles.iter();
        if dimensions
            .map(|x| x.dimension * x.multiplicity)
            .sum::<usize>()
            != glued.degree()
        {
            return Err(Error::Wrong(
                "the components of the orbits do not add up to the degree".into(),
            ));
        }
        let characters = glued.irreducibles.iter().map(|x| x.character.clone());
        let characters: Vec<_> = characters.collect();
        glued.sort_by(&characters);
        Ok(glued)
    }

    /// The classes that occur in the representation itself, and not only in a cover.
    fn gather(&self, classes: &[matching::Class], control: &Control) -> Result<Vec<Irreducible>> {
        let (mut irreducibles, mut sources) = (Vec::new(), Vec::new());
        for class in classes {
            control.check()?;
            let mut parts = Vec::new();
            for &(ty, component) in &class.occurrences {
                parts.push(Part {
                    ty,
                    component,
                    multiplicity: self.multiplicity_in_orbit(ty, component)?,
                    projectors: Once::default(),
                    bases: Once::default(),
                });
            }
            parts.retain(|part| part.multiplicity > 0);
            parts.sort_by_key(|part| part.ty);
            if parts.is_empty() {
                continue;
            }
            let copies = |p: &Part| p.multiplicity * self.layout.types[p.ty].count;
            let (ty, component) = class.occurrences[0];
            let source = &self.rings[ty].central()[component];
            sources.push((ty, source));
            irreducibles.push(Irreducible {
                dimension: source.dimension,
                multiplicity: parts.iter().map(copies).sum(),
                indicator: source.indicator,
                character_field: source.character_field,
                character: class.character.clone(),
                conjugate: None,
                galois_leader: 0,
                parts,
            });
        }
        let centrals = sources.iter().map(|&(ty, source)| (ty, &source.central));
        let (places, mut leaders): (HashMap<_, _>, _) =
            (centrals.zip(0..).collect(), HashMap::new());
        for (index, &(ty, source)) in sources.iter().enumerate() {
            control.check()?;
            // The complex conjugate of a Hermitian matrix is its transpose.
            let conjugate = self.rings[ty].algebra.transposed(&source.central);
            irreducibles[index].conjugate = places.get(&(ty, &conjugate)).copied();
            let leader = leaders.entry((ty, source.galois_leader)).or_insert(index);
            irreducibles[index].galois_leader = *leader;
        }
        Ok(irreducibles)
    }

    /// Sorts the irreducibles by dimension, conductor, multiplicity and then their `keys`, but keeps
    /// Galois conjugates together and the trivial one first. Returns the former place of each.
    pub fn sort_by(&mut self, keys: &[Vec<Cyclotomic>]) -> Vec<usize> {
        let all = &self.irreducibles;
        let compare = |&i: &usize, &j: &usize| -> Ordering {
            let key = |x: &Irreducible| {
                let conductor = x.character_field.conductor;
                (!x.is_trivial(), x.dimension, conductor, x.multiplicity)
            };
            let by_shape = key(&all[i]).cmp(&key(&all[j]));
            by_shape.then_with(|| Cyclotomic::order(&keys[i], &keys[j]))
        };
        let mut order: Vec<usize> = (0..all.len()).collect();
        order.sort_by(compare);
        let mut first = HashMap::new();
        for (place, &i) in order.iter().enumerate() {
            first.entry(all[i].galois_leader).or_insert(place);
        }
        order.sort_by_key(|&i| (all[i].dimension, first[&all[i].galois_leader]));
        self.reorder(&order);
        order
    }

    /// Puts the irreducible that was at `order[i]` at the place i.
    pub fn reorder(&mut self, order: &[usize]) {
        let mut places = vec![0; order.len()];
        for (place, &former) in order.iter().enumerate() {
            places[former] = place;
        }
        let mut placed: Vec<_> = places.iter().zip(self.irreducibles.drain(..)).collect();
        placed.sort_by_key(|entry| entry.0);
        let mut leaders = HashMap::new();
        for (&place, mut irreducible) in placed {
            irreducible.conjugate = irreducible.conjugate.map(|former| places[former]);
            irreducible.galois_leader = *leaders.entry(irreducible.galois_leader).or_insert(place);
            self.irreducibles.push(irreducible);
        }
    }

    pub fn degree(&self) -> usize {
        self.layout.degree()
    }

    /// The dimension of the whole centralizer algebra.
    pub fn rank(&self) -> u64 {
        let squares = self.irreducibles.iter();
        squares.map(|x| (x.multiplicity as u64).pow(2)).sum()
    }

    /// How sure the orbitals are that all this rests on.
    pub fn certainty(&self) -> &Certainty {
        &self.certainty
    }

    /// The part's component of the cover, without its primitive projectors.
    pub fn central(&self, part: &Part) -> &Component {
        &self.rings[part.ty].central()[part.component]
    }

    /// The orbits that hold an irreducible, ascending, each with its part.
    pub fn orbits_with(&self, irreducible: usize) -> impl Iterator<Item = (usize, &Part)> {
        let (irreducible, orbits) = (&self.irreducibles[irreducible], &self.layout.orbits);
        let parts = orbits
            .iter()
            .map(|orbit| irreducible.part(orbit.ty as usize));
        parts
            .enumerate()
            .filter_map(|(orbit, part)| Some((orbit, part?)))
    }

    /// The part with the shortest cover, which gives the irreducible its matrices.
    pub fn source(&self, irreducible: usize) -> &Part {
        let parts = self.irreducibles[irreducible].parts.iter();
        let shortest = parts.min_by_key(|part| self.rings[part.ty].group.degree());
        shortest.expect("an irreducible has a part")
    }

    /// The orbitals of the covers of two types side by side: the points of `second` follow those of
    /// `first`. They may be one type.
    pub fn pair(&self, first: usize, second: usize, control: &Control) -> Result<Arc<Orbitals>> {
        let find = || {
            let orbitals = self.side_by_side([first, second], control)?.1;
            // A search can only find too many orbitals, so the right number proves them.
            let mut copies = HashMap::<usize, usize>::new();
            for ty in [first, second] {
                for (class, z) in self.classes[ty].iter().zip(self.rings[ty].central()) {
                    *copies.entry(*class).or_default() += z.multiplicity;
                }
            }
            if orbitals.rank() != copies.values().map(|k| k * k).sum::<usize>() {
                return Err(Error::Failed(
                    "sampling left an orbital between two orbits in parts; ask for a proof".into(),
                ));
            }
            Ok(orbitals)
        };
        self.pairs.get([first, second], find)
    }

    fn side_by_side(&self, types: [usize; 2], control: &Control) -> Result<(Group, Orbitals)> {
        let [first, second] = types.map(|ty| &self.layout.types[ty].cover);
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

impl Layout {
    /// Does the `work` for the cover of each type, in parallel. With many types, progress counts
    /// them and not the stages of each.
    pub fn each_type<T: Send>(
        &self,
        control: &Control,
        work: impl Fn(usize, &Arc<Group>, &Control) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        if let [only] = &self.types[..] {
            return Ok(vec![work(0, &only.cover, control)?]);
        }
        let (quiet, done) = (control.clone().without_progress(), AtomicUsize::new(0));
        control.report("orbit types", 0, self.types.len())?;
        let task = |(ty, orbit): (usize, &OrbitType)| {
            let result = work(ty, &orbit.cover, &quiet)?;
            let done = done.fetch_add(1, atomic::Ordering::Relaxed) + 1;
            control.report("orbit types", done, self.types.len())?;
            Ok(result)
        };
        let types = self.types.par_iter().enumerate().with_max_len(1);
        types.map(task).collect::<Vec<_>>().into_iter().collect()
    }
}
