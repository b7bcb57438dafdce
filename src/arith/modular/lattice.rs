//! LLL reduction of a lattice given by the Gram matrix of generators, which may be dependent.
//!
//! The vectors are exact. Floating point only steers, as in Nguyen and Stehlé's L² algorithm: bad
//! rounding could make a basis longer than it might be, never wrong.

use num_bigint::BigInt;
use num_traits::{CheckedMul, CheckedSub, FromPrimitive, ToPrimitive, Zero};

use crate::base::{Control, Result};

const LOVASZ: f64 = 0.99;
/// The most passes over one vector, for each generator and each pair of dimensions.
const PATIENCE: usize = 2000;

trait Integer: Clone + Zero + CheckedMul + CheckedSub + FromPrimitive + ToPrimitive {}
impl Integer for i128 {}
impl Integer for BigInt {}

/// A reduced basis, each vector given by its inner products with the generators.
///
/// It is `None` where floating point cannot follow the numbers.
pub fn reduce(gram: &[Vec<BigInt>], control: &Control) -> Result<Option<Vec<Vec<BigInt>>>> {
    let narrow = |row: &Vec<BigInt>| row.iter().map(ToPrimitive::to_i128).collect();
    if let Some(narrow) = gram.iter().map(narrow).collect::<Option<Vec<Vec<_>>>>()
        && let Some(basis) = reduce_in(&narrow, control)?
    {
        let widen = |row: Vec<i128>| row.into_iter().map(BigInt::from).collect();
        return Ok(Some(basis.into_iter().map(widen).collect()));
    }
    reduce_in(gram, control)
}

fn reduce_in<T: Integer>(gram: &[Vec<T>], control: &Control) -> Result<Option<Vec<Vec<T>>>> {
    let mut basis = Basis {
        vectors: Vec::new(),
        gram: Vec::new(),
        orthogonal: Vec::new(),
    };
    for (generator, products) in gram.iter().enumerate() {
        basis.push(products, generator);
        let mut current = basis.vectors.len() - 1;
        let mut steps = PATIENCE * (current + 1) * (current + 1);
        while current < basis.vectors.len() {
            control.check()?;
            steps -= 1;
            match basis.settle(current).filter(|_| steps > 0) {
                Some(next) => current = next,
                None => return Ok(None),
            }
        }
    }
    Ok(Some(basis.vectors))
}

struct Basis<T> {
    vectors: Vec<Vec<T>>,
    gram: Vec<Vec<T>>,
    /// For the vectors settled so far: the Gram-Schmidt coefficients, and then the squared norm.
    orthogonal: Vec<Vec<f64>>,
}

impl<T: Integer> Basis<T> {
    fn push(&mut self, products: &[T], generator: usize) {
        self.vectors.push(products.to_vec());
        let row: Vec<T> = self.vectors.iter().map(|v| v[generator].clone()).collect();
        for (other, product) in self.gram.iter_mut().zip(&row) {
            other.push(product.clone());
        }
        self.gram.push(row);
    }

    /// Takes `factor` times vector `j` from vector `k`, for j < k. `None` on overflow.
    fn subtract(&mut self, k: usize, factor: &T, j: usize) -> Option<()> {
        for rows in [&mut self.vectors, &mut self.gram] {
            let (before, after) = rows.split_at_mut(k);
            for (x, y) in after[0].iter_mut().zip(&before[j]) {
                *x = x.checked_sub(&y.checked_mul(factor)?)?;
            }
        }
        self.gram[k][k] = self.gram[k][k].checked_sub(&self.gram[k][j].checked_mul(factor)?)?;
        for i in 0..self.gram.len() {
            self.gram[i][k] = self.gram[k][i].clone();
        }
        Some(())
    }

    /// Size-reduces vector `k`, and returns its Gram-Schmidt coefficients.
    fn shorten(&mut self, k: usize) -> Option<Vec<f64>> {
        for _ in 0..64 {
            let mut products: Vec<f64> = Vec::with_capacity(k);
            for (known, product) in self.orthogonal[..k].iter().zip(&self.gram[k]) {
                let explained: f64 = known.iter().zip(&products).map(|(a, b)| a * b).sum();
                products.push(product.to_f64()? - explained);
            }
            let mut mu = Vec::from_iter((0..k).map(|j| products[j] / self.orthogonal[j][j]));
            if mu.iter().all(|x| x.abs() <= 0.51) {
                return Some(mu);
            }
            for j in (0..k).rev() {
                let factor = mu[j].round();
                if factor != 0.0 {
                    self.subtract(k, &T::from_f64(factor)?, j)?;
                    let known = &self.orthogonal[j][..j];
                    mu.iter_mut().zip(known).for_each(|(x, y)| *x -= factor * y);
                }
            }
        }
        None
    }

    /// Moves vector `k` down to its place, or drops it if it is zero. Returns the next to settle.
    fn settle(&mut self, k: usize) -> Option<usize> {
        self.orthogonal.truncate(k);
        let mut mu = self.shorten(k)?;
        if self.gram[k][k].is_zero() {
            self.vectors.remove(k);
            self.gram.remove(k);
            self.gram.iter_mut().for_each(|row| drop(row.remove(k)));
            return Some(k);
        }
        let mut norms = vec![self.gram[k][k].to_f64()?];
        for j in 0..k {
            norms.push(norms[j] - mu[j] * mu[j] * self.orthogonal[j][j]);
        }
        let mut place = k;
        while place > 0 && norms[place - 1] < LOVASZ * self.orthogonal[place - 1][place - 1] {
            place -= 1;
        }
        self.vectors[place..=k].rotate_right(1);
        self.gram[place..=k].rotate_right(1);
        self.gram
            .iter_mut()
            .for_each(|row| row[place..=k].rotate_right(1));
        mu.truncate(place);
        mu.push(norms[place]);
        self.orthogonal.truncate(place);
        self.orthogonal.push(mu);
        (norms[place] > 0.0 && norms[place].is_finite()).then_some(place + 1)
    }
}
