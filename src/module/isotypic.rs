//! The isotypic components of a decomposition, as every way to reach one describes them.

use std::collections::HashMap;

use num_bigint::BigUint;

use crate::arith::Cyclotomic;
use crate::centralizer::{Centralizer, NumberField};
use crate::group::Layout;

/// The copies of an irreducible in each orbit of one type. A space that has no orbits counts as one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Part {
    pub ty: usize,
    /// The irreducible's place among the components of the type's own algebra.
    pub component: usize,
    /// The number of copies in one orbit.
    pub multiplicity: usize,
}

/// All the copies of one complex irreducible. They go by orbit, and in each orbit as in its type.
#[derive(Debug, Clone)]
pub(crate) struct Isotypic {
    /// It saturates for a table, whose dimensions can be of any size.
    pub dimension: usize,
    pub exact_dimension: BigUint,
    pub multiplicity: usize,
    pub indicator: i8,
    pub character_field: NumberField,
    /// The character's values at the generators. It is empty if the split had no need of them.
    pub character: Vec<Cyclotomic>,
    /// The first of its Galois conjugates that occurs.
    pub galois_leader: usize,
    /// The algebra, and the component of it, that gives the irreducible its matrices.
    pub source: Part,
    /// By ascending type.
    pub parts: Vec<Part>,
}

impl Isotypic {
    /// The component at `index` of `ring`, which is the algebra of the type `ty`.
    pub fn new(ring: &Centralizer, ty: usize, index: usize) -> Self {
        let own = &ring.central()[index];
        let source = Part {
            ty,
            component: index,
            multiplicity: own.multiplicity,
        };
        Self {
            dimension: own.dimension,
            exact_dimension: own.exact_dimension(&ring.algebra),
            multiplicity: own.multiplicity,
            indicator: own.indicator,
            character_field: own.character_field,
            character: Vec::new(),
            galois_leader: own.galois_leader,
            source,
            parts: vec![source],
        }
    }

    /// The dimension and the multiplicity of the irreducible over the reals that holds this one.
    pub fn real_shape(&self) -> (BigUint, usize) {
        let dimension = &self.exact_dimension << usize::from(self.indicator != 1);
        let multiplicity = self.multiplicity >> usize::from(self.indicator < 0);
        (dimension, multiplicity)
    }

    /// Whether a known `character` is the trivial one.
    pub fn is_trivial(&self) -> bool {
        self.dimension == 1 && self.character.iter().all(|value| *value == 1.into())
    }

    /// Its part in the orbits of one type, if they hold it.
    pub fn part(&self, ty: usize) -> Option<Part> {
        let place = self.parts.binary_search_by_key(&ty, |part| part.ty);
        place.ok().map(|place| self.parts[place])
    }

    /// The orbits that hold it, ascending, each with its part.
    pub fn in_orbits(&self, layout: Option<&Layout>) -> impl Iterator<Item = (usize, Part)> {
        let ty = move |orbit: usize| layout.map_or(0, |layout| layout.orbits[orbit].ty as usize);
        let orbits = 0..layout.map_or(1, |layout| layout.orbits.len());
        orbits.filter_map(move |orbit| Some((orbit, self.part(ty(orbit))?)))
    }
}

/// Puts the component that was at `order[i]` at the place i.
pub(super) fn reorder(components: &mut Vec<Isotypic>, order: &[usize]) {
    let mut former = Vec::from_iter(components.drain(..).map(Some));
    components.extend(order.iter().filter_map(|&index| former[index].take()));
    let mut leaders = HashMap::new();
    for (place, component) in components.iter_mut().enumerate() {
        component.galois_leader = *leaders.entry(component.galois_leader).or_insert(place);
    }
}

/// The dimension of the centralizer algebra of the `components`.
pub(crate) fn rank(components: &[Isotypic]) -> BigUint {
    let square = |c: &Isotypic| (c.multiplicity as u128).pow(2);
    components.iter().map(square).sum()
}
