//! The relation B P(g) = M(g) B in every kind of basis, complex and real.

use std::cmp::Ordering;

use num_complex::Complex64;

use super::{Bases, BasisChoice};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error};
use crate::forms::blocks::Element;
use crate::forms::matrix::Matrix;
use crate::forms::real::{real_blocks, real_decomposition};
use crate::group::Representation;
use crate::io::Number;
use crate::linalg::{Dense, PackedMatrix, distance_from_orthonormal, rounded};
use crate::module::{Decomposed, Input, Problem};
use crate::testing::{self, assorted, corpus};

fn exact(matrix: &Matrix) -> PackedMatrix {
    let (values, (height, width)) = (matrix.exact_values().unwrap(), matrix.shape());
    let entries = (0..height).flat_map(|i| matrix.row(i).into_owned());
    let numbers = Vec::from_iter(entries.map(|place| values[place as usize].clone()));
    PackedMatrix::new(width, &numbers, &Control::default()).unwrap()
}

fn float(matrix: &Matrix) -> Dense {
    let values = matrix.float_values(&Control::default()).unwrap();
    let (height, width) = matrix.shape();
    let entries = (0..height)
        .flat_map(|i| matrix.row(i).into_owned())
        .map(|place| values[place as usize]);
    let entries = entries.map(|[re, im]| Complex64::new(re, im));
    Dense::from_row_iterator(height, width, entries)
}

fn is_real(matrix: &PackedMatrix) -> bool {
    matrix.values().iter().all(|x| x.conjugate() == *x)
}

#[test]
fn every_basis_carries_the_group_to_its_matrices() {
    let skew = testing::representation(r#"[{"matrix": [[0, 1, 0], [-1, -1, 0], [2, 5, 1]]}]"#);
    let small = assorted().into_iter().filter(|given| given.degree() < 100);
    let check = |given: Representation| {
        let is_unitary = matches!(given, Representation::Monomial(_));
        check_bases(&testing::decomposed(&given), is_unitary)
    };
    assert!(small.chain([skew]).map(check).sum::<usize>() > 200);
}

/// The split of a matrix group, saved with the copies mixed, and the same shear of the basis in each.
fn with_other_bases(given: &Representation, shear: &Cyclotomic) -> Decomposed {
    let control = &Control::default();
    let decomposed = testing::decomposed(given);
    let mut document = serde_json::to_value(decomposed.document(false, control).unwrap()).unwrap();

    for (index, summary) in decomposed.components.iter().enumerate() {
        let rows = decomposed
            .basis(index, None, control)
            .unwrap()
            .into_sparse();
        let d = rows.height() / summary.multiplicity;
        let entry = |i: usize, j: usize| match (i / d <= j / d, (i % d).cmp(&(j % d))) {
            (true, Ordering::Equal) => shear + &((i % d + j / d) as i64).into(),
            (true, Ordering::Greater) => shear.clone(),
            _ => 0.into(),
        };
        let mixing = |i: usize, j: usize| &entry(i % d, j % d) * &entry(i / d * d, j / d * d);
        let change = PackedMatrix::from_fn([rows.height(); 2], control, mixing).unwrap();
        let other = change
            .times(&PackedMatrix::from_sparse(&rows, control).unwrap(), control)
            .unwrap();
        let row = |i| Vec::from_iter((0..rows.width).map(|j| Number(other.at(i, j).clone())));
        let rows = Vec::from_iter((0..rows.height()).map(row));
        document["components"][index]["basis"] = serde_json::to_value(rows).unwrap();
    }
    let saved = document.to_string();
    let problem = Problem::from(Input::Representation(given.clone()));
    problem
        .restore(saved.as_bytes(), &Default::default(), control)
        .unwrap()
}

#[test]
fn a_saved_result_may_hold_any_basis() {
    let square =
        r#"[{"matrix": [["3/5", "4/5"], ["4/5", "-3/5"]]}, {"matrix": [[0, 1], [-1, 0]]}]"#;
    let triangle = r#"[{"matrix": [[0, 1], [-1, -1]]}, {"matrix": [[0, 1], [1, 0]]}]"#;
    let tetrahedral = r#"[[2, -1, 4, -3], {"matrix": [["1/2", "1/2", "1/2", "1/2"], ["-1/2", "1/2", "1/2", "-1/2"],
        ["-1/2", "-1/2", "1/2", "1/2"], ["-1/2", "1/2", "-1/2", "1/2"]]}]"#;
    for (text, on, is_unitary) in [
        (square, "tuples:1-3", true),
        (triangle, "tuples:1-3", false),
        (tetrahedral, "tuples:1-2", true),
    ] {
        let problem = testing::problem(text, Some(on)).unwrap();
        for shear in [5.into(), Cyclotomic::root_of_unity(4, 1)] {
            let decomposed = with_other_bases(problem.representation().unwrap(), &shear);
            assert!(check_bases(&decomposed, is_unitary) > 0);
            for (component, real) in
                (0..decomposed.components.len()).flat_map(|c| [(c, false), (c, true)])
            {
                let control = &Control::default();
                let choice = BasisChoice::new("unitary", real);
                let bases = Bases::new(&decomposed, component, choice, control);
                let rows = float(&bases.unwrap().basis(None).unwrap());
                assert!(!is_unitary || distance_from_orthonormal(&[&rows.adjoint()]) < 1e-9);
            }
        }
    }
}

/// Checks each form of each component, and counts the integral matrices.
fn check_bases(decomposed: &Decomposed, is_unitary: bool) -> usize {
    let control = &Control::default();
    let generators = testing::generator_matrices(decomposed.representation.as_ref().unwrap());
    let mut integral = 0;
    for (component, name, real) in (0..decomposed.components.len()).flat_map(|c| {
        BasisChoice::NAMES
            .into_iter()
            .flat_map(move |name| [(c, name, false), (c, name, true)])
    }) {
        if real && !generators.iter().all(is_real) {
            continue;
        }
        let bases =
            Bases::new(decomposed, component, BasisChoice::new(name, real), control).unwrap();
        let matrices = match bases.matrices(None) {
            Err(Error::Limit(cause))
                if name == "integral" && cause.contains("no basis was found") =>
            {
                continue;
            }
            found => found.unwrap(),
        };
        let (all, d) = (bases.basis(None).unwrap(), matrices[0].shape().0);
        let (rows, first) = (float(&all), float(&bases.basis(Some(0)).unwrap()));
        assert!((rows.rows(0, d) - &first).norm() < 1e-9);
        assert!(
            rows.clone().svd(false, false).singular_values.min() > 1e-9,
            "the copies are dependent"
        );
        for (g, m) in generators.iter().zip(&matrices) {
            if name == "unitary" {
                let (g, m) = (rounded(g, control).unwrap(), float(m));
                assert!(
                    (m.ad_mul(&m) - Dense::identity(d, d)).norm() < 1e-9
                        && (&first * g - m * &first).norm() < 1e-9
                );
                continue;
            }
            for basis in exact(&all).cut(d, control).unwrap() {
                assert!(
                    crate::linalg::products_agree([&basis, g, &exact(m), &basis], control).unwrap(),
                    "{name}"
                );
                assert!(!real || is_real(&basis) && is_real(&exact(m)));
            }
            assert!(name != "integral" || exact(m).is_integral());
            integral += usize::from(name == "integral");
        }
        if is_unitary && matches!(name, "orthogonal" | "unitary") {
            let gram = &first * first.adjoint();
            assert!((&gram - Dense::from_diagonal(&gram.diagonal())).norm() < 1e-9 * gram.norm());
        }
    }
    integral
}

#[test]
fn integral_matrices_are_small() {
    for (name, dimension, bound) in [
        ("m22-770", 55, 6.0),
        ("j1-1463", 76, 26.0),
        ("2suz-65520", 143, 30.0),
    ] {
        let decomposed = testing::decomposed(&corpus(name).into());
        let control = &Control::default();
        let component = decomposed
            .components
            .iter()
            .position(|c| c.dimension == dimension)
            .unwrap();
        let choice = BasisChoice::new("integral", false);
        for matrix in Bases::new(&decomposed, component, choice, control)
            .unwrap()
            .matrices(None)
            .unwrap()
        {
            assert!(
                exact(&matrix).is_integral() && float(&matrix).iter().all(|x| x.norm() <= bound),
                "{name}"
            );
        }
    }
}

#[test]
fn real_projectors_and_blocks_are_real_and_right() {
    let control = &Control::default();
    for name in ["q8-45", "7_3-9", "7_9-63", "sl2_5-120"] {
        let decomposed = testing::decomposed(&corpus(name).into());
        let ring = decomposed.listed().unwrap();
        let components = real_decomposition(&decomposed, control).unwrap();
        let all = Vec::from_iter(components.iter().flat_map(|c| &c.projectors));
        assert_eq!(
            all.len(),
            components.iter().map(|c| c.multiplicity).sum::<usize>()
        );
        for (r, orbital) in ring.algebra.orbitals().iter().enumerate() {
            assert_eq!(
                Cyclotomic::sum(all.iter().map(|e| &e[r])),
                i64::from(orbital.is_diagonal()).into()
            );
        }
        // A primitive projector's real block has the trace 1, 2 or 4, and the others have none.
        let (last, e) = (&components[components.len() - 1], all[all.len() - 1]);
        assert_eq!(ring.algebra.product(e, e, control).unwrap(), *e);
        let blocks = Element::Coefficients(e.clone()).blocks(&decomposed, control);
        let blocks = real_blocks(&decomposed, blocks.unwrap(), control).unwrap();
        let blocks = Vec::from_iter(blocks.into_iter().map(|(c, x)| (c, x.into_sparse())));
        let diagonal = blocks
            .iter()
            .flat_map(|(_, block)| (0..block.width).filter_map(|i| block.get(i, i as u32)));
        assert_eq!(
            Cyclotomic::sum(diagonal),
            [4, 2, 1][(last.indicator + 1) as usize].into()
        );
    }
}
