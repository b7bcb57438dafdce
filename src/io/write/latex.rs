//! LaTeX in the style of the paper's appendix: a whole document, or one formula for a notebook.

use num_bigint::BigUint;

use super::formula::{Notation, copies, names, wrap};
use super::report::{Formulas, Overview};
use super::table::{Item, Table};
use super::{one_line, suborbit_lengths};
use crate::base::{Control, Result};
use crate::centralizer::Certainty;

const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\
    \\usepackage{amsmath,amssymb}\n\\allowdisplaybreaks\n\\begin{document}\n";
const END: &str = "\\end{document}\n";

/// The length of a line of formulas, in digits.
const WIDTH: usize = 74;

/// About how many digits wide a word is set.
fn width(word: &str) -> usize {
    let (mut width, mut depth) = (0, 0);
    // In halves: a fraction stacks its two parts, and indices are small.
    for c in word.chars() {
        match c {
            '{' => depth += 1,
            '}' => depth -= 1,
            '0'..='9' if depth > 0 && word.contains("frac") => width += 1,
            '+' | '-' | '\\' => width += 3,
            '0'..='9' | ',' => width += 2,
            _ => {}
        }
    }
    width / 2 + 1
}

/// The rows of an alignment for `left` = the `words`.
fn equation(left: &str, words: &[String]) -> String {
    let lines = wrap(words, WIDTH, width);
    format!("{left} &= {}", lines.join("\\\\\n&\\quad "))
}

/// The width of a table's cell, in which letters count too.
fn cell_width(cell: &str) -> usize {
    let prose = cell.split("\\text{").skip(1);
    let letters = prose.map(|rest| rest.find('}').unwrap_or(0)).sum::<usize>();
    letters + cell.split(' ').map(width).sum::<usize>()
}

fn display(rows: &str) -> String {
    format!("\\begin{{flalign*}}\n{rows} &&\n\\end{{flalign*}}\n")
}

fn tables(name: Option<&str>, table: &Table) -> String {
    let mut arrays = table.latex(WIDTH, cell_width);
    let page = "\\renewcommand{\\arraystretch}{1.3}";
    if let (Some(name), Some(first)) = (name, arrays.first_mut()) {
        first.insert_str(0, &format!("{name} = "));
    }
    let show = |array: &String| format!("\\[{page}\n{array}\n\\]\n");
    arrays.iter().map(show).collect()
}

/// The rows that give the space as a sum.
fn dimensions(degree: &BigUint, summands: &[(BigUint, usize)]) -> String {
    let summand = |(i, ((_, copies), name)): (usize, (&(BigUint, usize), String))| {
        let sign = if i > 0 { "\\oplus " } else { "" };
        let name = Notation::Latex.component(&name);
        match copies {
            1 => format!("{sign}{name}"),
            _ => format!("{sign}{copies}\\cdot {name}"),
        }
    };
    let named = summands.iter().zip(names(summands));
    let words = named.enumerate().map(summand);
    let space = format!("\\underline{{\\mathbf{{{degree}}}}}");
    equation(&space, &words.collect::<Vec<_>>()).replacen("&=", "&\\cong", 1)
}

/// Groups of rows: the dimensions, and then each projector.
fn formulas(split: &Formulas, control: &Control) -> Result<Vec<String>> {
    let summands = split.summands();
    let mut groups = vec![dimensions(&split.orbitals.degree().into(), &summands)];
    let known = &mut Default::default();
    for (component, name) in split.components.iter().zip(names(&summands)) {
        let name = Notation::Latex.component(&name);
        control.check()?;
        let central = Notation::Latex.element(std::slice::from_ref(&component.central), known);
        let central = equation(&format!("\\mathcal{{B}}_{{{name}}}"), &central);
        let description = Notation::Latex.description(component);
        groups.push(format!("{name}\\colon &\\ {description}\\\\\n{central}"));
        for (copy, projector) in copies(component) {
            control.check()?;
            let left = format!("\\mathcal{{B}}_{{{name}}}^{{({copy})}}");
            let words = Notation::Latex.element(&projector.powers, known);
            groups.push(equation(&left, &words));
            if let Some(t) = &projector.extension {
                let polynomial = equation("0", &Notation::Latex.polynomial(&t.polynomial));
                groups.push(format!("t &= {}\\ldots\\\\\n{polynomial}", t.root));
            }
        }
    }
    Ok(groups)
}

fn aligned(rows: &str) -> String {
    format!("\\begin{{aligned}}\n{rows}\n\\end{{aligned}}")
}

/// One `aligned` environment, for math mode.
pub(super) fn fragment(split: &Formulas, control: &Control) -> Result<String> {
    Ok(aligned(&formulas(split, control)?.join("\\\\\n")))
}

/// The same, for a split without its projectors.
pub(super) fn overview_fragment(split: &Overview) -> String {
    let mut rows = dimensions(&split.degree, &split.summands);
    for array in split.table.latex(usize::MAX, cell_width) {
        rows += &format!("\\\\\n&{array}");
    }
    aligned(&rows)
}

fn heading(degree: &BigUint, rank: &BigUint, certainty: &Certainty, name: Option<&str>) -> String {
    let of = name.map_or_else(String::new, |name| format!(" of {}", escaped(name)));
    format!(
        "{PREAMBLE}\\subsection*{{${degree}$-dimensional representation{of}}}\n\
         Rank: {rank}. Orbitals: {certainty}."
    )
}

pub(super) fn document(split: &Formulas, name: Option<&str>, control: &Control) -> Result<String> {
    let orbitals = &split.orbitals;
    let (degree, rank) = (orbitals.degree().into(), orbitals.rank().into());
    let mut out = heading(&degree, &rank, &orbitals.certainty(), name);
    let lengths = wrap(&suborbit_lengths(orbitals), 100, str::len).join("\n");
    out += &format!(" Suborbit lengths:\n{lengths}.\n");
    // TeX holds a whole alignment in memory, so each projector has its own.
    out.extend(formulas(split, control)?.iter().map(|rows| display(rows)));
    Ok(out + END)
}

pub(super) fn overview(split: &Overview, name: Option<&str>) -> String {
    let mut out = heading(&split.degree, &split.rank, &split.certainty, name) + "\n";
    if !split.orbits.is_empty() {
        let orbits = wrap(&split.orbits, 100, str::len).join("\n");
        out += &format!("Orbits: {orbits}.\n");
    }
    out += &display(&dimensions(&split.degree, &split.summands));
    out + &tables(None, &split.table) + END
}

/// What is derived from a split.
pub(super) fn answer(items: &[Item], certainty: &Certainty) -> String {
    let mut out = format!("{PREAMBLE}\\noindent Orbitals: {certainty}.\n");
    for item in items {
        out += &match item {
            Item::Title(title) => format!("\n\\medskip\\noindent {}\n", escaped(title)),
            Item::Formula(left, words) => display(&equation(left, words)),
            Item::Table(name, table) => tables(name.as_deref(), table),
        };
    }
    out + END
}

/// `name` as text that LaTeX's default fonts can set. Any other character is given by its code.
fn escaped(name: &str) -> String {
    let character = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        ' '..='~' | 'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.into(),
        _ => format!("[U+{:04X}]", u32::from(c)),
    };
    one_line(name).chars().map(character).collect()
}
