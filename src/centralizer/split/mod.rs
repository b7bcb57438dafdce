//! Splits the centralizer algebra. This layer sees its products, never a permutation.
//!
//! `blocks` cuts the algebra by linear equations. `search` or `spectral` finds the central
//! idempotents of a block modulo primes, and `recognize` makes them cyclotomic. At a high rank
//! `generated` finds them with no table, and for counts beyond a word `wide` does. `repeated` splits
//! those of multiplicity above 1, when `lazy` asks for it. Nothing is believed until `verify` has
//! checked it.

mod blocks;
mod decomposition;
mod generated;
mod lazy;
mod recognize;
mod repeated;
mod search;
mod spectral;
#[cfg(test)]
mod tests;
mod verify;
mod wide;

use std::sync::atomic::{AtomicUsize, Ordering};

use fastrand::Rng;
use rayon::prelude::*;

use self::blocks::Block;
pub use self::decomposition::{
    Component, Decomposition, Extension, Method, NumberField, Projector, Step,
};
pub(crate) use self::lazy::LazySplit;
use self::recognize::{Characters, GaloisClass};
pub(crate) use self::repeated::{Model, Summand, index_divisor, rational_projectors};
pub(crate) use self::verify::Claim;
use super::algebra::{Algebra, Origin, Reduction};
use crate::arith::modular::univariate;
use crate::arith::{Engine, PrimeField};
use crate::base::{AUTO_UNKNOWNS, Control, Error, Result};

/// How often the whole split is tried, with other random choices.
const ATTEMPTS: u64 = 4;

/// How [`split`] works.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SplitOptions {
    /// How the components are found.
    pub method: Method,
    /// The seed of all random choices. Only the projectors of repeated components depend on it.
    pub seed: u64,
    /// How many elements are tried to split a repeated component over its character field. A
    /// larger cyclotomic field gets half as many. What is not split by then needs an extension.
    pub search_budget: usize,
    /// The most work in the Gröbner search of one block, in modular multiplications.
    pub groebner_budget: u64,
    /// What computes the Gröbner bases.
    pub engine: Engine,
}

impl Default for SplitOptions {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            seed: 0,
            search_budget: 8000,
            groebner_budget: 30_000_000_000,
            engine: Engine::default(),
        }
    }
}

/// Splits the permutation representation whose centralizer algebra is `algebra`.
///
/// The result has been checked exactly, and does not depend on the number of threads.
///
/// ```
/// use permsplit::{Control, Group, Orbitals, Permutation, split};
///
/// let control = Control::default();
/// let triangle = Group::new(3, vec![Permutation::new(vec![1, 2, 0])?])?;
/// let algebra = Orbitals::new(&triangle, &Default::default(), &control)?.algebra(&control)?;
/// let decomposition = split(&algebra, &Default::default(), &control)?;
/// assert_eq!(decomposition.components()[1].central[1].to_string(), "1/3*E(3)");
/// # Ok::<(), permsplit::Error>(())
/// ```
///
/// # Errors
/// [`Error::Limit`] if [`Method::Groebner`] or [`Method::Literal`] passes its budget,
/// [`Error::Failed`] if the engine fails, and [`Error::Cancelled`].
pub fn split(
    algebra: &Algebra,
    options: &SplitOptions,
    control: &Control,
) -> Result<Decomposition> {
    split_central(algebra, options, control)?.decomposition(algebra, control)
}

/// Splits as far as the central projectors.
pub(crate) fn split_central(
    algebra: &Algebra,
    options: &SplitOptions,
    control: &Control,
) -> Result<LazySplit> {
    with_retries(options, |options, attempt| {
        let job = Splitter {
            algebra,
            options,
            control,
        };
        job.attempt(attempt)
    })
}

/// Does the `work` again, with another seed, where it may have failed by chance. It is given the
/// number of the attempt, from 1.
fn with_retries<T>(
    options: &SplitOptions,
    work: impl Fn(&SplitOptions, u64) -> Result<T>,
) -> Result<T> {
    let mut options = options.clone();
    for attempt in 1..ATTEMPTS {
        match work(&options, attempt) {
            Err(Error::Failed(_) | Error::Wrong(_)) => {
                options.seed = Rng::with_seed(options.seed).u64(..)
            }
            outcome => return outcome,
        }
    }
    work(&options, ATTEMPTS)
}

/// The idempotent for a `factor` of the minimal polynomial `f` of an element with these `powers`.
fn idempotent(
    field: PrimeField,
    f: &[u64],
    powers: &[Vec<u64>],
    factor: &[u64],
) -> Result<Vec<u64>> {
    let weights = univariate::idempotent(field, f, factor);
    let weights = weights.ok_or_else(|| unlucky("a minimal polynomial had a double root"))?;
    Ok(field.combine(powers[0].len(), &weights, powers))
}

/// A prime or a random choice did not suit. Another attempt makes other choices.
fn unlucky(symptom: &str) -> Error {
    Error::Failed(format!(
        "the split failed with several random choices: {symptom}"
    ))
}

#[derive(Clone, Copy)]
struct Splitter<'a> {
    algebra: &'a Algebra,
    options: &'a SplitOptions,
    control: &'a Control,
}

/// The components of a part of the algebra, in Galois orbits.
#[derive(Default)]
struct Found {
    orbits: Vec<Vec<Claim>>,
    trace: Vec<Step>,
    /// Whether any was found without a Gröbner basis.
    spectral: bool,
}

/// Does the `work` for all the `parts` in parallel, each with random choices of its own.
fn each<T: Sync>(
    parts: &[T],
    rng: &mut Rng,
    work: impl Fn(&T, &mut Rng) -> Result<Found> + Sync,
) -> Result<Found> {
    let tasks: Vec<_> = parts.iter().map(|part| (part, rng.fork())).collect();
    let tasks = tasks.into_par_iter().with_max_len(1);
    let outcomes: Vec<_> = tasks.map(|(part, mut rng)| work(part, &mut rng)).collect();
    let mut all = Found::default();
    for found in outcomes {
        let found = found?;
        all.orbits.extend(found.orbits);
        all.trace.extend(found.trace);
        all.spectral |= found.spectral;
    }
    Ok(all)
}

impl<'a> Splitter<'a> {
    fn reduction(self, field: PrimeField) -> Reduction<'a> {
        Reduction::new(self.algebra, field, self.control)
    }
    /// The central idempotents, by the way that suits the algebra and the `attempt`, from 1.
    fn find(self, attempt: u64, rng: &mut Rng) -> Result<Found> {
        let (algebra, method) = (self.algebra, self.options.method);
        // With no group, a failure may be the algebra's fault, and `wide` can say so.
        let is_suspect =
            algebra.has_wide_counts() || (algebra.origin() < Origin::Group && attempt > 2);
        if algebra.has_wide_counts() && matches!(method, Method::Groebner | Method::Literal) {
            return Err(Error::Limit("the Gröbner search takes no table of more than 2^28 points; the methods auto and spectral do".into()));
        }
        if is_suspect || algebra.origin() == Origin::Table {
            let ratios = wide::Ratios::new(algebra, self.control, rng)?;
            if is_suspect || !ratios.are_integers() {
                let orbits = ratios.orbits(&algebra.regular_traces(self.control)?, rng)?;
                return each(&orbits, rng, |orbit, _| self.by_spectrum(orbit));
            }
        }
        if method == Method::Literal {
            return search::literal(self, rng);
        }
        if algebra.has_sparse_generators() && (attempt <= 2 || !algebra.has_table()) {
            return self.by_generators(rng);
        }
        let done = AtomicUsize::new(0);
        each(&blocks::by_casimir(self, rng)?, rng, |block, rng| {
            self.block(block, &done, rng)
        })
    }

    fn by_generators(self, rng: &mut Rng) -> Result<Found> {
        let orbits = generated::orbits(self, rng)?;
        let insists = self.options.method == Method::Groebner;
        for (_, set) in orbits.iter().filter(|_| insists) {
            search::check_unknowns(set.size())?;
        }
        each(&orbits, rng, |(orbit, set), rng| {
            // A block of one unknown has nothing left to solve.
            let found = match set.size() > 1 || insists {
                true => self.by_search(&set.block(), rng)?,
                false => None,
            };
            found.map_or_else(|| self.by_spectrum(orbit), Ok)
        })
    }

    fn attempt(self, attempt: u64) -> Result<LazySplit> {
        self.control.report("splitting", 0, self.algebra.rank())?;
        let Found {
            mut orbits,
            mut trace,
            spectral,
        } = self.find(attempt, &mut Rng::with_seed(self.options.seed))?;
        trace.sort_by_key(|step| step.dimension);
        for orbit in &mut orbits {
            orbit.sort_by(Claim::order);
        }
        orbits.sort_by(|a, b| a[0].order(&b[0]));
        let trivial = verify::trivial_projector(self.algebra);
        orbits
            .sort_by_cached_key(|x| (x[0].central != trivial, x[0].exact_dimension(self.algebra)));
        let method = match self.options.method {
            Method::Auto if trace.is_empty() => Method::Spectral,
            Method::Auto if !spectral => Method::Groebner,
            asked => asked,
        };
        let claims = orbits.into_iter().flatten().collect();
        let search = (method, trace);
        LazySplit::verified(self.algebra, claims, search, self.options, self.control)
    }

    fn block(self, block: &Block, done: &AtomicUsize, rng: &mut Rng) -> Result<Found> {
        let finished = |found: Found, size: usize| {
            let done = done.fetch_add(size, Ordering::Relaxed) + size;
            self.control
                .report("splitting", done, self.algebra.rank())?;
            Ok(found)
        };
        if block.size <= AUTO_UNKNOWNS
            && let Some(found) = self.by_search(block, rng)?
        {
            return finished(found, block.size);
        }
        let sets = spectral::rational_components(self, block, rng)?;
        if self.options.method == Method::Groebner {
            for set in &sets {
                search::check_unknowns(set.size())?;
            }
        }
        each(&sets, rng, |set, rng| {
            let found = match self.by_search(&set.block(), rng)? {
                Some(found) => found,
                None => self.by_spectrum(&self.identify(set, rng)?)?,
            };
            finished(found, set.size())
        })
    }

    /// `None` where the method leaves the block to minimal polynomials.
    fn by_search(self, block: &Block, rng: &mut Rng) -> Result<Option<Found>> {
        match self.options.method {
            Method::Groebner => search::in_block(self, block, rng).map(Some),
            Method::Auto if block.size <= AUTO_UNKNOWNS => match search::in_block(self, block, rng)
            {
                Err(Error::Limit(_)) => Ok(None),
                outcome => outcome.map(Some),
            },
            _ => Ok(None),
        }
    }

    fn identify(self, set: &Characters, rng: &mut Rng) -> Result<GaloisClass> {
        recognize::identify(self, &spectral::Centre(self), set, rng)
    }

    fn by_spectrum(self, orbit: &GaloisClass) -> Result<Found> {
        Ok(Found {
            orbits: vec![orbit.claims(&[], self.control)?],
            trace: Vec::new(),
            spectral: true,
        })
    }
}
