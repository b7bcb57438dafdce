//! The numbers of a program as exact rationals, modulo a prime.
//!
//! A double stands for the shortest decimal that rounds to it, which is what its file said.

use rustc_hash::FxHashMap;

use crate::arith::PrimeField;

pub(super) struct Decimals {
    pub field: PrimeField,
    powers: FxHashMap<i32, u64>,
}

impl Decimals {
    pub fn new(seed: u64) -> Self {
        Self {
            field: PrimeField::random(2, 1, &mut fastrand::Rng::with_seed(seed)),
            powers: FxHashMap::default(),
        }
    }

    /// For a finite `x`.
    pub fn residue(&mut self, x: f64) -> u64 {
        let field = self.field;
        if x.fract() == 0.0 && x.abs() < 1e15 {
            return field.integer(x as i64);
        }
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format_finite(x.abs());
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let decimals = digits.split_once('.').map_or(0, |parts| parts.1.len());
        let exponent = exponent.parse::<i32>().expect("it is a number") - decimals as i32;
        let digits = digits.bytes().filter(u8::is_ascii_digit);
        let significand = digits.fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0'));
        let power = *self.powers.entry(exponent).or_insert_with(|| {
            let base = if exponent < 0 { field.invert(10) } else { 10 };
            field.pow(base, exponent.unsigned_abs().into())
        });
        let size = field.mul(power, significand);
        if x < 0.0 { field.neg(size) } else { size }
    }
}
