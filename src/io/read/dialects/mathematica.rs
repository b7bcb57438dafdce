//! Mathematica: `PermutationGroup[{Cycles[{{1, 2}}], ...}]`, lists of those or of images, and a pasted
//! session, of which the outputs count.

use super::lines;
use crate::base::Result;
use crate::io::read::contents::{Contents, Written};
use crate::io::read::cursor::{CURLY, Cursor, has};
use crate::io::read::images;

/// No label is longer.
const LABEL_BYTES: usize = 200;

pub(super) fn recognizes(text: &[u8]) -> bool {
    let is_list = matches!(text.trim_ascii_start(), [b'{', b'{' | b'0'..=b'9', ..]);
    let is_json = text.trim_ascii_start().starts_with(b"{\"");
    is_list || (!is_json && (has(text, "Cycles[{") || has(text, "PermutationGroup[")))
}

/// Passes blanks and `(* comments *)`.
fn skip<'c, 'a>(cursor: &'c mut Cursor<'a>) -> &'c mut Cursor<'a> {
    while cursor.skip().at("(*")
        && let Some(end) = memchr::memmem::find(cursor.rest(), b"*)")
    {
        cursor.advance(end + 2);
    }
    cursor
}

pub(super) fn read<'a>(mut cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    // In a session only the last output is the answer.
    let outputs = lines(cursor).filter(|line| line.at("Out["));
    cursor = outputs.last().unwrap_or(cursor);
    while skip(&mut cursor).peek().is_some() {
        if cursor.at("In[")
            && !contents.generators.is_empty()
            && let line = cursor.line_within(LABEL_BYTES)
            && line.len() < LABEL_BYTES
            && line.trim_ascii().ends_with(b"=")
        {
            cursor.pass_line();
            continue;
        }
        // A label is `In[1]:=` or `Out[1]//InputForm=`.
        if cursor.at("In[") || cursor.at("Out[") {
            cursor.pass_mark(b'=', LABEL_BYTES);
        }
        skip(&mut cursor).target();
        if skip(&mut cursor).at("PermutationGroup") && !contents.generators.is_empty() {
            return Err(cursor.error("this group follows other permutations; give one group"));
        }
        value(&mut cursor, contents, 0)?;
        while skip(&mut cursor).eat(";") || cursor.eat(",") {}
    }
    Ok(())
}

fn value<'a>(cursor: &mut Cursor<'a>, contents: &mut Contents<'a>, depth: usize) -> Result<()> {
    let (start, generator) = (*skip(cursor), contents.next_generator());
    start.check_depth(depth)?;
    if cursor.eat("PermutationGroup") {
        cursor.expect("[")?;
        value(cursor, contents, depth + 1)?;
        return cursor.expect("]");
    }
    if cursor.eat("Cycles") {
        cursor.expect("[")?;
        let cycles = contents.cycle_reader().listed(cursor, [CURLY; 2])?;
        contents.push(start, Written::Cycles(cycles))?;
        return cursor.expect("]");
    }
    if !cursor.eat("{") {
        return Err(cursor.unexpected(
            "`Cycles`, `PermutationGroup` or a list. Input is parsed, never evaluated",
        ));
    }
    if cursor.skip().at_digit() {
        let start = *cursor;
        let list = images::bracketed(cursor, "}", generator)?;
        return contents.push(start, Written::PermList(list)).map(drop);
    }
    *cursor = start;
    cursor.list(CURLY, |cursor| value(cursor, contents, depth + 1))
}
