//! A matrix of relations, in what people write around it: a title, an assignment, a record or a constructor.

use super::cursor::Cursor;
use super::title::{TITLE_LINES, skipped_title, title};
use crate::base::{Control, Result};
use crate::centralizer::Scheme;

const CONSTRUCTORS: [&str; 6] = [
    "AssociationScheme(",
    "Matrix(",
    "matrix(",
    "array(",
    "np.array(",
    "numpy.array(",
];

/// The place after each `matrix :=` in the rest of the text.
fn fields(start: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> {
    let text = start.rest();
    memchr::memmem::find_iter(text, "matrix").filter_map(move |at| {
        let is_letter = |&byte: &u8| byte.is_ascii_alphanumeric() || byte == b'_';
        let is_word = !text[..at].last().is_some_and(is_letter);
        let mut cursor = start;
        cursor.advance(at + "matrix".len());
        (is_word && cursor.skip().eat(":=")).then_some(cursor)
    })
}

/// The list that is the whole value at `cursor`, or the one matrix of a record there.
fn value(mut cursor: Cursor<'_>) -> Option<&[u8]> {
    cursor.target();
    cursor.skip().eat("return");
    let is_record = cursor.skip().eat("rec(");
    if is_record {
        let mut found = fields(cursor);
        cursor = found.next().filter(|_| found.next().is_none())?;
    }
    cursor.skip();
    let is_wrapped = cursor.eat_any(&CONSTRUCTORS);
    let text = cursor.skip().rest();
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += if text[at] == b'[' { 1 } else { -1 };
        depth == 0
    };
    let length = 1 + memchr::memchr2_iter(b'[', b']', text).find(closes)?;
    cursor.advance(length);
    let is_closed = !is_wrapped || cursor.skip().eat(")");
    while cursor.skip().eat(";") {}
    let is_all = is_record || is_closed && cursor.peek().is_none();
    (text[0] == b'[' && is_all).then_some(&text[..length])
}

/// The scheme in the text that begins at `cursor`. `notes` gets what was skipped.
pub(super) fn read(start: Cursor, notes: &mut Vec<String>, control: &Control) -> Result<Scheme> {
    let text = start.text();
    let mut cursor = start;
    for _ in 0..TITLE_LINES {
        let start = *cursor.skip();
        let Some(line) = title(start).filter(|_| value(start).is_none()) else {
            break;
        };
        cursor.advance(line.len());
        if cursor.skip().peek().is_none() {
            cursor = start;
            break;
        }
        notes.push(skipped_title(&start));
    }
    let body = value(*cursor.skip()).unwrap_or(cursor.rest());
    let start = body.as_ptr().addr() - text.as_ptr().addr();
    if start == 0 && !body.contains(&b'\\') {
        return Scheme::from_text(cursor.name, body, control);
    }
    // The lines keep their numbers, and those that GAP has continued are joined.
    let skipped = text[..start].iter().filter(|byte| b"\r\n".contains(byte));
    let joined = String::from_utf8_lossy(body).replace("\\\r\n", "");
    let text = Vec::from_iter(skipped.copied().chain(joined.replace("\\\n", "").bytes()));
    Scheme::from_text(cursor.name, &text, control)
}
