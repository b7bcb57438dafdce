//! The one type in which every way ends, and what it answers from its components' sources.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;

use super::assembly;
use super::by_types::OrbitSplit;
use super::isotypic::{Isotypic, rank};
use super::problem::{no_group, no_orbitals, no_points};
use super::space::{ExactMatrix, Options, ProjectorRows, Rebased, Space, Subspace, shared_method};
use crate::arith::Cyclotomic;
use crate::base::{Bound, Control, Error, Limits, Once, Result, check_size, each, size};
use crate::centralizer::{Centralizer, Certainty, Method, Orbitals, Origin, Projector, Step};
use crate::group::{Permutation, Representation};
use crate::linalg::PackedMatrix;

/// Which way was chosen, and why.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    pub way: &'static str,
    pub reason: String,
}

impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}, because {}", self.way, self.reason)
    }
}

/// An input with its verified decomposition. Where `elements` are `None`, the generators are meant.
pub(crate) struct Decomposed {
    /// What was split, unless that is an algebra with no group.
    pub representation: Option<Representation>,
    /// In ascending dimension.
    pub components: Vec<Isotypic>,
    pub space: Arc<dyn Space>,
    pub plan: Plan,
    pub method: Method,
    pub options: Options,
    /// Whether the result with all its projectors is written as `permsplit/1`.
    pub is_first_format: bool,
    /// The same split by types of orbit, where the `space` is one algebra and that was needed.
    pub(super) orbits: Once<Arc<OrbitSplit>>,
}

impl Decomposed {
    pub fn new(
        space: impl Space,
        representation: Option<Representation>,
        plan: Plan,
        options: &Options,
    ) -> Self {
        Self {
            representation,
            components: space.components(),
            method: shared_method(space.rings()),
            space: Arc::new(space),
            plan,
            options: options.clone(),
            is_first_format: false,
            orbits: Once::default(),
        }
    }

    /// The same split of one algebra, resting on other `orbitals` that are equal but for their proof.
    pub fn resting_on(&self, orbitals: Arc<Orbitals>, options: &Options) -> Option<Self> {
        let mut ring = self.listed()?.clone();
        (ring.orbitals.rank() == orbitals.rank()).then(|| {
            ring.orbitals = orbitals;
            Self {
                is_first_format: self.is_first_format,
                ..Self::new(
                    ring,
                    self.representation.clone(),
                    self.plan.clone(),
                    options,
                )
            }
        })
    }

    /// The memory that this holds now.
    pub fn bytes(&self) -> usize {
        let layout = self.orbits.get().map_or(0, |orbits| orbits.layout.bytes());
        self.space.bytes() + layout + size_of_val(&self.components[..])
    }

    pub fn degree(&self) -> BigUint {
        let sizes = self.components.iter();
        sizes.map(|c| &c.exact_dimension * c.multiplicity).sum()
    }

    /// The dimension of the centralizer algebra.
    pub fn rank(&self) -> BigUint {
        rank(&self.components)
    }

    pub fn certainty(&self) -> Certainty {
        self.space.certainty()
    }

    /// The steps of the Gröbner search. Each names the orbitals of the algebra that it was taken in.
    pub fn trace(&self) -> Vec<Step> {
        let rings = self.space.rings().iter();
        rings.flat_map(|ring| ring.split.trace()).cloned().collect()
    }

    /// The number of points, or the dimension of the space. A table has neither.
    pub fn points(&self) -> Result<usize> {
        let orbitals = &self.space.rings()[0].orbitals;
        match &self.representation {
            Some(given) => Ok(given.degree()),
            None if orbitals.origin() == Origin::Table => Err(no_points()),
            None => Ok(orbitals.degree()),
        }
    }

    /// The algebra of the whole space, where its orbitals or relations are listed.
    pub fn listed(&self) -> Option<&Centralizer> {
        (&*self.space as &dyn Any).downcast_ref()
    }

    /// As [`Self::listed`], or else the reason why there is none.
    pub fn ring(&self, control: &Control) -> Result<&Centralizer> {
        self.listed().ok_or_else(|| {
            let needs = "this needs the table of the whole space";
            let rank = self.rank();
            let Limits {
                rank: most,
                table_entries,
                ..
            } = *control.limits();
            let given = self.representation.as_ref();
            match given.and_then(Representation::permutations) {
                None => no_orbitals(),
                Some(_) if rank <= most.into() => Bound::TableEntries.exceeded(format!(
                    "{needs}, which has more entries than the limit of {table_entries}"
                )),
                Some(_) => Bound::Rank.exceeded(format!(
                    "{needs}, and the rank is {rank}, above the limit of {most}"
                )),
            }
        })
    }

    /// The split by types of orbit, with the same components in the same order.
    pub fn orbits(&self, control: &Control) -> Result<Arc<OrbitSplit>> {
        if let (Some(ring), Some(_)) = (self.listed(), &self.representation) {
            let cut = || assembly::by_orbits(ring, &self.options, control).map(Arc::new);
            return self.orbits.get_or_try(cut).cloned();
        }
        let needs = "this needs a group of permutations, which may have signs or phases";
        let space: Arc<dyn Any + Send + Sync> = self.space.clone();
        space.downcast().map_err(|_| Error::Input(needs.into()))
    }

    /// Refuses a component that does not exist.
    pub fn component(&self, index: usize) -> Result<&Isotypic> {
        let count = self.components.len();
        self.components
            .get(index)
            .ok_or_else(|| no_component(index, count))
    }

    /// Refuses a component or a copy that does not exist.
    pub fn subspace(&self, component: usize, copy: Option<usize>) -> Result<Subspace> {
        let multiplicity = self.component(component)?.multiplicity;
        match copy {
            Some(copy) if copy >= multiplicity => Err(Error::Input(format!(
                "there is no copy {}: component {} has multiplicity {multiplicity}",
                copy.saturating_add(1),
                component + 1
            ))),
            _ => Ok(Subspace { component, copy }),
        }
    }

    /// The algebra that gives a component its matrices, and the component's place there.
    pub fn source(&self, component: usize) -> Result<(&Centralizer, usize)> {
        let source = self.component(component)?.source;
        Ok((&self.space.rings()[source.ty], source.component))
    }

    /// For each algebra, the `elements` on its points.
    fn restricted(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Cow<'_, [Permutation]>>> {
        let rings = self.space.rings();
        self.representation.as_ref().ok_or_else(no_group)?;
        let Some(elements) = elements else {
            let generators = rings.iter().map(|ring| ring.group.generators());
            return Ok(generators.map(Cow::from).collect());
        };
        let restricted = self.space.restrict(elements, control)?;
        Ok(restricted.into_iter().map(Cow::from).collect())
    }

    /// For each component, the values of its character.
    pub fn characters(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let components = self.components.iter();
        if elements.is_none() && !self.components[0].character.is_empty() {
            return Ok(components.map(|c| c.character.clone()).collect());
        }
        let count = elements
            .or(self.representation.as_ref())
            .map_or(0, Representation::generator_count);
        let instead = "ask for one element of each conjugacy class, or for fewer at a time";
        let entries = size([components.len(), count]);
        check_size("the table of characters", entries, instead, control)?;
        let restricted = self.restricted(elements, control)?;
        let mut tables = vec![Vec::new(); restricted.len()];
        let values = |&Isotypic { source, .. }: &Isotypic| {
            if tables[source.ty].is_empty() {
                let images = Vec::from_iter(restricted[source.ty].iter().map(Permutation::images));
                let wedderburn = self.space.rings()[source.ty].wedderburn(control);
                tables[source.ty] = wedderburn.characters(&images)?;
            }
            Ok(std::mem::take(&mut tables[source.ty][source.component]))
        };
        components.map(values).collect()
    }

    /// The d x d matrices M(g), which all copies of a component share.
    pub fn matrices(
        &self,
        component: usize,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<PackedMatrix>> {
        let (ring, own) = self.source(component)?;
        let restricted = self.restricted(elements, control)?;
        let elements = &restricted[self.components[component].source.ty];
        let matrices = ring.wedderburn(control).matrices(own, elements)?;
        match self.space.rebased(component, control)? {
            Some(Rebased { change, .. }) => each("matrices", &matrices, control, |m| {
                change.conjugated(m, control)
            }),
            None => Ok(matrices),
        }
    }

    /// The d rows B of a copy, with B P(g) = M(g) B, or those of all copies in turn.
    pub fn basis(
        &self,
        component: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<ExactMatrix> {
        self.points()?;
        self.space.basis(self.subspace(component, copy)?, control)
    }

    /// v E, in the shape of a projector with one number for each point.
    pub fn project(
        &self,
        at: Subspace,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Projector> {
        let degree = self.points()?;
        if vector.len() != degree {
            let length = vector.len();
            let cause =
                format!("the vector has {length} entries, but the group has degree {degree}");
            return Err(Error::Input(cause));
        }
        self.space.project(at, vector, control)
    }

    /// The rows `points` of the N x N projector.
    pub fn projector_rows(
        &self,
        at: Subspace,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows> {
        let degree = self.points()?;
        if let Some(&point) = points.iter().find(|&&point| point as usize >= degree) {
            let number = u64::from(point) + 1;
            let cause = format!("there is no point {number}: the degree is {degree}");
            return Err(Error::Input(cause));
        }
        self.space.projector_rows(at, points, control)
    }
}

/// The refusal of the component at `index`, where there are only `count`.
pub(crate) fn no_component(index: usize, count: usize) -> Error {
    let number = index.saturating_add(1);
    Error::Input(format!(
        "there is no component {number}: the last is {count}"
    ))
}
