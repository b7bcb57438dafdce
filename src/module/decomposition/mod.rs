//! Chooses the path that splits a representation, and holds the outcome behind one interface.
//!
//! `whole` answers from the orbitals of the whole space, and `assembly` writes a split by orbits in
//! those. `saved` writes and restores the documents.

mod space;

use std::collections::HashSet;
use std::sync::Arc;

pub(crate) use self::space::{
    ExactMatrix, ProjectorRows, Rebased, Space, Summary, check_copy, check_points, check_square,
    check_vector, rational_from_homes,
};
use super::by_types::OrbitSplit;
use super::by_vectors::MatrixSplit;
use crate::base::{Bound, Control, Error, Limits, Once, PROBED_POINTS, Result, SMALL_RANK};
use crate::centralizer::{
    Algebra, Centralizer, Method, OrbitalOptions, Orbitals, SplitOptions, Step,
};
use crate::group::{Group, Layout, MatrixGroup, Monomial, Representation};

/// An input with its verified split.
pub(crate) struct Decomposed {
    representation: Option<Representation>,
    pub path: Path,
    /// The split by orbits, once that was needed.
    glued: Once<Arc<OrbitSplit>>,
    orbital_options: OrbitalOptions,
    options: SplitOptions,
}

/// What answers the questions.
pub(crate) enum Path {
    Whole {
        ring: Centralizer,
        is_first_format: bool,
    },
    OrbitSplit(Arc<OrbitSplit>),
    Matrices(MatrixSplit, Method),
}

/// The options of a split, and its control.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub orbitals: &'a OrbitalOptions,
    pub split: &'a SplitOptions,
    pub control: &'a Control,
}

/// Whether the orbit of the first point is short, and not all the points.
fn has_short_orbit(group: &Group) -> bool {
    let (mut orbit, mut seen, mut next) = (vec![0], HashSet::from([0]), 0);
    while next < orbit.len() && orbit.len() < PROBED_POINTS {
        let point = orbit[next] as usize;
        let images = group.generators().iter().map(|g| g.images()[point]);
        orbit.extend(images.filter(|&image| seen.insert(image)));
        next += 1;
    }
    next == orbit.len() && next < group.degree()
}

impl<'a> Settings<'a> {
    pub fn new(
        orbitals: &'a OrbitalOptions,
        split: &'a SplitOptions,
        control: &'a Control,
    ) -> Self {
        Self {
            orbitals,
            split,
            control,
        }
    }

    /// The split of each type of orbit, with a `layout` that may be known.
    pub fn by_types(self, monomial: &Monomial, layout: Option<Layout>) -> Result<OrbitSplit> {
        let layout = layout.map_or_else(|| Layout::new(monomial, self.control), Ok)?;
        OrbitSplit::new(monomial, layout, self.orbitals, self.split, self.control)
    }

    pub fn decomposed(self, representation: Representation, path: Path) -> Decomposed {
        Decomposed {
            representation: Some(representation),
            path,
            glued: Once::default(),
            orbital_options: self.orbitals.clone(),
            options: self.split.clone(),
        }
    }

    pub fn whole(self, ring: Centralizer) -> Decomposed {
        let representation = Representation::Monomial(ring.group.clone().into());
        let is_first_format = ring.orbitals.rank() <= self.control.limits().rank;
        let path = Path::Whole {
            ring,
            is_first_format,
        };
        self.decomposed(representation, path)
    }

    pub fn glued(self, glued: OrbitSplit) -> Decomposed {
        let representation = Representation::Monomial(glued.monomial.clone());
        self.decomposed(representation, Path::OrbitSplit(Arc::new(glued)))
    }

    fn split(self, group: &Arc<Group>, orbitals: Arc<Orbitals>) -> Result<Decomposed> {
        Centralizer::new(group.clone(), orbitals, self.split, self.control).map(|p| self.whole(p))
    }

    /// Whether the user has lowered the limit on the rank, which then holds for every path.
    pub fn is_capped(self) -> bool {
        self.control.limits().rank < Limits::default().rank
    }

    /// The orbitals of the whole space, unless there are several orbits and they pass a limit.
    pub fn listable(self, group: &Group) -> Result<Option<Arc<Orbitals>>> {
        let options = OrbitalOptions {
            lists_one_orbit: !self.is_capped(),
            ..self.orbitals.clone()
        };
        match Orbitals::new(group, &options, self.control) {
            Err(Error::Limit(_)) if !self.is_capped() => Ok(None),
            outcome => outcome.map(|orbitals| Some(Arc::new(orbitals))),
        }
    }

    /// Gluing finds the orbitals of each orbit anew, and then saves most of the work on the algebra.
    fn gluing_pays(self, orbitals: &Orbitals) -> bool {
        let (rank, has_orbits) = (orbitals.rank(), orbitals.list().get(1));
        has_orbits.is_some_and(|second| second.is_diagonal())
            && self.split.method != Method::Literal
            && rank > SMALL_RANK
            && rank * rank > orbitals.degree()
    }

    fn monomial(self, monomial: &Monomial) -> Result<Decomposed> {
        let (group, control) = (monomial.group(), self.control);
        if monomial.root() > 1 {
            return Ok(self.glued(self.by_types(monomial, None)?));
        }
        // A long transitive action must not pay for a layout, nor many orbits for a Schreier tree.
        let early = has_short_orbit(group).then(|| Layout::new(monomial, control));
        let early = early.transpose()?;
        let orbits = early.as_ref().map_or(1, |layout| layout.orbits.len());
        let mut orbitals = None;
        if self.is_capped() || orbits.saturating_mul(orbits) <= control.limits().rank {
            orbitals = self.listable(group)?;
        }
        if let Some(orbitals) = orbitals.take_if(|orbitals| !self.gluing_pays(orbitals)) {
            return self.split(group, orbitals);
        }
        self.glue(self.by_types(monomial, early)?, orbitals)
    }

    /// Writes the split in the `orbitals` of the whole space, if those are listed.
    fn glue(self, mut glued: OrbitSplit, orbitals: Option<Arc<Orbitals>>) -> Result<Decomposed> {
        let Some(orbitals) = orbitals else {
            return Ok(self.glued(glued));
        };
        glued.sort_by(&crate::module::assembly::centrals(
            &glued,
            &orbitals,
            self.control,
        )?);
        self.assembled(glued, orbitals)
    }

    pub fn matrices(self, given: &MatrixGroup) -> Result<(MatrixSplit, Method)> {
        let mut method = Method::default();
        let solve = |group: Group| {
            let glued = self.by_types(&group.into(), None)?;
            method = shared_method(&glued.rings);
            Ok(Box::new(glued) as Box<dyn Space>)
        };
        MatrixSplit::new(given, solve, self.control).map(|split| (split, method))
    }

    /// The split in the `orbitals` of the whole space, if their table is within the limits.
    pub fn assembled(self, glued: OrbitSplit, orbitals: Arc<Orbitals>) -> Result<Decomposed> {
        match crate::module::assembly::ring(&glued, &orbitals, self.split, self.control) {
            Ok(Some(ring)) => Ok(Decomposed {
                glued: Arc::new(glued).into(),
                ..self.whole(ring)
            }),
            Ok(None) => self.split(glued.monomial.group(), orbitals),
            Err(Error::Limit(_)) => Ok(self.glued(glued)),
            Err(error) => Err(error),
        }
    }
}

impl Decomposed {
    /// Splits as far as the central projectors.
    pub fn new(
        representation: &Representation,
        orbital_options: &OrbitalOptions,
        options: &SplitOptions,
        control: &Control,
    ) -> Result<Self> {
        let settings = Settings::new(orbital_options, options, control);
        match representation {
            Representation::Monomial(monomial) => settings.monomial(monomial),
            Representation::Matrices(given) => {
                let (split, method) = settings.matrices(given)?;
                Ok(settings.decomposed(representation.clone(), Path::Matrices(split, method)))
            }
        }
    }

    /// The split by orbits, whatever the rank.
    pub fn by_orbits(
        monomial: &Monomial,
        orbitals: &OrbitalOptions,
        control: &Control,
    ) -> Result<Self> {
        let split = &SplitOptions {
            seed: orbitals.seed,
            ..SplitOptions::default()
        };
        let settings = Settings::new(orbitals, split, control);
        Ok(settings.glued(settings.by_types(monomial, None)?))
    }

    /// Whether [`Self::new`] would look for the orbitals of the whole space.
    pub fn would_list(group: &Arc<Group>, control: &Control) -> Result<bool> {
        let limit = control.limits().rank;
        if limit < Limits::default().rank || !has_short_orbit(group) {
            return Ok(true);
        }
        let orbits = Layout::new(&group.clone().into(), control)?.orbits.len();
        Ok(orbits.saturating_mul(orbits) <= limit)
    }

    /// As [`Self::new`], for a group whose `orbitals` are known, and perhaps their `table`.
    pub fn with_orbitals(
        group: &Arc<Group>,
        (orbitals, table): (Arc<Orbitals>, Option<Arc<Algebra>>),
        orbital_options: &OrbitalOptions,
        options: &SplitOptions,
        control: &Control,
    ) -> Result<Self> {
        let settings = Settings::new(orbital_options, options, control);
        if settings.gluing_pays(&orbitals) {
            let glued = settings.by_types(&group.clone().into(), None)?;
            return settings.glue(glued, Some(orbitals));
        }
        match table {
            Some(table) => {
                Centralizer::with_algebra(group.clone(), orbitals, table, options, control)
                    .map(|ring| settings.whole(ring))
            }
            None => settings.split(group, orbitals),
        }
    }

    /// The same split of the whole space, resting on other `orbitals` that are equal but for their proof.
    pub fn resting_on(&self, orbitals: Arc<Orbitals>, options: OrbitalOptions) -> Option<Self> {
        let ring = self
            .listed()
            .filter(|ring| ring.orbitals.rank() == orbitals.rank())?;
        Some(Self {
            representation: self.representation.clone(),
            path: Path::Whole {
                ring: Centralizer {
                    orbitals,
                    ..ring.clone()
                },
                is_first_format: self.is_first_format(),
            },
            glued: Once::default(),
            orbital_options: options,
            options: self.options.clone(),
        })
    }

    /// The memory that this holds now.
    pub fn bytes(&self) -> usize {
        self.space().bytes() + self.glued.get().map_or(0, |glued| glued.layout.bytes())
    }

    /// The split of an algebra that has no group.
    pub fn without_group(ring: Centralizer) -> Self {
        Self {
            representation: None,
            path: Path::Whole {
                ring,
                is_first_format: false,
            },
            glued: Once::default(),
            orbital_options: OrbitalOptions::default(),
            options: SplitOptions::default(),
        }
    }

    pub fn space(&self) -> &dyn Space {
        match &self.path {
            Path::Whole { ring, .. } => ring,
            Path::OrbitSplit(glued) => &**glued,
            Path::Matrices(split, _) => split,
        }
    }

    /// What was split, unless that is an algebra with no group.
    pub fn representation(&self) -> Option<&Representation> {
        self.representation.as_ref()
    }

    pub fn seed(&self) -> u64 {
        self.options.seed
    }

    /// Whether the whole result is written as `permsplit/1`.
    pub fn is_first_format(&self) -> bool {
        matches!(self.path, Path::Whole { is_first_format, .. } if is_first_format)
    }

    /// The split in the orbitals of the whole space, where those are listed: for permutations with
    /// one orbit or with a rank within the limit, and with no group. It is then the [`Self::space`].
    pub fn listed(&self) -> Option<&Centralizer> {
        match &self.path {
            Path::Whole { ring, .. } => Some(ring),
            _ => None,
        }
    }

    /// As [`Self::listed`], or else the reason why there is none.
    pub fn whole(&self, control: &Control) -> Result<&Centralizer> {
        self.listed().ok_or_else(|| {
            if (self.representation()).is_some_and(|given| given.permutations().is_none()) {
                return Error::Input(
                    "this needs orbitals, which only a group of plain permutations has".into(),
                );
            }
            let (rank, limits) = (self.space().rank(), control.limits());
            let needs = "this needs the table of the whole space";
            if rank <= limits.rank.into() {
                let limit = limits.table_entries;
                let cause = format!("{needs}, which has more entries than the limit of {limit}");
                return Bound::TableEntries.exceeded(cause);
            }
            Bound::Rank.exceeded(format!(
                "{needs}, and the rank is {rank}, above the limit of {}",
                limits.rank
            ))
        })
    }

    /// The split by orbits, with the same components in the same order.
    pub fn glued(&self, control: &Control) -> Result<Arc<OrbitSplit>> {
        match (&self.path, &self.representation) {
            (Path::OrbitSplit(glued), _) => Ok(glued.clone()),
            (Path::Whole { ring, .. }, Some(_)) => {
                let options = (&self.orbital_options, &self.options);
                let cut =
                    || crate::module::assembly::by_orbits(ring, options, control).map(Arc::new);
                self.glued.get_or_try(cut).cloned()
            }
            _ => Err(Error::Input(
                "this needs a group of permutations, which may have signs or phases".into(),
            )),
        }
    }

    /// The algebras that were split.
    fn rings(&self) -> &[Centralizer] {
        match &self.path {
            Path::Whole { ring, .. } => std::slice::from_ref(ring),
            Path::OrbitSplit(glued) => &glued.rings,
            Path::Matrices(..) => &[],
        }
    }

    /// The method that did the work: [`Method::Auto`] only if two shared it.
    pub fn method(&self) -> Method {
        match self.path {
            Path::Matrices(_, method) => method,
            _ => shared_method(self.rings()),
        }
    }

    /// The steps of the Gröbner search. Where the orbitals of the whole space are not listed, they
    /// go by type of orbit, and each names the orbitals of its own type.
    pub fn trace(&self) -> Vec<Step> {
        let steps = self.rings().iter().flat_map(|p| p.split.trace());
        steps.cloned().collect()
    }
}

pub(crate) fn shared_method(rings: &[Centralizer]) -> Method {
    let methods = rings.iter().map(|ring| ring.split.method());
    let shared = methods.reduce(|a, b| if a == b { a } else { Method::Auto });
    shared.unwrap_or_default()
}
