//! Chooses the way to a decomposition. Every door comes through here.
//!
//! The choice rests on the input and on [`thresholds`](crate::base::thresholds). A limit is looked at
//! only where a table or an answer is built, and then it refuses.

use std::sync::Arc;

use super::assembly;
use super::by_types::OrbitSplit;
use super::by_vectors::MatrixSplit;
use super::decomposition::{Decomposed, Plan};
use super::problem::Problem;
use super::space::{Options, Space};
use crate::base::{Control, Error, PROBED_POINTS, Result, SMALL_RANK, WRITTEN_RANK};
use crate::centralizer::{Algebra, Centralizer, Method, OrbitalOptions, Orbitals, SplitOptions};
use crate::group::{Group, Layout, MatrixGroup, Monomial, Representation, has_short_orbit};

const ONE_ALGEBRA: &str = "split the algebra of the whole space";
const BY_TYPES: &str = "split each type of orbit once";
const BY_VECTORS: &str = "split the permutations of the orbits of the basis vectors";

fn plan(way: &'static str, reason: impl Into<String>) -> Plan {
    Plan {
        way,
        reason: reason.into(),
    }
}

/// The orbitals of the whole space, and their table if a caller holds it.
pub(crate) struct Listed {
    pub orbitals: Arc<Orbitals>,
    pub table: Option<Arc<Algebra>>,
}

/// Up to this rank a result is written in the orbitals of the whole space. A user who allows a larger
/// table asks for that form at a higher rank too.
pub(crate) fn written_rank(control: &Control) -> usize {
    control.limits().rank.max(WRITTEN_RANK)
}

/// Whether a split rests on the orbitals of the whole space, where a group has `rank` of them.
pub(crate) fn is_listed(rank: usize, orbits: usize, control: &Control) -> bool {
    orbits == 1 || rank <= written_rank(control)
}

/// The cheaper way for a group with these `orbitals`. One algebra costs about the square of its rank.
/// The types of orbit have small algebras, but their orbitals are found anew, at a step for each point.
fn choose(orbitals: &Orbitals, method: Method) -> Plan {
    let rank = orbitals.rank();
    let whole = rank * rank;
    let by_types = orbitals.degree().max(SMALL_RANK * SMALL_RANK);
    let costs = format!(
        "the rank is {rank}, so one algebra costs about {whole} and the types of orbit {by_types}"
    );
    match orbitals.orbits() {
        1 if orbitals.has_lean_table() => {
            plan(ONE_ALGEBRA, format!("there is one orbit, of rank {rank}"))
        }
        1 => plan(
            ONE_ALGEBRA,
            format!("there is one orbit; at rank {rank} products on demand cost less than a table"),
        ),
        _ if method == Method::Literal => plan(ONE_ALGEBRA, "the literal method knows no orbits"),
        _ if whole <= by_types => plan(ONE_ALGEBRA, costs),
        _ => plan(BY_TYPES, costs),
    }
}

/// Whether the split of a group with these `orbitals` starts from their whole table.
pub(crate) fn starts_from_table(orbitals: &Orbitals, method: Method) -> bool {
    choose(orbitals, method).way == ONE_ALGEBRA && orbitals.has_lean_table()
}

/// The layout of a group that is seen at little cost to have several orbits. A long transitive action
/// must not pay for a layout, nor many orbits for a Schreier tree.
fn early_layout(group: &Arc<Group>, control: &Control) -> Result<Option<Layout>> {
    let is_short = has_short_orbit(group, PROBED_POINTS, control)?;
    is_short
        .then(|| Layout::new(&group.clone().into(), control))
        .transpose()
}

/// Each pair of orbits holds an orbital.
fn has_few_orbits(layout: Option<&Layout>, control: &Control) -> bool {
    layout.is_none_or(|layout| layout.orbits.len().saturating_pow(2) <= written_rank(control))
}

impl Problem {
    /// Whether [`Self::decompose`] would look for the orbitals of the whole space.
    pub fn lists_orbitals(&self, control: &Control) -> Result<bool> {
        let Ok(group) = self.permutations() else {
            return Ok(false);
        };
        let layout = early_layout(group, control)?;
        Ok(has_few_orbits(layout.as_ref(), control))
    }

    /// The orbitals of the whole space, as a split would look for them: with one orbit at any rank.
    pub fn orbitals_to_split(
        &self,
        options: &OrbitalOptions,
        control: &Control,
    ) -> Result<Orbitals> {
        let options = OrbitalOptions {
            lists_one_orbit: true,
            ..options.clone()
        };
        self.orbitals(&options, &control.with_rank_at_least(WRITTEN_RANK))
    }

    /// Splits as far as the central projectors. `listed` are [`Self::orbitals_to_split`], if a caller
    /// holds them.
    pub fn decompose(
        &self,
        options: &Options,
        listed: Option<Listed>,
        control: &Control,
    ) -> Result<Decomposed> {
        let planner = Planner::new(self, options, control)?;
        match self.representation() {
            Err(_) => planner.without_group(),
            Ok(Representation::Matrices(given)) => planner.matrices(given),
            Ok(Representation::Monomial(given)) if given.root() > 1 => {
                let orbits = OrbitSplit::new(given, None, &planner.options, control)?;
                Ok(planner.finish(orbits, plan(BY_TYPES, "there are signs or phases")))
            }
            Ok(Representation::Monomial(given)) => planner.permutations(given, listed),
        }
    }
}

impl Decomposed {
    /// For a caller that wants bases and blocks alone, and so has no use for the orbitals of the whole space.
    pub fn by_orbits(
        monomial: &Monomial,
        orbitals: &OrbitalOptions,
        control: &Control,
    ) -> Result<Self> {
        let split = SplitOptions {
            seed: orbitals.seed,
            ..SplitOptions::default()
        };
        let options = Options {
            orbitals: orbitals.clone(),
            split,
        };
        let orbits = OrbitSplit::new(monomial, None, &options, control)?;
        let given = Representation::Monomial(monomial.clone());
        let plan = plan(BY_TYPES, "only bases are wanted");
        Ok(Self::new(orbits, Some(given), plan, &options))
    }
}

/// One problem on its way to a decomposition.
pub(crate) struct Planner<'a> {
    pub problem: &'a Problem,
    /// The caller's, with what is known of the group.
    pub options: Options,
    pub control: &'a Control,
}

impl<'a> Planner<'a> {
    pub fn new(problem: &'a Problem, options: &Options, control: &'a Control) -> Result<Self> {
        problem.check_rank(control)?;
        let orbitals = problem.informed(&options.orbitals);
        let options = Options {
            orbitals,
            ..options.clone()
        };
        Ok(Self {
            problem,
            options,
            control,
        })
    }

    /// The end of every way.
    pub fn finish(&self, space: impl Space, plan: Plan) -> Decomposed {
        let given = self.problem.representation().ok().cloned();
        let mut decomposed = Decomposed::new(space, given, plan, &self.options);
        let is_written = |ring: &Centralizer| ring.orbitals.rank() <= written_rank(self.control);
        decomposed.is_first_format =
            decomposed.representation.is_some() && decomposed.listed().is_some_and(is_written);
        decomposed
    }

    fn one_algebra(&self, listed: Listed, plan: Plan) -> Result<Decomposed> {
        let group = self.problem.acting_group()?;
        let Listed { orbitals, table } = listed;
        let ring = Centralizer::new(group, orbitals, table, &self.options.split, self.control)?;
        Ok(self.finish(ring, plan))
    }

    fn without_group(&self) -> Result<Decomposed> {
        let orbitals = self
            .problem
            .orbitals(&self.options.orbitals, self.control)?
            .into();
        self.one_algebra(
            Listed {
                orbitals,
                table: None,
            },
            plan(ONE_ALGEBRA, "there is no group"),
        )
    }

    fn matrices(&self, given: &MatrixGroup) -> Result<Decomposed> {
        let split = MatrixSplit::new(given, &self.options, self.control)?;
        Ok(self.finish(split, plan(BY_VECTORS, "the generators are not monomial")))
    }

    /// The orbitals of the whole space, unless they are too many to write a result in.
    pub fn list(&self) -> Result<Option<Listed>> {
        match self
            .problem
            .orbitals_to_split(&self.options.orbitals, self.control)
        {
            Err(Error::Limit(_)) => Ok(None),
            found => Ok(Some(Listed {
                orbitals: found?.into(),
                table: None,
            })),
        }
    }

    fn permutations(&self, given: &Monomial, mut listed: Option<Listed>) -> Result<Decomposed> {
        let mut layout = None;
        if listed.is_none() {
            layout = early_layout(given.group(), self.control)?;
            if has_few_orbits(layout.as_ref(), self.control) {
                listed = self.list()?;
            }
        }
        let by_types = || OrbitSplit::new(given, layout, &self.options, self.control);
        let Some(listed) = listed else {
            let reason = "the orbitals of the whole space are too many to list";
            return Ok(self.finish(by_types()?, plan(BY_TYPES, reason)));
        };
        let plan = choose(&listed.orbitals, self.options.split.method);
        if plan.way == ONE_ALGEBRA {
            return self.one_algebra(listed, plan);
        }
        let mut orbits = by_types()?;
        let centrals = assembly::centrals(&orbits, &listed.orbitals, self.control)?;
        orbits.types.sort_by(&centrals);
        self.assembled(orbits, listed, plan)
    }

    /// The split of the `orbits`, written in the `listed` orbitals of the whole space.
    pub fn assembled(
        &self,
        orbits: OrbitSplit,
        listed: Listed,
        chosen: Plan,
    ) -> Result<Decomposed> {
        match assembly::ring(&orbits, &listed.orbitals, &self.options.split, self.control) {
            Ok(Some(ring)) => Ok(Decomposed {
                orbits: Arc::new(orbits).into(),
                ..self.finish(ring, chosen)
            }),
            Ok(None) => self.one_algebra(
                listed,
                plan(
                    ONE_ALGEBRA,
                    "it does with a smaller field than the types of orbit",
                ),
            ),
            // The split is done and verified. Only its form in a table of so many entries is given up.
            Err(Error::Limit(_)) if listed.orbitals.rank() <= self.control.limits().rank => {
                Ok(self.finish(orbits, chosen))
            }
            Err(error) => Err(error),
        }
    }
}
