//! What other programs print. Each dialect is recognized by a whole text, or by the words that it
//! adds to those of `expression`, and `--input-form` can name it.

mod bliss;
mod dreadnaut;
mod julia;
mod magma;
mod maple;
mod mathematica;
mod sympy;

pub(crate) use self::magma::printed_group;
pub(crate) use self::sympy::is_printed_by_sympy;
use super::contents::Contents;
use super::cursor::Cursor;
use super::expression::{Context, Parser, Value};
use super::input_form::InputForm;
use crate::base::Result;

/// A text is recognized by so many bytes at its two ends.
const ENDS: usize = 1 << 12;

type TextReader = for<'a> fn(Cursor<'a>, &mut Contents<'a>) -> Result<()>;
type Recognizer = fn(&[u8]) -> bool;

/// The dialects that have a grammar of their own.
const TEXTS: [(InputForm, Recognizer, TextReader); 3] = [
    (InputForm::Dreadnaut, dreadnaut::recognizes, dreadnaut::read),
    (InputForm::Bliss, bliss::recognizes, bliss::read),
    (
        InputForm::Mathematica,
        mathematica::recognizes,
        mathematica::read,
    ),
];

/// The reader of a whole `text`, if it has or is said to have such a dialect.
pub(super) fn text_reader(text: &[u8], form: Option<InputForm>) -> Option<TextReader> {
    let ends = [
        &text[..text.len().min(ENDS)],
        &text[text.len().saturating_sub(ENDS)..],
    ];
    let is_meant = |(own, recognizes, _): &(InputForm, Recognizer, _)| {
        form.map_or_else(|| ends.into_iter().any(recognizes), |form| form == *own)
    };
    TEXTS.into_iter().find(is_meant).map(|dialect| dialect.2)
}

/// The words that begin a value in some dialect.
pub(super) const WORDS: [&str; 12] = [
    "Permutation",
    "Perm",
    "permgroup",
    "PermGroup",
    "perm",
    "cperm",
    "permutation_group",
    "sub",
    "Sym",
    "SymmetricGroup",
    "Id",
    "Identity",
];

/// The value that the `word` just passed begins, if a dialect knows it.
pub(super) fn value<'a>(
    parser: &mut Parser<'a, '_>,
    word: &str,
    start: Cursor<'a>,
    context: Context,
) -> Result<Option<Value>> {
    match word {
        "Permutation" => sympy::permutation(parser, start),
        "Perm" => maple::permutation(parser, start),
        "permgroup" => maple::old_group(parser, context),
        "perm" | "cperm" | "PermGroup" | "permutation_group" => {
            julia::value(parser, word, start, context)
        }
        "sub" | "Sym" | "SymmetricGroup" | "Id" | "Identity" => {
            return magma::value(parser, word, start, context);
        }
        _ => return Ok(None),
    }
    .map(Some)
}

fn has(text: &[u8], mark: &str) -> bool {
    memchr::memmem::find(text, mark.as_bytes()).is_some()
}

/// Each line that is not blank, from its first byte.
fn lines(mut cursor: Cursor<'_>) -> impl Iterator<Item = Cursor<'_>> {
    std::iter::from_fn(move || {
        while cursor.rest_of_line().trim_ascii().is_empty() {
            cursor.peek()?;
            cursor.pass_line();
        }
        let line = cursor;
        cursor.pass_line();
        Some(line)
    })
}
