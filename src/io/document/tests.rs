//! Documents are read back, and any one change to them is noticed.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;
use crate::arith::Cyclotomic;
use crate::arith::number::tests::{number, seeded};
use crate::base::{Control, Error};
use crate::centralizer::SplitOptions;
use crate::centralizer::orbitals::tests::groups;
use crate::testing::{self, corpus};

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn numbers_are_read_back(x in number()) {
        let text = serde_json::to_string(&Number(x.clone())).unwrap();
        prop_assert_eq!(serde_json::from_str::<Number>(&text).unwrap().0, x);
    }
}

#[test]
fn numbers_are_read_in_any_form_and_bad_ones_refused() {
    let read = |value: Value| {
        serde_json::from_value::<Number>(value)
            .map(|number| number.0)
            .ok()
    };
    for value in [
        json!("-4/2"),
        json!(-2),
        json!({"conductor": 6, "terms": [[9, "1"], [2, "1"], [4, "2/2"]]}),
    ] {
        assert_eq!(read(value), Some(Cyclotomic::from(-2)));
    }
    let huge = json!({"conductor": 33_554_393, "terms": [[0, "1"], [1, "1"]]});
    let others = [
        json!(0.5),
        json!(["1"]),
        json!({"conductor": 0, "terms": []}),
        huge,
    ];
    for value in ["", "-", "1/0", "1/-2", "+1", "1_0", "0.5", "1/2/3"]
        .map(Value::from)
        .into_iter()
        .chain(others)
    {
        assert_eq!(read(value.clone()), None, "{value}");
    }
}

#[test]
fn the_document_of_a_triangle() {
    let group = groups::cyclic(3);
    let document = first_format(&group, &Default::default());
    let third = |e: u64| json!({"conductor": 3, "terms": [[e, "1/3"]]});
    assert_eq!(
        (&document["format"], &document["method"]),
        (&json!("permsplit/1"), &json!("groebner"))
    );
    assert_eq!(
        document["orbitals"][1],
        json!({"pair": [2, 1], "length": 1, "transpose": 3})
    );
    assert_eq!(
        document["components"][1]["central"],
        json!(["1/3", third(1), third(2)])
    );
}

#[test]
fn a_saved_result_opens_whole_and_no_altered_one_does() {
    for (name, search_budget) in [
        ("q8-8", 100),
        ("q8-8", 0),
        ("7_3-9", 100),
        ("s3-6", 0),
        ("m11-165", 100),
        ("trivial-1", 0),
    ] {
        let orbitals = testing::orbitals(&corpus(name));
        let algebra = testing::algebra(&corpus(name));
        let decomposition = testing::split(
            &algebra,
            &SplitOptions {
                search_budget,
                ..Default::default()
            },
        );
        let options = SplitOptions {
            search_budget,
            ..Default::default()
        };
        let document = first_format(&corpus(name), &options);
        let check = |document: &Value| {
            let json = document.to_string();
            let control = &Control::default();
            let group = corpus(name).into();
            super::saved::verify(json.as_bytes(), group, orbitals.clone(), &options, control)
        };
        assert_eq!(
            check(&document).unwrap().central(),
            decomposition.components()
        );
        // Another pair may name the same orbital, and the method and the proof are history.
        let matters = |path: &String| {
            !["/pair/", "/method", "/proof"]
                .iter()
                .any(|part| path.contains(part))
        };
        for path in testing::leaves(&document, String::new())
            .into_iter()
            .filter(matters)
        {
            let mut altered = document.clone();
            let leaf = altered.pointer_mut(&path).unwrap();
            *leaf = leaf.as_i64().map_or_else(
                || json!(if *leaf == "1/5" { "1/7" } else { "1/5" }),
                |n| json!(n + 1),
            );
            assert!(
                matches!(check(&altered), Err(Error::Wrong(_) | Error::Input(_))),
                "{name}: {path}"
            );
        }
    }
}

fn first_format(group: &crate::group::Group, options: &SplitOptions) -> Value {
    let ring = testing::ring(group, options);
    json!(Document::new(&ring, FORMAT, false, &Control::default()).unwrap())
}
