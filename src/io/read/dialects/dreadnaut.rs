//! The output of nauty's dreadnaut, as cycles or as images. An indented line continues a generator.
//!
//! The degree is not printed, but the number of orbits is, and that tells how many points are fixed.

use std::collections::HashMap;

use super::{has, lines};
use crate::base::Result;
use crate::io::read::contents::{Contents, Written};
use crate::io::read::cursor::Cursor;
use crate::io::read::cycles::{self, Cycles, Seen};
use crate::io::read::images::Images;

/// A line that continues another has at least so many blanks.
const INDENT: usize = 3;

pub(super) fn recognizes(text: &[u8]) -> bool {
    has(text, "; grpsize=") || (has(text, "\nlevel ") && has(text, " fixed; index "))
}

pub(super) fn read<'a>(cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    let (mut seen, mut summary) = (Seen::default(), None);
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
            line.advance(
                line.rest_of_line()
                    .iter()
                    .position(|&byte| byte == b':')
                    .map_or(0, |at| at + 1),
            );
            line.skip_in_line();
        }
        let is_row = line.peek() == Some(b' ')
            && line
                .rest_of_line()
                .iter()
                .all(|b| b" 0123456789".contains(b));
        let is_continued = line.column() == 0 && text.starts_with(&[b' '; INDENT]);
        if summary.is_some() || is_continued || !(is_row || line.peek() == Some(b'(')) {
            continue;
        }
        let (start, generator) = (line, contents.next_generator());
        let continuation = lines(line)
            .skip(1)
            .take_while(|next| next.rest().starts_with(&[b' '; INDENT]));
        let read_to = continuation.last().unwrap_or(line).line();
        let written = if is_row {
            let mut images = Images::default();
            while line.skip().line() <= read_to && images.read_entry(&mut line)? {}
            Written::Images(images)
        } else {
            Written::Cycles(cycles::up_to_line(
                &mut line, &mut seen, generator, read_to,
            )?)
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
    let orbits = line
        .number()
        .ok_or_else(|| start.unexpected("the number of orbits"))? as usize;
    for _ in 0..2 {
        line.advance(
            line.rest_of_line()
                .iter()
                .position(|&byte| byte == b';')
                .map_or(0, |at| at + 1),
        );
    }
    contents.read_count(&mut line)?;
    let all: Option<Vec<&Cycles>> = contents
        .generators
        .iter()
        .map(|(_, written)| written.cycles())
        .collect();
    let Some(all) = all else { return Ok(()) };
    // Each join of two orbits leaves one fewer.
    let (mut parents, mut joins) = (HashMap::new(), 0);
    for pair in all
        .iter()
        .flat_map(|cycles| cycles.cycles())
        .flat_map(|cycle| cycle.windows(2))
    {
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
