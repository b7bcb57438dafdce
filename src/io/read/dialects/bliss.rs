//! The output of bliss: a line for each generator, and statistics. It does not state the degree.

use super::{has, lines};
use crate::base::Result;
use crate::io::read::contents::{Contents, Written};
use crate::io::read::cursor::Cursor;
use crate::io::read::cycles::{self, Seen};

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
    let mut seen = Seen::default();
    for mut line in lines(cursor) {
        if line.skip_in_line().at_end_of_line() || STATISTICS.iter().any(|word| line.eat(word)) {
            continue;
        }
        if line.eat("Generators:") {
            contents.read_count(&mut line)?;
        } else if line.eat("Generator:") {
            let start = *line.skip_in_line();
            let cycles = cycles::in_one_line(&mut line, &mut seen, contents.next_generator())?;
            contents.push(start, Written::Cycles(cycles))?;
        } else if !(line.eat("$ ") || line.eat("bliss ")) {
            return Err(line.unexpected("a line that bliss prints"));
        }
    }
    Ok(())
}
