//! Algebras with no group, against the groups that they come from and against known numbers.

use fastrand::Rng;
use num_bigint::BigInt;
use serde_json::{Value, json};

use crate::arith::Cyclotomic;
use crate::base::{Control, Error};
use crate::centralizer::algebra::Algebra;
use crate::centralizer::orbitals::tests::groups;
use crate::module::Decomposed;
use crate::testing::{self, corpus};

fn solve(input: &Value) -> crate::base::Result<Decomposed> {
    testing::solve(&input.to_string(), None)
}

fn dimensions(decomposed: &Decomposed) -> Vec<String> {
    let components = decomposed.components.iter();
    components.map(|c| c.exact_dimension.to_string()).collect()
}

fn intersection_matrices(algebra: &Algebra) -> Vec<Vec<Vec<u32>>> {
    let rank = algebra.rank();
    let mut matrices = vec![vec![vec![0; rank]; rank]; rank];
    for (j, numbers) in (0..rank).map(|j| (j, algebra.intersection_numbers(j))) {
        numbers.for_each(|(i, r, count)| matrices[r][i][j] = count);
    }
    matrices
}

#[test]
fn the_table_and_the_relations_of_an_action_give_its_central_projectors() {
    let random = (0..80).map(|seed| groups::random(&mut Rng::with_seed(seed), 24));
    for group in random.chain(["m11-165", "7_3-9", "q8-8", "31_5-31"].map(corpus)) {
        let (orbitals, algebra) = (testing::orbitals(&group), testing::algebra(&group));
        let expected = testing::split(&algebra, &Default::default());
        let rows = Vec::from_iter((0..group.degree() as u32).map(|i| orbitals.row(i)));
        let mut inputs = vec![json!({"relations": rows})];
        if algebra.orbits() == 1 {
            inputs.push(json!({"intersection_matrices": intersection_matrices(&algebra)}));
        }
        for input in inputs {
            let decomposed = solve(&input).unwrap();
            let ring = decomposed.listed().unwrap();
            let own = |(i, j)| ring.orbitals.orbital_of(i, j);
            let place = |r: usize| match input.get("relations") {
                Some(_) => own(orbitals.list()[r].pair),
                None => r,
            };
            assert_eq!(ring.central().len(), expected.components().len());
            for found in ring.central() {
                let central =
                    Vec::from_iter((0..algebra.rank()).map(|r| found.central[place(r)].clone()));
                let mut known = expected.components().iter();
                let is_known =
                    known.any(|c| c.central == central && c.dimension == found.dimension);
                assert!(is_known, "{input}");
            }
        }
    }
}

#[test]
fn a_table_with_one_entry_changed_is_refused() {
    let rng = &mut Rng::with_seed(0);
    for name in ["m11-165", "m22-770", "s3-6", "31_5-31"] {
        let right = intersection_matrices(&testing::algebra(&corpus(name)));
        for _ in 0..60 {
            let mut wrong = right.clone();
            let [r, i, j] = [(); 3].map(|()| rng.usize(..right.len()));
            wrong[r][i][j] += rng.u32(1..3);
            let outcome = solve(&json!({"intersection_matrices": wrong}));
            let is_refused = matches!(outcome, Err(Error::Input(_)));
            assert!(is_refused, "{name} {r} {i} {j}");
        }
    }
}

#[test]
fn the_shrikhande_graph_has_fewer_components_than_its_group() {
    let step = |i: usize, j: usize| [(j / 4 + 4 - i / 4) % 4, (j + 4 - i % 4) % 4];
    let label = |step: [usize; 2]| match step {
        [0, 0] => 0,
        [0, 1 | 3] | [1 | 3, 0] | [1, 1] | [3, 3] => 1,
        _ => 2,
    };
    let rows = Vec::from_iter((0..16).map(|i| Vec::from_iter((0..16).map(|j| label(step(i, j))))));
    let scheme = solve(&json!({"relations": rows})).unwrap();
    assert_eq!(dimensions(&scheme), ["1", "6", "9"]);
    let linear = |[a, b, c, d]: [u32; 4]| {
        groups::map(16, |x| {
            (a * (x / 4) + b * (x % 4)) % 4 * 4 + (c * (x / 4) + d * (x % 4)) % 4
        })
    };
    let shift = groups::map(16, |x| (x + 4) % 16);
    let group = groups::group(16, vec![shift, linear([0, 1, 1, 0]), linear([1, 3, 1, 0])]);
    let decomposed = testing::decomposed(&group.into());
    assert_eq!(dimensions(&decomposed), ["1", "3", "6", "6"]);
}

#[test]
fn the_hamming_scheme_of_length_70_has_the_krawtchouk_numbers() {
    let n: usize = 70;
    let array = [Vec::from_iter((1..=n).rev()), Vec::from_iter(1..=n)];
    let decomposed = solve(&json!({"intersection_array": array})).unwrap();
    let control = Control::default();
    let wedderburn = decomposed.listed().unwrap().wedderburn(&control);
    let first = wedderburn.eigenmatrices().unwrap().first;
    // The row of x holds the coefficients of (1 - t)^x (1 + t)^(n - x).
    for x in 0..=n {
        let mut row: Vec<BigInt> = vec![BigInt::ZERO; n + 1];
        row[0] = 1.into();
        for factor in 0..n {
            (1..=n)
                .rev()
                .for_each(|k| row[k] = &row[k] + &row[k - 1] * if factor < x { -1 } else { 1 });
        }
        let row = Vec::from_iter(row.into_iter().map(|entry| Cyclotomic::fraction(entry, 1)));
        let is_row = |i| (0..=n).all(|k| *first.at(i, k) == row[k]);
        assert!((0..=n).any(is_row), "x = {x}");
    }
}

#[test]
fn infeasible_parameters_are_refused_with_their_cause() {
    let array = |b: [u32; 2]| json!({"intersection_array": [b, [1, 1]]});
    let path = json!({"relations": [[0, 1, 2], [1, 0, 1], [2, 1, 0]]});
    for (input, cause) in [
        (array([4, 3]), "whole number"),
        (array([5, 4]), "whole number"),
        (path, "(1, 1)"),
    ] {
        let said = solve(&input).err().unwrap().to_string();
        assert!(said.contains(cause), "{said}");
    }
}
