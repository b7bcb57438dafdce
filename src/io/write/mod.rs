//! Results as text for people and for other systems. JSON is in `document`.
//!
//! `report` gathers what is said of a split, and `answer` what is derived from one. `text` and
//! `latex` set both, with the formulas of `formula` and the tables of `table`.

pub(crate) mod answer;
pub(crate) mod dot;
mod formula;
pub(crate) mod gap;
pub(crate) mod ideal;
mod latex;
pub(crate) mod matrix_files;
mod report;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod transcribe;

use self::formula::Notation;
pub(crate) use self::ideal::{Dialect, export};
use self::report::{Formulas, Overview};
use crate::base::{Control, Result};
use crate::centralizer::Orbitals;
use crate::module::Decomposed;

/// The ways in which a result is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Text,
    /// A whole document.
    Latex,
    /// The formulas alone, for math mode.
    LatexFragment,
    Gap,
}

/// The split of the group with this `name`, which stays text in every style. It stops at the
/// `central` projectors if asked.
///
/// People get formulas for a result of the first format, and otherwise a table of the components.
pub(crate) fn render(
    style: Style,
    decomposed: &Decomposed,
    central: bool,
    name: Option<&str>,
    control: &Control,
) -> Result<String> {
    if style == Style::Gap && (central || !decomposed.is_first_format) {
        return gap::assignment(&decomposed.document(central, control)?, name, control);
    }
    if decomposed.is_first_format {
        let split = &Formulas::new(decomposed, central, control)?;
        return match style {
            Style::Text => text::result(split, name, control),
            Style::Latex => latex::document(split, name, control),
            Style::LatexFragment => latex::fragment(split, control),
            Style::Gap => gap::record(split, name, control),
        };
    }
    let notation = match style {
        Style::Text => Notation::Text,
        _ => Notation::Latex,
    };
    let overview = Overview::new(decomposed, notation, control)?;
    Ok(match style {
        Style::Text => text::overview(&overview, name),
        Style::LatexFragment => latex::overview_fragment(&overview),
        _ => latex::overview(&overview, name),
    })
}

/// `name` without line breaks and other control characters.
fn one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}

/// The lengths, each but the last with its comma.
fn suborbit_lengths(orbitals: &Orbitals) -> Vec<String> {
    let lengths = orbitals.list().iter().map(|o| o.length.to_string());
    with_commas(lengths.collect())
}

fn with_commas(mut words: Vec<String>) -> Vec<String> {
    for word in words.iter_mut().rev().skip(1) {
        word.push(',');
    }
    words
}
