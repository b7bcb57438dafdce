//! A file of values and assignments, and which of its permutations generate the group.

use super::contents::Contents;
use super::cursor::{Cursor, excerpt};
use super::dialects;
use super::expression::{Context, Parser, Value};
use super::input_form::InputForm;
use crate::base::Result;

/// What a pasted session has before its commands.
pub(super) const PROMPTS: [&str; 5] = ["gap>", "sage:", ">>>", "julia>", "> "];

/// Statements that saved files hold, and that say nothing of the generators.
const IGNORED: [&str; 6] = ["print", "Print", "local", "SetName", "SetSize", "SetOrder"];

/// Reads statements up to the end of the text.
///
/// If one of them makes a group, that is the group. Otherwise every permutation is a generator.
pub(super) fn read<'a>(cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    let mut parser = Parser::new(cursor, contents, dialects::value);
    let mut groups: Vec<(Cursor, Vec<usize>)> = Vec::new();
    let mut prompt_line = None;
    let mut loose = Vec::new();
    while parser.cursor.skip().peek().is_some() {
        let start = parser.cursor;
        if PROMPTS.iter().any(|prompt| parser.cursor.eat(prompt)) {
            prompt_line = Some(start.line());
            continue;
        }
        if [";", ",", ":", "with(GroupTheory)", "with(group)"]
            .iter()
            .any(|token| parser.cursor.eat(token))
            || keyword(&mut parser.cursor, "return")
            || degree(&mut parser.cursor, parser.contents)?
            || ignored(&mut parser.cursor)?
        {
            continue;
        }
        let (target, earlier) = (parser.cursor.target(), parser.contents.generators.len());
        let needs_semicolon = target.as_ref().is_some_and(|(_, sign)| *sign == ":=");
        let bare_cycles = parser.cursor.skip().peek() == Some(b'(');
        if dialects::is_printed_by_sympy(parser.cursor) && parser.contents.form.is_none() {
            parser.contents.form = Some(InputForm::Sympy);
        }
        let printed = dialects::printed_group(&mut parser)?;
        let is_printed = printed.is_some();
        let value =
            printed.map_or_else(|| parser.value(Context::statement(!needs_semicolon)), Ok)?;
        if matches!(value, Value::Symmetric) && target.is_none() {
            return Err(start.error("a symmetric group is not a permutation. Input is parsed, never evaluated: write out the generators"));
        }
        parser.contents.lists += usize::from(matches!(value, Value::List(_)));
        let mut end = parser.cursor;
        if needs_semicolon && bare_cycles {
            // Only the semicolon shows that no cycle has been cut off.
            end.expect(";")?;
        } else if !(is_printed
            || end.skip_in_line().at_end_of_line()
            || [";", ",", ":"].iter().any(|token| end.eat(token)))
        {
            return Err(end.unexpected("`,`, `;` or the end of the line"));
        }
        // In a pasted session, a group that was typed at the last prompt is printed once more.
        let follows_typed = groups
            .last()
            .is_some_and(|(typed, _)| prompt_line == Some(typed.line()));
        match (&value, &target) {
            (Value::Group(_), None) if follows_typed && start.column() == 0 => {
                parser.contents.generators.truncate(earlier);
                prompt_line = None;
            }
            // A name that is typed to have its group printed.
            (Value::Group(generators), None)
                if groups.last().is_some_and(|last| last.1 == *generators) =>
            {
                groups.last_mut().expect("there is one").0 = start;
            }
            (Value::Group(generators), _) => groups.push((start, generators.clone())),
            (_, None) => loose.extend_from_slice(value.generators()),
            _ => {}
        }
        if let Some((name, _)) = target
            && parser.names.insert(name.clone(), value).is_some()
        {
            let name = excerpt(name.as_bytes());
            return Err(start.error(format!("`{name}` is assigned a second time")));
        }
    }
    contents.makes_group = !groups.is_empty();
    match groups.as_slice() {
        [] if contents.generators.is_empty()
            && contents.degree.is_some()
            && cursor.text().windows(3).any(|word| word == b"Sym") =>
        {
            Err(cursor
                .error("found no generators. Input is parsed, never evaluated: write them out"))
        }
        [] => Ok(()),
        [(start, generators)] => select(contents, start, generators, &loose),
        [(first, _), (second, _), ..] => Err(second.error(format!(
            "this is a second group, after that of line {}; give one",
            first.line()
        ))),
    }
}

/// Passes `word` if it is next.
fn keyword(cursor: &mut Cursor, word: &str) -> bool {
    let mut ahead = *cursor;
    let is_next = ahead.word().is_some_and(|next| next == word);
    if is_next {
        *cursor = ahead;
    }
    is_next
}

/// Reads `degree 5`, with or without a sign of assignment, if that is next.
pub(super) fn degree<'a>(cursor: &mut Cursor<'a>, contents: &mut Contents<'a>) -> Result<bool> {
    let mut ahead = *cursor;
    if !ahead
        .word()
        .is_some_and(|word| word.eq_ignore_ascii_case("degree"))
    {
        return Ok(false);
    }
    ahead.assignment();
    // More words after the number make it prose.
    let mut after = *ahead.skip_in_line();
    if after.number().is_none() || after.skip_in_line().word().is_some() {
        return Ok(false);
    }
    contents.read_degree(&mut ahead)?;
    ahead.skip_in_line().eat(";");
    *cursor = ahead;
    Ok(true)
}

/// Passes one of the [`IGNORED`] statements, if it is next.
fn ignored(cursor: &mut Cursor) -> Result<bool> {
    let mut ahead = *cursor;
    if !ahead
        .word()
        .is_some_and(|word| IGNORED.contains(&word.as_str()))
    {
        return Ok(false);
    }
    let mut quoted = false;
    let line = ahead
        .rest()
        .iter()
        .take_while(|byte| !b"\r\n".contains(byte));
    let before = line.take_while(|&&byte| {
        quoted ^= byte == b'"';
        quoted || byte != b';'
    });
    ahead.advance(before.count());
    if !ahead.eat(";") {
        return Err(ahead.unexpected("`;`"));
    }
    *cursor = ahead;
    Ok(true)
}

/// Keeps just the `generators` of the group at `start`. The `loose` permutations have no name.
fn select(
    contents: &mut Contents,
    start: &Cursor,
    generators: &[usize],
    loose: &[usize],
) -> Result<()> {
    let mut all: Vec<_> = contents.generators.drain(..).map(Some).collect();
    contents.generators = generators
        .iter()
        .filter_map(|&index| all[index].take())
        .collect();
    let outside = format!("outside the group of line {}", start.line());
    if let Some((place, _)) = loose.iter().find_map(|&index| all[index].as_ref()) {
        return Err(place.error(format!("this permutation stands {outside}")));
    }
    if let Some((place, _)) = all.iter().flatten().next() {
        let place = place.place();
        contents
            .notes
            .push(format!("{place}: ignored what is assigned {outside}"));
    }
    Ok(())
}
