//! Kornyak's loop: for each dimension d, solve X^2 = X with trace d by a Gröbner basis, and make
//! what follows orthogonal to what was found.

mod equations;
mod solutions;

use std::sync::Mutex;

use fastrand::Rng;

use self::equations::{Equations, Linear, Space};
use self::solutions::{Solutions, display};
use super::blocks::Block;
use super::decomposition::{Method, Step};
use super::repeated::{self, OrthogonalParts, Summand};
use super::{Found, Splitter, recognize, unlucky};
use crate::arith::{
    Cyclotomic, Embedding, Polynomial, PrimeField, Width, hilbert_dimension, lift, lift_rationals,
    shortest_fraction,
};
use crate::base::{Error, Result};

/// The most unknowns that the Gröbner search takes on.
const MAX_UNKNOWNS: usize = 25;
/// A basis that only the trace needs is lifted to the rationals up to this many terms.
const READABLE_TERMS: usize = 60;

type Basis = Vec<Polynomial<u32>>;

fn over_budget(cause: &str) -> Error {
    Error::Limit(format!(
        "{cause}; the methods auto and spectral have no such limit"
    ))
}

/// Refuses a system with too many unknowns.
pub(super) fn check_unknowns(unknowns: usize) -> Result<()> {
    if unknowns > MAX_UNKNOWNS {
        return Err(over_budget(&format!(
            "the Gröbner search would have {unknowns} unknowns, above its budget of {MAX_UNKNOWNS}"
        )));
    }
    Ok(())
}

/// The search within one block, over the few dimensions that the block allows.
pub(super) fn in_block(job: Splitter, block: &Block, rng: &mut Rng) -> Result<Found> {
    GroebnerSearch::new(job, &block.traces, block.size)?
        .run(block.shapes().map(|shape| shape.1), rng)
}

/// The search as printed: the whole algebra, and d = 1, 2, ...
pub(super) fn literal(job: Splitter, rng: &mut Rng) -> Result<Found> {
    let search = GroebnerSearch::new(job, &job.algebra.identity_traces(), job.algebra.rank())?;
    search.run(1..=job.algebra.degree(), rng)
}

struct GroebnerSearch<'a> {
    job: Splitter<'a>,
    space: Space<'a>,
    /// The prime at which each ideal is first looked at.
    field: PrimeField,
    budget: Mutex<u64>,
    /// The traces of the sum of the components found, to which X must be orthogonal.
    taken: Vec<i64>,
    /// The dimension of the part of the space that is orthogonal to them.
    left: usize,
}

impl<'a> GroebnerSearch<'a> {
    fn new(job: Splitter<'a>, identity: &[i64], size: usize) -> Result<Self> {
        check_unknowns(size)?;
        let space = Space::new(job, identity, size)?;
        let usable = |field| space.equations(field).map(|x| x.map(|_| field)).transpose();
        let field = PrimeField::all(Width::Half, 1, 0).take(8).find_map(usable);
        Ok(Self {
            job,
            field: field.unwrap_or_else(|| Err(unlucky("no prime suited the equations")))?,
            space,
            budget: Mutex::new(job.options.groebner_budget),
            taken: vec![0; identity.len()],
            left: size,
        })
    }

    fn run(mut self, dimensions: impl Iterator<Item = usize>, rng: &mut Rng) -> Result<Found> {
        let mut found = Found::default();
        let rank = self.job.algebra.rank();
        let control = self.job.control;
        let is_literal = self.job.options.method == Method::Literal;
        for d in dimensions {
            // Components of lesser multiplicity show at the same d once the others are taken out.
            while self.left > 0 && self.step(d, &mut found, rng)? > 1 {}
            if self.left == 0 {
                return Ok(found);
            }
            if is_literal {
                control.report("Gröbner search", rank - self.left, rank)?;
            }
        }
        Err(unlucky(
            "the Gröbner search left a part of the algebra unsplit",
        ))
    }

    /// The reduced basis of X^2 = X with the `linear` equations.
    fn basis(&self, equations: &Equations, linear: &[Linear]) -> Result<Basis> {
        let (engine, unknowns) = (&self.job.options.engine, self.space.unknowns.len());
        let budget = || self.budget.lock().expect("no panic holds the budget");
        let before = *budget();
        let (mut rest, prime) = (before, equations.field.prime() as u32);
        let system = equations.system(linear);
        let basis = engine.reduced_basis(unknowns, prime, &system, &mut rest, self.job.control);
        let mut budget = budget();
        *budget = budget.saturating_sub(before - rest);
        basis.map_err(|error| match error {
            Error::Limit(cause) => over_budget(&format!(
                "the search in {unknowns} unknowns, with a budget of {}, stopped: {cause}",
                self.job.options.groebner_budget
            )),
            other => other,
        })
    }

    /// The basis for the idempotents of trace d or, given k, for the central ones of trace k d.
    fn ideal(&self, field: PrimeField, d: usize, central: Option<usize>) -> Result<Option<Basis>> {
        let Some(equations) = self.space.equations(field)? else {
            return Ok(None);
        };
        let mut linear =
            equations.orthogonal_to(&equations.reduction.with_integer_traces(&self.taken));
        linear.push(equations.trace_is(d * central.unwrap_or(1)));
        if let Some(k) = central {
            linear.extend(equations.central_of_size(k * k));
        }
        self.basis(&equations, &linear).map(Some)
    }

    /// The basis over the rationals, whose image at the first prime is `first`.
    fn lifted(
        &self,
        first: &Basis,
        d: usize,
        central: Option<usize>,
    ) -> Result<Vec<Polynomial<Cyclotomic>>> {
        let layout = solutions::Layout::of(self.space.unknowns.len(), first);
        let coefficients = lift_rationals(Width::Half, self.job.control, |field| {
            if field == self.field {
                return Ok(layout.flatten(first));
            }
            let basis = self.ideal(field, d, central)?;
            Ok(basis.and_then(|basis| layout.flatten(&basis)))
        })?;
        Ok(layout.fill(coefficients))
    }

    fn record(
        &self,
        d: usize,
        basis: &Basis,
        modulus: PrimeField,
        solutions: usize,
        note: String,
    ) -> Step {
        let unknowns = &self.space.unknowns;
        // A fraction names a residue as well as an integer does, and is often what it came from.
        let signed = |&c: &u32| match shortest_fraction(modulus, c.into(), 8) {
            Some((above, below)) => Cyclotomic::fraction(above, below).to_string(),
            None => modulus.signed(c.into()).to_string(),
        };
        let hilbert_dimension = hilbert_dimension(unknowns.len(), basis);
        Step {
            dimension: d,
            unknowns: unknowns.clone(),
            modulus: hilbert_dimension.map(|_| modulus.prime()),
            basis: basis.iter().map(|f| display(f, unknowns, signed)).collect(),
            hilbert_dimension,
            solutions,
            note,
        }
    }

    fn restate(&self, step: &mut Step, basis: &[Polynomial<Cyclotomic>]) {
        let show = |f| display(f, &self.space.unknowns, ToString::to_string);
        step.basis = basis.iter().map(show).collect();
        step.modulus = None;
    }

    /// Takes out the components of dimension d and greatest multiplicity, and returns that, or 0.
    fn step(&mut self, d: usize, found: &mut Found, rng: &mut Rng) -> Result<usize> {
        let ideal = |central| self.ideal(self.field, d, central);
        let mut basis = ideal(None)?.unwrap_or_default();
        let mut step = self.record(d, &basis, self.field, 0, "no solution".into());
        let Some(freedom) = step.hilbert_dimension else {
            found.trace.push(step);
            return Ok(0);
        };
        // The idempotents of rank one among k x k matrices have 2(k - 1) parameters.
        let k = freedom / 2 + 1;
        let central = (k > 1).then_some(k);
        if k > 1 {
            step.note = format!("a family of solutions, so the multiplicity is {k}");
            if basis.iter().map(|f| f.terms.len()).sum::<usize>() <= READABLE_TERMS {
                self.restate(&mut step, &self.lifted(&basis, d, None)?);
            }
            found.trace.push(step);
            basis = ideal(central)?.unwrap_or_default();
            step = self.record(d, &basis, self.field, 0, String::new());
            if step.hilbert_dimension != Some(0) {
                return Err(unlucky("the central idempotents were not isolated"));
            }
        }
        let exact = self.lifted(&basis, d, central)?;
        self.restate(&mut step, &exact);
        let solutions = Solutions::new(&self.space, exact, d);
        let set = solutions.characters(k, rng)?;
        step.solutions = set.count;
        step.note = match central {
            None => "each solution is an irreducible projector".into(),
            Some(k) => format!("X central and of trace {}: the isotypic projectors", k * d),
        };
        found.trace.push(step);
        let job = self.job;
        for class in recognize::galois_orbits(job, &solutions, set.clone(), rng)? {
            let orbit = recognize::identify(job, &solutions, &class, rng)?;
            let mut pick = |frame: &OrthogonalParts| self.pick(frame, d, &mut found.trace);
            let component = Summand::new(job.algebra, (d, k), &orbit.central, job.control);
            // With no table, the projectors onto single copies wait until they are asked for.
            let projectors = if !job.algebra.has_table() && job.options.method == Method::Auto {
                Vec::new()
            } else {
                repeated::projectors(&component, &orbit.field, job.options, Some(&mut pick))?
            };
            found.orbits.push(orbit.claims(&projectors, job.control)?);
        }
        let block = set.block();
        for (sum, x) in self.taken.iter_mut().zip(&block.traces) {
            *sum += x;
        }
        self.left = self.left.saturating_sub(block.size);
        Ok(k)
    }

    /// The k projectors of a repeated component, one after the other, as solutions of the ideal.
    fn pick(
        &self,
        frame: &OrthogonalParts,
        d: usize,
        trace: &mut Vec<Step>,
    ) -> Result<Vec<Cyclotomic>> {
        let mut primes = PrimeField::all(Width::Half, frame.field.conductor(), 1).take(8);
        let steps = primes.find_map(|field| {
            let mut steps = Vec::new();
            let embedding = Embedding::new(field, frame.field.conductor());
            let points = self.points(frame, d, &embedding, Some(&mut steps));
            points.map(|points| points.map(|_| steps)).transpose()
        });
        trace.extend(steps.transpose()?.into_iter().flatten());
        lift(&frame.field, Width::Half, self.job.control, |embedding| {
            self.points(frame, d, embedding, None)
        })
    }

    /// Picks each point by the linear equations X v = v and v* X = v*, for a vector v of the frame.
    /// The last needs none: orthogonality to the others leaves it alone.
    fn points(
        &self,
        frame: &OrthogonalParts,
        d: usize,
        embedding: &Embedding,
        mut steps: Option<&mut Vec<Step>>,
    ) -> Result<Option<Vec<u64>>> {
        let equations = self.space.equations(embedding.field)?;
        let Some((equations, (model, lines))) = equations.zip(frame.at(embedding)?) else {
            return Ok(None);
        };
        let mut linear = equations.inside(&model);
        linear.push(equations.trace_is(d));
        let mut points = Vec::new();
        for (i, line) in lines.iter().enumerate() {
            let last = i + 1 == lines.len();
            if let Some(steps) = &mut steps {
                let how = if last {
                    "the one solution"
                } else {
                    "linear equations pick a Hermitian solution"
                };
                let copy = format!("copy {} of {}", i + 1, lines.len());
                let note = format!("{copy}, orthogonal to those before: {how}");
                let basis = self.basis(&equations, &linear)?;
                steps.push(self.record(d, &basis, embedding.field, 1, note));
            }
            let mut picked = linear.clone();
            if !last {
                picked.extend(equations.fixing(&model, line));
            }
            let basis = self.basis(&equations, &picked)?;
            let Some(point) = equations.only_solution(&basis) else {
                return Ok(None);
            };
            linear.extend(equations.orthogonal_to(&point));
            points.extend(point);
        }
        Ok(Some(points))
    }
}
