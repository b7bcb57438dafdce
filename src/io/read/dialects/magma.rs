//! Magma: `sub< Sym(5) | ... >`, `Sym(5)!(1,2)`, `Id($)`, and a group as it is printed.

use super::last_line;
use crate::base::Result;
use crate::io::read::contents::Written;
use crate::io::read::cursor::{Cursor, has};
use crate::io::read::cycles::Cycles;
use crate::io::read::expression::{Context, Parser, Value};

const HEADING: &str = "acting on a set of cardinality";

/// After the `word`. `None` where it is not used as in Magma.
pub(super) fn value<'a>(
    parser: &mut Parser<'a, '_>,
    word: &str,
    start: Cursor<'a>,
    context: Context,
) -> Result<Option<Value>> {
    match word {
        "sub" if parser.cursor.skip().eat("<") => {
            if !matches!(parser.value(context)?, Value::Symmetric) {
                let cause = "only a subgroup of `Sym(n)` is read: write out its generators";
                return Err(start.error(cause));
            }
            parser.cursor.expect("|")?;
            parser.group(context, ">").map(Some)
        }
        "Id" | "Identity" => {
            parser.cursor.expect("(")?;
            let _ = parser.cursor.skip().eat("$") || parser.cursor.word().is_some();
            parser.cursor.expect(")")?;
            let identity = Written::Cycles(Cycles::default());
            parser.permutation(start, identity).map(Some)
        }
        "Sym" | "SymmetricGroup"
            if parser.cursor.skip().eat("(") && parser.cursor.skip().at_digit() =>
        {
            parser.contents.read_degree(&mut parser.cursor)?;
            parser.cursor.expect(")")?;
            parser.coerced(Value::Symmetric, context).map(Some)
        }
        _ => Ok(None),
    }
}

/// The group whose heading is at the cursor, if one is. A generator's later lines are indented further.
pub(crate) fn printed_group(parser: &mut Parser) -> Result<Option<Value>> {
    let heading = parser.cursor.line_within(200);
    let Some(place) = memchr::memmem::find(heading, HEADING.as_bytes()) else {
        return Ok(None);
    };
    parser.cursor.advance(place + HEADING.len());
    parser.contents.read_degree(&mut parser.cursor)?;
    if parser.cursor.skip().eat_phrase("Order =") {
        // Its factorization may be wrapped.
        parser.cursor.pass_line();
        while matches!(parser.cursor.skip().peek(), Some(b'*' | b'=' | b'0'..=b'9'))
            && !has(parser.cursor.rest_of_line(), ",")
        {
            parser.cursor.pass_line();
        }
    }
    let mut generators = Vec::new();
    while parser.cursor.skip().peek() == Some(b'(') || parser.cursor.at("Id(") {
        let start = parser.cursor;
        if start.peek() != Some(b'(') {
            generators.extend(parser.value(Context::default())?.generators());
            continue;
        }
        let last = last_line(start, start.column() + 1);
        let reader = parser.contents.cycle_reader();
        let cycles = reader.up_to_line(&mut parser.cursor, last)?;
        generators.push(parser.contents.push(start, Written::Cycles(cycles))?);
    }
    if generators.is_empty() && !heading.starts_with(b"Permutation") {
        let cause = "Magma has printed no generators; ask it for `Generators(G)`";
        return Err(parser.cursor.error(cause));
    }
    Ok(Some(Value::Group(generators)))
}
