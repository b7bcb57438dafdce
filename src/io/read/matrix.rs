//! Generators that are written as matrices. One with a root of unity in each row is monomial.

use num_integer::Integer;
use num_traits::{One, Signed};

use super::cursor::{Cursor, SQUARE};
use super::images::{self, Phases};
use super::json;
use crate::arith::{AbelianField, Cyclotomic};
use crate::base::Result;
use crate::io::document::Number;

/// A square matrix: the column and the value of each entry that is not 0, by rows.
pub(super) struct Matrix(pub Vec<Vec<(u32, Cyclotomic)>>);

impl Matrix {
    /// Reads a list of rows, each in square brackets.
    pub fn read(cursor: &mut Cursor, generator: usize) -> Result<Self> {
        let start = *cursor.skip();
        let (mut rows, mut lengths) = (Vec::new(), Vec::new());
        cursor.list(SQUARE, |cursor| {
            let (place, mut row, mut column) = (*cursor, Vec::new(), 0);
            cursor.list(SQUARE, |cursor| {
                row.extend(entry(cursor, generator)?.map(|value| (column, value)));
                column += 1;
                Ok(())
            })?;
            rows.push(row);
            lengths.push((place, column as usize));
            Ok(())
        })?;
        let size = rows.len();
        if let Some(index) = lengths.iter().position(|(_, length)| *length != size) {
            let (place, length) = lengths[index];
            return Err(place.error(format!(
                "generator {generator} is no square matrix: it has {size} rows, and row {} has \
                 {length} entries",
                index + 1
            )));
        }
        if size == 0 {
            return Err(start.error(format!("generator {generator} is a matrix with no rows")));
        }
        Ok(Self(rows))
    }

    /// Reads `size` rows of `size` entries, with only blanks between them.
    pub fn read_plain(cursor: &mut Cursor, size: usize, generator: usize) -> Result<Self> {
        let mut rows = Vec::new();
        for index in 0..size {
            let mut row = Vec::new();
            for column in 0..size {
                if cursor.skip().peek().is_none() {
                    let lack = format!("generator {generator} has {index} of its {size} rows");
                    return Err(cursor.truncated(&lack));
                }
                row.extend(entry(cursor, generator)?.map(|value| (column as u32, value)));
            }
            rows.push(row);
        }
        Ok(Self(rows))
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Whether its rows could as well be disjoint cycles: whole numbers from 0, all different.
    pub fn could_be_cycles(&self) -> bool {
        let mut seen = std::collections::HashSet::new();
        let is_new_point = |(_, value): &(u32, Cyclotomic)| {
            let point = value.to_rational();
            point.is_some_and(|p| p.is_integer() && p.is_positive() && seen.insert(p))
        };
        self.0.iter().flatten().all(is_new_point)
            && self.0.iter().map(Vec::len).sum::<usize>() + 1 >= self.size() * self.size()
    }

    /// The images from 0 and the phases, if each row holds one root of unity and nothing else.
    pub fn as_monomial(&self) -> Option<(Vec<u32>, Phases)> {
        let (mut images, mut turns, mut root) = (Vec::new(), Vec::new(), 2);
        for row in &self.0 {
            let [(column, value)] = &row[..] else {
                return None;
            };
            let (exponent, factor) = value.as_monomial()?;
            root = value.conductor().lcm(&root);
            if !factor.abs().is_one() || AbelianField::check_conductor(root).is_err() {
                return None;
            }
            images.push(*column);
            turns.push((exponent, value.conductor(), factor.is_negative()));
        }
        let phase = |(exponent, order, negative): (u64, u64, bool)| {
            ((exponent * (root / order) + u64::from(negative) * root / 2) % root) as u32
        };
        let exponents = turns.into_iter().map(phase).collect();
        let root = root as u32;
        Some((images, Phases { root, exponents }))
    }

    /// All entries, row by row, with the identity on the points from its size up to `degree`.
    pub fn entries(self, degree: usize) -> Vec<Cyclotomic> {
        let fixed = (self.size()..degree).map(|point| vec![(point as u32, 1.into())]);
        let mut entries = vec![Cyclotomic::from(0); degree * degree];
        for (index, row) in self.0.into_iter().chain(fixed).enumerate() {
            for (column, value) in row {
                entries[index * degree + column as usize] = value;
            }
        }
        entries
    }

    pub fn of_monomial(images: &[u32], phases: Option<&Phases>) -> Self {
        let phase = |point: usize| Some((phases?.root, *phases?.exponents.get(point)?));
        let value = |point: usize| match phase(point) {
            Some((root, phase)) => Cyclotomic::root_of_unity(root.into(), phase.into()),
            None => 1.into(),
        };
        let row = |(point, &image)| vec![(image, value(point))];
        Self(images.iter().enumerate().map(row).collect())
    }
}

/// Reads a whole number, a fraction or a number as in a result. It gives nothing for 0.
fn entry(cursor: &mut Cursor, generator: usize) -> Result<Option<Cyclotomic>> {
    let start = *cursor;
    let value = if matches!(cursor.peek(), Some(b'"' | b'{')) {
        json::value::<Number>(cursor)?.0
    } else {
        let sign = if cursor.eat("-") { -1 } else { 1 };
        let size = images::whole_number(cursor);
        match size.filter(|&size| size < u32::MAX && cursor.peek() != Some(b'/')) {
            Some(0) => return Ok(None),
            Some(size) => (sign * i64::from(size)).into(),
            None => {
                *cursor = start;
                long_rational(cursor).ok_or_else(|| {
                    start.unexpected(&format!("an exact number in generator {generator}"))
                })?
            }
        }
    };
    Ok((!value.is_zero()).then_some(value))
}

/// Passes an integer of any size or a fraction, which a result would put in quotes.
fn long_rational(cursor: &mut Cursor) -> Option<Cyclotomic> {
    let text = str::from_utf8(cursor.digits_and(b"-/.")).ok()?;
    let Number(value) = serde_json::from_value(text.into()).ok()?;
    cursor.advance(text.len());
    Some(value)
}

/// The number of rows in `line`, if it holds only rows as Sage prints them: in brackets, with no commas inside.
fn rows_in(line: &[u8]) -> usize {
    let is_row = |part: &[u8]| {
        let row = part.strip_prefix(b",").unwrap_or(part).trim_ascii_start();
        matches!(row, [b'[', inside @ .., b']'] if memchr::memchr2(b'[', b',', inside).is_none())
    };
    let line = line.trim_ascii();
    let line = line.strip_suffix(b",").unwrap_or(line);
    let parts = line.split_inclusive(|&byte| byte == b']');
    let are_rows = parts.clone().all(is_row);
    if are_rows { parts.count() } else { 0 }
}

/// Sage prints a list of matrices side by side. Read line by line, their rows would make other generators.
pub(super) fn refuse_side_by_side(mut cursor: Cursor) -> Result<()> {
    let text = cursor.rest();
    let Some(gap) = memchr::memmem::find(text, b"]  [") else {
        return Ok(());
    };
    let start = memchr::memrchr2(b'\r', b'\n', &text[..gap]).map_or(0, |end| end + 1);
    let lines = text[start..].split(|byte| b"\r\n".contains(byte));
    let mut counts = lines.filter(|line| !line.is_empty()).map(rows_in);
    match (counts.next(), counts.next()) {
        (Some(first @ 2..), Some(second)) if first == second => {
            cursor.advance(start);
            Err(cursor.error(
                "these are matrices side by side, as Sage prints them; write each as a list of rows, \
                 as print([list(map(list, m)) for m in matrices]) does",
            ))
        }
        _ => Ok(()),
    }
}
