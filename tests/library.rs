//! What the library derives, for each kind of input, against plain dense arithmetic.

use num_complex::Complex64;
use permsplit::{
    BasisKind, Control, Cyclotomic, Error, ExactMatrix, FloatMatrix, Invariant, Module, Reader,
    SplitModule,
};

type Dense = Vec<Vec<Cyclotomic>>;

const QUATERNIONS: &str = "[[2, -1, 4, -3], [3, -4, -1, 2]]";
const PHASES: &str = r#"[{"images": [2, 3, 1], "root": 3, "phases": [0, 0, 0]},
    {"images": [1, 2, 3], "root": 3, "phases": [0, 1, 2]}]"#;
const SQUARE: &str =
    r#"[{"matrix": [["3/5", "4/5"], ["4/5", "-3/5"]]}, {"matrix": [[0, 1], [-1, 0]]}]"#;
const TRIANGLE: &str = r#"[{"matrix": [[0, 1], [-1, -1]]}, {"matrix": [[0, 1], [1, 0]]}]"#;
const RELATIONS: &str = r#"{"relations": [[0, 2, 2], [3, 1, 4], [3, 4, 1]]}"#;

/// Each input with its action, whether it is unitary, and whether it is real.
const INPUTS: [(&str, Option<&str>, bool, bool); 9] = [
    ("(1,2,3)\n(1,2)", Some("tuples:2"), true, true),
    (
        r#"{"degree": 47, "generators": ["(1,2,3)", "(1,2)"]}"#,
        None,
        true,
        true,
    ),
    ("[[2, -1, 3], [2, 3, 1]]", Some("monomials:0-3"), true, true),
    ("[[2, 3, -1]]", Some("tuples:1-2"), true, true),
    (QUATERNIONS, Some("monomials:0-2"), true, true),
    (PHASES, Some("monomials:1-3"), true, false),
    (SQUARE, Some("tuples:1-3"), true, true),
    (TRIANGLE, Some("tuples:1-3"), false, true),
    (RELATIONS, None, true, true),
];

fn split(text: &str, on: Option<&str>) -> SplitModule {
    let control = &Control::default();
    let mut reader = Reader::new(control);
    reader.add("the test", text.as_bytes()).unwrap();
    let module = Module::read(reader, on, control).unwrap();
    module
        .split(&Default::default(), &Default::default(), control)
        .unwrap()
}

fn tabulate([height, width]: [usize; 2], entry: impl Fn(usize, usize) -> Cyclotomic) -> Dense {
    (0..height)
        .map(|i| (0..width).map(|j| entry(i, j)).collect())
        .collect()
}

fn dense(matrix: &ExactMatrix) -> Dense {
    let entry = |i, j| {
        matrix
            .row(i)
            .find(|entry| entry.0 == j)
            .map_or(0.into(), |entry| entry.1.clone())
    };
    tabulate(matrix.shape(), entry)
}

fn sum(terms: impl Iterator<Item = Cyclotomic>) -> Cyclotomic {
    terms.fold(0.into(), |sum, term| &sum + &term)
}

fn times(a: &Dense, b: &Dense) -> Dense {
    tabulate([a.len(), b[0].len()], |i, j| {
        sum((0..b.len()).map(|l| &a[i][l] * &b[l][j]))
    })
}

fn adjoint(a: &Dense) -> Dense {
    tabulate([a[0].len(), a.len()], |i, j| a[j][i].conjugate())
}

fn trace(a: &Dense) -> Cyclotomic {
    sum((0..a.len()).map(|i| a[i][i].clone()))
}

fn rows(a: &Dense) -> Invariant {
    Invariant::Rows(
        a.iter()
            .map(|row| (0..).zip(row.iter().cloned()).collect())
            .collect(),
    )
}

/// Blocks with small entries that follow no pattern.
fn some_blocks(split: &SplitModule) -> Vec<Dense> {
    let entry = |c: usize, i: usize, j: usize| (((3 * c + 5 * i * i + j) % 7) as i64 - 3).into();
    let sizes = split.constituents().into_iter().map(|c| c.multiplicity);
    sizes
        .enumerate()
        .map(|(c, k)| tabulate([k, k], |i, j| entry(c, i, j)))
        .collect()
}

/// T diag(X ⊗ 1) T^-1, by the definition of the blocks.
fn assembled(split: &SplitModule, blocks: &[Dense]) -> Dense {
    let [matrix, inverse] = split
        .change_of_basis(&Control::default())
        .unwrap()
        .each_ref()
        .map(dense);
    let mut diagonal = tabulate([matrix.len(); 2], |_, _| 0.into());
    let mut start = 0;
    for (block, c) in blocks.iter().zip(split.constituents()) {
        let d = usize::try_from(c.dimension).unwrap();
        for i in 0..d * block.len() {
            for (j, x) in block[i / d].iter().enumerate() {
                diagonal[start + i][start + j * d + i % d] = x.clone();
            }
        }
        start += d * block.len();
    }
    times(&times(&matrix, &diagonal), &inverse)
}

fn blocks_of(split: &SplitModule, x: &Invariant) -> Vec<Dense> {
    split
        .blocks_of(x, false, &Control::default())
        .unwrap()
        .iter()
        .map(dense)
        .collect()
}

#[test]
fn blocks_and_spectra_come_back_from_the_matrix_that_has_them() {
    let control = &Control::default();
    for (text, on, ..) in INPUTS {
        let split = split(text, on);
        let blocks = some_blocks(&split);
        let matrix = rows(&assembled(&split, &blocks));
        assert_eq!(blocks_of(&split, &matrix), blocks, "{text}");
        assert_eq!(
            blocks_of(&split, &split.with_blocks(&blocks, control).unwrap()),
            blocks
        );
        for (polynomial, block) in split
            .spectrum(&matrix, control)
            .unwrap()
            .iter()
            .zip(&blocks)
        {
            let k = block.len();
            assert_eq!(polynomial[k - 1..], [-&trace(block), 1.into()]);
            let mut value = tabulate([k, k], |_, _| 0.into());
            for coefficient in polynomial.iter().rev() {
                value = times(&value, block);
                (0..k).for_each(|i| value[i][i] = &value[i][i] + coefficient);
            }
            assert!(value.iter().flatten().all(Cyclotomic::is_zero), "{text}");
        }
    }
}

#[test]
fn a_matrix_unit_has_one_entry_in_its_blocks_and_its_gram_scalars() {
    let control = &Control::default();
    for (text, on, is_unitary, _) in INPUTS {
        let split = split(text, on);
        let sizes = Vec::from_iter(split.constituents().iter().map(|c| c.multiplicity));
        for (c, &k) in sizes.iter().enumerate() {
            let (units, gram) = split.matrix_units(c, control).unwrap();
            let blocks = |place: [usize; 2]| {
                let block = |(b, &k): (usize, &usize)| {
                    tabulate([k, k], |i, j| i64::from(b == c && [i, j] == place).into())
                };
                Vec::from_iter(sizes.iter().enumerate().map(block))
            };
            for [i, j] in [[0, 0], [0, k - 1], [k - 1, k / 2]] {
                assert_eq!(
                    blocks_of(&split, &units[i * k + j]),
                    blocks([i, j]),
                    "{text}"
                );
                let scaled = |x: Dense, by| tabulate([x.len(); 2], |a, b| &x[a][b] * by);
                let left = scaled(adjoint(&assembled(&split, &blocks([i, j]))), &gram[j]);
                assert!(
                    !is_unitary || left == scaled(assembled(&split, &blocks([j, i])), &gram[i])
                );
            }
        }
    }
}

fn float(matrix: &FloatMatrix) -> nalgebra::DMatrix<Complex64> {
    let mut dense = nalgebra::DMatrix::zeros(matrix.shape()[0], matrix.shape()[1]);
    matrix.entries().for_each(|(i, j, x)| dense[(i, j)] = x);
    dense
}

fn has_orthonormal_rows(matrix: &nalgebra::DMatrix<Complex64>) -> bool {
    let identity = nalgebra::DMatrix::identity(matrix.nrows(), matrix.nrows());
    (matrix * matrix.adjoint() - identity).norm() < 1e-9
}

#[test]
fn orthonormal_blocks_respect_products_and_adjoints() {
    let control = &Control::default();
    for (text, on, is_unitary, is_real) in INPUTS {
        let split = split(text, on);
        let x = assembled(&split, &some_blocks(&split));
        for real in [false, true].into_iter().filter(|&real| is_real || !real) {
            let part = |i: usize, j: usize| {
                if real {
                    &x[i][j] + &x[i][j].conjugate()
                } else {
                    x[i][j].clone()
                }
            };
            let x = tabulate([x.len(); 2], part);
            let blocks = |x: &Dense| {
                let blocks = split.orthonormal_blocks(&rows(x), real, control).unwrap();
                Vec::from_iter(blocks.iter().map(float))
            };
            let own = blocks(&x);
            let squares = blocks(&times(&x, &x));
            assert!(own.iter().any(|block| block.norm() > 1.0));
            for (c, block) in own.iter().enumerate() {
                assert!((block * block - &squares[c]).norm() < 1e-8, "{text}");
                assert!(!real || block.iter().all(|x| x.im == 0.0));
            }
            for (c, other) in is_unitary
                .then(|| blocks(&adjoint(&x)))
                .iter()
                .flatten()
                .enumerate()
            {
                assert!((own[c].adjoint() - other).norm() < 1e-8, "{text}");
            }
        }
    }
}

#[test]
fn projections_and_unitary_bases_fit_the_exact_bases() {
    let control = &Control::default();
    for (text, on, is_unitary, _) in INPUTS {
        let split = split(text, on);
        let last = split.constituents().len() - 1;
        let basis = dense(
            &split
                .basis(last, Some(0), BasisKind::Rows, false, control)
                .unwrap(),
        );
        assert_eq!(
            split.project(last, Some(0), &basis[0], control).unwrap(),
            basis[0]
        );
        let elsewhere = split.project(0, None, &basis[0], control).unwrap();
        assert!(elsewhere.iter().all(Cyclotomic::is_zero));
        if text != RELATIONS {
            let unitary = float(&split.unitary_basis(last, Some(0), false, control).unwrap());
            assert!(!is_unitary || has_orthonormal_rows(&unitary));
            for matrix in split
                .unitary_matrices(last, false, None, control)
                .unwrap()
                .iter()
                .map(float)
            {
                assert!(has_orthonormal_rows(&matrix));
            }
        }
    }
}

#[test]
fn the_petersen_graph_has_its_eigenmatrices_and_krein_parameters() {
    let control = &Control::default();
    let split = split(r#"{"intersection_array": [[3, 2], [1, 1]]}"#, None);
    let [p, q] = split.eigenmatrices(control).unwrap().each_ref().map(dense);
    assert_eq!(
        p,
        [[1, 3, 6], [1, -2, 1], [1, 1, -2]].map(|row| row.map(Cyclotomic::from))
    );
    assert_eq!(
        times(&p, &q),
        tabulate([3, 3], |i, j| (10 * i64::from(i == j)).into())
    );
    assert_eq!(dense(&split.krein(control).unwrap()[1])[1][0], 4.into());
    assert_eq!(
        split.plan(),
        "split the algebra of the whole space, because there is no group"
    );
    let refusal = "this would need points, and the input is only a table";
    assert_eq!(
        split.change_of_basis(control).unwrap_err(),
        Error::Input(refusal.into())
    );
}

#[test]
fn the_quaternions_are_one_irreducible_over_the_rationals_and_the_reals() {
    let split = split(QUATERNIONS, None);
    let control = &Control::default();
    let [rational] = &split.rational(control).unwrap()[..] else {
        panic!()
    };
    assert_eq!(
        (
            &rational.dimension,
            rational.multiplicity,
            rational.schur_index
        ),
        (&4u8.into(), 1, 2)
    );
    let [real] = &split.real(control).unwrap()[..] else {
        panic!()
    };
    assert_eq!(
        (&real.dimension, real.multiplicity, real.indicator),
        (&4u8.into(), 1, -1)
    );
}

#[test]
fn a_matrix_outside_the_algebra_is_refused_with_an_entry() {
    for (text, on, ..) in INPUTS {
        let split = split(text, on);
        let degree = split.change_of_basis(&Control::default()).unwrap()[0].shape()[0];
        let x = rows(&tabulate([degree; 2], |i, j| {
            ((i * degree + j) as i64).into()
        }));
        let Err(Error::Input(cause)) = split.spectrum(&x, &Control::default()) else {
            panic!("{text}")
        };
        let expected = if text == RELATIONS {
            "are in one relation"
        } else {
            "does not commute with generator"
        };
        assert!(cause.contains(expected), "{cause}");
    }
}
