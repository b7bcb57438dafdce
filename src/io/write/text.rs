//! Plain text that reads like the paper's appendix.

use num_bigint::BigUint;

use super::formula::{Notation, copies, names, wrap};
use super::report::{Formulas, Overview};
use super::table::Item;
use super::{one_line, suborbit_lengths};
use crate::base::{Control, Result};
use crate::centralizer::{Certainty, Orbitals, Step};

const WIDTH: usize = 100;

/// Appends `head` and the `words`, with later lines indented.
fn paragraph(out: &mut String, head: &str, words: &[String]) {
    let indent = head.len().min(WIDTH / 4) + 1;
    let lines = wrap(words, WIDTH - indent, str::len);
    *out += &format!("{head} {}\n", lines.join(&format!("\n{:indent$}", "")));
}

fn title(name: Option<&str>, degree: &BigUint, rank: &BigUint, proof: &Certainty) -> String {
    let name = name.map_or_else(String::new, |name| one_line(name) + "\n");
    format!("{name}Degree: {degree}. Rank: {rank}. Orbitals: {proof}.\n")
}

fn heading(orbitals: &Orbitals, name: Option<&str>) -> String {
    let [degree, rank] = [orbitals.degree(), orbitals.rank()].map(BigUint::from);
    let mut out = title(name, &degree, &rank, &orbitals.certainty());
    paragraph(&mut out, "Suborbit lengths:", &suborbit_lengths(orbitals));
    out
}

/// The heading, and a line for each orbital.
pub(crate) fn orbitals(orbitals: &Orbitals, name: Option<&str>) -> String {
    let mut out = heading(orbitals, name) + "\norbital     length  transpose  pair\n";
    for (r, o) in (1..).zip(orbitals.list()) {
        let (i, j) = (o.pair.0 + 1, o.pair.1 + 1);
        out += &format!("{r:7} {:10} {:10}  ({i}, {j})\n", o.length, o.transpose + 1);
    }
    out
}

/// One label a line, with blanks between its numbers.
pub(crate) fn labels(labels: &[Vec<i64>]) -> String {
    let line = |label: &Vec<i64>| Vec::from_iter(label.iter().map(i64::to_string)).join(" ") + "\n";
    labels.iter().map(line).collect()
}

/// The degree as a sum. This line is not wrapped, so that programs can pick it out.
fn dimensions(degree: &BigUint, summands: &[(BigUint, usize)]) -> String {
    let summands = summands.iter().map(|(dimension, copies)| match copies {
        1 => dimension.to_string(),
        _ => format!("{copies}*{dimension}"),
    });
    format!("{degree} = {}\n", Vec::from_iter(summands).join(" + "))
}

/// The heading, the dimensions, and a line for each component.
pub(super) fn overview(split: &Overview, name: Option<&str>) -> String {
    let mut out = title(name, &split.degree, &split.rank, &split.certainty);
    if !split.orbits.is_empty() {
        paragraph(&mut out, "Orbits:", &split.orbits);
    }
    out += &dimensions(&split.degree, &split.summands);
    out + "\n" + &split.table.text()
}

/// What is derived from a split.
pub(super) fn answer(items: &[Item], certainty: &Certainty) -> String {
    let mut out = format!("Orbitals: {certainty}.\n");
    for item in items {
        match item {
            Item::Title(title) => out += &format!("\n{title}\n"),
            Item::Formula(left, words) => paragraph(&mut out, &format!("  {left} ="), words),
            Item::Table(None, table) => out += &table.text(),
            Item::Table(Some(name), table) => out += &format!("\n{name} =\n{}", table.text()),
        }
    }
    out
}

/// The heading, the dimensions, and each component with its projectors.
pub(super) fn result(split: &Formulas, name: Option<&str>, control: &Control) -> Result<String> {
    let (mut out, summands) = (heading(&split.orbitals, name), split.summands());
    out += &dimensions(&split.orbitals.degree().into(), &summands);
    let known = &mut Default::default();
    for (component, name) in split.components.iter().zip(names(&summands)) {
        control.check()?;
        out += &format!("\n{name}: {}\n", Notation::Text.description(component));
        let central = Notation::Text.element(std::slice::from_ref(&component.central), known);
        paragraph(&mut out, &format!("  B[{name}] ="), &central);
        for (copy, projector) in copies(component) {
            control.check()?;
            let words = Notation::Text.element(&projector.powers, known);
            paragraph(&mut out, &format!("  B[{name}, {copy}] ="), &words);
            if let Some(t) = &projector.extension {
                out += &format!("    where t = {}...\n", t.root);
                let polynomial = Notation::Text.polynomial(&t.polynomial);
                paragraph(&mut out, "    is a root of", &polynomial);
            }
        }
    }
    Ok(out)
}

/// The steps of the Gröbner search.
pub(crate) fn trace(steps: &[Step]) -> String {
    if steps.is_empty() {
        return "No Gröbner basis was computed: minimal polynomials found every component.\n"
            .into();
    }
    let mut out = String::new();
    for step in steps {
        let unknowns = Vec::from_iter(step.unknowns.iter().map(|r| format!("x{}", r + 1)));
        out += &format!("d = {}\n", step.dimension);
        out += &format!("  unknowns: {}\n", unknowns.join(", "));
        out += &match step.modulus {
            Some(p) => format!("  basis modulo {p}:\n"),
            None => "  basis:\n".into(),
        };
        for polynomial in &step.basis {
            out += &format!("    {polynomial}\n");
        }
        if let Some(dimension) = step.hilbert_dimension {
            out += &format!("  Hilbert dimension: {dimension}\n");
        }
        out += &match step.solutions {
            0 => format!("  {}\n", step.note),
            count => format!("  solutions: {count} ({})\n", step.note),
        };
    }
    out
}
