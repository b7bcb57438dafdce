//! Values of cyclotomics to any precision, in integer arithmetic, and real roots of polynomials.

use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::cyclotomic::Cyclotomic;

/// Extra bits that absorb the rounding of a series: one unit for each of far fewer than 2^32 steps.
const GUARD: u64 = 64;

/// 2^bits arctan(1/x).
fn arctangent(x: u32, bits: u64) -> BigInt {
    let (mut power, mut sum) = ((BigInt::one() << bits) / x, BigInt::zero());
    let mut k = 1;
    while !power.is_zero() {
        sum += &power / k;
        power /= -i64::from(x * x);
        k += 2;
    }
    sum
}

/// 2^bits times the real and imaginary parts of `x`, each within 2.
fn parts(x: &Cyclotomic, bits: u64) -> [BigInt; 2] {
    let extra = GUARD + x.numerator_bound().bits();
    let work = bits + extra;
    let turn = 32 * arctangent(5, work) - 8 * arctangent(239, work);
    let mut sums = [BigInt::zero(), BigInt::zero()];
    for (e, c) in x.numerator() {
        let angle: BigInt = &turn * e / x.conductor();
        // The exponential series: term k is (i angle)^k / k!.
        let (mut term, mut k) = (BigInt::one() << work, 0usize);
        while !term.is_zero() {
            sums[k % 2] += &term * c * if k % 4 < 2 { 1 } else { -1 };
            k += 1;
            term = ((term * &angle) >> work) / k;
        }
    }
    sums.map(|sum| (sum / x.denominator()) >> extra)
}

/// The real and imaginary parts of `x`, rounded.
pub fn to_floats(x: &Cyclotomic) -> [f64; 2] {
    let float = |value: BigRational| value.to_f64().unwrap_or(f64::NAN);
    if let Some(value) = x.to_rational() {
        return [float(value), 0.0];
    }
    // Raise the precision until cancellation has left 64 bits of the larger part.
    let mut bits = 96;
    loop {
        let values = parts(x, bits);
        if values.iter().any(|value| value.bits() > 64) {
            let kept = |x: BigInt| if x.bits() > 2 { x } else { Zero::zero() };
            return values.map(|value| float(BigRational::new(kept(value), BigInt::one() << bits)));
        }
        bits *= 2;
    }
}

/// The sign of a real `x`, as -1, 0 or 1.
fn sign(x: &Cyclotomic) -> i32 {
    let mut bits = 128;
    while !x.is_zero() {
        let [value, _] = parts(x, bits);
        if value.bits() > 2 {
            return if value.is_positive() { 1 } else { -1 };
        }
        bits *= 2;
    }
    0
}

/// Whether the real `polynomial` has opposite signs at `low` and `high`, and so a root between.
pub fn changes_sign(polynomial: &[Cyclotomic], low: &BigRational, high: &BigRational) -> bool {
    let sign_at = |point: &BigRational| {
        let point = Cyclotomic::from(point.clone());
        let horner = |value: Cyclotomic, c: &Cyclotomic| &(&value * &point) + c;
        sign(&polynomial.iter().rev().fold(0.into(), horner))
    };
    sign_at(low) * sign_at(high) < 0
}

/// The roots, ascending and to about `bits` binary places, of a monic polynomial whose roots are
/// real and simple. They interlace with those of the derivative, which brackets them.
pub fn roots(polynomial: &[Cyclotomic], bits: u64) -> Vec<BigRational> {
    let mut scaled = Vec::from_iter(polynomial.iter().map(|c| parts(c, bits)[0].clone()));
    let largest = scaled.iter().map(Signed::abs).max().unwrap_or_default();
    let bound: BigInt = largest + (BigInt::one() << (bits + 1));
    let mut derivatives = Vec::new();
    while scaled.len() > 1 {
        let next = (1..scaled.len()).map(|i| &scaled[i] * i).collect();
        derivatives.push(std::mem::replace(&mut scaled, next));
    }
    let mut found = Vec::new();
    for f in derivatives.iter().rev() {
        let positive = |x: &BigInt| {
            let horner = |value: BigInt, c: &BigInt| ((value * x) >> bits) + c;
            f.iter().rev().fold(BigInt::zero(), horner).is_positive()
        };
        let ends = [vec![-&bound], found, vec![bound.clone()]].concat();
        let bisect = |ends: &[BigInt]| {
            let (mut low, mut high) = (ends[0].clone(), ends[1].clone());
            let rising = positive(&high);
            while &high - &low > BigInt::one() {
                let middle: BigInt = (&low + &high) >> 1;
                if positive(&middle) == rising {
                    high = middle;
                } else {
                    low = middle;
                }
            }
            low
        };
        found = ends.windows(2).map(bisect).collect();
    }
    let unscale = |root: BigInt| BigRational::new(root, BigInt::one() << bits);
    found.into_iter().map(unscale).collect()
}

/// `value` as a decimal with at least `digits` places and as many significant digits.
pub fn decimal(value: &BigRational, digits: usize) -> String {
    let mut places = digits;
    loop {
        let scaled = (value.abs() * BigInt::from(10).pow(places as u32)).round();
        let text = scaled.to_integer().to_string();
        if text.len() >= digits || value.is_zero() {
            let text = format!("{text:0>width$}", width = places + 1);
            let (integer, fraction) = text.split_at(text.len() - places);
            let sign = if value.is_negative() { "-" } else { "" };
            return format!("{sign}{integer}.{fraction}");
        }
        places += digits - text.len();
    }
}

/// The numbers one unit in the last place below and above a decimal such as `-1.25`.
pub fn decimal_interval(text: &str) -> Option<(BigRational, BigRational)> {
    let (integer, fraction) = text.split_once('.')?;
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let scaled: BigInt = format!("{integer}{fraction}").parse().ok()?;
    let unit = BigInt::from(10).pow(u32::try_from(fraction.len()).ok()?);
    let end = |shift: i32| BigRational::new(&scaled + shift, unit.clone());
    Some((end(-1), end(1)))
}

/// The most by which terms may cancel in a sum that is taken in floating point.
const CANCELLATION: f64 = 256.0;

/// The real and imaginary parts of `x`, to 12 digits of its absolute value or better. The
/// imaginary part of a real number is exactly 0.
pub(crate) fn complex(x: &Cyclotomic) -> [f64; 2] {
    let mut sum = [0.0; 2];
    let mut bulk = 0.0;
    for (e, c) in x.numerator() {
        let c = BigRational::new_raw(c.clone(), x.denominator().clone());
        let c = c.to_f64().unwrap_or(f64::NAN);
        let (sine, cosine) = (TAU * *e as f64 / x.conductor() as f64).sin_cos();
        sum = [sum[0] + c * cosine, sum[1] + c * sine];
        bulk += c.abs();
    }
    if x.conductor() == 1 {
        return sum;
    }
    let is_accurate = bulk.is_finite() && bulk <= CANCELLATION * sum[0].hypot(sum[1]);
    let [re, im] = if is_accurate { sum } else { to_floats(x) };
    match x.conjugate() {
        conjugate if conjugate == *x => [re, 0.0],
        conjugate if conjugate == -x => [0.0, im],
        _ => [re, im],
    }
}
