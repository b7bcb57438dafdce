//! The output of nauty's dreadnaut, as cycles or as images. An indented line continues a generator.
//!
//! The degree is not printed, but the number of orbits is, and that tells how many points are fixed.

use std::collections::HashMap;

use super::{last_line, lines};
use crate::base::Result;
use crate::io::read::contents::{Contents, Written};
use crate::io::read::cursor::{Cursor, has};
use crate::io::read::cycles::Cycles;
use crate::io::read::images::Images;

/// A line that continues another has at least so many blanks.
const INDENT: usize = 3;

pub(super) fn recognizes(text: &[u8]) -> bool {
    has(text, "; grpsize=") || (has(text, "\nlevel ") && has(text, " fixed; index "))
}

pub(super) fn read<'a>(cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    let mut summary = None;
    for mut line in lines(cursor) {
        let text = line.rest_of_line();
        if has(text, "grpsize=") {
            if summary.replace(line).is_some() {
                return Err(line.error("this is a second group; give one"));
            }
            continue;
        }
        line.eat("> ");
        if line.eat("Gen") {
            // Traces numbers its generators.
            line.pass_mark(b':', usize::MAX);
            line.skip_in_line();
        }
        let is_row = line.at(" ") && line.digits_and(b" ") == line.rest_of_line();
        let is_continued = line.column() == 0 && text.starts_with(&[b' '; INDENT]);
        if summary.is_some() || is_continued || !(is_row || line.peek() == Some(b'(')) {
            continue;
        }
        let start = line;
        let read_to = last_line(line, INDENT);
        let written = if is_row {
            let mut images = Images::default();
            while line.skip().line() <= read_to && images.read_entry(&mut line)? {}
            Written::Images(images)
        } else {
            Written::Cycles(contents.cycle_reader().up_to_line(&mut line, read_to)?)
        };
        contents.push(start, written)?;
    }
    contents.counts_from_zero = true;
    summary.map_or(Ok(()), |line| read_summary(line, contents))
}

/// `2 orbits; grpsize=12; 3 gens; ...`
fn read_summary<'a>(mut line: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    line.eat("> ");
    let start = *line.skip_in_line();
    let orbits = line.number();
    let orbits = orbits.ok_or_else(|| start.unexpected("the number of orbits"))? as usize;
    line.pass_mark(b';', usize::MAX);
    line.pass_mark(b';', usize::MAX);
    contents.read_count(&mut line)?;
    let all: Option<Vec<&Cycles>> = contents.written().map(Written::cycles).collect();
    let Some(all) = all else { return Ok(()) };
    // Each join of two orbits leaves one fewer.
    let (mut parents, mut joins) = (HashMap::new(), 0);
    let cycles = all.iter().flat_map(|cycles| cycles.cycles());
    for pair in cycles.flat_map(|cycle| cycle.windows(2)) {
        let [a, b] = [pair[0], pair[1]].map(|point| root(&mut parents, Cycles::point(point)));
        if a != b {
            parents.insert(a.max(b), a.min(b));
            joins += 1;
        }
    }
    let degree = orbits + joins;
    // The labels start at 1 only if the user has asked for that.
    contents.counts_from_zero = all.iter().all(|cycles| cycles.largest < degree);
    contents.state_degree(start, degree)
}

fn root(parents: &mut HashMap<u32, u32>, mut point: u32) -> u32 {
    while let Some(&parent) = parents.get(&point) {
        let above = parents.get(&parent).copied().unwrap_or(parent);
        parents.insert(point, above);
        point = above;
    }
    point
}
