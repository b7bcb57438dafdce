//! Tells rounding from small numbers: each sum is judged against its own terms, never against others.

/// Whether `x` is a multiple of 1/4 below 2^53. Data made only of such numbers was never rounded.
pub(crate) fn is_unrounded(x: f64) -> bool {
    x.abs() < 9_007_199_254_740_992.0 && (4.0 * x).fract() == 0.0
}

/// A sum of terms with known errors. It starts again from 0 whenever the terms so far have cancelled, so
/// small terms that come after large ones are kept.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tally {
    pub sum: f64,
    error: f64,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, term: f64, error: f64) {
        self.sum += term;
        self.error += error;
        if self.sum.abs() <= self.error {
            *self = Self::default();
        }
    }
}

/// A sum, and that of the sizes of its terms.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Total {
    pub sum: f64,
    pub bulk: f64,
}

impl Total {
    pub fn add(&mut self, term: f64) {
        self.sum += term;
        self.bulk += term.abs();
    }
}

impl FromIterator<f64> for Total {
    fn from_iter<I: IntoIterator<Item = f64>>(terms: I) -> Self {
        let mut total = Self::default();
        terms.into_iter().for_each(|term| total.add(term));
        total
    }
}

/// A Euclidean length, summed with no overflow or underflow.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Length {
    largest: f64,
    /// The sum of the squares, in units of the largest.
    squares: f64,
}

impl Length {
    /// Adds `weight` times the square of `x`.
    #[inline]
    pub fn add(&mut self, x: f64, weight: f64) {
        let size = x.abs();
        if size > self.largest {
            self.squares = self.squares * (self.largest / size).powi(2) + weight;
            self.largest = size;
        } else if size > 0.0 {
            self.squares += weight * (size / self.largest).powi(2);
        }
    }

    /// This length divided by `other`, which must not be 0.
    pub fn over(self, other: Self) -> f64 {
        self.largest / other.largest * (self.squares / other.squares).sqrt()
    }

    /// Whether it is so far from underflow that it has all its digits.
    pub fn is_normal(self) -> bool {
        (self.largest * f64::EPSILON).is_normal()
    }
}
