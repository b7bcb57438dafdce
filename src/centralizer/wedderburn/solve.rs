//! Coordinates in a frame: the exact solution X of X E[S, S] = Y.

use num_traits::Zero;

use super::row_basis::RowBasis;
use super::{CHUNK, Wedderburn};
use crate::arith::{
    AbelianField, Cyclotomic, Embedding, Factors, Memo, Width, height, lift, scaled, sum_bits,
    vanishes,
};
use crate::base::{Control, Result, require};
use crate::linalg::PackedMatrix;

/// The residues at the given `places`.
fn pick<'a>(residues: &[u64], places: impl IntoIterator<Item = &'a u32>) -> Vec<u64> {
    let places = places.into_iter();
    places.map(|&place| residues[place as usize]).collect()
}

impl RowBasis<'_> {
    fn column(&self, residues: &[u64], j: usize, height: usize) -> Vec<u64> {
        let places = self.gram[j..].iter().step_by(self.points.len());
        pick(residues, places.take(height))
    }

    fn factors(&self, embedding: &Embedding, control: &Control) -> Result<Option<Factors>> {
        let Some(residues) = embedding.values(self.projector) else {
            return Ok(None);
        };
        let mut factors = Factors::new(embedding.field);
        for (t, row) in self.gram.chunks(self.points.len()).enumerate() {
            control.check()?;
            let column = self.column(&residues, t, t + 1);
            if !factors.border(pick(&residues, &row[..=t]), column) {
                return Ok(None);
            }
        }
        Ok(Some(factors))
    }

    /// Whether X E[S, S] = Y. That matrix is regular, so this proves X right.
    fn solves(
        &self,
        x: &PackedMatrix,
        y: &PackedMatrix,
        field: &AbelianField,
        control: &Control,
    ) -> Result<bool> {
        let d = self.points.len();
        let bits = height(x.values()) + height(self.projector) + height(y.values());
        vanishes(field, bits + sum_bits(d + 1), control, |embedding| {
            let residues = [x.values(), self.projector, y.values()].map(|x| embedding.values(x));
            let [Some(left), Some(gram), Some(right)] = residues else {
                return Ok(None);
            };
            let left = pick(&left, x.entries());
            for j in 0..d {
                control.check()?;
                let column = self.column(&gram, j, d);
                let agrees = |(x, y): (&[u64], &[u32])| {
                    embedding.field.dot(x, &column) == right[y[j] as usize]
                };
                if !left.chunks(d).zip(y.rows()).all(agrees) {
                    return Ok(Some(false));
                }
            }
            Ok(Some(true))
        })
    }
}

impl Wedderburn<'_> {
    /// The coordinates, in the `row_basis`, of the vectors of its subspace whose entries at its points
    /// are the rows of `y`. All numbers lie in `field`.
    pub(super) fn coordinates(
        self,
        row_basis: &RowBasis,
        field: &AbelianField,
        y: &PackedMatrix,
    ) -> Result<PackedMatrix> {
        let d = row_basis.points.len();
        let control = self.control;
        // Linear characters have the largest fields, and mostly need only a division by a rational.
        if let [r] = row_basis.gram[..]
            && let Some(norm) = row_basis.projector[r as usize].to_rational()
            && !norm.is_zero()
        {
            return Ok(y.with_values(scaled(y.values(), &norm.recip().into(), control)?));
        }
        let memo = Memo::new();
        let solve = |y: &PackedMatrix| {
            let x: Vec<Cyclotomic> = lift(field, Width::Word, control, |embedding| {
                let factors = memo.get(embedding, || row_basis.factors(embedding, control))?;
                let Some((factors, residues)) = factors.zip(embedding.values(y.values())) else {
                    return Ok(None);
                };
                let mut x = pick(&residues, y.entries());
                for row in x.chunks_mut(d) {
                    control.check()?;
                    factors.divide(row);
                }
                Ok(Some(x))
            })?;
            let x = PackedMatrix::new(d, &x, control)?;
            require(row_basis.solves(&x, y, field, control)?, "a matrix")?;
            Ok(x)
        };
        let rows = (CHUNK / (d * field.degree())).max(8);
        let parts = self.each("coordinates", &y.cut(rows, control)?, solve)?;
        PackedMatrix::stack(d, &parts, control)
    }
}
