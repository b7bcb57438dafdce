//! Rows of images, one generator a line, with spaces, tabs, commas or semicolons between them.

use super::contents::{Contents, Written};
use super::cursor::Cursor;
use super::cycles::{self, Seen};
use super::dialects::InputForm;
use super::images::{self, Images};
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
    let mut seen = Seen::default();
    while cursor.skip().peek().is_some() {
        empty_cells(&mut cursor);
        let (start, generator) = (cursor, contents.next_generator());
        if contents.form == Some(InputForm::Cycles) {
            let cycle = cycles::single(&mut cursor, ["", ""], &mut seen, generator)?;
            contents.push(start, Written::Cycles(cycle))?;
            continue;
        }
        let mut images = Images::default();
        while !cursor.skip_in_line().at_end_of_line() {
            let (mut cell, count) = (cursor, images.points.len());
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
