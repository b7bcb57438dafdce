//! One isotypic component as k x k matrices over a prime field, where products are cheap.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use num_bigint::BigInt;

use crate::arith::modular::univariate;
use crate::arith::{Cyclotomic, Echelon, Embedding, Matrix, PrimeField, Sum, Width};
use crate::base::{Control, Result};
use crate::centralizer::algebra::{Algebra, Operator, Reduction};
use crate::centralizer::split::decomposition::Component;
use crate::centralizer::split::unlucky;

/// A component, with its models at the embeddings asked for so far.
pub(crate) struct Summand<'a> {
    pub algebra: &'a Algebra,
    pub control: &'a Control,
    pub dimension: BigInt,
    pub multiplicity: usize,
    pub central: &'a [Cyclotomic],
    models: Mutex<HashMap<[u64; 3], Option<Arc<Model>>>>,
}

/// An isomorphism between a component and the k x k matrices.
pub(crate) struct Model {
    pub field: PrimeField,
    size: usize,
    /// Row r is the matrix of A_r.
    images: Matrix,
    /// For each r: the row of A_r^T, and d / |orbital r|.
    duals: Vec<(usize, u64)>,
}

/// The most memory that one component's models keep.
const CACHE_BYTES: usize = 512 << 20;

impl<'a> Summand<'a> {
    pub fn new(
        algebra: &'a Algebra,
        (dimension, multiplicity): (usize, usize),
        central: &'a [Cyclotomic],
        control: &'a Control,
    ) -> Self {
        Self {
            algebra,
            control,
            dimension: algebra.exact_dimension((dimension, multiplicity), central),
            multiplicity,
            central,
            models: Mutex::default(),
        }
    }

    pub fn of(algebra: &'a Algebra, component: &'a Component, control: &'a Control) -> Self {
        let shape = (component.dimension, component.multiplicity);
        Self::new(algebra, shape, &component.central, control)
    }

    /// The Frobenius-Schur indicator. The trace of transposition on the component is k times that.
    pub fn indicator(&self) -> Result<i8> {
        if self.algebra.transposed(self.central) != self.central {
            return Ok(0);
        }
        if self.multiplicity % 2 == 1 {
            return Ok(1);
        }
        let conductor = Cyclotomic::common_conductor(self.central);
        for field in PrimeField::all(Width::Word, conductor, 1).take(8) {
            let Some(model) = self.model(&Embedding::new(field, conductor))? else {
                continue;
            };
            let term = |(r, &(_, weight)): (usize, &(usize, u64))| {
                let square = field.dot(model.images.row(r), &model.basis(r).transpose().entries);
                field.mul(square, weight)
            };
            let trace = field.sum(model.duals.iter().enumerate().map(term));
            return Ok(field.signed(trace).signum() as i8);
        }
        Err(unlucky("a component had no model as a matrix algebra"))
    }

    /// `None` at an unlucky prime. The same embedding always gives the same model.
    pub fn model(&self, embedding: &Embedding) -> Result<Option<Arc<Model>>> {
        let models = || self.models.lock().expect("no panic holds the cache");
        if let Some(model) = models().get(&embedding.key()) {
            return Ok(model.clone());
        }
        let model = self.build(embedding)?.map(Arc::new);
        let mut models = models();
        if models.len() * 8 * self.algebra.rank() * self.multiplicity.pow(2) < CACHE_BYTES {
            models.insert(embedding.key(), model.clone());
        }
        Ok(model)
    }

    /// An element of rank one: a random element's projection onto one eigenvalue.
    fn rank_one(&self, reduction: &Reduction, central: &[u64]) -> Result<Option<Vec<u64>>> {
        let (field, rank) = (reduction.field, central.len());
        // Nothing exact depends on a model, so this need not follow the caller's seed.
        let (rng, levels) = (&mut Rng::with_seed(field.prime()), self.algebra.levels());
        for number in 0..64 {
            let level = (levels.start + number / 16).min(levels.end - 1);
            let x = Operator::random(reduction, level, rng)?;
            let cyclic = x.cyclic(reduction, central, self.multiplicity, false)?;
            let Some((f, powers)) = cyclic.filter(|cyclic| cyclic.1.len() == self.multiplicity)
            else {
                continue;
            };
            if let Some(&root) = univariate::roots(field, &f, self.control)?.first() {
                let cofactor = univariate::divide(field, &f, &univariate::linear(field, root)).0;
                return Ok(Some(field.combine(rank, &cofactor, &powers)));
            }
        }
        Ok(None)
    }

    /// The action on the minimal left ideal that an element of rank one generates.
    fn build(&self, embedding: &Embedding) -> Result<Option<Model>> {
        let (field, k, rank) = (embedding.field, self.multiplicity, self.algebra.rank());
        let reduction = Reduction::new(self.algebra, field, self.control);
        let generator = match embedding.values(self.central) {
            Some(_) if !reduction.is_faithful() => None,
            Some(central) if k > 1 => self.rank_one(&reduction, &central)?,
            central => central,
        };
        let Some(generator) = generator else {
            return Ok(None);
        };
        let mut ideal = Echelon::new(field, rank);
        let mut order = self.algebra.candidates(4 * k);
        Rng::with_seed(0).shuffle(&mut order);
        for r in order.into_iter().chain(0..rank) {
            self.control.check()?;
            if ideal.insert(reduction.basis_times(r, &generator)) && ideal.rank() == k {
                break;
            }
        }
        let basis = ideal.into_reduced(self.control)?;
        if basis.len() != k {
            return Ok(None);
        }
        let mut entries = Vec::with_capacity(k * k * rank);
        for (pivot, _) in &basis {
            self.control.check()?;
            for (_, x) in &basis {
                entries.extend(reduction.right_form(x, *pivot));
            }
        }
        let weights = reduction.with_traces(&vec![field.big(&self.dimension); rank]);
        let transposes = self.algebra.orbitals().iter().map(|o| o.transpose);
        Ok(Some(Model {
            field,
            size: k,
            images: Matrix::new(k * k, rank, entries).transpose(),
            duals: transposes.zip(weights).collect(),
        }))
    }
}

impl Model {
    /// The matrix of A_r.
    pub fn basis(&self, r: usize) -> Matrix {
        Matrix::new(self.size, self.size, self.images.row(r).to_vec())
    }

    /// The matrix of the element's part in the component.
    pub fn matrix(&self, x: &[u64]) -> Matrix {
        Matrix::new(self.size, self.size, self.images.combine(self.field, x))
    }

    /// The same for the element with these coefficients, each beside its orbital.
    pub fn sparse_matrix(&self, terms: &[(usize, u64)]) -> Matrix {
        let entry = |at: usize| {
            let mut sum = Sum::default();
            terms
                .iter()
                .for_each(|&(r, c)| sum.add(c, self.images.at(r, at)));
            self.field.total(sum)
        };
        let entries = (0..self.images.width).map(entry).collect();
        Matrix::new(self.size, self.size, entries)
    }

    /// The element of the component with this matrix: x_r = d tr(x A_r^T) / |orbital r|.
    pub fn element(&self, matrix: &Matrix) -> Vec<u64> {
        let transposed = matrix.transpose().entries;
        let coefficient = |&(row, weight): &(usize, u64)| {
            self.field
                .mul(self.field.dot(self.images.row(row), &transposed), weight)
        };
        self.duals.iter().map(coefficient).collect()
    }
}

/// A subspace of the column space of a model, with the adjoint subspace of rows.
///
/// `rows * columns` is the identity, so `columns * rows` is the Hermitian projector onto it.
#[derive(Clone)]
pub(crate) struct Subspace {
    pub columns: Matrix,
    pub rows: Matrix,
}

impl Subspace {
    /// The span of the columns of x, given x and its adjoint, each up to a change of the other
    /// basis. `None` at an unlucky prime.
    pub fn image(field: PrimeField, x: &Matrix, adjoint: &Matrix) -> Option<Self> {
        let independent = |x: &Matrix| {
            let rows: Vec<Vec<u64>> = x.row_space(field).rows().map(<[u64]>::to_vec).collect();
            Matrix::from_rows(x.width, &rows)
        };
        let columns = independent(&x.transpose()).transpose();
        let rows = independent(adjoint);
        if columns.width != rows.height {
            return None;
        }
        let gram = rows.times(field, &columns);
        let inverse = gram.inverse(field, &Control::default()).ok()??;
        Some(Self {
            rows: inverse.times(field, &rows),
            columns,
        })
    }

    pub fn dimension(&self) -> usize {
        self.rows.height
    }

    pub fn projector(&self, field: PrimeField) -> Matrix {
        self.columns.times(field, &self.rows)
    }

    /// e x e, as a matrix on the subspace.
    pub fn compress(&self, field: PrimeField, x: &Matrix) -> Matrix {
        self.rows.times(field, x).times(field, &self.columns)
    }

    /// A matrix on the subspace, extended by zero.
    pub fn expand(&self, field: PrimeField, x: &Matrix) -> Matrix {
        self.columns.times(field, x).times(field, &self.rows)
    }
}
