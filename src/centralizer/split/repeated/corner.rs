//! A Hermitian idempotent e of a component, the corner e A e, and short vectors of the ideal A e.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::model::{Model, Subspace, Summand};
use crate::arith::modular::lattice;
use crate::arith::{
    AbelianField, Cyclotomic, Echelon, Embedding, Matrix, PrimeField, Width, lift, lift_rationals,
    rational_part,
};
use crate::base::Result;
use crate::centralizer::split::unlucky;

/// The largest lattice that is reduced.
const MAX_LATTICE: usize = 100;
/// How many generators beyond a basis go into a lattice.
const SPARE_GENERATORS: usize = 150;

/// How many orbitals are looked at where there is no table.
const CANDIDATES: usize = 256;

/// An element, as some of its coefficients. Those in the search are rational.
pub(super) type Sparse = Vec<(usize, Cyclotomic)>;

#[derive(Clone)]
pub(super) struct Corner<'a> {
    pub component: &'a Summand<'a>,
    /// A field that holds the idempotent and the character.
    pub field: AbelianField,
    pub idempotent: Vec<Cyclotomic>,
    /// The number of irreducibles that the idempotent projects onto.
    pub rank: usize,
}

/// A corner under one embedding.
pub(super) struct View<'a> {
    component: &'a Summand<'a>,
    pub embedding: Embedding,
    pub model: Arc<Model>,
    pub subspace: Subspace,
}

impl View<'_> {
    /// The matrices of `x` and of its adjoint.
    pub fn matrices(&self, x: &Sparse) -> Option<[Matrix; 2]> {
        let (algebra, mut conjugate) = (self.component.algebra, None);
        let (mut terms, mut adjoint) = (Vec::new(), Vec::new());
        for (r, c) in x {
            let (value, transpose) = (self.embedding.value(c)?, algebra.orbitals()[*r].transpose);
            let other = if c.conductor() == 1 {
                value
            } else {
                let conjugate = conjugate.get_or_insert_with(|| self.embedding.conjugate());
                conjugate.value(c)?
            };
            terms.push((*r, value));
            adjoint.push((transpose, other));
        }
        Some([terms, adjoint].map(|terms| self.model.sparse_matrix(&terms)))
    }

    /// e x e and its adjoint, as matrices on the corner's subspace.
    pub fn compressed(&self, x: &Sparse) -> Option<[Matrix; 2]> {
        let compress = |x| self.subspace.compress(self.model.field, &x);
        Some(self.matrices(x)?.map(compress))
    }

    /// The image of the corner's subspace under `x`, less its part under the projector `taken`.
    pub fn moved(&self, x: &Sparse, taken: Option<&Matrix>) -> Option<Subspace> {
        let (field, [x, adjoint]) = (self.model.field, self.matrices(x)?);
        let mut columns = x.times(field, &self.subspace.columns);
        let mut rows = self.subspace.rows.times(field, &adjoint);
        if let Some(taken) = taken {
            let parts = (taken.times(field, &columns), rows.times(field, taken));
            columns = columns.plus(field, field.neg(1), &parts.0);
            rows = rows.plus(field, field.neg(1), &parts.1);
        }
        Subspace::image(field, &columns, &rows)
    }
}

impl<'a> Corner<'a> {
    /// The corner of the identity, which is all of the component, over `field`.
    pub fn full(component: &'a Summand<'a>, field: AbelianField) -> Self {
        Self {
            component,
            field,
            idempotent: component.central.to_vec(),
            rank: component.multiplicity,
        }
    }

    /// `None` at an unlucky prime.
    pub fn at(&self, embedding: &Embedding) -> Result<Option<View<'a>>> {
        let view = |model: Arc<Model>| {
            let e = model.matrix(&embedding.values(&self.idempotent)?);
            Some(View {
                component: self.component,
                embedding: embedding.clone(),
                subspace: Subspace::image(embedding.field, &e, &e)?,
                model,
            })
        };
        Ok(self.component.model(embedding)?.and_then(view))
    }

    /// The corner under the first embedding that works, after `skip` primes.
    pub fn view(&self, skip: usize) -> Result<View<'a>> {
        let conductor = self.field.conductor();
        let fields = PrimeField::all(Width::Word, conductor, 1);
        let mut fields = fields.skip(skip).take(8);
        let view = fields.find_map(|field| self.at(&Embedding::new(field, conductor)).transpose());
        view.unwrap_or_else(|| Err(unlucky("a component had no model as a matrix algebra")))
    }

    /// The numbers of the field whose images `compute` gives, or `None` at an unlucky prime.
    pub fn lift(
        &self,
        compute: impl Fn(&View) -> Option<Vec<u64>> + Sync,
    ) -> Result<Vec<Cyclotomic>> {
        let image = |at: &Embedding| Ok(self.at(at)?.and_then(|view| compute(&view)));
        lift(&self.field, Width::Word, self.component.control, image)
    }

    /// The corner of the projector of the given `rank` whose matrix `projector` computes.
    pub fn derive(
        &self,
        rank: usize,
        projector: impl Fn(&View) -> Option<Matrix> + Sync,
    ) -> Result<Self> {
        let idempotent = self.lift(|view| {
            let e = projector(view).filter(|e| e.trace(view.model.field) == rank as u64)?;
            Some(view.model.element(&e))
        })?;
        Ok(Self {
            idempotent,
            rank,
            field: self.field.clone(),
            component: self.component,
        })
    }

    /// The mean of the Galois conjugates of e, scaled to integers: their signed 64-bit digits, the
    /// most significant list first.
    ///
    /// With it, tr(x mean y^T) is the trace form's inner product of x e and y e.
    fn mean(&self) -> Vec<Vec<i128>> {
        let mean: Vec<Cyclotomic> = self.idempotent.iter().map(rational_part).collect();
        let denominator = Cyclotomic::common_denominator(&mean);
        let mut digits: Vec<Vec<i128>> = Vec::new();
        for (r, x) in mean.iter().enumerate() {
            let [(_, c)] = x.numerator() else { continue };
            let sign = if c.is_negative() { -1 } else { 1 };
            let scaled = c * (&denominator / x.denominator());
            for (i, digit) in scaled.iter_u64_digits().enumerate() {
                digits.resize_with(digits.len().max(i + 1), || vec![0; mean.len()]);
                digits[i][r] = sign * i128::from(digit);
            }
        }
        digits.reverse();
        digits
    }

    /// The inner products of A_r e with the A_s e, for each s of `others`.
    fn products(&self, mean: &[Vec<i128>], r: usize, others: &[usize]) -> Vec<BigInt> {
        let algebra = self.component.algebra;
        let mut products = vec![BigInt::zero(); others.len()];
        for digits in mean {
            if algebra.has_wide_counts() {
                let mut sums = vec![BigInt::zero(); algebra.rank()];
                (algebra.exact_numbers(r)).for_each(|(s, q, c)| sums[s] += c * digits[q]);
                for (product, &s) in products.iter_mut().zip(others) {
                    *product = (std::mem::take(product) << 64) + &sums[s];
                }
                continue;
            }
            let mut sums = vec![0i128; algebra.rank()];
            algebra.intersection_numbers(r).for_each(|(s, q, c)| {
                sums[s] = sums[s].wrapping_add(digits[q].wrapping_mul(c.into()));
            });
            for (product, &s) in products.iter_mut().zip(others) {
                *product = (std::mem::take(product) << 64) + sums[s];
            }
        }
        let size = algebra.exact_size(r);
        products.iter_mut().for_each(|product| *product *= &size);
        products
    }

    /// The orbitals r with A_r e non-zero, shortest first.
    pub fn short_orbitals(&self) -> Result<Vec<usize>> {
        let (mean, mut norms) = (self.mean(), Vec::new());
        let wanted = CANDIDATES.max(4 * self.component.multiplicity);
        for r in self.component.algebra.candidates(wanted) {
            self.component.control.check()?;
            let norm = self.products(&mean, r, &[r]).remove(0);
            if !norm.is_zero() {
                norms.push((norm, r));
            }
        }
        norms.sort();
        Ok(norms.into_iter().map(|entry| entry.1).collect())
    }

    /// Elements x for which the x e are a reduced basis of the lattice that the A_r e generate.
    /// There are none if the lattice is too large.
    ///
    /// That lattice depends on e only up to a small index and a change of metric, so its short
    /// vectors are simple however large the coefficients of e are.
    pub fn short_vectors(&self, orbitals: &[usize]) -> Result<Vec<Sparse>> {
        let control = self.component.control;
        let Some((generators, independent)) = self.generators(orbitals)? else {
            return Ok(Vec::new());
        };
        let (mean, mut gram) = (self.mean(), Vec::new());
        for &r in &generators {
            control.check()?;
            gram.push(self.products(&mean, r, &generators));
        }
        let content = gram.iter().flatten().fold(gram[0][0].clone(), |g, x| {
            let rest = x % &g;
            if rest.is_zero() { g } else { rest.gcd(&g) }
        });
        gram.iter_mut().flatten().for_each(|x| *x /= &content);
        let Some(basis) = lattice::reduce(&gram, control)? else {
            return Ok(Vec::new());
        };
        let n = independent.len();
        let weights = lift_rationals(Width::Word, control, |field| {
            let entry = |row: &[BigInt], j: usize| field.big(&row[independent[j]]);
            let square = Matrix::from_fn(n, n, |i, j| entry(&gram[independent[i]], j));
            let products = Matrix::from_fn(basis.len(), n, |i, j| entry(&basis[i], j));
            let inverse = square.inverse(field, control)?;
            Ok(inverse.map(|inverse| products.times(field, &inverse).entries))
        })?;
        let element = |weights: &[Cyclotomic]| {
            let orbitals = independent.iter().map(|&i| generators[i]);
            let terms = orbitals.zip(weights.iter().cloned());
            terms.filter(|term| !term.1.is_zero()).collect()
        };
        Ok(weights.chunks(n).map(element).collect())
    }

    /// Some of the `orbitals` that span A e over the rationals, and the places of a basis among them.
    fn generators(&self, orbitals: &[usize]) -> Result<Option<(Vec<usize>, Vec<usize>)>> {
        let width = self.component.multiplicity * self.rank * self.field.degree();
        if width > 2 * MAX_LATTICE {
            return Ok(None);
        }
        let first = self.view(0)?;
        let field = first.model.field;
        let twists = first.embedding.twists(&self.field);
        let views = twists.iter().map(|twist| self.at(twist));
        let Some(views) = views.collect::<Result<Option<Vec<_>>>>()? else {
            return Ok(None);
        };
        let mut echelon = Echelon::new(field, width);
        let mut generators = Vec::new();
        let mut independent = Vec::new();
        for &r in orbitals {
            self.component.control.check()?;
            let image = |view: &View| view.model.basis(r).times(field, &view.subspace.columns);
            let row = || views.iter().flat_map(|view| image(view).entries).collect();
            if echelon.rank() < width && echelon.insert(row()) {
                independent.push(generators.len());
            } else if generators.len() >= independent.len() + SPARE_GENERATORS {
                continue;
            }
            generators.push(r);
        }
        Ok((independent.len() <= MAX_LATTICE).then_some((generators, independent)))
    }
}
