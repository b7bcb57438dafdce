//! A file of values and assignments, and which of its permutations generate the group.

use super::contents::Contents;
use super::cursor::{Cursor, excerpt, has};
use super::dialects;
use super::expression::{Context, Parser, Value, unevaluated};
use super::input_form::InputForm;
use crate::base::Result;

/// What a pasted session has before its commands.
pub(super) const PROMPTS: [&str; 5] = ["gap>", "sage:", ">>>", "julia>", "> "];

const SEPARATORS: [&str; 3] = [";", ",", ":"];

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
        if parser.cursor.eat_any(&PROMPTS) {
            prompt_line = Some(start.line());
            continue;
        }
        if parser.cursor.eat_any(&SEPARATORS)
            || parser.cursor.eat_any(&["with(GroupTheory)", "with(group)"])
            || degree(&mut parser.cursor, parser.contents)?
            || ignored(&mut parser.cursor)?
        {
            continue;
        }
        let target = parser.cursor.target();
        let earlier = parser.contents.generators.len();
        let needs_semicolon = target.as_ref().is_some_and(|(_, sign)| *sign == ":=");
        let bare_cycles = parser.cursor.skip().peek() == Some(b'(');
        if dialects::is_printed_by_sympy(parser.cursor) && parser.contents.form.is_none() {
            parser.contents.form = Some(InputForm::Sympy);
        }
        let printed = dialects::printed_group(&mut parser)?;
        let is_printed = printed.is_some();
        let context = Context::default().with_line_bound(!needs_semicolon);
        let value = printed.map_or_else(|| parser.value(context), Ok)?;
        if matches!(value, Value::Symmetric) && target.is_none() {
            return Err(unevaluated(&start, "a symmetric group"));
        }
        parser.contents.lists += usize::from(matches!(value, Value::List(_)));
        let mut end = parser.cursor;
        if needs_semicolon && bare_cycles {
            // Only the semicolon shows that no cycle has been cut off.
            end.expect(";")?;
        } else if !(is_printed || end.skip_in_line().at_end_of_line() || end.eat_any(&SEPARATORS)) {
            return Err(end.unexpected("`,`, `;` or the end of the line"));
        }
        // In a pasted session, a group that was typed at the last prompt is printed once more.
        let follows_typed = matches!(&groups[..], [.., last] if prompt_line == Some(last.0.line()));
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
            && has(cursor.text(), "Sym") =>
        {
            let cause = "found no generators. Input is parsed, never evaluated: write them out";
            Err(cursor.error(cause))
        }
        [] => Ok(()),
        [(start, generators)] => select(contents, start.line(), generators, &loose),
        [(first, _), (second, _), ..] => {
            let cause = "this is a second group, after that of line";
            Err(second.error(format!("{cause} {}; give one", first.line())))
        }
    }
}

/// Reads `degree 5`, with or without a sign of assignment, if that is next.
pub(super) fn degree<'a>(cursor: &mut Cursor<'a>, contents: &mut Contents<'a>) -> Result<bool> {
    let mut ahead = *cursor;
    let word = ahead.word().unwrap_or_default();
    if !word.eq_ignore_ascii_case("degree") {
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

/// Passes `return` or one of the [`IGNORED`] statements, if it is next.
fn ignored(cursor: &mut Cursor) -> Result<bool> {
    let mut ahead = *cursor;
    let word = ahead.word().unwrap_or_default();
    if word == "return" {
        *cursor = ahead;
        return Ok(true);
    }
    if !IGNORED.contains(&word.as_str()) {
        return Ok(false);
    }
    let mut quoted = false;
    let before = ahead.rest().iter().take_while(|&&byte| {
        quoted ^= byte == b'"';
        !b"\r\n".contains(&byte) && (quoted || byte != b';')
    });
    ahead.advance(before.count());
    if !ahead.eat(";") {
        return Err(ahead.unexpected("`;`"));
    }
    *cursor = ahead;
    Ok(true)
}

/// Keeps just the generators of the `group` in this `line`. The `loose` permutations have no name.
fn select(contents: &mut Contents, line: usize, group: &[usize], loose: &[usize]) -> Result<()> {
    let mut all: Vec<_> = contents.generators.drain(..).map(Some).collect();
    contents.generators = Vec::from_iter(group.iter().filter_map(|&index| all[index].take()));
    let outside = format!("outside the group of line {line}");
    if let Some((place, _)) = loose.iter().find_map(|&index| all[index].as_ref()) {
        return Err(place.error(format!("this permutation stands {outside}")));
    }
    if let Some((place, _)) = all.iter().flatten().next() {
        let note = format!("{}: ignored what is assigned {outside}", place.place());
        contents.notes.push(note);
    }
    Ok(())
}
