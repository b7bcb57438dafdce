//! SymPy, which counts from 0 whether or not it moves 0, and names the last point if it is fixed.

use crate::base::Result;
use crate::io::read::contents::Written;
use crate::io::read::cursor::Cursor;
use crate::io::read::cycles::Cycles;
use crate::io::read::digits::numbers_in;
use crate::io::read::expression::Parser;

/// Whether the text at `cursor` is a group or a permutation as SymPy prints it: with blanks between
/// the points, in `PermutationGroup([...])` or after a cycle of the last point alone.
pub(crate) fn is_printed_by_sympy(mut cursor: Cursor) -> bool {
    let in_group = cursor.eat_phrase("PermutationGroup ( [");
    let _ = in_group || cursor.eat("[");
    let first = cursor.skip().digits_and(b"() ");
    let after = &cursor.rest()[first.len()..];
    if !first.starts_with(b"(")
        || !first.trim_ascii_end().ends_with(b")")
        || after.first().is_some_and(|b| !b"],\r\n".contains(b))
    {
        return false;
    }
    let points = numbers_in(first);
    cursor.eat("(");
    let alone = cursor.number().filter(|_| cursor.eat(")("));
    // SymPy prints no other fixed point.
    let others_move =
        (first.split(|&byte| byte == b'(').skip(2)).all(|cycle| cycle.contains(&b' '));
    in_group || others_move && alone.is_some_and(|last| points.skip(1).all(|point| point < last))
}

/// `Permutation(3)(0, 2)`, `Permutation([1, 0])` or `Permutation([[0, 1]], size=4)`, after its word.
pub(super) fn permutation(parser: &mut Parser) -> Result<Written> {
    let mut inside = parser.cursor;
    inside.expect("(")?;
    if !inside.skip().at("[") {
        parser.contents.counts_from_zero = true;
        let reader = parser.contents.cycle_reader();
        return Ok(Written::Cycles(match parser.cursor.peek() {
            Some(b'(') => reader.adjacent(&mut parser.cursor, usize::MAX)?,
            _ => Cycles::default(),
        }));
    }
    parser.cursor = inside;
    let written = parser.images_or_cycles()?;
    if parser.cursor.skip().eat(",") {
        parser.cursor.expect("size")?;
        parser.cursor.expect("=")?;
        parser.contents.read_degree(&mut parser.cursor)?;
    }
    parser.contents.counts_from_zero |= written.cycles().is_some();
    parser.cursor.expect(")").map(|()| written)
}
