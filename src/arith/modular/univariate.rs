//! Polynomials in one variable over a prime field: coefficients from the constant term up, with no
//! leading zero.

use fastrand::Rng;

use super::field::{PrimeField, Sum};
use crate::base::{Control, Result};

fn trimmed(mut f: Vec<u64>) -> Vec<u64> {
    while f.last() == Some(&0) {
        f.pop();
    }
    f
}

/// f + factor * g.
pub fn plus(field: PrimeField, f: &[u64], factor: u64, g: &[u64]) -> Vec<u64> {
    let mut result = f.to_vec();
    result.resize(f.len().max(g.len()), 0);
    field.add_multiple(&mut result, factor, g);
    trimmed(result)
}

pub fn difference(field: PrimeField, f: &[u64], g: &[u64]) -> Vec<u64> {
    plus(field, f, field.neg(1), g)
}

/// The first `length` coefficients of f g.
fn low_product(field: PrimeField, f: &[u64], g: &[u64], length: usize) -> Vec<u64> {
    let reversed: Vec<u64> = g.iter().rev().copied().collect();
    let coefficient = |i: usize| {
        let first = (i + 1).saturating_sub(g.len()).min(f.len());
        field.dot(&f[first..], &reversed[g.len().saturating_sub(i + 1)..])
    };
    (0..length).map(coefficient).collect()
}

pub fn product(field: PrimeField, f: &[u64], g: &[u64]) -> Vec<u64> {
    let length = (f.len() + g.len()).saturating_sub(1);
    trimmed(low_product(field, f, g, length))
}

/// The quotient and the remainder of f by a non-zero g.
pub fn divide(field: PrimeField, f: &[u64], g: &[u64]) -> (Vec<u64>, Vec<u64>) {
    if f.len() < g.len() {
        return (Vec::new(), f.to_vec());
    }
    let degree = g.len() - 1;
    let inverse = match g[degree] {
        1 => 1,
        lead => field.invert(lead),
    };
    let reversed: Vec<u64> = g[..degree].iter().rev().copied().collect();
    let mut quotient = vec![0; f.len() - degree];
    for i in (0..quotient.len()).rev() {
        let known = field.dot(&quotient[i + 1..], &reversed);
        quotient[i] = field.mul(field.sub(f[i + degree], known), inverse);
    }
    if quotient.len() <= 2 {
        // Euclid's steps: two rows cost less than a reduction for each coefficient.
        let mut rest = f[..degree].to_vec();
        for (shift, &q) in quotient.iter().enumerate().take(degree) {
            field.add_multiple(&mut rest[shift..], field.neg(q), g);
        }
        return (quotient, trimmed(rest));
    }
    let taken = low_product(field, &quotient, g, degree);
    (quotient, difference(field, &f[..degree], &taken))
}

/// f g modulo `modulus`.
pub fn product_mod(field: PrimeField, f: &[u64], g: &[u64], modulus: &[u64]) -> Vec<u64> {
    divide(field, &product(field, f, g), modulus).1
}

/// (t + shift)^exponent modulo a monic `modulus`. The search for eigenvalues spends its time here,
/// at small degrees, so the loop allocates nothing.
fn linear_power(
    field: PrimeField,
    shift: u64,
    exponent: u64,
    modulus: &[u64],
    control: &Control,
) -> Result<Vec<u64>> {
    let degree = modulus.len() - 1;
    if degree == 0 {
        return Ok(Vec::new());
    }
    // t^degree is this, from the top coefficient down.
    let tail = Vec::from_iter(modulus[..degree].iter().rev().map(|&c| field.neg(c)));
    // `work` holds a square from the top down: first the quotient, and then the remainder.
    let (mut x, mut work) = (vec![0; degree], vec![0; 2 * degree - 1]);
    x[degree - 1] = 1;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        control.check()?;
        for i in 0..work.len() {
            let mut sum = Sum::default();
            (i.saturating_sub(degree - 1)..i.div_ceil(2))
                .for_each(|j| sum.add(x[j] << 1, x[i - j]));
            if i % 2 == 0 {
                sum.add(x[i / 2], x[i / 2]);
            }
            (i.saturating_sub(degree)..i.min(degree - 1))
                .for_each(|j| sum.add(work[j], tail[i - j - 1]));
            work[i] = field.total(sum);
        }
        x.copy_from_slice(&work[degree - 1..]);
        if exponent >> bit & 1 == 1 {
            let top = x[0];
            for i in 0..degree {
                let sum =
                    u128::from(top) * u128::from(tail[i]) + u128::from(shift) * u128::from(x[i]);
                x[i] = field.add(field.reduce(sum), x.get(i + 1).copied().unwrap_or(0));
            }
        }
    }
    x.reverse();
    Ok(trimmed(x))
}

/// f^exponent modulo `modulus`.
pub fn power_mod(
    field: PrimeField,
    f: &[u64],
    exponent: u64,
    modulus: &[u64],
    control: &Control,
) -> Result<Vec<u64>> {
    let mut power = vec![1];
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        control.check()?;
        power = product_mod(field, &power, &power, modulus);
        if exponent >> bit & 1 == 1 {
            power = product_mod(field, &power, f, modulus);
        }
    }
    Ok(power)
}

/// The g with g / f = Σ `series[i]` / t^(i + 1), from as many terms as the degree of f.
pub fn numerator(field: PrimeField, f: &[u64], series: &[u64]) -> Vec<u64> {
    trimmed((1..f.len()).map(|i| field.dot(&f[i..], series)).collect())
}

/// t^p modulo `modulus`.
pub fn frobenius(field: PrimeField, modulus: &[u64], control: &Control) -> Result<Vec<u64>> {
    linear_power(field, 0, field.prime(), modulus, control)
}

/// The monic greatest common divisor of g and a non-zero f.
pub fn gcd(field: PrimeField, f: &[u64], g: &[u64]) -> Vec<u64> {
    let (mut f, mut g) = (f.to_vec(), g.to_vec());
    while !g.is_empty() {
        let rest = divide(field, &f, &g).1;
        f = std::mem::replace(&mut g, rest);
    }
    field.scaled(field.invert(f[f.len() - 1]), &f)
}

/// The inverse of f modulo `modulus`, if they are coprime.
pub fn inverse_mod(field: PrimeField, f: &[u64], modulus: &[u64]) -> Option<Vec<u64>> {
    let mut rests = (modulus.to_vec(), divide(field, f, modulus).1);
    let mut weights = (Vec::new(), vec![1]);
    while !rests.1.is_empty() {
        let (quotient, rest) = divide(field, &rests.0, &rests.1);
        let weight = difference(field, &weights.0, &product(field, &quotient, &weights.1));
        rests = (rests.1, rest);
        weights = (weights.1, weight);
    }
    let [unit] = rests.0[..] else { return None };
    Some(field.scaled(field.invert(unit), &weights.0))
}

/// The polynomial that is 1 modulo `factor` and 0 modulo f / factor, if those are coprime.
pub fn idempotent(field: PrimeField, f: &[u64], factor: &[u64]) -> Option<Vec<u64>> {
    let cofactor = divide(field, f, factor).0;
    let inverse = inverse_mod(field, &cofactor, factor)?;
    Some(product(field, &inverse, &cofactor))
}

/// The polynomial that is 1 at a `root` of f and 0 at its other roots, if that root is simple.
pub fn lagrange(field: PrimeField, f: &[u64], root: u64) -> Option<Vec<u64>> {
    let others = divide(field, f, &linear(field, root)).0;
    Some(field.scaled(field.inverse(evaluate(field, &others, root))?, &others))
}

pub fn is_squarefree(field: PrimeField, f: &[u64]) -> bool {
    gcd(field, f, &derivative(field, f)).len() == 1
}

pub fn linear(field: PrimeField, root: u64) -> [u64; 2] {
    [field.neg(root), 1]
}

pub fn derivative(field: PrimeField, f: &[u64]) -> Vec<u64> {
    let term = |(&c, i): (&u64, u64)| field.mul(c, i % field.prime());
    trimmed(f.iter().zip(0..).skip(1).map(term).collect())
}

pub fn evaluate(field: PrimeField, f: &[u64], point: u64) -> u64 {
    let horner = |value: u64, &c: &u64| field.add(field.mul(value, point), c);
    f.iter().rev().fold(0, horner)
}

/// The product of the distinct linear factors of the monic f.
pub fn linear_part(field: PrimeField, f: &[u64], control: &Control) -> Result<Vec<u64>> {
    let moved = difference(field, &frobenius(field, f, control)?, &[0, 1]);
    Ok(gcd(field, f, &moved))
}

/// The distinct roots of the monic f, ascending, by Cantor and Zassenhaus's method. One power sorts
/// them into as many classes as the power of 2 in p - 1 allows.
pub fn roots(field: PrimeField, f: &[u64], control: &Control) -> Result<Vec<u64>> {
    // The roots do not depend on the shifts, so these need not come from the caller's seed.
    let (mut shifts, p) = (Rng::with_seed(field.prime()), field.prime());
    let (mut pending, mut found) = (vec![f.to_vec()], Vec::new());
    let mut is_first = true;
    while let Some(mut g) = pending.pop() {
        match g[..] {
            [_] => {}
            [constant, _] => found.push(field.neg(constant)),
            _ => {
                let shift = shifts.u64(..p);
                let levels = (p - 1).trailing_zeros().min(g.len().ilog2() + 2);
                let mut squares = vec![linear_power(field, shift, p >> levels, &g, control)?];
                while squares.len() < levels as usize + usize::from(is_first) {
                    let last = &squares[squares.len() - 1];
                    squares.push(product_mod(field, last, last, &g));
                }
                if std::mem::take(&mut is_first) {
                    let unit = difference(field, &squares.pop().expect("one more was made"), &[1]);
                    g = gcd(field, &g, &product(field, &unit, &[shift, 1]));
                }
                let root = field.root_of_unity(1 << levels);
                sort_roots(field, g, &squares, (root, levels, 0), &mut pending, control)?;
            }
        }
    }
    found.sort_unstable();
    Ok(found)
}

/// Splits g by the values of `squares` at its roots. Each is the square of the one before, and the
/// square of the last is `root`^`exponent`, where `root` has the order 2^`levels`.
fn sort_roots(
    field: PrimeField,
    g: Vec<u64>,
    squares: &[Vec<u64>],
    (root, levels, exponent): (u64, u32, u64),
    parts: &mut Vec<Vec<u64>>,
    control: &Control,
) -> Result<()> {
    if squares.is_empty() || g.len() <= 2 {
        parts.push(g);
        return Ok(());
    }
    control.check()?;
    let mut squares = Vec::from_iter(squares.iter().map(|square| divide(field, square, &g).1));
    let last = squares.pop().expect("there are some");
    let value = field.pow(root, exponent / 2);
    let first = gcd(field, &g, &difference(field, &last, &[value]));
    let second = divide(field, &g, &first).0;
    for (factor, sign) in [(first, 0), (second, 1 << (levels - 1))] {
        let square = (root, levels, exponent / 2 + sign);
        sort_roots(field, factor, &squares, square, parts, control)?;
    }
    Ok(())
}

/// One factor of a distinct-degree factorization.
pub struct DegreePart {
    /// The degree of each irreducible factor.
    pub degree: usize,
    /// Their product.
    pub factor: Vec<u64>,
    /// Modulo `factor`, the sum of t^(p^i) for i below the degree: the trace of t to the prime field.
    pub trace: Vec<u64>,
}

/// The distinct-degree factorization of a monic, squarefree f.
pub fn degree_parts(field: PrimeField, f: &[u64], control: &Control) -> Result<Vec<DegreePart>> {
    let size = f.len() - 1;
    let image = frobenius(field, f, control)?;
    // The powers of the image of t are the matrix of Frobenius, made only if it is needed.
    let mut powers = vec![vec![1]];
    let (mut rest, mut trace, mut conjugate) = (f.to_vec(), vec![0, 1], image.clone());
    let mut parts = Vec::new();
    for degree in 1..=size {
        let factor = gcd(field, &rest, &difference(field, &conjugate, &[0, 1]));
        if factor.len() > 1 {
            rest = divide(field, &rest, &factor).0;
            parts.push(DegreePart {
                degree,
                trace: divide(field, &trace, &factor).1,
                factor,
            });
        }
        if rest.len() == 1 {
            break;
        }
        while powers.len() < size {
            control.check()?;
            powers.push(product_mod(field, &powers[powers.len() - 1], &image, f));
        }
        control.check()?;
        trace = plus(field, &trace, 1, &conjugate);
        conjugate = trimmed(field.combine(size, &conjugate, &powers));
    }
    Ok(parts)
}
