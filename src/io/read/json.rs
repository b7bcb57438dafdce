//! JSON at a cursor, so that an error can name its line.

use serde::de::DeserializeOwned;

use super::cursor::Cursor;
use crate::base::Result;

/// Passes an object. `member` is given each key with its place, and passes the value.
pub(super) fn members<'a>(
    cursor: &mut Cursor<'a>,
    mut member: impl FnMut(&str, Cursor<'a>, &mut Cursor<'a>) -> Result<()>,
) -> Result<()> {
    cursor.expect("{")?;
    while !cursor.skip().eat("}") {
        let place = *cursor;
        if cursor.peek() != Some(b'"') {
            return Err(cursor.unexpected("a key in double quotes, or `}`"));
        }
        let key: String = value(cursor)?;
        cursor.expect(":")?;
        member(&key, place, cursor.skip())?;
        if !cursor.skip().eat(",") && cursor.peek() != Some(b'}') {
            return Err(cursor.unexpected("`,` or `}`"));
        }
    }
    Ok(())
}

/// Reads any JSON value, within the limit on nesting.
pub(super) fn value<T: DeserializeOwned>(cursor: &mut Cursor) -> Result<T> {
    let text = &cursor.rest()[..extent(cursor)?];
    let value = serde_json::from_str(&String::from_utf8_lossy(text)).map_err(|error| {
        let mut place = *cursor;
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let earlier = lines.take(error.line().saturating_sub(1));
        place.advance(earlier.map(<[u8]>::len).sum());
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or(&message);
        place.error(format!("bad JSON: {cause}"))
    })?;
    cursor.advance(text.len());
    Ok(value)
}

/// The length of the value at `cursor`: up to the first separator outside strings and brackets.
fn extent(cursor: &Cursor) -> Result<usize> {
    let mut depth = 0;
    let mut quoted = false;
    let mut escaped = false;
    for (index, &byte) in cursor.rest().iter().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = quoted,
            b'"' if quoted && depth == 0 => return Ok(index + 1),
            b'"' => quoted = !quoted,
            _ if quoted => {}
            b'[' | b'{' => {
                depth += 1;
                cursor.check_depth(depth)?;
            }
            b']' | b'}' | b',' if depth == 0 => return Ok(index),
            b']' | b'}' if depth == 1 => return Ok(index + 1),
            b']' | b'}' => depth -= 1,
            _ => {}
        }
    }
    Err(cursor.truncated("expected the rest of the JSON object"))
}
