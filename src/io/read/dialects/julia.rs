//! Oscar and PermutationGroups.jl: `perm"(1,2)"`, `perm([2, 1])`, `cperm([1, 2], [3, 4])`,
//! `PermGroup([...])` and `permutation_group(4, [...])`. What they print above a group is in `title`.
//!
//! Maple has `Perm([[1, 2], [3, 4]])` and `Perm([2, 1])` too, and the older `permgroup(4, {[[1, 2]]})`.

use crate::base::Result;
use crate::io::read::contents::Written;
use crate::io::read::cursor::{ROUND, SQUARE};
use crate::io::read::expression::{Context, Parser, Value};

/// After the `word`.
pub(super) fn group(parser: &mut Parser, word: &str, context: Context) -> Result<Value> {
    parser.cursor.expect("(")?;
    match word {
        "PermGroup" => parser.group(context, ")"),
        "permgroup" => parser.sized_group(context.with_cycle_lists(), ",", ")"),
        _ => parser.sized_group(context, ",", ")"),
    }
}

/// The arguments after the `word`.
pub(super) fn permutation(parser: &mut Parser, word: &str) -> Result<Written> {
    let mut inside = parser.cursor;
    inside.expect("(")?;
    if word == "cperm" && !inside.skip().at("[[") {
        return parser.cycles([ROUND, SQUARE]);
    }
    parser.cursor = inside;
    let written = parser.images_or_cycles()?;
    parser.cursor.expect(")").map(|()| written)
}
