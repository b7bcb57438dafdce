//! The corpus against GAP's character tables, and the paper's actions against its appendix.

use serde_json::{Value, json};

use super::*;
use crate::io::{Number, values};

/// The case and dimension of each component that has a Schur index above 1 and is not quaternionic.
const SCHUR: [(&str, usize); 3] = [("7_9-63", 3), ("j2-1800", 336), ("j2-10080", 336)];

fn names() -> Vec<String> {
    let files = std::fs::read_dir(testing::data("corpus")).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<_> = files
        .filter_map(|file| Some(file.strip_suffix(".expected.json")?.to_owned()))
        .collect();
    names.sort();
    names
}

fn sorted(list: impl Iterator<Item = Value>) -> Vec<String> {
    let mut list: Vec<_> = list.map(|value| value.to_string()).collect();
    list.sort();
    list
}

#[test]
fn the_corpus_splits_as_its_character_tables_say() {
    assert!(names().len() > 40);
    for name in names() {
        let algebra = algebra(&corpus(&name));
        let decomposition = testing::split(&algebra, &by(Method::Auto));
        let found = decomposition.components().iter().map(|c| {
            json!({"dimension": c.dimension, "multiplicity": c.multiplicity, "conductor": c.character_field.conductor,
                   "field_degree": c.character_field.degree, "indicator": c.indicator})
        });
        let expected = testing::json(&format!("corpus/{name}.expected.json"));
        assert_eq!(
            sorted(found),
            sorted(expected["constituents"].as_array().unwrap().iter().cloned()),
            "{name}"
        );
        for c in decomposition.components() {
            assert!(!c.needs_extension(), "{name}");
            let has_index = c.indicator < 0 || SCHUR.contains(&(&name, c.dimension));
            assert!(
                c.field == c.character_field || has_index,
                "{name}: {}",
                c.dimension
            );
        }
        assert_eq!(
            testing::split(&algebra, &by(Method::Spectral)).components(),
            decomposition.components(),
            "{name}"
        );
    }
}

type Row = ((usize, usize), Vec<Cyclotomic>);

/// Whether some order of the unused `columns` of `ours` continues to match the paper's rows.
fn renumbering_exists(ours: &[Row], paper: &[Row], order: &mut Vec<usize>) -> bool {
    let mut unmatched: Vec<_> = paper.iter().collect();
    for row in ours {
        let agrees = |other: &&Row| {
            other.0 == row.0 && order.iter().zip(&other.1).all(|(&r, x)| row.1[r] == *x)
        };
        let Some(place) = unmatched.iter().position(agrees) else {
            return false;
        };
        unmatched.remove(place);
    }
    let rank = ours[0].1.len();
    order.len() == rank
        || (0..rank).any(|r| {
            if order.contains(&r) {
                return false;
            }
            order.push(r);
            let found = renumbering_exists(ours, paper, order);
            order.pop();
            found
        })
}

#[test]
fn the_groebner_search_gives_the_projectors_of_the_paper() {
    let tables = testing::json("paper/tables.json");
    assert_eq!(tables.as_object().unwrap().len(), 10);
    let numbers =
        |list: &Value| values(serde_json::from_value::<Vec<Number>>(list.clone()).unwrap());
    for (name, table) in tables.as_object().unwrap() {
        let algebra = algebra(&corpus(name));
        let decomposition = testing::split(&algebra, &by(Method::Auto));
        assert_eq!(decomposition.method(), Method::Groebner, "{name}");
        assert_eq!(
            testing::split(&algebra, &by(Method::Groebner)),
            decomposition,
            "{name}"
        );
        // The suborbit lengths are one more row that the renumbering must match.
        let lengths = algebra
            .orbitals()
            .iter()
            .map(|o| i64::from(o.length).into())
            .collect();
        let ours = decomposition
            .components()
            .iter()
            .map(|c| ((c.dimension, c.multiplicity), c.central.clone()));
        let mut ours: Vec<Row> = ours.chain([((0, 0), lengths)]).collect();
        let size = |value: &Value| value.as_u64().unwrap() as usize;
        let row = |c: &Value| {
            (
                (size(&c["dimension"]), size(&c["multiplicity"])),
                numbers(&c["central"]),
            )
        };
        let paper = table["components"].as_array().unwrap().iter().map(row);
        let paper: Vec<Row> = paper
            .chain([((0, 0), numbers(&table["suborbit_lengths"]))])
            .collect();
        assert_eq!(ours.len(), paper.len(), "{name}");
        assert!(renumbering_exists(&ours, &paper, &mut Vec::new()), "{name}");
        ours[1].1[1] = &ours[1].1[1] + &1.into();
        assert!(
            !renumbering_exists(&ours, &paper, &mut Vec::new()),
            "{name}"
        );
        for component in decomposition
            .components()
            .iter()
            .filter(|c| c.multiplicity > 1)
        {
            assert_eq!(component.field.degree, 1, "{name}");
        }
    }
}

#[test]
fn the_literal_search_meets_a_surface_of_solutions_on_m22() {
    let algebra = algebra(&corpus("m22-770"));
    let literal = testing::split(&algebra, &by(Method::Literal));
    assert_eq!(
        literal.components(),
        testing::split(&algebra, &by(Method::Auto)).components()
    );
    let at = |d| {
        literal
            .trace()
            .iter()
            .find(|step| step.dimension == d)
            .unwrap()
    };
    assert_eq!(
        [54, 55, 99].map(|d| at(d).hilbert_dimension),
        [None, Some(2), Some(0)]
    );
    assert_eq!(at(55).unknowns.len(), 9);
}
