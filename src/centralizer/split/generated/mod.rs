//! The central idempotents of an algebra of high rank, from a few sparse generators.
//!
//! A random x has k eigenvalues on a component of multiplicity k, and its powers span a commutative
//! algebra that holds the centre. The centre is the part that commutes with a random y. All this is
//! done modulo one prime that splits every character field.

mod galois;

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use num_integer::Integer;
use rayon::prelude::*;

use super::recognize::{Characters, GaloisClass};
use super::{Splitter, idempotent, unlucky};
use crate::arith::modular::univariate;
use crate::arith::{Echelon, PrimeField, factors, krylov};
use crate::base::{Bound, Control, Error, Result};
use crate::centralizer::algebra::{Algebra, Cyclic, Operator, Orbital, Reduction};

/// Primes that are 1 modulo a larger number would be scarce.
const MAX_MODULUS: u64 = 1 << 44;
/// So many residues are held before it is known that the rest will fit.
const UNWATCHED_ENTRIES: usize = 1 << 25;
/// Into how many sums of the sketch each coefficient goes.
const SKETCHES: usize = 3;
/// An algebra is taken to be commutative if so many coefficients of its commutators vanish.
const COMMUTATORS: usize = 12;

/// A likely multiple of all conductors. Their primes divide the sizes of the orbitals, and mostly
/// their prime powers do. Each `retry` allows higher powers.
fn modulus(algebra: &Algebra, retry: u32) -> u64 {
    let counts: BTreeSet<u64> = algebra.orbitals().iter().map(Orbital::index).collect();
    let degree: HashMap<u64, u32> = factors(algebra.degree() as u64).into_iter().collect();
    let mut powers = BTreeSet::new();
    for (p, e) in counts.into_iter().flat_map(factors) {
        // The degree of a field is at most the rank, and bounds the powers in its conductor.
        let most = (algebra.rank() as u64).ilog(p) + 1 + u32::from(p == 2);
        let wanted = e + degree.get(&p).unwrap_or(&0) + retry;
        powers.extend((1..=wanted.min(most)).map(|e| (e, p)));
    }
    let fitting = |n: u64, &(_, p): &(u32, u64)| if n <= MAX_MODULUS / p { n * p } else { n };
    powers.iter().fold(1, fitting).lcm(&4)
}

/// The most irreducible subspaces whose sequence fits the room of the largest table.
fn most_copies(rank: usize, control: &Control) -> usize {
    let limit = control.limits().table_entries;
    (limit / rank).saturating_mul(2).min(limit.isqrt() / 3)
}

fn too_many_copies(rank: usize, control: &Control) -> Error {
    let most = most_copies(rank, control);
    let cause = format!(
        "one orbit of rank {rank} has more than {most} irreducible subspaces, and its split would \
         take more room than the limit of {} table entries",
        control.limits().table_entries
    );
    Bound::TableEntries.exceeded_or(cause, "its orbitals can be listed")
}

/// Refuses what plainly has too many copies: those are at least the square root of the rank, and
/// where all elements commute they are the rank.
fn check_copies(job: Splitter, rng: &mut Rng) -> Result<()> {
    let (rank, control) = (job.algebra.rank(), job.control);
    let most = most_copies(rank, control);
    if most >= rank {
        return Ok(());
    }
    let reduction = Reduction::new(job.algebra, PrimeField::random(2, 1, rng), control);
    let x = reduction.field.random_vector(rank, rng);
    let mut commutes = || {
        let r = rng.usize(..rank);
        control.check().is_ok() && reduction.left_form(&x, r) == reduction.right_form(&x, r)
    };
    if most * most < rank || (0..COMMUTATORS).all(|_| commutes()) {
        return Err(too_many_copies(rank, control));
    }
    Ok(())
}

/// The Galois orbits of all the components, each with the sum of its characters.
pub(super) fn orbits(job: Splitter, rng: &mut Rng) -> Result<Vec<(GaloisClass, Characters)>> {
    check_copies(job, &mut rng.clone())?;
    let mut retry = 0;
    for level in job.algebra.levels() {
        let modulus = modulus(job.algebra, retry);
        // Roots are found faster where a high power of 2 divides p - 1.
        let even = modulus.lcm(&(1 << 12));
        let field = PrimeField::random(if even <= MAX_MODULUS { even } else { modulus }, 1, rng);
        let reduction = job.reduction(field);
        let finder = Finder {
            job,
            reduction,
            level,
            modulus,
        };
        let one = finder.reduction.one();
        let x = Operator::random(&finder.reduction, level, rng)?;
        let Some((f, powers)) = finder.cyclic(&finder.reduction, &x, &one)? else {
            continue;
        };
        let Some(parts) = finder.central_factors(&x, &f, &powers, rng)? else {
            retry += 1;
            continue;
        };
        let dimension: usize = parts.iter().map(|part| (part.len() - 1).pow(2)).sum();
        if dimension == job.algebra.rank() {
            job.algebra.settle_level(level);
            let idempotents = finder.idempotents(&x, (f, powers), &parts)?;
            if let Some(orbits) = finder.recognize(idempotents, &parts, rng)? {
                return Ok(orbits);
            }
            retry += 1;
        }
    }
    Err(unlucky("no few orbitals showed the centre of the algebra"))
}

struct Finder<'a> {
    job: Splitter<'a>,
    reduction: Reduction<'a>,
    level: usize,
    /// The prime is 1 modulo this.
    modulus: u64,
}

impl Finder<'_> {
    /// Refuses, before it takes much memory, a sequence that passes the room of the largest table.
    fn cyclic(&self, reduction: &Reduction, x: &Operator, e: &[u64]) -> Result<Option<Cyclic>> {
        let (rank, control) = (e.len(), self.job.control);
        control.report("minimal polynomial", 0, 0)?;
        let most = most_copies(rank, control);
        let few = most.min(UNWATCHED_ENTRIES / rank);
        // The copies are at least the square root of the rank.
        if few * few >= rank
            && let Some(cyclic) = x.cyclic(reduction, e, few, true)?
        {
            return Ok(Some(cyclic));
        }
        if most < rank && !x.is_cyclic_within(reduction, e, most)? {
            return Err(too_many_copies(rank, control));
        }
        x.cyclic(reduction, e, most, true)
    }

    /// The factors of `f` that belong to the components. `None` if the prime does not split them.
    fn central_factors(
        &self,
        x: &Operator,
        f: &[u64],
        powers: &[Vec<u64>],
        rng: &mut Rng,
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let (field, control, size) = (self.reduction.field, self.job.control, powers.len());
        if size == self.job.algebra.rank() {
            let roots = univariate::roots(field, f, control)?;
            let linear = |&root: &u64| univariate::linear(field, root).to_vec();
            return Ok((roots.len() == size).then(|| roots.iter().map(linear).collect()));
        }
        let h = self.central_element(x, powers, rng)?;
        let padded = |mut g: Vec<u64>| {
            g.resize(size, 0);
            g
        };
        let times = |g: &[u64]| padded(univariate::product_mod(field, g, &h, f));
        let minimal = krylov(field, padded(vec![1]), times, control)?.0;
        let values = univariate::roots(field, &minimal, control)?;
        if values.len() + 1 < minimal.len() {
            return Ok(None);
        }
        let factor = |&value: &u64| {
            control.check()?;
            let shifted = univariate::difference(field, &h, &[value]);
            Ok(Some(univariate::gcd(field, f, &shifted)))
        };
        values.par_iter().map(factor).collect()
    }

    /// A random h for which h(x) commutes with a random y. The commutators are shortened by sparse
    /// random sums: sampled coefficients would miss the first powers, which have few.
    fn central_element(
        &self,
        x: &Operator,
        powers: &[Vec<u64>],
        rng: &mut Rng,
    ) -> Result<Vec<u64>> {
        let (field, control, size) = (self.reduction.field, self.job.control, powers.len());
        let y = Operator::random(&self.reduction, self.level, rng)?;
        let sums = 2 * size + 16;
        let draws = SKETCHES * powers[0].len();
        let draw = |_| (rng.usize(..sums), rng.u64(..field.prime()));
        let sketch: Vec<_> = (0..draws).map(draw).collect();
        let (mut rows, mut left) = (vec![vec![0; size]; sums], y.apply(&powers[0], true));
        for (i, power) in powers.iter().enumerate() {
            control.report("centre", i, size)?;
            let mut column = vec![crate::arith::Sum::default(); sums];
            let (right, next) = rayon::join(|| y.apply(power, false), || x.apply(&left, false));
            for ((&a, b), places) in left.iter().zip(right).zip(sketch.chunks(SKETCHES)) {
                places
                    .iter()
                    .for_each(|&(j, weight)| column[j].add(weight, field.sub(a, b)));
            }
            (rows.iter_mut().zip(column)).for_each(|(row, sum)| row[i] = field.total(sum));
            left = next;
        }
        let mut equations = Echelon::new(field, size);
        for row in rows {
            control.check()?;
            equations.insert(row);
        }
        Ok(equations.random_solution(rng))
    }

    /// The idempotent of each of the `parts` of f. Many are found in groups, each of which then has
    /// a shorter sequence of its own.
    fn idempotents(
        &self,
        x: &Operator,
        (f, powers): Cyclic,
        parts: &[Vec<u64>],
    ) -> Result<Vec<Vec<u64>>> {
        let (field, rank) = (self.reduction.field, powers[0].len());
        let length = parts.len().div_ceil((x.entries() / rank).max(2));
        let groups: Vec<_> = parts.chunks(length).collect();
        let start = |group: &&[Vec<u64>]| {
            self.job.control.report("central idempotents", 0, 0)?;
            let factor = (group.iter()).fold(vec![1], |all, g| univariate::product(field, &all, g));
            let e = idempotent(field, &f, &powers, &factor)?;
            Ok((factor, e))
        };
        let starts = groups.par_iter().map(start).collect::<Result<Vec<_>>>()?;
        drop(powers);
        type Start = (Vec<u64>, Vec<u64>);
        let finish = |(group, (factor, e)): (&[Vec<u64>], Start)| {
            let mut powers = vec![e];
            if group.len() == 1 {
                return Ok(powers);
            }
            while powers.len() + 1 < factor.len() {
                self.job.control.check()?;
                powers.push(x.apply(&powers[powers.len() - 1], false));
            }
            self.idempotents(x, (factor, powers), group)
        };
        let found = groups.into_par_iter().zip(starts).map(finish);
        let found: Vec<_> = found.collect::<Result<_>>()?;
        Ok(found.into_iter().flatten().collect())
    }
}
