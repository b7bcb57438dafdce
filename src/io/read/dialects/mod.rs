//! What other programs print. Each dialect is recognized by a whole text, or by the words that it
//! adds to those of `expression`, and `--input-form` can name it.

mod bliss;
mod dreadnaut;
mod julia;
mod magma;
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

/// The reader of a whole `text`, if it has or is said to have a dialect with a grammar of its own.
pub(super) fn text_reader(text: &[u8], form: Option<InputForm>) -> Option<TextReader> {
    let length = text.len().min(ENDS);
    let ends = [&text[..length], &text[text.len() - length..]];
    let is_meant = |own, recognizes: fn(&[u8]) -> bool| {
        form.map_or_else(|| ends.into_iter().any(recognizes), |form| form == own)
    };
    if is_meant(InputForm::Dreadnaut, dreadnaut::recognizes) {
        Some(dreadnaut::read)
    } else if is_meant(InputForm::Bliss, bliss::recognizes) {
        Some(bliss::read)
    } else if is_meant(InputForm::Mathematica, mathematica::recognizes) {
        Some(mathematica::read)
    } else {
        None
    }
}

const PERMUTATION_WORDS: [&str; 3] = ["perm", "Perm", "cperm"];
const GROUP_WORDS: [&str; 3] = ["PermGroup", "permgroup", "permutation_group"];
const MAGMA_WORDS: [&str; 5] = ["sub", "Sym", "SymmetricGroup", "Id", "Identity"];

/// Whether `word` begins a value in some dialect.
pub(super) fn has_word(word: &str) -> bool {
    let lists: [&[&str]; 3] = [&PERMUTATION_WORDS, &GROUP_WORDS, &MAGMA_WORDS];
    word == "Permutation" || lists.iter().any(|words| words.contains(&word))
}

/// The value that the `word` just passed begins, if a dialect knows it.
pub(super) fn value<'a>(
    parser: &mut Parser<'a, '_>,
    word: &str,
    start: Cursor<'a>,
    context: Context,
) -> Result<Option<Value>> {
    let written = match word {
        "perm" if start.at("@") || parser.cursor.at("\"") => {
            return parser.value(context.statement()).map(Some);
        }
        "Permutation" => sympy::permutation(parser)?,
        _ if PERMUTATION_WORDS.contains(&word) => julia::permutation(parser, word)?,
        _ if GROUP_WORDS.contains(&word) => return julia::group(parser, word, context).map(Some),
        _ => return magma::value(parser, word, start, context),
    };
    parser.permutation(start, written).map(Some)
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

/// The number of the last line that continues the one at `start`, by beginning with at least `indent` blanks.
fn last_line(start: Cursor, indent: usize) -> usize {
    let is_indented =
        |line: &Cursor| line.rest().iter().take_while(|&&b| b == b' ').count() >= indent;
    let continuation = lines(start).skip(1).take_while(is_indented);
    continuation.last().unwrap_or(start).line()
}
