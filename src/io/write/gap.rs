//! A result or an answer as a GAP record, which `Read` assigns to `PermSplitResult`.

use serde::Serialize;
use serde::de::DeserializeSeed;

use super::report::Formulas;
use super::transcribe::{Transcriber, string};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{Component, Orbital, Projector};
use crate::io::document::{FORMAT, proof_name};

fn list(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    format!("[ {} ]", Vec::from_iter(items).join(separator))
}

fn numbers<'a>(numbers: impl IntoIterator<Item = &'a Cyclotomic>) -> String {
    list(numbers.into_iter().map(ToString::to_string), ", ")
}

fn projector(projector: &Projector) -> String {
    let Some(t) = &projector.extension else {
        return format!("rec( coefficients := {} )", numbers(&projector.powers[0]));
    };
    let coefficient = |r: usize| numbers(projector.powers.iter().map(|x| &x[r]));
    format!(
        "rec( coefficients := {},\n          extension := rec( polynomial := {}, root := {} ) )",
        list((0..projector.powers[0].len()).map(coefficient), ", "),
        numbers(&t.polynomial),
        string(&t.root)
    )
}

/// The JSON object `value`, with the same keys.
pub(crate) fn assignment(
    value: &impl Serialize,
    name: Option<&str>,
    control: &Control,
) -> Result<String> {
    let mut out = String::from("PermSplitResult := ");
    let transcriber = Transcriber {
        out: &mut out,
        control,
        key: "",
        depth: 0,
    };
    let written = serde_json::to_vec(value)
        .and_then(|json| transcriber.deserialize(&mut serde_json::Deserializer::from_slice(&json)));
    control.check()?;
    written.map_err(|error| Error::Failed(format!("cannot write the result for GAP: {error}")))?;
    if let Some(name) = name {
        out = out.replacen("rec( ", &format!("rec( name := {},\n  ", string(name)), 1);
    }
    Ok(out + ";\n")
}

/// A result of the first format.
pub(super) fn record(split: &Formulas, name: Option<&str>, control: &Control) -> Result<String> {
    let (orbitals, certainty) = (&split.orbitals, split.orbitals.certainty());
    let orbital = |o: &Orbital| {
        let [i, j] = [o.pair.0 + 1, o.pair.1 + 1];
        let pair = format!("pair := [ {i}, {j} ], length := {}", o.length);
        format!("rec( {pair}, transpose := {} )", o.transpose + 1)
    };
    let component = |component: &Component| {
        control.check()?;
        Ok(format!(
            "rec( dimension := {}, multiplicity := {}, indicator := {},\n      central := {},\n      projectors :=\n      {} )",
            component.dimension,
            component.multiplicity,
            component.indicator,
            numbers(&component.central),
            list(component.projectors.iter().map(projector), ",\n        ")
        ))
    };
    let components = split.components.iter().map(component);
    let components = components.collect::<Result<Vec<_>>>()?;
    Ok(format!(
        "PermSplitResult := rec(\n{}  format := {}, degree := {}, rank := {}, method := {}, proof := {},\n{}{}  \
         orbitals :=\n  {},\n  components :=\n  {} );\n",
        name.map_or_else(String::new, |name| format!("  name := {},\n", string(name))),
        string(FORMAT),
        orbitals.degree(),
        orbitals.rank(),
        string(split.method.name()),
        string(proof_name(orbitals.proof())),
        (certainty.error_bits()).map_or_else(String::new, |b| format!("  error_bits := {b},\n")),
        (certainty.trusted_order())
            .map_or_else(String::new, |n| format!("  trusted_order := {n},\n")),
        list(orbitals.list().iter().map(orbital), ",\n    "),
        list(components, ",\n    ")
    ))
}
