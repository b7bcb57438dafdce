//! From stored bytes to text in which ASCII stands for itself: gzip, UTF-16 and UTF-32 are undone.
//!
//! Other bytes above 127 mean something only as blanks, so a legacy code page needs no decoding.

use std::borrow::Cow;

use flate2::bufread::MultiGzDecoder;

use super::file::{drain, too_large};
use crate::base::{Control, Error, MAX_INPUT_BYTES, Result};

const GZIP: &[u8] = b"\x1f\x8b";

const OTHER_ARCHIVES: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"BZh9", "compressed with bzip2"),
    (b"\xfd7zXZ", "compressed with xz"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd"),
];

/// The text that `bytes` hold, without a byte-order mark.
pub(crate) fn decode<'a>(name: &str, bytes: &'a [u8], control: &Control) -> Result<Cow<'a, [u8]>> {
    if bytes.len() > MAX_INPUT_BYTES {
        return Err(too_large(name));
    }
    let refuse = |cause: &str| Error::Input(format!("{name}: {cause}"));
    let mut text = Cow::Borrowed(bytes);
    // A browser may compress a compressed download once more.
    for _ in 0..2 {
        if text.starts_with(GZIP) {
            text = Cow::Owned(inflate(name, &text, control)?);
        }
    }
    let is_used = |(magic, _): &(&[u8], _)| text.starts_with(magic);
    if let Some((_, archive)) = OTHER_ARCHIVES.into_iter().find(is_used) {
        let cause = format!("this is {archive}; give text, plain or gzipped");
        return Err(refuse(&cause));
    }
    if let Some(permutations) = meataxe_as_text(name, &text) {
        return permutations.map(Cow::Owned);
    }
    let wide = match *text {
        [0xff, 0xfe, 0, 0, ..] => Some(utf32(&text, u32::from_le_bytes)),
        [0, 0, 0xfe, 0xff, ..] => Some(utf32(&text, u32::from_be_bytes)),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Some(utf16(&text, u16::from_le_bytes)),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Some(utf16(&text, u16::from_be_bytes)),
        _ => None,
    };
    if let Some(wide) = wide {
        let cause = "the file begins as UTF-16 or UTF-32, but is truncated or is no text";
        text = Cow::Owned(wide.ok_or_else(|| refuse(cause))?.into_bytes());
    }
    if text.iter().take(1024).any(|&byte| byte == 0) {
        return Err(refuse(
            "this is a binary file, not text (MeatAxe's zpr turns its binary matrices into text)",
        ));
    }
    let mark = "\u{feff}".as_bytes();
    if text.starts_with(mark) {
        match &mut text {
            Cow::Borrowed(bytes) => *bytes = &bytes[mark.len()..],
            Cow::Owned(bytes) => drop(bytes.drain(..mark.len())),
        }
    }
    Ok(text)
}

fn inflate(name: &str, packed: &[u8], control: &Control) -> Result<Vec<u8>> {
    // The last four bytes claim the size. Lists of images shrink less than eightfold.
    let claimed = packed.last_chunk().copied().map_or(0, u32::from_le_bytes);
    let expected = (claimed as usize).min(packed.len().saturating_mul(8));
    let stream = MultiGzDecoder::new(packed);
    let text = drain(name, stream, expected, || control.check())?;
    let cause = "the gzip data is truncated or damaged";
    text.map_err(|error| Error::Input(format!("{name}: {cause} ({error})")))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    characters.map(|character| character.ok()).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    let codes = units.iter().copied().map(unit);
    codes.map(char::from_u32).collect()
}

/// The text of a MeatAxe binary file of permutations: three words, -1, the degree and the number, and then
/// the images. It is `None` for any other `bytes`.
fn meataxe_as_text(name: &str, bytes: &[u8]) -> Option<Result<Vec<u8>>> {
    let (words, rest) = bytes.strip_prefix(&[0xff; 4])?.as_chunks::<4>();
    let mut words = words.iter().map(|&word| u32::from_le_bytes(word));
    let degree = words.next()?;
    let count = words.next()?;
    if !rest.is_empty() || words.len() as u64 != u64::from(degree) * u64::from(count) {
        return Some(Err(Error::Input(format!(
            "{name}: this binary MeatAxe file announces {count} permutations of degree {degree}, but has {} images; is it truncated?",
            words.len()
        ))));
    }
    // Old versions count from 1, and new ones from 0.
    let shift = u64::from(words.clone().any(|image| image == 0));
    let mut text = format!("12 1 {degree} {count}\n").into_bytes();
    let mut digits = itoa::Buffer::new();
    for image in words {
        text.extend(digits.format(u64::from(image) + shift).bytes());
        text.push(b'\n');
    }
    Some(Ok(text))
}
