//! The output of bliss: a line for each generator, and statistics. It does not state the degree.

use super::lines;
use crate::base::Result;
use crate::io::read::contents::{Contents, Written};
use crate::io::read::cursor::{Cursor, has};

const STATISTICS: [&str; 8] = [
    "Nodes:",
    "Leaf nodes:",
    "Bad nodes:",
    "Canrep updates:",
    "Max level:",
    "|Aut|:",
    "Total time:",
    "Canonical labeling:",
];

pub(super) fn recognizes(text: &[u8]) -> bool {
    text.starts_with(b"Generator: (") || has(text, "\nCanrep updates:")
}

pub(super) fn read<'a>(cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    for mut line in lines(cursor) {
        if line.skip_in_line().at_end_of_line() || line.eat_any(&STATISTICS) {
            continue;
        }
        if line.eat("Generators:") {
            contents.read_count(&mut line)?;
        } else if line.eat("Generator:") {
            let start = *line.skip_in_line();
            let reader = contents.cycle_reader();
            let cycles = reader.up_to_line(&mut line, start.line())?;
            contents.push(start, Written::Cycles(cycles))?;
        } else if !line.eat_any(&["$ ", "bliss "]) {
            return Err(line.unexpected("a line that bliss prints"));
        }
    }
    Ok(())
}
