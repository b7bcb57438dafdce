//! MeatAxe text: a header, `12 1 N count` or `permutation degree=N`, and then the images; or
//! `integer matrix rows=N cols=N`, and then the entries.

use super::contents::{Contents, Written};
use super::cursor::Cursor;
use super::images;
use super::matrix::Matrix;
use crate::base::Result;

/// The mode of a file of permutations. As no row of four images holds a 12, it marks the form.
const PERMUTATIONS: u32 = 12;

/// The least degree that fills its field of six columns, and so touches the 1 before it.
const TOUCHING_DIGITS: usize = 6;

/// Whether a header stands at `cursor`, be it of permutations or of a matrix.
pub(super) fn begins(cursor: Cursor) -> bool {
    textual(&mut { cursor }).is_some() || matches!(fields(cursor)[..], [PERMUTATIONS, _, _, ..])
}

/// The numbers of the line at `cursor`, if it holds at most four and nothing else.
fn fields(mut cursor: Cursor) -> Vec<u32> {
    let numbers = std::iter::from_fn(|| cursor.skip_in_line().number());
    let fields = numbers.take(4).collect();
    let is_all = cursor.skip_in_line().at_end_of_line();
    if is_all { fields } else { Vec::new() }
}

/// Passes the words of a textual header, and says whether they announce a permutation.
fn textual(cursor: &mut Cursor) -> Option<bool> {
    let first = cursor.word()?;
    let second = cursor.skip_in_line().word()?;
    match (first.as_str(), second.as_str()) {
        ("permutation", "degree" | "deg") => cursor.skip_in_line().eat("=").then_some(true),
        ("matrix", "field" | "rows" | "cols") | ("integer", "matrix") => Some(false),
        _ => None,
    }
}

/// Passes the header of a matrix of integers, if it is next, and gives the size.
fn integer_header(cursor: &mut Cursor) -> Result<Option<usize>> {
    let start = *cursor;
    if !cursor.eat("integer") {
        return Ok(None);
    }
    cursor.skip_in_line().expect("matrix")?;
    let mut sizes = [0; 2];
    while let Some(key) = cursor.skip_in_line().word() {
        let place = ["rows", "cols"].iter().position(|known| *known == key);
        let place = place.ok_or_else(|| start.unexpected("`integer matrix rows=N cols=N`"))?;
        cursor.expect("=")?;
        sizes[place] = cursor.skip_in_line().degree()?;
    }
    match sizes {
        [rows, columns] if rows == columns && rows > 0 => Ok(Some(rows)),
        _ => Err(start.error("this is a MeatAxe matrix, but not a square one")),
    }
}

/// Reads headers and their generators up to the end of the text.
pub(super) fn read<'a>(mut cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    let mut announced = String::new();
    while cursor.skip().peek().is_some() {
        if !begins(cursor) {
            return Err(cursor.unexpected(&format!("nothing after the {announced}")));
        }
        if let Some(size) = integer_header(&mut cursor)? {
            announced = format!("{size} rows that the header announces");
            let start = *cursor.skip();
            let matrix = Matrix::read_plain(&mut cursor, size, contents.next_generator())?;
            contents.push(start, Written::Matrix(matrix))?;
            continue;
        }
        let (degree, count) = header(&mut cursor, contents)?;
        let total = degree as u64 * u64::from(count);
        announced = format!("{total} images that the header announces");
        for _ in 0..count {
            let (start, generator) = (*cursor.skip(), contents.next_generator());
            // A header alone must not make us take memory.
            let mut images = Vec::with_capacity(degree.min(cursor.rest().len() / 2 + 1));
            while images.len() < degree {
                match cursor.skip().number() {
                    Some(image) => images.push(image),
                    None if cursor.peek().is_none() => {
                        let count = images.len();
                        let lack =
                            format!("generator {generator} has {count} of its {degree} images");
                        return Err(cursor.truncated(&lack));
                    }
                    None => return Err(images::no_entry(&cursor, generator, images.len())),
                }
            }
            contents.push(start, Written::Images(images.into()))?;
        }
    }
    Ok(())
}

/// Reads a header, and gives the degree and the number of permutations.
fn header<'a>(cursor: &mut Cursor<'a>, contents: &mut Contents<'a>) -> Result<(usize, u32)> {
    let start = *cursor;
    match textual(cursor) {
        Some(true) => return Ok((contents.read_degree(cursor)?, 1)),
        Some(false) => {
            let cause =
                "this is a MeatAxe matrix over a finite field, among generators that are none";
            return Err(start.error(cause));
        }
        None => cursor.number(),
    };
    if fields(start).len() == 4 {
        cursor.skip().number();
    } else if !(cursor.skip().eat("1") && cursor.digits().len() >= TOUCHING_DIGITS) {
        return Err(start.unexpected("a MeatAxe header, `12 1 degree count`"));
    }
    let degree = contents.read_degree(cursor)?;
    let count = cursor.skip().number().unwrap_or(0);
    super::contents::check_generators(count as usize, &start)?;
    Ok((degree, count))
}

/// Whether the first line is the header of a matrix, and no row of images: mode, field, rows and
/// columns, with as many entries below it as that needs.
pub(super) fn is_matrix(cursor: Cursor) -> bool {
    if textual(&mut { cursor }) == Some(false) {
        return cursor.at("matrix");
    }
    let [mode @ 1..=8, _, rows, columns] = fields(cursor)[..] else {
        return false;
    };
    let mut below = cursor;
    below.advance(cursor.rest_of_line().len());
    let line = below.skip().rest_of_line();
    let words = line.split(|byte| !byte.is_ascii_digit());
    let mut words: Vec<&[u8]> = words.filter(|word| !word.is_empty()).take(4).collect();
    words.sort_unstable();
    // Rows of four images look the same as far as the first line goes.
    if !below.at_digit() || matches!(&words.join(&b' ')[..], b"1 2 3 4" | b"0 1 2 3") {
        return false;
    }
    let body = below.rest();
    let words = body.split(u8::is_ascii_whitespace);
    let entries = match mode {
        1 => body.iter().filter(|byte| byte.is_ascii_digit()).count(),
        _ => words.filter(|word| !word.is_empty()).count(),
    };
    let wanted = u64::from(rows) * if mode == 2 { 1 } else { u64::from(columns) };
    entries as u64 == wanted || rows == columns && (rows > 4 || (entries as u64) > wanted)
}
