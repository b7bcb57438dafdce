//! What is to be split: an input, or an action that is made from it. The command line, the daemon
//! and the library reach every kind of input through this.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use num_bigint::BigUint;

use crate::arith::Cyclotomic;
use crate::base::{Control, Error, LARGE_DEGREE, Result, WORK_A_POINT};
use crate::centralizer::{OrbitalOptions, Orbitals, Scheme, check_orbit_rank};
use crate::group::{
    Action, FiniteMatrices, Group, Points, Representation, least_order, orbit_lengths, proved_order,
};

/// Anything that can be split.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Input {
    Representation(Representation),
    Finite(FiniteMatrices),
    Scheme(Scheme),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Problem {
    /// It is never matrices over a finite field.
    input: Input,
    /// What the user gave, and how `input` was made of it.
    origin: Option<(Input, Making)>,
    /// That of the given group, where it is proved at little cost beside a large action.
    order: Option<BigUint>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Making {
    Action(Action),
    /// Of matrices over a finite field.
    Points(Points),
}

impl From<Input> for Problem {
    fn from(input: Input) -> Self {
        Self {
            input,
            origin: None,
            order: None,
        }
    }
}

impl Problem {
    /// `vector` reads the file that an action on an orbit names.
    pub fn new(
        given: Input,
        action: Option<Action>,
        vector: impl FnOnce(&Path, &Control) -> Result<Vec<u32>>,
        control: &Control,
    ) -> Result<Self> {
        let making = match (&given, action) {
            (Input::Finite(_), Some(Action::Vectors)) => Making::Points(Points::Vectors),
            (Input::Finite(_), Some(Action::Lines)) => Making::Points(Points::Lines),
            (Input::Finite(_), Some(Action::Orbit(file))) => {
                Making::Points(Points::Orbit(vector(&file, control)?))
            }
            (Input::Finite(_), _) => return Err(no_representation(&given)),
            (_, Some(action)) => Making::Action(action),
            (_, None) => return Ok(given.into()),
        };
        let made = making.carry(&given, &given, control)?;
        Ok(Self {
            order: making.proved_order(&given, &made, control)?,
            input: Input::Representation(made),
            origin: Some((given, making)),
        })
    }

    /// A regular action's rank is the group's order, so a caller that needs the orbitals can refuse it before
    /// it is listed.
    pub fn check_action(given: &Input, action: Option<&Action>, control: &Control) -> Result<()> {
        match (given, action) {
            (Input::Representation(group), Some(Action::Regular)) => {
                check_orbit_rank(least_order(group, control)?, control)
            }
            _ => Ok(()),
        }
    }

    /// Those of permutations, with or without phases. Relations count as one orbit, and other inputs have none.
    pub fn orbit_lengths(&self, control: &Control) -> Result<Vec<usize>> {
        match &self.input {
            Input::Representation(Representation::Monomial(given)) => {
                orbit_lengths(given.group(), control)
            }
            Input::Scheme(scheme) => Ok(Vec::from_iter(scheme.points())),
            _ => Ok(Vec::new()),
        }
    }

    /// Refuses with no search an orbit that is too long for the group's order: no orbital has more pairs than that.
    pub fn check_rank(&self, control: &Control) -> Result<()> {
        let (Some(order), Ok(group)) = (&self.order, self.permutations()) else {
            return Ok(());
        };
        let check = |length: usize| {
            let rank = BigUint::from(length).pow(2) / order;
            check_orbit_rank(rank.try_into().unwrap_or(usize::MAX), control)
        };
        let longest = usize::try_from(order).map_or(group.degree(), |n| n.min(group.degree()));
        check(longest).or_else(|_| {
            let longest = orbit_lengths(group, control)?.into_iter().max();
            check(longest.unwrap_or(0))
        })
    }

    /// The number of points, or the dimension of the space. A table has neither.
    pub fn points(&self) -> Result<usize> {
        match &self.input {
            Input::Scheme(scheme) => scheme.points().ok_or_else(no_points),
            _ => Ok(self.representation()?.degree()),
        }
    }

    /// The generators on the space that is split.
    pub fn representation(&self) -> Result<&Representation> {
        representation(&self.input)
    }

    /// The same, where only permutations will do.
    pub fn permutations(&self) -> Result<&Arc<Group>> {
        self.representation()?
            .permutations()
            .ok_or_else(no_orbitals)
    }

    /// The group whose orbitals are listed. That of relations has no generators.
    pub fn acting_group(&self) -> Result<Arc<Group>> {
        match &self.input {
            Input::Scheme(scheme) => {
                Group::new(scheme.points().unwrap_or(1), Vec::new()).map(Arc::new)
            }
            _ => self.permutations().cloned(),
        }
    }

    /// The `options`, with what is known of the group.
    pub fn informed(&self, options: &OrbitalOptions) -> OrbitalOptions {
        OrbitalOptions {
            proved_order: self.order.clone(),
            ..options.clone()
        }
    }

    /// The orbitals of the whole space.
    pub fn orbitals(&self, options: &OrbitalOptions, control: &Control) -> Result<Orbitals> {
        self.check_rank(control)?;
        match &self.input {
            Input::Scheme(scheme) => scheme.orbitals(control),
            _ => Orbitals::new(self.permutations()?, &self.informed(options), control),
        }
    }

    /// The degree in which the user writes elements of the group: that of the given generators.
    pub fn element_degree(&self) -> Result<usize> {
        match self.origin.as_ref().map_or(&self.input, |origin| &origin.0) {
            Input::Finite(matrices) => Ok(matrices.dimension()),
            given => Ok(representation(given)?.degree()),
        }
    }

    /// The `elements`, which are written as the given generators are, on the space that is split.
    pub fn carry(&self, elements: &Input, control: &Control) -> Result<Representation> {
        match &self.origin {
            Some((given, making)) => making.carry(given, elements, control),
            None => representation(elements).cloned(),
        }
    }

    /// What the basis vectors at the places `range` stand for: lists of points from 1, or vectors.
    pub fn labels(&self, range: Range<usize>, control: &Control) -> Result<Vec<Vec<i64>>> {
        match &self.origin {
            Some((Input::Finite(matrices), Making::Points(points))) => {
                matrices.labels(points, range, control)
            }
            Some((given, Making::Action(action))) => {
                action.labels(representation(given)?, range, control)
            }
            _ => Err(Error::Input(
                "only an action that is made from a description has labels".into(),
            )),
        }
    }

    /// The memory that this holds.
    pub fn bytes(&self) -> usize {
        bytes(&self.input) + self.origin.as_ref().map_or(0, |origin| bytes(&origin.0))
    }
}

impl Making {
    /// The order of the `given` group, if its proof costs little beside the split of what was `made`.
    fn proved_order(
        &self,
        given: &Input,
        made: &Representation,
        control: &Control,
    ) -> Result<Option<BigUint>> {
        if made.degree() < LARGE_DEGREE {
            return Ok(None);
        }
        let budget = WORK_A_POINT * made.degree() as u64;
        match (self, given, made.permutations()) {
            (Self::Points(points), Input::Finite(given), Some(group)) => {
                given.proved_order(points, group, budget, control)
            }
            (Self::Action(_), Input::Representation(given), _) => {
                given.permutations().map_or(Ok(None), |group| {
                    let generators = Vec::from_iter(group.generators().iter().map(|g| g.images()));
                    let points = Vec::from_iter(0..group.degree() as u32);
                    proved_order(&generators, &points, budget, control)
                })
            }
            _ => Ok(None),
        }
    }

    fn carry(&self, given: &Input, elements: &Input, control: &Control) -> Result<Representation> {
        match (self, given, elements) {
            (Self::Action(action), ..) => {
                action.carry(representation(given)?, representation(elements)?, control)
            }
            (Self::Points(points), Input::Finite(given), Input::Finite(elements)) => {
                Ok(given.permutations(points, elements, control)?.into())
            }
            _ => Err(Error::Input(
                "the elements must be matrices over the field of the generators".into(),
            )),
        }
    }
}

fn no_representation(input: &Input) -> Error {
    let cause = "these are matrices over a finite field, as in the MeatAxe; say what they act on: \
                 vectors, lines or orbit:FILE (--on)";
    match input {
        Input::Finite(_) => Error::Input(cause.into()),
        _ => no_group(),
    }
}

/// The refusal of what needs a group, for relations or a table.
pub(super) fn no_group() -> Error {
    Error::Input("this would need a group, and the input is an algebra with none".into())
}

/// The refusal of what needs points, for a table.
pub(super) fn no_points() -> Error {
    Error::Input("this would need points, and the input is only a table".into())
}

fn representation(input: &Input) -> Result<&Representation> {
    match input {
        Input::Representation(representation) => Ok(representation),
        other => Err(no_representation(other)),
    }
}

fn bytes(input: &Input) -> usize {
    match input {
        Input::Representation(Representation::Monomial(monomial)) => {
            let group = monomial.group();
            let lists = 1 + usize::from(monomial.root() > 1);
            let each = group.degree() * size_of::<u32>() + size_of::<Vec<u32>>();
            lists * group.generators().len() * each
        }
        Input::Representation(Representation::Matrices(matrices)) => {
            let entries = matrices.generators().iter().flatten();
            entries.map(Cyclotomic::bytes).sum()
        }
        Input::Finite(matrices) => matrices.bytes(),
        Input::Scheme(scheme) => scheme.bytes(),
    }
}

/// The refusal of what needs orbitals, for a representation that has none.
pub(crate) fn no_orbitals() -> Error {
    let cause = "this needs orbitals, which only a group of plain permutations has";
    Error::Input(cause.into())
}
