//! The corpus against GAP's character tables, and the paper's actions against its appendix.

use serde_json::{Value, json};

use super::*;
use crate::io::{Number, values};

/// The case and dimension of each component that has a Schur index above 1 and is not quaternionic.
const SCHUR: [(&str, usize); 3] = [("7_9-63", 3), ("j2-1800", 336), ("j2-10080", 336)];

fn names() -> Vec<String> {
    let files = std::fs::read_dir(testing::data("corpus")).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let name = |file: String| Some(file.strip_suffix(".expected.json")?.to_owned());
    let mut names: Vec<_> = files.filter_map(name).collect();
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
        let decomposition = split_by(&algebra, Method::Auto);
        let found = decomposition.components().iter().map(|c| {
            json!({"dimension": c.dimension, "multiplicity": c.multiplicity, "conductor": c.character_field.conductor,
                   "field_degree": c.character_field.degree, "indicator": c.indicator})
        });
        let expected = testing::json(&format!("corpus/{name}.expected.json"));
        let expected = expected["constituents"].as_array().unwrap().iter().cloned();
        assert_eq!(sorted(found), sorted(expected), "{name}");
        for c in decomposition.components() {
            assert!(!c.needs_extension(), "{name}");
            let has_index = c.indicator < 0 || SCHUR.contains(&(&name, c.dimension));
            let is_least = c.field == c.character_field;
            assert!(is_least || has_index, "{name}: {}", c.dimension);
        }
        let spectral = split_by(&algebra, Method::Spectral);
        assert_eq!(spectral.components, decomposition.components, "{name}");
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
        let decomposition = split_by(&algebra, Method::Auto);
        assert_eq!(decomposition.method(), Method::Groebner, "{name}");
        let groebner = split_by(&algebra, Method::Groebner);
        assert_eq!(groebner, decomposition, "{name}");
        // The suborbit lengths are one more row that the renumbering must match.
        let lengths = algebra
            .orbitals()
            .iter()
            .map(|o| i64::from(o.length).into());
        let row = |c: &Component| ((c.dimension, c.multiplicity), c.central.clone());
        let mut ours: Vec<Row> = decomposition.components.iter().map(row).collect();
        ours.push(((0, 0), lengths.collect()));
        let size = |value: &Value| value.as_u64().unwrap() as usize;
        let shape = |c: &Value| (size(&c["dimension"]), size(&c["multiplicity"]));
        let paper = table["components"].as_array().unwrap().iter();
        let mut paper: Vec<Row> = paper.map(|c| (shape(c), numbers(&c["central"]))).collect();
        paper.push(((0, 0), numbers(&table["suborbit_lengths"])));
        assert_eq!(ours.len(), paper.len(), "{name}");
        let agrees = |ours: &[Row]| renumbering_exists(ours, &paper, &mut Vec::new());
        assert!(agrees(&ours), "{name}");
        ours[1].1[1] = &ours[1].1[1] + &1.into();
        assert!(!agrees(&ours), "{name}");
        for c in decomposition.components() {
            assert!(c.multiplicity == 1 || c.field.degree == 1, "{name}");
        }
    }
}

#[test]
fn the_literal_search_meets_a_surface_of_solutions_on_m22() {
    let algebra = algebra(&corpus("m22-770"));
    let literal = split_by(&algebra, Method::Literal);
    let auto = split_by(&algebra, Method::Auto);
    assert_eq!(literal.components(), auto.components());
    let at = |d| literal.trace().iter().find(|x| x.dimension == d).unwrap();
    let dimensions = [54, 55, 99].map(|d| at(d).hilbert_dimension);
    assert_eq!(dimensions, [None, Some(2), Some(0)]);
    assert_eq!(at(55).unknowns.len(), 9);
}
