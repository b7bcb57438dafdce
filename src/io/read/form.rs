//! Chooses the reader by what the text begins with, after any title.

use serde::de::IgnoredAny;

use super::contents::{Contents, Written};
use super::cursor::{Cursor, excerpt, has};
use super::expression::{Context, Parser};
use super::input_form::InputForm;
use super::title::{TITLE_LINES, skipped_title, title};
use super::{dialects, finite, json, meataxe, relations, rows, scheme, statements};
use crate::base::{Control, Result};
use crate::centralizer::Scheme;

/// What the text says, in whichever form it is.
pub(super) fn read<'a>(
    start: Cursor<'a>,
    form: Option<InputForm>,
    control: &Control,
) -> Result<Contents<'a>> {
    let mut contents = Contents {
        form,
        ..Contents::default()
    };
    if form == Some(InputForm::Relations) {
        contents.scheme = Some(relations::read(start, &mut contents.notes, control)?);
    } else if let Some(read) = dialects::text_reader(start.text(), form) {
        read(start, &mut contents)?;
    } else {
        read_common(start, &mut contents, control)?;
    }
    contents.counts_from_zero |= contents.form == Some(InputForm::Sympy);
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

/// Takes in what a title says of the group.
fn read_facts<'a>(title: Cursor<'a>, line: &[u8], contents: &mut Contents<'a>) -> Result<bool> {
    let after = |mark: &str| {
        let (first, others) = mark.split_once(' ').unwrap_or((mark, ""));
        let starts = line.windows(first.len()).enumerate();
        let mut starts = starts.filter(|(_, word)| word.eq_ignore_ascii_case(first.as_bytes()));
        starts.find_map(|(at, _)| {
            let mut cursor = title;
            cursor.advance(at + first.len());
            let mut others = others.split(' ');
            let follows = others.all(|word| cursor.skip_in_line().eat(word));
            (follows && cursor.skip_in_line().at_digit()).then_some(cursor)
        })
    };
    let precedes = |mut cursor: Cursor, word: &str| {
        cursor.number().is_some() && cursor.skip_in_line().eat(word)
    };
    let between = |marks: [&str; 2], word: &str| {
        let mut numbers = marks.into_iter().filter_map(after);
        numbers.find(|&cursor| precedes(cursor, word))
    };
    let degree = after("group of degree")
        .or_else(|| after("set of cardinality"))
        .or_else(|| between(["acting on", "group on"], "points"));
    let count = between(["with", "group on"], "generator")
        .or_else(|| precedes(title, "-element").then_some(title));
    if let Some(mut cursor) = degree {
        contents.read_degree(&mut cursor)?;
    }
    if let Some(mut cursor) = count {
        contents.read_count(&mut cursor)?;
    }
    Ok(degree.or(count).is_some())
}

fn read_common<'a>(text: Cursor<'a>, contents: &mut Contents<'a>, control: &Control) -> Result<()> {
    let mut cursor = text;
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
    let has = |key: &str| has(text.rest(), &format!("\"{key}\""));
    let mut inside = cursor;
    let is_object = inside.eat("{") && matches!(inside.skip().peek(), Some(b'"' | b'}') | None);
    let is_other_object = is_object && !has("generators");
    match cursor.peek() {
        None if contents.count.is_some_and(|count| count.1 == 0) => {}
        None => {
            let Some(title) = titles.first() else {
                return Err(text.error("the input is empty: no generators"));
            };
            return Err(title.error(format!(
                "found no generators, only the text `{}`. Input is parsed, never evaluated",
                excerpt(title.rest_of_line())
            )));
        }
        _ if is_other_object && scheme::KEYS.into_iter().any(has) => {
            contents.scheme = Some(Scheme::from_json(text.name, cursor.rest(), control)?);
        }
        _ if is_other_object && has("matrices") => finite::read_json(cursor, contents)?,
        _ if is_object || contents.form == Some(InputForm::Json) && cursor.peek() == Some(b'{') => {
            contents.makes_group = true;
            read_object(cursor, contents)?;
        }
        _ if meataxe::is_matrix(cursor) => finite::read(cursor, contents)?,
        _ if meataxe::begins(cursor) || contents.form == Some(InputForm::Meataxe) => {
            meataxe::read(cursor, contents)?
        }
        _ if rows::begins(cursor) => rows::read(cursor, contents)?,
        _ => statements::read(cursor, contents)?,
    }
    rows::gather_rows(contents)
}

/// Reads a group as a JSON object, which must be all that is left of the text. The keys are `generators`,
/// `degree` and `name`; others are ignored.
fn read_object<'a>(mut cursor: Cursor<'a>, contents: &mut Contents<'a>) -> Result<()> {
    let start = cursor;
    let mut has_generators = false;
    let mut is_generator = false;
    json::members(&mut cursor, |key, place, cursor| {
        is_generator |= matches!(key, "images" | "matrix");
        match key {
            "generators" if has_generators => {
                return Err(place.error("the key \"generators\" is given twice"));
            }
            "generators" if cursor.peek() != Some(b'[') => {
                return Err(cursor.unexpected("a list of generators"));
            }
            "generators" => {
                let mut parser = Parser::new(*cursor, contents, dialects::value);
                parser.value(Context::default())?;
                (*cursor, has_generators) = (parser.cursor, true);
            }
            "degree" => drop(contents.read_degree(cursor)?),
            "name" if cursor.peek() == Some(b'"') => contents.name = Some(json::value(cursor)?),
            _ => drop(json::value::<IgnoredAny>(cursor)?),
        }
        Ok(())
    })?;
    if cursor.skip().peek().is_some() {
        return Err(cursor.unexpected("nothing after the JSON object"));
    }
    if has_generators {
        Ok(())
    } else if is_generator {
        let generator = Written::from_json(&mut { start }, 1)?;
        contents.push(start, generator).map(drop)
    } else {
        Err(start.error("the JSON object has no key \"generators\""))
    }
}
