//! Oscar and PermutationGroups.jl: `perm"(1,2)"`, `perm([2, 1])`, `cperm([1, 2], [3, 4])`,
//! `PermGroup([...])` and `permutation_group(4, [...])`. What they print above a group is in `title`.

use crate::base::Result;
use crate::io::read::contents::Written;
use crate::io::read::cursor::Cursor;
use crate::io::read::cycles;
use crate::io::read::expression::{Context, Parser, Value};

/// After the `word`.
pub(super) fn value<'a>(
    parser: &mut Parser<'a, '_>,
    word: &str,
    start: Cursor<'a>,
    context: Context,
) -> Result<Value> {
    let (generator, is_macro) = (parser.contents.next_generator(), start.peek() == Some(b'@'));
    if word == "perm" && (is_macro || parser.cursor.peek() == Some(b'"')) {
        return parser.value(Context::statement(true).below(context));
    }
    let before = *parser.cursor.skip();
    parser.cursor.expect("(")?;
    let written = match word {
        "PermGroup" => return parser.group(context, ")"),
        "permutation_group" => {
            parser.contents.read_degree(&mut parser.cursor)?;
            parser.cursor.expect(",")?;
            return parser.group(context, ")");
        }
        "cperm" if !parser.cursor.skip().rest().starts_with(b"[[") => {
            parser.cursor = before;
            let cycles = cycles::listed(
                &mut parser.cursor,
                [["(", ")"], ["[", "]"]],
                &mut parser.seen,
                generator,
            )?;
            return parser.permutation(start, Written::Cycles(cycles));
        }
        _ => parser.images_or_cycles()?,
    };
    parser.cursor.expect(")")?;
    parser.permutation(start, written)
}
