//! The paths agree: by orbits and with the whole table, with and without a table, and through a document.

use fastrand::Rng;
use serde_json::{Value, json};

use super::assembly;
use super::by_types::TypeSplit;
use super::decomposition::Decomposed;
use super::space::{ExactMatrix, Options};
use crate::arith::Cyclotomic;
use crate::base::Control;
use crate::centralizer::orbitals::tests::groups;
use crate::centralizer::{Algebra, SplitOptions, split_central};
use crate::forms::Element;
use crate::group::{OrbitType, Representation};
use crate::linalg::{PackedMatrix, products_agree};
use crate::testing::{self, assorted};

fn sorted(mut centrals: Vec<Vec<Cyclotomic>>) -> Vec<Vec<Cyclotomic>> {
    centrals.sort_by(|a, b| Cyclotomic::order(a, b));
    centrals
}

fn centrals(algebra: &Algebra) -> Vec<Vec<Cyclotomic>> {
    let split = split_central(algebra, &SplitOptions::default(), &Control::default()).unwrap();
    sorted(split.central().iter().map(|c| c.central.clone()).collect())
}

#[test]
fn the_orbits_and_the_whole_table_give_the_same_central_projectors() {
    let control = &Control::default();
    let mut intransitive = 0;
    for seed in 0..150 {
        let group = groups::random(&mut Rng::with_seed(seed), 36);
        let orbitals = testing::orbitals(&group);
        let decomposed =
            Decomposed::by_orbits(&group.into(), &Default::default(), control).unwrap();
        let orbits = decomposed.orbits(control).unwrap();
        intransitive += usize::from(orbits.layout.orbits.len() > 1);
        let by_types = sorted(assembly::centrals(&orbits, &orbitals, control).unwrap());
        let whole = centrals(&orbitals.algebra(control).unwrap());
        assert_eq!(by_types, whole, "seed {seed}");
    }
    assert!(intransitive > 40);
}

#[test]
fn the_paths_with_and_without_a_table_agree() {
    let control = &Control::default();
    let mut transitive = 0;
    let random = (0..200).map(|seed| groups::random(&mut Rng::with_seed(seed), 60));
    let named = "q8-8 sl2_5-120 7_9-63 m11-660 c60-60 psl2_7-168".split(' ');
    for group in random.chain(named.map(testing::corpus)) {
        let orbitals = testing::orbitals(&group);
        let table = orbitals.algebra(control).unwrap();
        let lean = orbitals.algebra_without_table();
        if table.orbits() == 1 {
            transitive += 1;
            assert_eq!(centrals(&lean), centrals(&table), "{group:?}");
            for component in testing::split(&lean, &SplitOptions::default()).components() {
                let e = &component.projectors[0];
                assert!(
                    e.coefficients()
                        .is_none_or(|e| table.product(e, e, control).unwrap() == e)
                );
            }
        }
    }
    assert!(transitive > 30);
}

#[test]
fn projectors_bases_and_blocks_fit_together() {
    let control = &Control::default();
    for representation in assorted().into_iter().filter(|given| given.degree() < 100) {
        let Representation::Monomial(monomial) = &representation else {
            unreachable!()
        };
        let decomposed = Decomposed::by_orbits(monomial, &Default::default(), control).unwrap();

        let points = Vec::from_iter(0..representation.degree() as u32);
        let dense = |matrix: &_| PackedMatrix::from_sparse(matrix, control).unwrap();
        for (c, summary) in decomposed.components.iter().enumerate() {
            let copy = summary.multiplicity - 1;
            let at = decomposed.subspace(c, Some(copy)).unwrap();
            let mut rows = decomposed.projector_rows(at, &points, control).unwrap();
            let sparse = rows.powers.remove(0);
            let e = dense(&sparse);
            let basis = decomposed.basis(c, Some(copy), control).unwrap();
            let basis = dense(&basis.into_sparse());
            let one = PackedMatrix::identity(points.len(), control).unwrap();
            assert!(products_agree([&e, &e, &e.adjoint(control).unwrap(), &one], control).unwrap());
            assert!(products_agree([&basis, &e, &basis, &one], control).unwrap());
            let vector = Vec::from_iter(points.iter().map(|&i| i64::from(i * i % 7).into()));
            let image = PackedMatrix::new(points.len(), &vector, control)
                .unwrap()
                .times(&e, control)
                .unwrap();
            assert_eq!(
                decomposed.project(at, &vector, control).unwrap().powers[0],
                Vec::from_iter((0..points.len()).map(|j| image.at(0, j).clone()))
            );
            if c + 1 == decomposed.components.len() {
                let blocks = Element::Matrix(sparse)
                    .blocks(&decomposed, control)
                    .unwrap();
                let blocks = Vec::from_iter(blocks.into_iter().map(ExactMatrix::into_sparse));
                assert_eq!(
                    blocks.iter().map(|block| block.values.len()).sum::<usize>(),
                    1
                );
                assert_eq!(blocks[c].get(copy, copy as u32), Some(&1.into()));
            }
        }
    }
}

#[test]
fn a_document_is_restored_whole_and_no_changed_one_is() {
    let control = &Control::default();
    let rng = &mut Rng::with_seed(0);
    for (text, on) in [
        ("(1,2,3)\n(1,2)", Some("tuples:5")),
        ("[[2, -1, 4, -3], [3, -4, -1, 2]]", Some("monomials:0-2")),
        (
            r#"[{"matrix": [[0, 1], [-1, -1]]}, {"matrix": [[0, 1], [1, 0]]}]"#,
            Some("tuples:3"),
        ),
        (r#"{"intersection_array": [[3, 2], [1, 1]]}"#, None),
        (r#"{"relations": [[0, 2, 2], [3, 1, 4], [3, 4, 1]]}"#, None),
        ("(1,2,3,4,5)\n(4,5,6)", Some("regular")),
    ] {
        let problem = testing::problem(text, on).unwrap();
        let decomposed = testing::solve(text, on).unwrap();
        let restore = |document: &Value| {
            let json = document.to_string();
            problem.restore(json.as_bytes(), &Default::default(), control)
        };
        for central in [true, false] {
            let document = json!(decomposed.document(central, control).unwrap());
            let restored = restore(&document).unwrap();
            assert_eq!(
                json!(restored.document(central, control).unwrap()),
                document,
                "{text}"
            );
            let mut places = testing::leaves(&document, String::new());
            rng.shuffle(&mut places);
            let places = places
                .iter()
                .take(if on == Some("regular") { 8 } else { 120 });
            for place in places.filter(|place| !place.contains("/pair/")) {
                let mut forged = document.clone();
                let leaf = forged.pointer_mut(place).unwrap();
                *leaf = leaf
                    .as_i64()
                    .map_or(json!("17/3"), |number| json!(number + 1));
                assert!(restore(&forged).is_err(), "{text}: {place} was changed");
            }
        }
    }
}

#[test]
fn types_of_orbit_are_split_with_no_list_of_points() {
    let control = &Control::default();
    let ty = |text: &str, count: usize| {
        let cover = testing::representation(text)
            .permutations()
            .unwrap()
            .clone();
        OrbitType {
            length: cover.degree(),
            sheets: 1,
            cover,
            count,
        }
    };
    // S3 on 2^40 orbits of 3 points, and on 2^30 regular ones.
    let types = [
        ty("(1,2,3)\n(1,2)", 1 << 40),
        ty("(1,2,3)(4,5,6)\n(1,4)(2,6)(3,5)", 1 << 30),
    ];
    let split = TypeSplit::new(types.into(), &Options::default(), control).unwrap();
    let shapes = split
        .components
        .iter()
        .map(|c| (c.dimension, c.multiplicity));
    let expected = [
        (1, (1 << 40) + (1 << 30)),
        (1, 1 << 30),
        (2, (1 << 40) + (2 << 30)),
    ];
    assert_eq!(Vec::from_iter(shapes), expected);
    let regular = split.components[2].part(1).unwrap();
    let bases = split.orbit_bases(2, regular, control).unwrap();
    assert_eq!(
        Vec::from_iter(bases.iter().map(PackedMatrix::shape)),
        [[2, 6]; 2]
    );
}
