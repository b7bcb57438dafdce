//! The polynomial equations of the search, modulo a prime.
//!
//! X ranges over a two-sided ideal of the algebra. The linear equations that define the ideal are
//! solved in advance, so a few of X's coefficients are the unknowns and the others follow.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;

use crate::arith::{Echelon, Matrix, Monomial, Polynomial, PrimeField};
use crate::base::Result;
use crate::centralizer::algebra::Reduction;
use crate::centralizer::split::repeated::{Model, Subspace};
use crate::centralizer::split::{Splitter, unlucky};

/// The coefficient of each unknown, and then the constant term.
pub(super) type Linear = Vec<u64>;

/// The ideal in which X lies.
pub(super) struct Space<'a> {
    pub job: Splitter<'a>,
    /// The orbitals whose coefficients determine an element of the ideal.
    pub unknowns: Vec<usize>,
    identity: Vec<i64>,
    /// The orbitals whose products with the ideal's identity span it.
    spanning: Vec<usize>,
    known: Mutex<HashMap<u64, Option<Arc<Equations<'a>>>>>,
}

impl<'a> Space<'a> {
    /// The ideal of dimension `size` whose identity has these traces.
    pub fn new(job: Splitter<'a>, identity: &[i64], size: usize) -> Result<Self> {
        let field = PrimeField::largest(1);
        let reduction = job.reduction(field);
        let one = reduction.with_integer_traces(identity);
        let (mut echelon, mut spanning) = (Echelon::new(field, one.len()), Vec::new());
        // The support of the identity comes first: A_r times it is not zero there.
        // Neighbours in the list often span a subalgebra, so the order is mixed.
        let mut order: Vec<usize> = (0..one.len()).collect();
        Rng::with_seed(0).shuffle(&mut order);
        order.sort_by_key(|&r| one[r] == 0);
        for r in order {
            job.control.check()?;
            if echelon.rank() < size && echelon.insert(reduction.basis_times(r, &one)) {
                spanning.push(r);
            }
        }
        if echelon.rank() < size {
            return Err(unlucky("a block was smaller than its trace said"));
        }
        let reduced = echelon.into_reduced(job.control)?;
        Ok(Self {
            job,
            unknowns: reduced.iter().map(|row| row.0).collect(),
            identity: identity.to_vec(),
            spanning,
            known: Mutex::default(),
        })
    }

    /// The elements of the ideal that have one unknown 1 and the others 0, as rows.
    pub fn basis(&self, reduction: &Reduction) -> Result<Option<Matrix>> {
        let one = reduction.with_integer_traces(&self.identity);
        let mut echelon = Echelon::new(reduction.field, one.len());
        for &r in &self.spanning {
            echelon.insert(reduction.basis_times(r, &one));
        }
        let (pivots, rows): (Vec<_>, Vec<_>) =
            echelon.into_reduced(self.job.control)?.into_iter().unzip();
        Ok((pivots == self.unknowns).then(|| Matrix::from_rows(one.len(), &rows)))
    }

    /// `None` at an unlucky prime.
    pub fn equations(&self, field: PrimeField) -> Result<Option<Arc<Equations<'a>>>> {
        let mut known = self.known.lock().expect("no panic holds the cache");
        if let Some(equations) = known.get(&field.prime()) {
            return Ok(equations.clone());
        }
        let reduction = self.job.reduction(field);
        let basis = self.basis(&reduction)?;
        let equations =
            basis.map(|basis| Arc::new(Equations::new(reduction, basis, &self.unknowns)));
        known.insert(field.prime(), equations.clone());
        Ok(equations)
    }
}

pub(super) struct Equations<'a> {
    pub field: PrimeField,
    pub reduction: Reduction<'a>,
    unknowns: Vec<usize>,
    basis: Matrix,
    /// For each unknown, its value at the product of each two elements of the basis.
    products: Vec<Matrix>,
    /// The coefficients of X^2 - X at the unknowns' orbitals.
    quadrics: Vec<Polynomial<u32>>,
}

fn polynomial(terms: impl Iterator<Item = (Monomial, u64)>) -> Polynomial<u32> {
    Polynomial::from_terms(terms.map(|(monomial, c)| (monomial, c as u32)))
}

impl<'a> Equations<'a> {
    fn new(reduction: Reduction<'a>, basis: Matrix, unknowns: &[usize]) -> Self {
        let (field, n) = (reduction.field, unknowns.len());
        let table = |&r: &usize| {
            let row = |x| basis.apply(field, &reduction.left_form(x, r));
            Matrix::from_rows(n, &basis.rows().map(row).collect::<Vec<_>>())
        };
        let products: Vec<Matrix> = unknowns.iter().map(table).collect();
        let quadric = |(j, products): (usize, &Matrix)| {
            let pairs = (0..n).flat_map(|a| (a..n).map(move |b| (a, b)));
            let squares = pairs.map(|(a, b)| {
                let mirror = if a == b { 0 } else { products.at(b, a) };
                let coefficient = field.add(products.at(a, b), mirror);
                (Monomial::product(n, &[a, b]), coefficient)
            });
            polynomial(squares.chain([(Monomial::product(n, &[j]), field.neg(1))]))
        };
        Self {
            field,
            quadrics: products.iter().enumerate().map(quadric).collect(),
            products,
            unknowns: unknowns.to_vec(),
            reduction,
            basis,
        }
    }

    /// X^2 = X together with the `linear` equations.
    pub fn system(&self, linear: &[Linear]) -> Vec<Polynomial<u32>> {
        let n = self.unknowns.len();
        let variables = (0..n).map(|a| Monomial::product(n, &[a]));
        let monomials = variables.chain([Monomial::product(n, &[])]);
        let equation = |row: &[u64]| polynomial(monomials.clone().zip(row.iter().copied()));
        let independent = Matrix::from_rows(n + 1, linear).row_space(self.field);
        let linear = independent.rows().map(equation);
        linear.chain(self.quadrics.iter().cloned()).collect()
    }

    /// The equations map(X) = values, for a linear map.
    fn equations(&self, map: impl Fn(&[u64]) -> Vec<u64>, values: &[u64]) -> Vec<Linear> {
        let images: Vec<Vec<u64>> = self.basis.rows().map(map).collect();
        let row = |(i, &value): (usize, &u64)| {
            let form = images.iter().map(|image| image[i]);
            form.chain([self.field.neg(value)]).collect()
        };
        values.iter().enumerate().map(row).collect()
    }

    /// tr X = d. For a transitive group that is the paper's x_1 = d / N.
    pub fn trace_is(&self, d: usize) -> Linear {
        let traces = self.reduction.algebra.identity_traces();
        let mut row = self.basis.apply(self.field, &self.field.integers(&traces));
        row.push(self.field.neg(d as u64));
        row
    }

    /// B X = 0 and X B = 0, for a B of the ideal.
    pub fn orthogonal_to(&self, b: &[u64]) -> Vec<Linear> {
        let b: Vec<u64> = self.unknowns.iter().map(|&r| b[r]).collect();
        let forms = |table: &Matrix| [table.combine(self.field, &b), table.apply(self.field, &b)];
        let forms = self.products.iter().flat_map(forms);
        forms.map(|form| [form, vec![0]].concat()).collect()
    }

    /// X commutes with the ideal, and has trace `size` on the algebra.
    pub fn central_of_size(&self, size: usize) -> Vec<Linear> {
        let mut trace = vec![0; self.unknowns.len()];
        for (j, table) in self.products.iter().enumerate() {
            self.field
                .add_multiple(&mut trace, 1, table.transpose().row(j));
        }
        trace.push(self.field.neg(size as u64));
        let mut rows = vec![trace];
        for table in &self.products {
            let commutators = table.transpose().plus(self.field, self.field.neg(1), table);
            rows.extend(commutators.rows().map(|form| [form, &[0]].concat()));
        }
        rows
    }

    /// X lies in the component of `model`.
    pub fn inside(&self, model: &Model) -> Vec<Linear> {
        let outside = |x: &[u64]| {
            let part = model.element(&model.matrix(x));
            let rest = |&r: &usize| self.field.sub(x[r], part[r]);
            self.unknowns.iter().map(rest).collect()
        };
        self.equations(outside, &vec![0; self.unknowns.len()])
    }

    /// X fixes the vectors of `subspace` from the left, and their adjoints from the right.
    pub fn fixing(&self, model: &Model, subspace: &Subspace) -> Vec<Linear> {
        let Subspace { columns, rows } = subspace;
        let joined = |a: &Matrix, b: &Matrix| [&a.entries[..], &b.entries].concat();
        let images = |x: &[u64]| {
            let x = model.matrix(x);
            joined(&x.times(self.field, columns), &rows.times(self.field, &x))
        };
        self.equations(images, &joined(columns, rows))
    }

    /// X, if the reduced `basis` says x = c for each unknown.
    pub fn only_solution(&self, basis: &[Polynomial<u32>]) -> Option<Vec<u64>> {
        let solved =
            basis.len() == self.unknowns.len() && basis.iter().all(|f| f.terms[0].0.degree() == 1);
        let value = |f: &Polynomial<u32>| f.terms.get(1).map_or(0, |c| self.field.neg(c.1.into()));
        let values: Vec<u64> = basis.iter().rev().map(value).collect();
        solved.then(|| self.basis.combine(self.field, &values))
    }
}
