//! Small dense complex matrices. Nothing here turns real input complex.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::packed::PackedMatrix;
use crate::arith::complex;
use crate::base::{Control, Error, Result};

pub(crate) type Dense = DMatrix<Complex64>;
pub(crate) type Column = DVector<Complex64>;

/// The largest relative residual with which an answer in floating point is given out.
pub(crate) const MAX_RESIDUAL: f64 = 1e-9;

/// A unit vector's rest that is shorter than this is rounding.
const DEPENDENT: f64 = 1e-7;

/// From so many multiplications on, a product is made of real ones, which are far faster.
const LARGE_PRODUCT: usize = 1 << 12;

/// The `residual` of `what`, if it is small enough.
pub(crate) fn checked(residual: f64, what: &str) -> Result<f64> {
    if residual <= MAX_RESIDUAL {
        return Ok(residual);
    }
    Err(Error::Failed(format!(
        "{what} came out with the residual {residual:.1e}, above {MAX_RESIDUAL:e}; try another seed"
    )))
}

/// The larger of the two parts, which cannot overflow as the modulus can.
pub(crate) fn magnitude(x: Complex64) -> f64 {
    x.re.abs().max(x.im.abs())
}

/// The most that an entry is off by, in a matrix of norm 1 that was found with this `residual`.
pub(crate) fn relative_error(residual: f64) -> f64 {
    (16.0 * residual).clamp(1e-14, 1e-11)
}

/// The refusal of a result that overflows.
pub(crate) fn out_of_range() -> Error {
    Error::Limit("a block is beyond the range of floating point; scale the input down".into())
}

pub(crate) fn is_real(matrix: &Dense) -> bool {
    matrix.iter().all(|x| x.im == 0.0)
}

pub(crate) fn random(is_real: bool, rng: &mut Rng) -> Complex64 {
    let mut part = || 2.0 * rng.f64() - 1.0;
    Complex64::new(part(), if is_real { 0.0 } else { part() })
}

/// exp(2πi `phase` / `root`), which is exact on the real axis.
pub(crate) fn root_of_unity(phase: usize, root: usize) -> Complex64 {
    match 2 * (phase % root) {
        0 => 1.0.into(),
        twice if twice == root => (-1.0).into(),
        twice => Complex64::cis(std::f64::consts::PI * twice as f64 / root as f64),
    }
}

pub(crate) fn product(a: &Dense, b: &Dense) -> Dense {
    if a.len() * b.ncols() < LARGE_PRODUCT {
        return a * b;
    }
    let parts = |x: &Dense| (x.map(|z| z.re), (!is_real(x)).then(|| x.map(|z| z.im)));
    let ((a_re, a_im), (b_re, b_im)) = (parts(a), parts(b));
    let (mut re, mut im) = (&a_re * &b_re, DMatrix::zeros(a.nrows(), b.ncols()));
    if let Some(a_im) = &a_im {
        im += a_im * &b_re;
    }
    if let Some(b_im) = &b_im {
        im += &a_re * b_im;
    }
    if let Some((a_im, b_im)) = a_im.zip(b_im) {
        re -= a_im * b_im;
    }
    re.zip_map(&im, Complex64::new)
}

/// Takes from `vector` its parts along the orthonormal `basis`, and gives their coefficients. A
/// second pass removes what rounding left.
pub(crate) fn orthogonalize(vector: &mut Column, basis: &[Column]) -> Vec<Complex64> {
    let mut coefficients = vec![Complex64::ZERO; basis.len()];
    for _ in 0..2 {
        for (unit, sum) in basis.iter().zip(&mut coefficients) {
            let part = unit.dotc(vector);
            vector.axpy(-part, unit, Complex64::ONE);
            *sum += part;
        }
    }
    coefficients
}

/// Extends the orthonormal `basis` to `most` vectors at most, from the span of the columns of
/// `candidates`, whose scale is 1. It always takes the longest rest.
pub(crate) fn extend(
    basis: &mut Vec<Column>,
    candidates: &Dense,
    most: usize,
    control: &Control,
) -> Result<()> {
    let mut rests: Vec<Column> = candidates.column_iter().map(Column::from).collect();
    let mut applied = 0;
    while basis.len() < most && !rests.is_empty() {
        control.check()?;
        for unit in &basis[applied..] {
            rests
                .iter_mut()
                .for_each(|rest| rest.axpy(-unit.dotc(rest), unit, Complex64::ONE));
        }
        applied = basis.len();
        let lengths: Vec<f64> = rests.iter().map(Column::norm).collect();
        let longest = first_largest(&lengths);
        if lengths[longest] < DEPENDENT {
            break;
        }
        let mut rest = rests.remove(longest);
        orthogonalize(&mut rest, basis);
        basis.push(rest.normalize());
    }
    Ok(())
}

/// The first of the largest `values`. Rounding does not break a tie.
pub(crate) fn first_largest(values: &[f64]) -> usize {
    let largest = values.iter().copied().fold(0.0, f64::max);
    let least = largest * (1.0 - 1e-6);
    values.iter().position(|&x| x >= least).unwrap_or(0)
}

/// Orthonormal columns that span the image of `matrix`, whose `rank` is known.
pub(crate) fn image(matrix: &Dense, rank: usize, control: &Control) -> Result<Dense> {
    let mut basis = Vec::new();
    extend(&mut basis, matrix, rank, control)?;
    checked((rank - basis.len()) as f64, "a subspace")?;
    Ok(Dense::from_columns(&basis))
}

/// Orthonormal rows v with v `matrix` = 0: all of them, but at least `least`.
pub(crate) fn left_kernel(matrix: &Dense, least: usize, control: &Control) -> Result<Dense> {
    let (size, mut basis) = (matrix.nrows(), Vec::new());
    extend(&mut basis, matrix, size - least, control)?;
    let rank = basis.len();
    extend(&mut basis, &Dense::identity(size, size), size, control)?;
    Ok(Dense::from_columns(&basis[rank..]).adjoint())
}

/// For an antisymmetric unitary `form` S, the columns v_1, w_1, v_2, w_2, ... of a unitary matrix, with
/// v_i^T S w_i = 1 and all other pairs 0.
pub(crate) fn symplectic_basis(form: &Dense, control: &Control) -> Result<Dense> {
    let (size, mut basis) = (form.nrows(), Vec::new());
    while basis.len() < size {
        let count = basis.len() + 1;
        extend(&mut basis, &Dense::identity(size, size), count, control)?;
        let mut partner = form.ad_mul(&basis[count - 1].conjugate());
        orthogonalize(&mut partner, &basis);
        checked((partner.norm() - 1.0).abs(), "a quaternionic structure")?;
        basis.push(partner.normalize());
    }
    Ok(Dense::from_columns(&basis))
}

/// Each entry a + bi becomes the block with the rows (a, -b) and (b, a).
pub(crate) fn realified(matrix: &Dense) -> Dense {
    Dense::from_fn(2 * matrix.nrows(), 2 * matrix.ncols(), |i, j| {
        let entry = matrix[(i / 2, j / 2)];
        [[entry.re, -entry.im], [entry.im, entry.re]][i % 2][j % 2].into()
    })
}

/// ‖U* U x - x‖ / ‖x‖ for a random x, where U has the columns of all the `parts`.
pub(crate) fn distance_from_orthonormal(parts: &[&Dense]) -> f64 {
    let mut rng = fastrand::Rng::with_seed(0);
    let probe = |part: &&Dense| Column::from_fn(part.ncols(), |_, _| random(false, &mut rng));
    let probes = Vec::from_iter(parts.iter().map(probe));
    let image = parts
        .iter()
        .zip(&probes)
        .fold(Column::zeros(parts[0].nrows()), |sum, (part, x)| {
            sum + *part * x
        });
    let errors = parts
        .iter()
        .zip(&probes)
        .map(|(part, x)| (part.ad_mul(&image) - x).norm_squared());
    (errors.sum::<f64>() / probes.iter().map(Column::norm_squared).sum::<f64>()).sqrt()
}

/// The nearest floating-point matrix.
pub(crate) fn rounded(matrix: &PackedMatrix, control: &Control) -> Result<Dense> {
    let value = |x| control.check().map(|()| complex(x));
    let values: Vec<_> = matrix.values().iter().map(value).collect::<Result<_>>()?;
    let entries = matrix.entries().iter().map(|&place| values[place as usize]);
    let entries = entries.map(|[re, im]| Complex64::new(re, im));
    let [height, width] = matrix.shape();
    Ok(Dense::from_row_iterator(height, width, entries))
}
