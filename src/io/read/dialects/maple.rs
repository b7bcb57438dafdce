//! Maple: `Perm([[1, 2], [3, 4]])` or `Perm([2, 1])`, and the older `permgroup(4, {[[1, 2]]})`.

use crate::base::Result;
use crate::io::read::cursor::Cursor;
use crate::io::read::expression::{Context, Parser, Value};

/// After the word `Perm`, which PermutationGroups.jl has too.
pub(super) fn permutation<'a>(parser: &mut Parser<'a, '_>, start: Cursor<'a>) -> Result<Value> {
    parser.cursor.expect("(")?;
    let written = parser.images_or_cycles()?;
    parser.cursor.expect(")")?;
    parser.permutation(start, written)
}

/// After the word `permgroup`.
pub(super) fn old_group(parser: &mut Parser, context: Context) -> Result<Value> {
    parser.cursor.expect("(")?;
    parser.contents.read_degree(&mut parser.cursor)?;
    parser.cursor.expect(",")?;
    parser.group(context.with_cycle_lists(), ")")
}
