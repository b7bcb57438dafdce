//! The basis, the blocks and the lifted vectors, against dense matrices.

use fastrand::Rng;
use num_complex::Complex64;

use super::orbitals::OrbitalBlocks;
use super::{Adapted, Shape};
use crate::arith::complex;
use crate::base::{Control, Error};
use crate::linalg::{Dense, FloatMatrix, is_real, random};
use crate::testing::{self, assorted};

fn dense(matrix: &FloatMatrix) -> Dense {
    let mut all = Dense::zeros(matrix.shape()[0], matrix.shape()[1]);
    matrix.entries().for_each(|(i, j, x)| all[(i, j)] = x);
    all
}

fn sparse(matrix: &Dense) -> FloatMatrix {
    let (height, width) = matrix.shape();
    let entries =
        (0..height * width).map(|at| (at / width, at % width, matrix[(at / width, at % width)]));
    FloatMatrix::new([height, width], entries).unwrap()
}

#[track_caller]
fn assert_close(a: &Dense, b: &Dense) {
    assert!((a - b).norm() < 1e-9, "they differ by {}", (a - b).norm());
}

/// A random matrix, averaged until it commutes with the `generators`.
fn invariant(generators: &[Dense], is_real: bool, rng: &mut Rng) -> Dense {
    let n = generators[0].nrows();
    let moves = Vec::from_iter(
        generators
            .iter()
            .map(|g| Vec::from_iter(sparse(g).entries().filter(|entry| entry.2.norm() > 0.5))),
    );
    let mut x = Dense::from_fn(n, n, |_, _| random(is_real, rng));
    for g in moves.iter().cycle().take(600) {
        x = Dense::from_fn(n, n, |i, j| {
            (x[(i, j)] + g[i].2 * x[(g[i].1, g[j].1)] * g[j].2.conj()) / 2.0
        });
    }
    x
}

fn block_diagonal(blocks: &[Dense]) -> Dense {
    let n = blocks.iter().map(Dense::nrows).sum();
    let (mut all, mut at) = (Dense::zeros(n, n), 0);
    for block in blocks {
        all.view_mut((at, at), block.shape()).copy_from(block);
        at += block.nrows();
    }
    all
}

#[test]
fn the_basis_makes_the_group_and_an_invariant_matrix_block_diagonal() {
    let (control, rng) = (&Control::default(), &mut Rng::with_seed(0));
    for representation in assorted() {
        let round = |g: &crate::linalg::PackedMatrix| {
            Dense::from_fn(representation.degree(), representation.degree(), |i, j| {
                let [re, im] = complex(g.at(i, j));
                Complex64::new(re, im)
            })
        };
        let decomposed = testing::decomposed(&representation);
        let exact = testing::generator_matrices(&representation);
        let generators = Vec::from_iter(exact.iter().map(round));
        for real in [false, true] {
            if real && !generators.iter().all(is_real) {
                assert!(matches!(
                    Adapted::new(&decomposed, real, control),
                    Err(Error::Input(_))
                ));
                continue;
            }
            let adapted = Adapted::new(&decomposed, real, control).unwrap();
            let (shapes, n) = (adapted.shapes(), representation.degree());
            let all = Vec::from_iter(0..shapes.len());
            let u = dense(&adapted.basis(&all, control).unwrap());
            assert_close(&u.ad_mul(&u), &Dense::identity(n, n));
            assert!(!real || is_real(&u));
            for g in &generators {
                let (moved, mut at, mut parts) = (u.ad_mul(&(g * &u)), 0, Vec::new());
                for shape in shapes {
                    parts.extend(vec![
                        moved
                            .view((at, at), (shape.dimension, shape.dimension))
                            .into_owned();
                        shape.multiplicity
                    ]);
                    at += shape.dimension * shape.multiplicity;
                }
                assert_close(&moved, &block_diagonal(&parts));
            }
            for is_real in [true, false] {
                let x = invariant(&generators, is_real, rng);
                let blocks = adapted.blocks(&sparse(&x), control).unwrap();
                let repeated = |(block, shape): (&FloatMatrix, &Shape)| {
                    dense(block).kronecker(&Dense::identity(shape.repeats, shape.repeats))
                };
                assert_close(
                    &u.ad_mul(&(&x * &u)),
                    &block_diagonal(&Vec::from_iter(blocks.iter().zip(shapes).map(repeated))),
                );
            }
            let last = &shapes[shapes.len() - 1];
            for repeat in [0, last.repeats - 1] {
                let vector = Dense::from_fn(last.block_size, 1, |_, _| random(false, rng));
                let lifted = adapted
                    .lift(shapes.len() - 1, repeat, vector.as_slice(), control)
                    .unwrap();
                let columns = Vec::from_iter(
                    (0..last.block_size).map(|j| n - (last.block_size - j) * last.repeats + repeat),
                );
                assert_close(
                    &Dense::from_vec(n, 1, lifted),
                    &(u.select_columns(&columns) * vector),
                );
            }
        }
    }
}

#[test]
fn the_blocks_of_the_orbitals_multiply_as_the_table_says() {
    let (control, rng) = (&Control::default(), &mut Rng::with_seed(0));
    for (name, real) in [
        ("q8-45", true),
        ("sl2_5-120", true),
        ("a6-360", false),
        ("7_3-9", true),
    ] {
        let decomposed = testing::decomposed(&testing::corpus(name).into());
        let ring = decomposed.listed().unwrap();
        let rank = ring.algebra.rank();
        let (p, q) = (rng.usize(..rank), rng.usize(..rank));
        for index in 0..ring.central().len() {
            let blocks = OrbitalBlocks::new(&decomposed, index, real, control).unwrap();
            let mut sum = Dense::zeros(blocks.size(), blocks.size());
            for r in 0..rank {
                let counts = ring
                    .algebra
                    .intersection_numbers(r)
                    .filter(|c| (c.0, c.1) == (p, q));
                sum += blocks.block(r).scale(counts.map(|c| f64::from(c.2)).sum());
            }
            assert_close(&(blocks.block(p) * blocks.block(q)), &sum);
            assert_close(
                &blocks.block(p).adjoint(),
                &blocks.block(ring.algebra.orbitals()[p].transpose),
            );
            assert!(!real || is_real(&sum));
        }
    }
}

#[test]
fn a_matrix_that_does_not_commute_is_refused_beyond_the_tolerance() {
    let control = &Control::default();
    let decomposed = testing::solve("[[1, 2, 3], [2, -1, 3]]", None).unwrap();
    let adapted = Adapted::new(&decomposed, true, control).unwrap();
    let blocks = |error: f64| {
        let matrix = FloatMatrix::new([3, 3], [(0, 1, 1.0), (1, 0, error - 1.0)]).unwrap();
        adapted.blocks(&matrix, control)
    };
    assert!(blocks(1e-11).is_ok());
    let cause = blocks(1e-9).unwrap_err().to_string();
    assert!(
        cause.contains("generator 2: its entry (1, 2) is 1, so (2, 1) must be -1"),
        "{cause}"
    );
}

#[test]
fn relations_have_an_adapted_basis_too() {
    let (control, relations) = (&Control::default(), [[0, 2, 2], [3, 1, 4], [3, 4, 1]]);
    let decomposed = testing::solve(&format!(r#"{{"relations": {relations:?}}}"#), None).unwrap();
    let adapted = Adapted::new(&decomposed, false, control).unwrap();
    let x = Dense::from_fn(3, 3, |i, j| f64::from(relations[i][j]).into());
    let u = dense(&adapted.basis(&[0, 1], control).unwrap());
    let blocks = Vec::from_iter(
        adapted
            .blocks(&sparse(&x), control)
            .unwrap()
            .iter()
            .map(dense),
    );
    assert_close(&u.ad_mul(&(&x * &u)), &block_diagonal(&blocks));
    let outside = FloatMatrix::new([3, 3], [(1, 1, 1.0)]).unwrap();
    assert!(adapted.blocks(&outside, control).is_err());
}
