//! Decimal integers straight into `u32`: eight digits at a time, and long lists in parallel.

use rayon::prelude::*;

use crate::base::zeroed;

/// The bytes of a list that one task parses.
const CHUNK: usize = 1 << 16;

/// `value` with one more `digit` written after it, saturated.
#[inline]
pub(super) fn with_digit(value: u32, digit: u8) -> u32 {
    let tens = value.saturating_mul(10);
    tens.saturating_add((digit - b'0').into())
}

/// The number that `text` begins with, saturated, and its length.
#[inline]
pub(super) fn leading_number(text: &[u8]) -> Option<(u32, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let (mut value, mut length) = (0u32, 0);
    if let Some(&eight) = text.first_chunk() {
        // A digit becomes a byte of at most 9. A carry disturbs only bytes after a non-digit.
        let digits = u64::from_le_bytes(eight) ^ (0x30 * EACH);
        let others = (digits | digits.wrapping_add(0x76 * EACH)) & (0x80 * EACH);
        length = others.trailing_zeros() as usize / 8;
        if length == 0 {
            return None;
        }
        // Neighbours are joined: digits into pairs, pairs into fours, fours into the number.
        let mut x = digits << (64 - 8 * length);
        x = (x.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
        x = (x.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
        value = (x.wrapping_mul(10_000 << 32 | 1) >> 32) as u32;
        if length < 8 {
            return Some((value, length));
        }
    }
    while let Some(&digit @ b'0'..=b'9') = text.get(length) {
        value = with_digit(value, digit);
        length += 1;
    }
    (length > 0).then_some((value, length))
}

/// Each number in `text`, saturated, whatever stands between them.
pub(super) fn numbers_in(mut text: &[u8]) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        text = &text[text.iter().position(u8::is_ascii_digit)?..];
        let (number, length) = leading_number(text)?;
        text = &text[length..];
        Some(number)
    })
}

/// The numbers of `text`, if it is nothing but at most `most` numbers with commas between them and
/// ASCII blanks around them.
pub(super) fn comma_separated(mut text: &[u8], most: usize) -> Option<Vec<u32>> {
    let mut chunks = Vec::new();
    while let Some(comma) = memchr::memchr(b',', text.get(CHUNK..).unwrap_or_default()) {
        chunks.push(&text[..CHUNK + comma]);
        text = &text[CHUNK + comma + 1..];
    }
    let count = |chunk: &[u8]| memchr::memchr_iter(b',', chunk).count() + 1;
    if chunks.is_empty() {
        let mut numbers = vec![0; Some(count(text)).filter(|&count| count <= most)?];
        return fill(&mut numbers, text).map(|()| numbers);
    }
    chunks.push(text);
    let counts: Vec<usize> = chunks.par_iter().map(|chunk| count(chunk)).collect();
    let mut numbers = zeroed(Some(counts.iter().sum()).filter(|&total| total <= most)?);
    let mut unfilled = numbers.as_mut_slice();
    let part = |&count: &usize| unfilled.split_off_mut(..count);
    let parts: Vec<&mut [u32]> = counts.iter().map(part).collect::<Option<_>>()?;
    (parts.into_par_iter().zip(chunks)).try_for_each(|(part, chunk)| fill(part, chunk))?;
    Some(numbers)
}

/// `text` has one comma fewer than `numbers` has places.
fn fill(numbers: &mut [u32], mut text: &[u8]) -> Option<()> {
    for number in numbers {
        let (value, length) = leading_number(text).or_else(|| {
            text = text.trim_ascii_start();
            leading_number(text)
        })?;
        *number = value;
        text = match &text[length..] {
            [b',', b' ', rest @ ..] | [b',', rest @ ..] => rest,
            rest => match rest.trim_ascii_start() {
                [b',', rest @ ..] | rest @ [] => rest,
                _ => return None,
            },
        };
    }
    Some(())
}
