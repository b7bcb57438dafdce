//! Orthonormal matrix units of one component, in floating point, from its exact central projector.
//!
//! Lanczos's process on a random Hermitian element, started at that projector, gives a primitive
//! projector E_00. Spinning it gives the E_i0, and the same steps take E_0j to the E_ij. Only left
//! multiplications by a few orbitals are needed, so there need be no table.

use bytemuck::{cast_slice, cast_slice_mut};
use fastrand::Rng;
use nalgebra::DMatrix;
use num_complex::Complex64;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::multipliers::Multiplier;
use crate::arith::complex;
use crate::base::{Bound, Control, Error, Result};
use crate::centralizer::{Algebra, Component};
use crate::linalg::{Column, Dense, checked, first_largest, orthogonalize};

/// Lanczos's process stops when the error of a Ritz vector is below this.
const CONVERGED: f64 = 1e-14;
/// About the longest rest that a new product with a unit vector has.
const HOPE: f64 = 0.3;
/// The places of a row that one task reduces. It is even.
const CHUNK: usize = 1 << 12;

/// The elements E_ij with E_ij E_jl = E_il and E_ij* = E_ji.
pub(crate) struct FloatUnits {
    /// The multiplicity k.
    pub size: usize,
    pub residual: f64,
    /// For each i, the coefficients of the E_ij by orbital and then by j, each multiplied by the
    /// orbital's entry of `scales`. Unless they are real, each takes two places.
    rows: Vec<Vec<f64>>,
    is_real: bool,
    /// sqrt(|orbital| / d), which makes the units orthonormal vectors.
    scales: Vec<f64>,
}

/// How E_i0 was made: an orbital times an earlier one, less `parts` of all earlier ones, over `length`.
struct Step {
    multiplier: usize,
    parent: usize,
    parts: Vec<Complex64>,
    length: f64,
}

/// A product that may give the next E_i0.
struct Candidate {
    multiplier: usize,
    parent: usize,
    /// What is left of it, beside the E_i0 so far.
    rest: Column,
    /// The square of its likely error, as a multiple of that of E_00. Errors lie in other components,
    /// where every later step makes them grow.
    variance: f64,
}

impl Candidate {
    fn accuracy(&self) -> f64 {
        self.rest.norm() / self.variance.sqrt()
    }
}

/// A primitive projector below `central`, which is the sum of `k`. It is `None` if the `hermitian`
/// element has no simple eigenvalue there.
///
/// The process goes on past k steps, until it has filtered out what rounding let in from the
/// other components. A Ritz vector's first coordinate tells the rank of its eigenspace.
fn primitive(
    hermitian: impl Fn(&Column) -> Column,
    central: &Column,
    k: usize,
    control: &Control,
) -> Result<Option<Column>> {
    let (mut basis, mut diagonal, mut beside) = (vec![central.normalize()], Vec::new(), Vec::new());
    let (most, mut next_look) = (central.len().min(16 * k + 64), k);
    loop {
        control.check()?;
        let steps = basis.len();
        let mut next = hermitian(&basis[steps - 1]);
        diagonal.push(orthogonalize(&mut next, &basis)[steps - 1].re);
        let rest = next.norm();
        let is_last = steps == most || rest < CONVERGED || !rest.is_finite();
        if steps >= next_look || is_last {
            next_look = steps + 1 + steps / 8;
            match best_ritz_vector(&diagonal, &beside, rest, k) {
                Some((error, weights)) if error < CONVERGED || is_last => {
                    let mut projector = Column::zeros(central.len());
                    for (vector, weight) in basis.iter().zip(weights) {
                        projector.axpy(weight.into(), vector, Complex64::ONE);
                    }
                    return Ok(Some(projector));
                }
                _ if is_last => return Ok(None),
                _ => {}
            }
        }
        beside.push(rest);
        basis.push(next.unscale(rest));
    }
}

/// The most accurate Ritz vector that has the weight 1 / `k` in the first vector, and its error.
fn best_ritz_vector(
    diagonal: &[f64],
    beside: &[f64],
    rest: f64,
    k: usize,
) -> Option<(f64, Vec<f64>)> {
    let size = diagonal.len();
    let entry = |i: usize, j: usize| match i.abs_diff(j) {
        0 => diagonal[i],
        1 => beside[i.min(j)],
        _ => 0.0,
    };
    let eigen =
        DMatrix::from_fn(size, size, entry).try_symmetric_eigen(f64::EPSILON, 100 * size)?;
    let (values, vectors) = (&eigen.eigenvalues, &eigen.eigenvectors);
    let weight = |j: usize| vectors[(0, j)].powi(2) * k as f64;
    let error = |j: usize| {
        let others = (0..size).filter(|&i| i != j && weight(i) > 1e-3);
        let gap = others
            .map(|i| (values[i] - values[j]).abs())
            .fold(1.0, f64::min);
        // Rounding alone costs the more, the smaller the gap.
        (rest * vectors[(size - 1, j)].abs() + 1e-18) / gap
    };
    let simple = (0..size).filter(|&j| (weight(j) - 1.0).abs() < 1e-6);
    let (error, best) = simple
        .map(|j| (error(j), j))
        .min_by(|a, b| a.0.total_cmp(&b.0))?;
    let sign = vectors[(0, best)].signum();
    let vector = vectors.column(best).iter().map(|x| x * sign).collect();
    Some((error, vector))
}

/// The E_i0 from E_00, and the steps that made them. It is `None` if the `multipliers` do not
/// reach all `k`.
fn spin(
    first: Column,
    multipliers: &[Multiplier],
    k: usize,
    control: &Control,
) -> Result<Option<(Vec<Column>, Vec<Step>)>> {
    let (mut basis, mut steps, mut errors) = (vec![first], Vec::new(), vec![1.0]);
    let mut candidates: Vec<Candidate> = Vec::new();
    let mut multiplied = vec![false; k];
    while basis.len() < k {
        let (newest, error) = (&basis[basis.len() - 1], errors[basis.len() - 1]);
        for candidate in &mut candidates {
            let part = newest.dotc(&candidate.rest);
            candidate.rest.axpy(-part, newest, Complex64::ONE);
            candidate.variance += part.norm_sqr() * error * error;
        }
        // The most accurate vector that is left is multiplied, if that may give a better choice.
        let unused = (0..basis.len()).filter(|&i| !multiplied[i]);
        let best = candidates
            .iter()
            .map(Candidate::accuracy)
            .fold(0.0, f64::max);
        if let Some(parent) = unused.min_by(|&a, &b| errors[a].total_cmp(&errors[b]))
            && best * errors[parent] < HOPE
        {
            multiplied[parent] = true;
            for (index, multiplier) in multipliers.iter().enumerate() {
                control.check()?;
                let mut rest = multiplier.times(&basis[parent]);
                let parts = orthogonalize(&mut rest, &basis);
                let inherited = parts
                    .iter()
                    .zip(&errors)
                    .map(|(part, error)| part.norm_sqr() * error * error);
                let variance = inherited.sum::<f64>() + errors[parent].powi(2);
                candidates.push(Candidate {
                    multiplier: index,
                    parent,
                    rest,
                    variance,
                });
            }
        }
        let accuracies = Vec::from_iter(candidates.iter().map(Candidate::accuracy));
        let best = first_largest(&accuracies);
        let Candidate {
            multiplier, parent, ..
        } = candidates.remove(best);
        errors.push(accuracies[best].recip());
        let mut vector = multipliers[multiplier].times(&basis[parent]);
        let (parts, length) = (orthogonalize(&mut vector, &basis), vector.norm());
        if length.is_nan() || length < 1e-4 {
            return Ok(None);
        }
        basis.push(vector.unscale(length));
        steps.push(Step {
            multiplier,
            parent,
            parts,
            length,
        });
    }
    Ok(Some((basis, steps)))
}

/// The `numbers` as they stand in a row of units.
fn packed(numbers: impl Iterator<Item = Complex64>, is_real: bool) -> Vec<f64> {
    match is_real {
        true => numbers.map(|x| x.re).collect(),
        false => numbers.flat_map(|x| [x.re, x.im]).collect(),
    }
}

impl FloatUnits {
    /// They are real if the indicator is 1.
    pub fn new(
        algebra: &Algebra,
        component: &Component,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let (k, rank) = (component.multiplicity, algebra.rank());
        let limit = control.limits().table_entries;
        if k * k * rank > limit {
            return Err(Bound::TableEntries.exceeded(format!(
                "the matrix units of a component have {} entries, above the limit of {limit}",
                k * k * rank
            )));
        }
        let dimension = component
            .exact_dimension(algebra)
            .to_f64()
            .unwrap_or(f64::NAN);
        let scale = |r| (algebra.exact_size(r).to_f64().unwrap_or(f64::NAN) / dimension).sqrt();
        let scales: Vec<f64> = (0..rank).map(scale).collect();
        let entry = |r: usize, _| {
            let [re, im] = complex(&component.central[r]);
            Complex64::new(re, im) * scales[r]
        };
        let central = Column::from_fn(rank, entry);
        let is_real = component.indicator == 1;
        let mut units = Self {
            size: k,
            residual: (central.norm_squared() / k as f64 - 1.0).abs(),
            rows: vec![packed(central.iter().copied(), is_real)],
            is_real,
            scales,
        };
        if k == 1 {
            return checked(units.residual, "a projector").map(|_| units);
        }
        let mut rng = Rng::with_seed(seed);
        let mut outcome = Err(Error::Failed(
            "no matrix units were found in floating point; try another seed".into(),
        ));
        // More generators reach all the copies in fewer steps, which lose fewer digits.
        let levels = algebra.levels();
        let first = levels.start.max(usize::from(k > 12));
        let mut wanted = (1e-13 * (k * k) as f64).max(1e-11);
        for level in (first..levels.end).flat_map(|level| [level; 2]) {
            let multipliers =
                Multiplier::several(algebra, level, &units.scales, &mut rng, control)?;

            if units.find(algebra, &central, &multipliers, control)? {
                outcome = checked(units.residual, "matrix units");
                if outcome.is_ok() && units.residual < wanted {
                    break;
                }
                wanted *= 4.0;
            }
        }
        outcome.map(|_| units)
    }

    /// Whether the `multipliers` were general enough.
    fn find(
        &mut self,
        algebra: &Algebra,
        central: &Column,
        multipliers: &[Multiplier],
        control: &Control,
    ) -> Result<bool> {
        let k = self.size;
        let (test, multipliers) = (&multipliers[0], &multipliers[1..]);
        // A real symmetric element has only double eigenvalues on a quaternionic component.
        let phase = Complex64::cis(if self.is_real { 0.0 } else { 1.0 });
        let hermitian = |y: &Column| multipliers[0].hermitian_times(phase, y);
        let Some(first) = primitive(hermitian, central, k, control)? else {
            return Ok(false);
        };

        let Some((ideal, steps)) = spin(first, multipliers, k, control)? else {
            return Ok(false);
        };
        let transposes = || algebra.orbitals().iter().map(|o| o.transpose);
        let adjoints = transposes().flat_map(|t| ideal.iter().map(move |x| x[t].conj()));
        self.rows = vec![packed(adjoints, self.is_real)];
        for step in &steps {
            let mut row =
                multipliers[step.multiplier].times_all(&self.rows[step.parent], control)?;
            self.reduce(&mut row, step, control)?;
            self.rows.push(row);
        }

        // The projectors sum to the centre's, adjoints match, and a new element keeps the left ideal.
        let (mut excess, mut asymmetries) = (0.0, vec![0.0; k * k]);
        for (r, t) in transposes().enumerate() {
            control.check()?;
            excess += (0..k)
                .fold(-central[r], |sum, i| sum + self.scaled(i, i, r))
                .norm_sqr();
            for (i, sums) in asymmetries.chunks_mut(k).enumerate() {
                for (j, sum) in sums.iter_mut().enumerate().take(i + 1) {
                    *sum += (self.scaled(i, j, t).conj() - self.scaled(j, i, r)).norm_sqr();
                }
            }
        }
        let mut moved = test.times(&ideal[k - 1]);
        orthogonalize(&mut moved, &ideal);
        let squares = asymmetries
            .into_iter()
            .chain([excess, moved.norm_squared()]);
        let largest = squares.map(f64::abs).max_by(f64::total_cmp);
        self.residual = largest.unwrap_or(f64::NAN).sqrt();
        Ok(true)
    }

    /// Takes from a new `row` its parts along the earlier ones, and scales it, as the `step` says.
    fn reduce(&self, row: &mut [f64], step: &Step, control: &Control) -> Result<()> {
        let task = |(chunk, row): (usize, &mut [f64])| {
            for (part, earlier) in step.parts.iter().zip(&self.rows) {
                let earlier = &earlier[chunk * CHUNK..][..row.len()];
                if self.is_real {
                    (row.iter_mut().zip(earlier)).for_each(|(x, y)| *x -= part.re * y);
                } else {
                    let pairs = cast_slice_mut::<_, Complex64>(row).iter_mut();
                    (pairs.zip(cast_slice::<_, Complex64>(earlier)))
                        .for_each(|(x, y)| *x -= part * y);
                }
            }
            row.iter_mut().for_each(|x| *x /= step.length);
            control.check()
        };
        row.par_chunks_mut(CHUNK).enumerate().try_for_each(task)
    }

    fn scaled(&self, i: usize, j: usize, r: usize) -> Complex64 {
        let (row, at) = (&self.rows[i], r * self.size + j);
        match self.is_real {
            true => row[at].into(),
            false => Complex64::new(row[2 * at], row[2 * at + 1]),
        }
    }

    /// The coefficient of the orbital `r` in E_ij.
    pub fn coefficient(&self, i: usize, j: usize, r: usize) -> Complex64 {
        self.scaled(i, j, r) / self.scales[r]
    }

    /// The block of the matrix of orbital `r`.
    pub fn block(&self, r: usize) -> Dense {
        let k = self.size;
        Dense::from_fn(k, k, |i, j| self.scaled(i, j, r).conj() * self.scales[r])
    }
}
