//! Chooses the reader by what the text begins with, after any title.

use super::contents::Contents;
use super::cursor::{Cursor, begins_comment, excerpt, with_plain_blanks};
use super::dialects::{self, Form};
use super::expression::GROUP_WORDS;
use super::{finite, json, matrix, meataxe, relations, rows, statements};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::scheme::{self, Scheme};

/// The most lines that a title may have.
pub(super) const TITLE_LINES: usize = 8;

/// A line that begins with so many digits and separators is a row, and need not be looked through.
const WORDLESS_BYTES: usize = 64;

/// What the text says, in whichever form it is.
pub(super) fn read<'a>(
    name: &'a str,
    text: &'a [u8],
    form: Option<Form>,
    control: &Control,
) -> Result<Contents<'a>> {
    let mut contents = Contents {
        form,
        ..Contents::default()
    };
    if form == Some(Form::Relations) {
        contents.scheme = Some(relations::read(name, text, &mut contents.notes, control)?);
    } else if let Some(read) = dialects::text_reader(text, form) {
        read(Cursor::new(name, text), &mut contents)?;
    } else {
        read_common(name, text, &mut contents, control)?;
    }
    contents.counts_from_zero |= contents.form == Some(Form::Sympy);
    if let Some((place, count)) = contents.count
        && count != contents.generators.len()
    {
        let found = contents.generators.len();
        return Err(place.error(format!(
            "{count} generators are announced, but there are {found}; is the text truncated?"
        )));
    }
    Ok(contents)
}

pub(super) fn skipped_title(title: &Cursor) -> String {
    let text = excerpt(title.rest_of_line());
    format!("{}: skipped `{text}` as a title", title.place())
}

/// Takes in what a title says of the group.
fn read_facts<'a>(title: Cursor<'a>, line: &[u8], contents: &mut Contents<'a>) -> Result<bool> {
    let after = |mark: &str| {
        let (first, others) = mark.split_once(' ').unwrap_or((mark, ""));
        let starts = line.windows(first.len()).enumerate();
        let mut starts = starts.filter(|(_, word)| word.eq_ignore_ascii_case(first.as_bytes()));
        starts.find_map(|(at, _)| {
            let mut cursor = title;
            cursor.advance(at + first.len());
            let follows = others
                .split(' ')
                .all(|word| cursor.skip_in_line().eat(word));
            (follows && cursor.skip_in_line().at_digit()).then_some(cursor)
        })
    };
    let before = |mut cursor: Cursor, word: &str| {
        cursor.number().is_some() && cursor.skip_in_line().eat(word)
    };
    let points = ["acting on", "group on"]
        .into_iter()
        .filter_map(after)
        .find(|&cursor| before(cursor, "points"));
    let degree = ["group of degree", "set of cardinality"]
        .into_iter()
        .find_map(after)
        .or(points);
    let counts = ["with", "group on"]
        .into_iter()
        .filter_map(after)
        .filter(|&cursor| before(cursor, "generator"));
    let count = counts
        .chain(Some(title).filter(|&cursor| before(cursor, "-element")))
        .next();
    degree
        .map(|mut cursor| contents.read_degree(&mut cursor))
        .transpose()?;
    count
        .map(|mut cursor| contents.read_count(&mut cursor))
        .transpose()?;
    Ok(degree.or(count).is_some())
}

fn read_common<'a>(
    name: &'a str,
    text: &'a [u8],
    contents: &mut Contents<'a>,
    control: &Control,
) -> Result<()> {
    let mut cursor = Cursor::new(name, text);
    let mut titles = Vec::new();
    loop {
        if rows::empty_cells(cursor.skip()) || statements::degree(&mut cursor, contents)? {
            continue;
        }
        let Some(line) = title(cursor).filter(|_| titles.len() < TITLE_LINES) else {
            break;
        };
        if !read_facts(cursor, line, contents)? {
            titles.push(cursor);
        }
        cursor.advance(line.len());
    }
    contents.notes.extend(titles.iter().map(skipped_title));
    let has = |key: &str| memchr::memmem::find(text, format!("\"{key}\"").as_bytes()).is_some();
    let is_object = cursor.peek() == Some(b'{') && {
        let mut inside = cursor;
        inside.advance(1);
        matches!(inside.skip().peek(), Some(b'"' | b'}') | None)
    };
    match cursor.peek() {
        None if contents.count.is_some_and(|count| count.1 == 0) => {}
        None => {
            return Err(match titles.first() {
                Some(title) => title.error(format!(
                    "found no generators, only the text `{}`. Input is parsed, never evaluated",
                    excerpt(title.rest_of_line())
                )),
                None => Error::Input(format!("{name}, line 1: the input is empty: no generators")),
            });
        }
        _ if is_object && !has("generators") && scheme::KEYS.into_iter().any(has) => {
            contents.scheme = Some(Scheme::from_json(name, cursor.rest(), control)?);
        }
        _ if is_object && !has("generators") && has("matrices") => {
            finite::read_json(cursor, contents)?
        }
        _ if is_object || contents.form == Some(Form::Json) && cursor.peek() == Some(b'{') => {
            contents.makes_group = true;
            json::read(cursor, contents)?;
        }
        _ if meataxe::is_matrix(cursor) => finite::read(cursor, contents)?,
        _ if meataxe::begins(cursor) || contents.form == Some(Form::Meataxe) => {
            meataxe::read(cursor, contents)?
        }
        _ if rows::begins(cursor) => rows::read(cursor, contents)?,
        _ => statements::read(cursor, contents)?,
    }
    matrix::gather_rows(contents)
}

/// The line at `cursor`, up to any comment, if it is prose. A line that may hold a generator,
/// however badly written, is not: to skip it would silently give a smaller group.
pub(super) fn title(cursor: Cursor<'_>) -> Option<&[u8]> {
    let mut beginning = cursor.rest().iter().take(WORDLESS_BYTES);
    let has_words = beginning.any(|byte| !b"0123456789 \t,;".contains(byte));
    if !has_words
        || cursor.at_end_of_line()
        || b"([{<@\\/".contains(&cursor.peek()?)
        || cursor.rest().starts_with("⟨".as_bytes())
        || memchr::memmem::find(cursor.rest_of_line(), b"acting on a set of cardinality").is_some()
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
    let is_command = statements::PROMPTS
        .iter()
        .any(|prompt| line.starts_with(prompt.as_bytes()));
    let mut command = cursor;
    let defines = statements::PROMPTS.iter().any(|prompt| command.eat(prompt))
        && is_definition(*command.skip_in_line());
    let is_prose =
        !goes_on && !is_definition(cursor) && !defines && (is_command || !is_statement(cursor));
    (is_prose && !holds_points(&with_plain_blanks(line))).then_some(line)
}

/// Whether a value of some dialect follows, or is assigned. A bare `Sym(5)` may be a title.
fn is_definition(mut cursor: Cursor) -> bool {
    let is_assigned = statements::target(&mut cursor).is_some_and(|target| target.1 != ":");
    let Some(word) = cursor
        .skip_in_line()
        .word()
        .filter(|word| dialects::WORDS.contains(&word.as_str()))
    else {
        return false;
    };
    let opens = matches!(cursor.peek(), Some(b'(' | b'<' | b'"'));
    match word.as_str() {
        "Sym" => opens && (is_assigned || cursor.rest_of_line().contains(&b'!')),
        "SymmetricGroup" => false,
        _ => opens,
    }
}

fn is_statement(cursor: Cursor) -> bool {
    let mut ahead = cursor;
    if let Some((_, sign)) = statements::target(&mut ahead) {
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
        let inside = line[open + 1..]
            .iter()
            .take_while(|b| b.is_ascii_digit() || b" ,".contains(b));
        let (inside, after) = line[open + 1..].split_at(inside.count());
        let points = words(inside).count();
        let follows_name = open > 0 && line[open - 1].is_ascii_alphanumeric() && line[open] == b'(';
        let names_a_group = follows_name && after.starts_with(b")") && !after.starts_with(b")(");
        points > if names_a_group { 2 } else { 1 } || points == 1 && after.is_empty()
    });
    let is_number = |word: &[u8]| {
        word.iter()
            .all(|b| b.is_ascii_digit() || b"\".+-eE".contains(b))
    };
    let has_digit = |word: &[u8]| word.iter().any(u8::is_ascii_digit);
    let (mut numbers, mut others) = (0, 0);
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
