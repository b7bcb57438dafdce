//! Exact linear algebra with dense cyclotomic matrices, by way of their residues.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::packed::{Builder, PackedMatrix};
use super::sparse::SparseMatrix;
use crate::arith::{
    AbelianField, Cyclotomic, Echelon, Embedding, Matrix, Memo, PrimeField, Width, common_field,
    exactly, height, lift, vanishes,
};
use crate::base::{Control, Error, Result, check_size, require, size};

/// The most primes that are tried where one that suits is needed.
const PRIMES: usize = 6;

/// A few embeddings of the numbers of this `conductor`, at different primes.
pub(crate) fn embeddings(conductor: u64) -> Result<impl Iterator<Item = Embedding>> {
    AbelianField::check_conductor(conductor)?;
    let fields = PrimeField::all(Width::Word, conductor, 1).take(PRIMES);
    Ok(fields.map(move |field| Embedding::new(field, conductor)))
}

/// 1 / `x`, which is not 0.
pub(crate) fn reciprocal(x: &Cyclotomic, control: &Control) -> Result<Cyclotomic> {
    if let Some(rational) = x.to_rational() {
        require(!rational.is_zero(), "a reciprocal")?;
        return Ok(rational.recip().into());
    }
    let inverse = lift(&common_field([x], control)?, Width::Word, control, |at| {
        Ok((at.value(x).and_then(|x| at.field.inverse(x))).map(|x| vec![x]))
    })?;
    require(x * &inverse[0] == 1.into(), "a reciprocal")?;
    Ok(inverse[0].clone())
}

/// The positive rational that makes the `numbers` algebraic integers with no common whole factor.
pub(crate) fn primitive_scale(numbers: &[Cyclotomic]) -> Cyclotomic {
    let terms = numbers.iter().flat_map(Cyclotomic::numerator);
    let content = terms.fold(BigInt::zero(), |gcd, term| gcd.gcd(&term.1));
    let content = content.max(1.into());
    Cyclotomic::fraction(Cyclotomic::common_denominator(numbers), content)
}

/// The field of all the entries.
pub(crate) fn field_of<'a>(
    matrices: impl IntoIterator<Item = &'a PackedMatrix>,
    control: &Control,
) -> Result<AbelianField> {
    let mut field = AbelianField::rationals();
    let mut kernel = Vec::new();
    for x in matrices.into_iter().flat_map(PackedMatrix::values) {
        control.check()?;
        let is_inside = field.conductor().is_multiple_of(x.conductor())
            && kernel.iter().all(|&a| x.galois(a) == *x);
        if !is_inside {
            field = field.join(&common_field([x], control)?)?;
            kernel = field.kernel();
        }
    }
    Ok(field)
}

/// Whether the products a b and c d are equal.
pub(crate) fn products_agree(factors: [&PackedMatrix; 4], control: &Control) -> Result<bool> {
    let heights = factors.iter().map(|m| height(m.values()));
    let bits = heights.sum::<u64>() + factors[0].sum_bits() + factors[2].sum_bits();
    vanishes(&field_of(factors, control)?, bits, control, |at| {
        let [Some(a), Some(b), Some(c), Some(d)] = factors.map(|m| m.residues(at)) else {
            return Ok(None);
        };
        let left = product(at.field, &a, &b, control)?;
        let right = product(at.field, &c, &d, control)?;
        Ok(Some(left.entries == right.entries))
    })
}

/// The product of two matrices of residues. It can be cancelled.
pub(crate) fn product(
    field: PrimeField,
    a: &Matrix,
    b: &Matrix,
    control: &Control,
) -> Result<Matrix> {
    let (columns, mut entries) = (b.transpose(), Vec::with_capacity(a.height * b.width));
    for row in a.rows() {
        control.check()?;
        entries.extend(columns.apply(field, row));
    }
    Ok(Matrix::new(a.height, b.width, entries))
}

impl PackedMatrix {
    pub(crate) fn from_fn(
        [height, width]: [usize; 2],
        control: &Control,
        entry: impl Fn(usize, usize) -> Cyclotomic,
    ) -> Result<Self> {
        let mut numbers = Vec::with_capacity(height * width);
        for i in 0..height {
            control.check()?;
            numbers.extend((0..width).map(|j| entry(i, j)));
        }
        Self::new(width, &numbers, control)
    }

    pub(crate) fn identity(size: usize, control: &Control) -> Result<Self> {
        let numbers = [0, 1].map(Cyclotomic::from);
        Self::from_fn([size; 2], control, |i, j| {
            numbers[usize::from(i == j)].clone()
        })
    }

    /// The memory that this holds.
    pub(crate) fn bytes(&self) -> usize {
        4 * self.entries().len() + self.values().iter().map(Cyclotomic::bytes).sum::<usize>()
    }

    fn sum_bits(&self) -> u64 {
        u64::from(self.shape()[1].max(1).ilog2()) + 2
    }

    /// `None` if the prime divides a denominator.
    pub(crate) fn residues(&self, at: &Embedding) -> Option<Matrix> {
        let (values, [height, width]) = (at.values(self.values())?, self.shape());
        let entries = self.entries().iter().map(|&place| values[place as usize]);
        Some(Matrix::new(height, width, entries.collect()))
    }

    pub(crate) fn to_sparse(&self) -> SparseMatrix<Cyclotomic> {
        let mut matrix = SparseMatrix::new(self.shape()[1]);
        for row in self.rows() {
            let entries = (0..)
                .zip(row)
                .map(|(j, &x)| (j, self.values()[x as usize].clone()));
            matrix.push_row(entries.filter(|entry| !entry.1.is_zero()));
        }
        matrix
    }

    /// The image under a `map` that is one to one.
    pub(crate) fn map(&self, map: impl Fn(&Cyclotomic) -> Cyclotomic) -> Self {
        self.with_values(self.values().iter().map(map).collect())
    }

    pub(crate) fn adjoint(&self, control: &Control) -> Result<Self> {
        self.map(Cyclotomic::conjugate).transposed(control)
    }

    pub(crate) fn select_rows(&self, rows: &[usize], control: &Control) -> Result<Self> {
        let shape = [rows.len(), self.shape()[1]];
        Self::from_fn(shape, control, |i, j| self.at(rows[i], j).clone())
    }

    pub(crate) fn times(&self, other: &Self, control: &Control) -> Result<Self> {
        let bits = height(self.values()) + height(other.values()) + self.sum_bits();
        let entries = exactly(&field_of([self, other], control)?, bits, control, |at| {
            let Some((a, b)) = self.residues(at).zip(other.residues(at)) else {
                return Ok(None);
            };
            Ok(Some(product(at.field, &a, &b, control)?.entries))
        })?;
        Self::new(other.shape()[1], &entries, control)
    }

    /// The X with `self` X = `right`, for a regular matrix.
    pub(crate) fn solve(&self, right: &Self, control: &Control) -> Result<Self> {
        let field = field_of([self, right], control)?;
        let entries = lift(&field, Width::Word, control, |at| {
            let Some((a, b)) = self.residues(at).zip(right.residues(at)) else {
                return Ok(None);
            };
            let Some(inverse) = a.inverse(at.field, control)? else {
                return Ok(None);
            };
            Ok(Some(product(at.field, &inverse, &b, control)?.entries))
        })?;
        let solution = Self::new(right.shape()[1], &entries, control)?;
        let identity = Self::identity(self.shape()[0], control)?;
        let holds = products_agree([self, &solution, &identity, right], control)?;
        require(holds, "the solution of a linear system").map(|()| solution)
    }

    pub(crate) fn inverse(&self, control: &Control) -> Result<Self> {
        self.solve(&Self::identity(self.shape()[0], control)?, control)
    }

    /// The X with X `self` = `images`, for independent rows. It is [`Error::Wrong`] if there is none.
    pub(crate) fn coordinates(&self, images: &Self, control: &Control) -> Result<Self> {
        let columns = self.clone().transposed(control)?;
        let chosen = columns.independent_rows(self.shape()[0], control)?;
        let wanted = images
            .clone()
            .transposed(control)?
            .select_rows(&chosen, control)?;
        let x = columns
            .select_rows(&chosen, control)?
            .solve(&wanted, control)?;
        let x = x.transposed(control)?;
        let identity = Self::identity(images.shape()[0], control)?;
        let holds = products_agree([&x, self, &identity, images], control)?;
        require(holds, "a subspace").map(|()| x)
    }

    /// T M T^-1 for this regular T. It costs what the answer costs, however long T^-1 is.
    pub(crate) fn conjugated(&self, matrix: &Self, control: &Control) -> Result<Self> {
        let image = self.times(matrix, control)?.transposed(control)?;
        let columns = self.clone().transposed(control)?;
        columns.solve(&image, control)?.transposed(control)
    }

    /// T G T* for this T.
    pub(crate) fn congruent(&self, form: &Self, control: &Control) -> Result<Self> {
        self.times(form, control)?
            .times(&self.adjoint(control)?, control)
    }

    /// (B B*)^-1 B for these independent rows B. B* times it is the orthogonal projector onto them.
    pub(crate) fn dual(&self, control: &Control) -> Result<Self> {
        self.times(&self.adjoint(control)?, control)?
            .solve(self, control)
    }

    /// It is monic, with the constant term first.
    pub(crate) fn characteristic_polynomial(&self, control: &Control) -> Result<Vec<Cyclotomic>> {
        // Let D be the common denominator. No eigenvalue of D times a conjugate of the matrix is above
        // the largest sum r of a row. So D^k times a coefficient is an integer of size at most (D + r)^k.
        let denominator = Cyclotomic::common_denominator(self.values());
        let bound = |x: &Cyclotomic| x.numerator_bound() * &denominator / x.denominator();
        let bounds = Vec::from_iter(self.values().iter().map(bound));
        let sum = |row: &[u32]| row.iter().map(|&x| &bounds[x as usize]).sum::<BigInt>();
        let radius = self.rows().map(sum).max().unwrap_or_default();
        let bits = self.shape()[0] as u64 * (radius + denominator).bits();
        // The proof takes the primes of the lift again.
        let known = Memo::new();
        exactly(&field_of([self], control)?, bits, control, |at| {
            let polynomial = |x: Matrix| x.cancellable_polynomial(at.field, control);
            let found = known.get(at, || self.residues(at).map(polynomial).transpose())?;
            Ok(found.map(Arc::unwrap_or_clone))
        })
    }

    pub(crate) fn from_sparse(
        matrix: &SparseMatrix<Cyclotomic>,
        control: &Control,
    ) -> Result<Self> {
        let entries = size([matrix.height(), matrix.width]);
        let instead = "adapt works in floating point";
        check_size("a dense matrix", entries, instead, control)?;
        let mut builder = Builder::new(matrix.width, control);
        for i in 0..matrix.height() {
            let mut values = vec![0.into()];
            let mut places = vec![0; matrix.width];
            for (j, x) in matrix.row(i) {
                places[j as usize] = values.len() as u32;
                values.push(x.clone());
            }
            builder.push(&values, places)?;
        }
        Ok(builder.finish())
    }

    pub(crate) fn is_integral(&self) -> bool {
        Cyclotomic::common_denominator(self.values()) == 1.into()
    }

    pub(crate) fn has_independent_rows(&self, control: &Control) -> Result<bool> {
        match self.independent_rows(self.shape()[0], control) {
            Err(Error::Wrong(_)) => Ok(false),
            rows => rows.map(|_| true),
        }
    }

    /// The first rows that are independent, in a matrix that is known to have this `rank`.
    pub(crate) fn independent_rows(&self, rank: usize, control: &Control) -> Result<Vec<usize>> {
        for at in embeddings(Cyclotomic::common_conductor(self.values()))? {
            let Some(residues) = self.residues(&at) else {
                continue;
            };
            let (mut span, mut rows) = (Echelon::new(at.field, residues.width), Vec::new());
            for (i, row) in residues.rows().enumerate() {
                control.check()?;
                if span.insert(row.to_vec()) {
                    rows.push(i);
                }
                if rows.len() == rank {
                    return Ok(rows);
                }
            }
        }
        Err(Error::Wrong(
            "vectors that must be independent are not".into(),
        ))
    }
}

impl SparseMatrix<Cyclotomic> {
    /// Replaces each `height` rows by what `map` makes of them. It sees only the columns that they touch.
    pub fn map_bases(
        &self,
        height: usize,
        control: &Control,
        map: impl Fn(&PackedMatrix) -> Result<PackedMatrix>,
    ) -> Result<Self> {
        let mut image = Self::new(self.width);
        for first in (0..self.height()).step_by(height) {
            let (rows, touched) = self.rows(first..first + height).compressed();
            let mapped = map(&PackedMatrix::from_sparse(&rows, control)?)?.to_sparse();
            for i in 0..mapped.height() {
                image.push_row(mapped.row(i).map(|(j, x)| (touched[j as usize], x.clone())));
            }
        }
        Ok(image)
    }

    /// `self`* `other`, computed on the columns that the two touch.
    pub fn adjoint_times(self, other: Self, control: &Control) -> Result<Self> {
        let height = self.width;
        let mut product = Self::new(other.width);
        let [(left, rows), (right, columns)] = [self, other].map(Self::compressed);
        let left = PackedMatrix::from_sparse(&left, control)?.adjoint(control)?;
        let inner = left
            .times(&PackedMatrix::from_sparse(&right, control)?, control)?
            .to_sparse();
        for (i, &row) in rows.iter().enumerate() {
            product
                .starts
                .resize(row as usize + 1, product.values.len());
            product.push_row(inner.row(i).map(|(j, x)| (columns[j as usize], x.clone())));
        }
        product.starts.resize(height + 1, product.values.len());
        Ok(product)
    }
}

impl Cyclotomic {
    /// This number times exp(2πi `phase` / `root`).
    pub(crate) fn turned(&self, phase: u32, root: u32) -> Self {
        match phase % root {
            0 => self.clone(),
            phase => self * &Self::root_of_unity(root.into(), phase.into()),
        }
    }
}
