//! What the unit tests of several layers share: the corpus, and a group's algebra and split.

use std::path::PathBuf;

use serde_json::Value;

use crate::base::Control;
use crate::centralizer::{Algebra, Centralizer, Decomposition, Method, Orbitals, SplitOptions};
use crate::group::{Group, Representation};
use crate::io::{Reader, read_vector};
use crate::linalg::PackedMatrix;
use crate::module::{Decomposed, Input, Problem};

pub fn data(path: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "data", path]
        .iter()
        .collect()
}

pub fn json(path: &str) -> Value {
    serde_json::from_slice(&std::fs::read(data(path)).unwrap()).unwrap()
}

/// A group of the corpus.
pub fn corpus(name: &str) -> Group {
    let read = |ending: &str| std::fs::read(data(&format!("corpus/{name}.{ending}")));
    let mut reader = Reader::new(&Control::default());
    reader
        .add(name, &read("json").or_else(|_| read("json.gz")).unwrap())
        .unwrap();
    reader.finish().unwrap().group
}

pub fn orbitals(group: &Group) -> Orbitals {
    Orbitals::new(group, &Default::default(), &Control::default()).unwrap()
}

pub fn algebra(group: &Group) -> Algebra {
    orbitals(group).algebra(&Control::default()).unwrap()
}

pub fn by(method: Method) -> SplitOptions {
    SplitOptions {
        method,
        ..Default::default()
    }
}

pub fn split(algebra: &Algebra, options: &SplitOptions) -> Decomposition {
    crate::centralizer::split(algebra, options, &Control::default()).unwrap()
}

pub fn ring(group: &Group, options: &SplitOptions) -> Centralizer {
    let orbitals = orbitals(group).into();
    let control = &Control::default();
    Centralizer::new(group.clone().into(), orbitals, None, options, control).unwrap()
}

/// The input in `text`, or the action that is made from it.
pub fn problem(text: &str, on: Option<&str>) -> crate::base::Result<Problem> {
    let (control, mut reader) = (Control::default(), Reader::new(&Control::default()));
    reader.add("the test", text.as_bytes())?;
    let action = on.map(str::parse).transpose()?;
    Problem::new(reader.finish_input()?.input, action, read_vector, &control)
}

pub fn representation(text: &str) -> Representation {
    made(text, None)
}

fn made(text: &str, on: Option<&str>) -> Representation {
    let problem = problem(text, on).unwrap();
    problem.representation().unwrap().clone()
}

pub fn solve(text: &str, on: Option<&str>) -> crate::base::Result<Decomposed> {
    problem(text, on)?.decompose(&Default::default(), None, &Control::default())
}

pub fn decomposed(representation: &Representation) -> Decomposed {
    let problem = Problem::from(Input::Representation(representation.clone()));
    problem
        .decompose(&Default::default(), None, &Control::default())
        .unwrap()
}

/// Small representations with real, complex and quaternionic components, many types of orbit, and phases.
pub fn assorted() -> Vec<Representation> {
    let quaternions = "[[2, -1, 4, -3], [3, -4, -1, 2]]";
    let phases = r#"[{"images": [2, 3, 1], "root": 3, "phases": [0, 0, 0]}, {"images": [1, 2, 3], "root": 3, "phases": [0, 1, 2]}]"#;
    let described = [
        ("(1,2,3)\n(1,2)", "tuples:0-3"),
        ("(1,2,3,4,5,6)", "words:2"),
        ("(1,2,3,4,5,6,7)\n(2,3,5)(4,7,6)", "subsets:1-3"),
        ("[[2, -1, 3], [2, 3, 1]]", "monomials:0-3"),
        ("(1,2,3,4)\n(1,3)", "wedge:0-4"),
        (quaternions, "tuples:1"),
        (quaternions, "monomials:0-3"),
        (phases, "tuples:1"),
        (phases, "monomials:0-4"),
        ("[[2, 3, -1]]", "tuples:1"),
    ];
    let made = described.map(|(text, on)| made(text, Some(on)));
    made.into_iter()
        .chain(["q8-8", "q8-45", "7_3-9", "s4-24", "sl2_5-120"].map(|name| corpus(name).into()))
        .collect()
}

/// The matrix of each generator.
pub fn generator_matrices(representation: &Representation) -> Vec<PackedMatrix> {
    crate::module::packed(representation, &Control::default()).unwrap()
}

/// The places of all numbers and strings in a document.
pub fn leaves(value: &Value, path: String) -> Vec<String> {
    let below = |(key, x): (String, _)| leaves(x, format!("{path}/{key}"));
    match value {
        Value::Array(list) => (0..)
            .map(|i| i.to_string())
            .zip(list)
            .flat_map(below)
            .collect(),
        Value::Object(map) => map
            .keys()
            .cloned()
            .zip(map.values())
            .flat_map(below)
            .collect(),
        _ => vec![path],
    }
}
