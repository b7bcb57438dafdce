//! Rows of images, one generator a line, with spaces, tabs, commas or semicolons between them.

use super::contents::{Contents, Written};
use super::cursor::Cursor;
use super::images::{self, Images};
use super::input_form::InputForm;
use super::matrix::Matrix;
use crate::arith::Cyclotomic;
use crate::base::Result;

/// Whether a row stands at `cursor`. A spreadsheet may quote its cells.
pub(super) fn begins(mut cursor: Cursor) -> bool {
    cursor.eat("\"");
    cursor.eat("-");
    cursor.at_digit()
}

/// Passes the separators of cells that are empty, and says whether there were any.
pub(super) fn empty_cells(cursor: &mut Cursor) -> bool {
    let mut any = false;
    while separator(cursor) || cursor.eat("\"\"") {
        any = true;
    }
    any
}

#[inline]
fn separator(cursor: &mut Cursor) -> bool {
    cursor.skip_in_line().eat(",") || cursor.eat(";")
}

/// Reads rows up to the end of the text.
pub(super) fn read<'a>(mut cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    while cursor.skip().peek().is_some() {
        empty_cells(&mut cursor);
        let start = cursor;
        let generator = contents.next_generator();
        if contents.form == Some(InputForm::Cycles) {
            let cycle = contents.cycle_reader().single(&mut cursor, ["", ""])?;
            contents.push(start, Written::Cycles(cycle))?;
            continue;
        }
        let mut images = Images::default();
        while !cursor.skip_in_line().at_end_of_line() {
            let mut cell = cursor;
            let count = images.points.len();
            let quoted = cell.eat("\"");
            if !images.read_entry(&mut cell)? || quoted && !cell.eat("\"") {
                cell = cursor;
                if !(empty_cells(&mut cell) && cell.at_end_of_line()) {
                    return Err(images::no_entry(&cursor, generator, count));
                }
            }
            cursor = cell;
            separator(&mut cursor);
        }
        if !images.points.is_empty() {
            contents.push(start, Written::Images(images))?;
        }
    }
    Ok(())
}

/// Makes matrices of what was read as lists of images, if each list has one entry 1 or -1 and is
/// otherwise 0. Of two entries, `1 0` is a list of images.
pub(super) fn gather_rows(contents: &mut Contents) -> Result<()> {
    let unit = |written: &Written| {
        let (Written::Images(row) | Written::PermList(row)) = written else {
            return None;
        };
        let column = row.points.iter().position(|&entry| entry != 0)?;
        let is_unit = row.points[column] == 1 && row.points[column + 1..].iter().all(|&e| e == 0);
        let is_row = is_unit && row.is_signed == row.phases.is_some();
        is_row.then_some((row.points.len(), column as u32, row.is_signed))
    };
    let rows: Option<Vec<_>> = contents.written().map(unit).collect();
    let Some(rows @ [(size, ..), ..]) = rows.as_deref() else {
        return Ok(());
    };
    if *size == 1 || *size == 2 && rows.iter().all(|(_, _, negative)| !negative) {
        return Ok(());
    }
    let starts = std::mem::take(&mut contents.generators);
    for (rows, (start, _)) in rows.chunks(*size).zip(starts.iter().step_by(*size)) {
        if rows.len() != *size || rows.iter().any(|(length, ..)| length != size) {
            return Err(start.error(format!(
                "these are rows of 0/1 matrices, but generator {} has not {size} rows of {size}",
                contents.next_generator()
            )));
        }
        let row = |&(_, column, negative): &(usize, u32, bool)| {
            vec![(column, Cyclotomic::from(if negative { -1 } else { 1 }))]
        };
        let matrix = Matrix(rows.iter().map(row).collect());
        contents.push(*start, Written::Matrix(matrix))?;
    }
    Ok(())
}
