//! Tells a line of prose from one that may hold a generator.

use super::cursor::{Cursor, begins_comment, excerpt, has, with_plain_blanks};
use super::expression::GROUP_WORDS;
use super::statements::PROMPTS;
use super::{dialects, meataxe};

/// The most lines that a title may have.
pub(super) const TITLE_LINES: usize = 8;

/// A line that begins with so many digits and separators is a row, and need not be looked through.
const WORDLESS_BYTES: usize = 64;

pub(super) fn skipped_title(title: &Cursor) -> String {
    let text = excerpt(title.rest_of_line());
    format!("{}: skipped `{text}` as a title", title.place())
}

/// The line at `cursor`, up to any comment, if it is prose. A line that may hold a generator,
/// however badly written, is not: to skip it would silently give a smaller group.
pub(super) fn title(cursor: Cursor<'_>) -> Option<&[u8]> {
    let mut beginning = cursor.rest().iter().take(WORDLESS_BYTES);
    let has_words = beginning.any(|byte| !b"0123456789 \t,;".contains(byte));
    if !has_words
        || cursor.at_end_of_line()
        || b"([{<@\\/".contains(&cursor.peek()?)
        || cursor.at("⟨")
        || has(cursor.rest_of_line(), "acting on a set of cardinality")
        || meataxe::begins(cursor)
    {
        return None;
    }
    // A comment's words must not make prose of the row before it.
    let line = cursor.rest_of_line();
    let comment = (0..line.len()).find(|&at| begins_comment(&line[at..]));
    let line = &line[..comment.unwrap_or(line.len())];
    let count = |brackets: &[u8]| line.iter().filter(|byte| brackets.contains(byte)).count();
    let goes_on = line.ends_with(b"\\") || count(b"([") > count(b")]");
    let is_command = PROMPTS.iter().any(|p| line.starts_with(p.as_bytes()));
    let mut command = cursor;
    let defines = command.eat_any(&PROMPTS) && is_definition(*command.skip_in_line());
    let is_prose =
        !goes_on && !is_definition(cursor) && !defines && (is_command || !is_statement(cursor));
    (is_prose && !holds_points(&with_plain_blanks(line))).then_some(line)
}

/// Whether a value of some dialect follows, or is assigned. A bare `Sym(5)` may be a title.
fn is_definition(mut cursor: Cursor) -> bool {
    let is_assigned = cursor.target().is_some_and(|target| target.1 != ":");
    let word = cursor.skip_in_line().word().unwrap_or_default();
    let opens = matches!(cursor.peek(), Some(b'(' | b'<' | b'"'));
    match word.as_str() {
        "Sym" => opens && (is_assigned || cursor.rest_of_line().contains(&b'!')),
        "SymmetricGroup" => false,
        word => opens && dialects::has_word(word),
    }
}

fn is_statement(cursor: Cursor) -> bool {
    let mut ahead = cursor;
    if let Some((_, sign)) = ahead.target() {
        let opens = matches!(ahead.skip_in_line().peek(), Some(b'(' | b'['));
        if sign == ":=" || opens || sign == "=" && ahead.at_end_of_line() {
            return true;
        }
    }
    let opens = |word: &&str| {
        let mut after = ahead;
        after.eat_phrase(word) && matches!(after.skip().peek(), Some(b'(' | b'[' | b'<'))
    };
    let line = cursor.rest_of_line().trim_ascii_end();
    GROUP_WORDS.iter().chain(&["PermList", "return"]).any(opens) || line.ends_with(b");")
}

/// Whether `line` holds what looks like a cycle, a list or a row. `PSL(2,7)`, `3.M22` and
/// `(165 points)` do not.
fn holds_points(line: &[u8]) -> bool {
    let bracketed = memchr::memchr2_iter(b'(', b'[', line).any(|open| {
        let rest = &line[open + 1..];
        let length = rest.iter().take_while(|b| b"0123456789 ,".contains(b));
        let (inside, after) = rest.split_at(length.count());
        let points = words(inside).count();
        let follows_name = open > 0 && line[open - 1].is_ascii_alphanumeric() && line[open] == b'(';
        let names_a_group = follows_name && after.starts_with(b")") && !after.starts_with(b")(");
        points > if names_a_group { 2 } else { 1 } || points == 1 && after.is_empty()
    });
    let is_number = |word: &[u8]| word.iter().all(|b| b"0123456789\".+-eE".contains(b));
    let has_digit = |word: &[u8]| word.iter().any(u8::is_ascii_digit);
    let mut numbers = 0;
    let mut others = 0;
    for word in words(line) {
        if has_digit(word) && (is_number(word) || !word.iter().any(u8::is_ascii_alphabetic)) {
            numbers += 1;
        } else {
            others += 1;
        }
    }
    bracketed || numbers > others || numbers > 0 && numbers == others && line[0].is_ascii_digit()
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|byte| b" ,;".contains(byte))
        .filter(|word| !word.is_empty())
}
