//! Matrices and vectors over a finite field: in MeatAxe text, or in JSON with the key `field`.

use std::path::Path;

use serde::Deserialize;

use super::contents::{Contents, FiniteMatrix, Written};
use super::cursor::Cursor;
use crate::base::{Control, Error, Result};
use crate::io::decode::decode;
use crate::io::file::load;

/// Passes `mode field rows columns`, or `matrix field=2 rows=3 cols=3`, if it is next.
pub(super) fn header(cursor: &mut Cursor) -> Option<[u32; 4]> {
    let mut ahead = *cursor;
    let mut fields = [0; 4];
    if ahead.eat("matrix") {
        while let Some(key) = ahead.skip_in_line().word() {
            let keys = ["field", "rows", "cols"];
            let place = keys.iter().position(|known| *known == key)?;
            ahead.skip_in_line().eat("=").then_some(())?;
            fields[place + 1] = ahead.skip_in_line().number()?;
        }
        fields[0] = if fields[1] < 10 { 1 } else { 6 };
    } else {
        for field in &mut fields {
            *field = ahead.skip_in_line().number()?;
        }
    }
    let is_header = ahead.skip_in_line().at_end_of_line()
        && (1..=6).contains(&fields[0])
        && !fields.contains(&0);
    is_header.then(|| *cursor = ahead).map(|()| fields)
}

/// The `count` entries after a header of this `mode`.
fn entries(cursor: &mut Cursor, [mode, order, ..]: [u32; 4], count: usize) -> Result<Vec<u32>> {
    let mut entries = Vec::with_capacity(count.min(cursor.rest().len()));
    while entries.len() < count {
        let start = *cursor.skip();
        let is_negative = mode == 5 && cursor.eat("-");
        let entry = match cursor.peek() {
            Some(digit @ b'0'..=b'9') if mode == 1 => {
                Some(u32::from(digit - b'0')).inspect(|_| cursor.advance(1))
            }
            _ => cursor.number(),
        };
        let entry = entry
            .ok_or_else(|| start.unexpected(&format!("entry {} of {count}", entries.len() + 1)))?;
        // Mode 5 has whole numbers, which are to be reduced.
        let prime = (2..order).find(|p| order % p == 0).unwrap_or(order);
        entries.push(match (mode, is_negative) {
            (5, true) => (prime - entry % prime) % prime,
            (5, false) => entry % prime,
            _ => entry,
        });
    }
    Ok(entries)
}

/// Reads headers and their matrices up to the end of the text. Those of mode 2 are permutations.
pub(super) fn read<'a>(mut cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    while cursor.skip().peek().is_some() {
        let start = cursor;
        let fields = header(&mut cursor).ok_or_else(|| {
            start.unexpected("the header of a MeatAxe matrix over a finite field")
        })?;
        let [mode, order, rows, columns] = fields;
        if rows != columns || order > 1 << 16 {
            return Err(start.error(
                "this is a MeatAxe matrix, but not a square one over a field of order up to 65536",
            ));
        }
        let width = rows as usize;
        let first = *cursor.skip();
        let count = if mode == 2 { width } else { width * width };
        let mut entries = Some(entries(&mut cursor, fields, count)?);
        if let Some(images) = entries.take_if(|_| mode == 2) {
            contents.push(first, Written::Images(images.into()))?;
        }
        contents.finite.push(FiniteMatrix {
            place: start.place(),
            order,
            width,
            entries,
        });
    }
    Ok(())
}

/// `{"field": q, "matrices": [...]}`.
pub(super) fn read_json(cursor: Cursor, contents: &mut Contents) -> Result<()> {
    #[derive(Deserialize)]
    struct Object {
        field: u32,
        matrices: Vec<Vec<Vec<u32>>>,
    }
    let object: Object = super::json::value(&mut { cursor })?;
    for (number, rows) in (1..).zip(object.matrices) {
        if rows.iter().any(|row| row.len() != rows.len()) {
            return Err(cursor.error(format!("generator {number} is no square matrix")));
        }
        contents.finite.push(FiniteMatrix {
            place: cursor.place(),
            order: object.field,
            width: rows.len(),
            entries: Some(rows.concat()),
        });
    }
    Ok(())
}

/// The vector in the file `source`, or `source` itself if that is a list in brackets. It is a MeatAxe
/// matrix of one row, a run of digits, or numbers with anything between them.
pub(crate) fn read_vector(source: &Path, control: &Control) -> Result<Vec<u32>> {
    let name = source.display().to_string();
    if name.starts_with('[') {
        return vector_in("the vector", &decode(&name, name.as_bytes(), control)?);
    }
    if source.metadata().is_ok_and(|file| !file.is_file()) {
        return Err(Error::Input(format!("{name}: not a regular file")));
    }
    vector_in(&name, &decode(&name, &load(source)?, control)?)
}

fn vector_in(name: &str, text: &[u8]) -> Result<Vec<u32>> {
    let mut cursor = Cursor::new(name, text);
    let mut after = *cursor.skip();
    if let Some(fields @ [_, _, 1, count]) = header(&mut after)
        && after.skip().peek().is_some()
    {
        return entries(&mut after, fields, count as usize);
    }
    if Cursor::new(name, text).digits_and(b"\r\n") == text {
        let digits = text.iter().filter(|byte| byte.is_ascii_digit());
        return Ok(digits.map(|digit| u32::from(digit - b'0')).collect());
    }
    let mut vector = Vec::new();
    while let Some(byte) = cursor.skip().peek() {
        if !byte.is_ascii_digit() && !b"[](),;".contains(&byte) {
            return Err(cursor.unexpected("an entry of the vector"));
        }
        vector.extend({ cursor }.number());
        cursor.advance(cursor.digits_and(b"").len().max(1));
    }
    Ok(vector)
}
