//! Orthonormal bases of the copies in one algebra's space, from its matrix units.
//!
//! With E_00[S, S] = L L* for d points S, the columns U_j = E_j0[.., S] L^-* are such bases, on which
//! the group has the same matrices.

use fastrand::Rng;
use num_complex::Complex64;

use super::units::FloatUnits;
use crate::base::{Control, Result};
use crate::centralizer::Orbitals;
use crate::group::Permutation;
use crate::linalg::dense::product;
use crate::linalg::{Dense, checked, first_largest};

/// The first of the points S, and L^-* for those.
pub(super) struct Pivots<'a> {
    orbitals: &'a Orbitals,
    units: &'a FloatUnits,
    points: Vec<u32>,
    factor: Dense,
}

/// A point that may join S, with its row of U_0 so far and the square of the rest.
struct Candidate {
    point: u32,
    row: Vec<Complex64>,
    rest: f64,
}

impl<'a> Pivots<'a> {
    /// The first `count` of the `dimension` points, by Cholesky's method with pivots. The points
    /// do not depend on `count`.
    pub fn new(
        orbitals: &'a Orbitals,
        units: &'a FloatUnits,
        [count, dimension]: [usize; 2],
        control: &Control,
    ) -> Result<Self> {
        let entry = |r: u32| units.coefficient(0, 0, r as usize);
        let degree = orbitals.degree();
        let mut unseen: Vec<u32> = (0..degree as u32).rev().collect();
        Rng::with_seed(0).shuffle(&mut unseen[..degree - 1]);
        let (mut pool, mut pivots) = (Vec::<Candidate>::new(), Vec::<Candidate>::new());
        let update = |candidates: &mut [Candidate], pivot: &Candidate| {
            let points: Vec<u32> = candidates.iter().map(|c| c.point).collect();
            for (candidate, r) in candidates
                .iter_mut()
                .zip(orbitals.orbitals_in_row(pivot.point, &points))
            {
                let pairs = candidate.row.iter().zip(&pivot.row);
                let known: Complex64 = pairs.map(|(x, y)| x * y.conj()).sum();
                let next = (entry(r).conj() - known) / pivot.rest.sqrt();
                candidate.rest -= next.norm_sqr();
                candidate.row.push(next);
            }
            control.check()
        };
        while pivots.len() < count {
            let rests: Vec<f64> = pool.iter().map(|c| c.rest).collect();
            let best = first_largest(&rests);
            let mean = (dimension - pivots.len()) as f64 / degree as f64;
            if rests.get(best).is_some_and(|&rest| rest > mean / 2.0) {
                let pivot = pool.remove(best);
                update(&mut pool, &pivot)?;
                pivots.push(pivot);
                continue;
            }
            checked(if unseen.is_empty() { mean } else { 0.0 }, "a basis")?;
            let candidate = |point| Candidate {
                point,
                row: Vec::new(),
                rest: entry(orbitals.orbital_of(point, point) as u32).re,
            };
            let from = unseen.len().saturating_sub(2 * dimension + 32);
            let mut batch: Vec<_> = unseen.drain(from..).rev().map(candidate).collect();
            pivots
                .iter()
                .try_for_each(|pivot| update(&mut batch, pivot))?;
            pool.extend(batch);
        }
        let lower = Dense::from_fn(count, count, |i, j| match pivots[i].row.get(j) {
            Some(&x) => x,
            None if i == j => pivots[i].rest.sqrt().into(),
            None => Complex64::ZERO,
        });
        let mut inverse = Dense::identity(count, count);
        for mut column in inverse.column_iter_mut() {
            control.check()?;
            lower.solve_lower_triangular_unchecked_mut(&mut column);
        }
        Ok(Self {
            orbitals,
            units,
            points: pivots.iter().map(|c| c.point).collect(),
            factor: inverse.adjoint(),
        })
    }

    /// The rows `points` of each of the first `copies` bases.
    pub fn rows(&self, points: &[u32], copies: usize, control: &Control) -> Result<Vec<Dense>> {
        let row = |&s: &u32| {
            control
                .check()
                .map(|()| self.orbitals.orbitals_in_row(s, points))
        };
        let colours = self.points.iter().map(row).collect::<Result<Vec<_>>>()?;
        let copy = |j: usize| {
            control.check()?;
            let entry =
                |y: usize, s: usize| self.units.coefficient(0, j, colours[s][y] as usize).conj();
            let columns = Dense::from_fn(points.len(), colours.len(), entry);
            Ok(product(&columns, &self.factor))
        };
        (0..copies).map(copy).collect()
    }

    /// The B with P(g) U_j = U_j B, for a whole frame.
    pub fn matrix(&self, g: &Permutation, control: &Control) -> Result<Dense> {
        let images = Vec::from_iter(self.points.iter().map(|&s| g.images()[s as usize]));
        let rows = self.rows(&images, 1, control)?;
        Ok(product(&self.factor.adjoint(), &rows[0]))
    }
}
