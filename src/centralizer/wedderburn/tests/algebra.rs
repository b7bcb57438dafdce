//! Matrix units, blocks, spectra and the rational decomposition.

use super::*;
use crate::centralizer::wedderburn::units::MatrixUnits;

fn adjoint(case: &Case, x: &[Cyclotomic]) -> Vec<Cyclotomic> {
    let transposed = case.algebra.transposed(x);
    transposed.iter().map(Cyclotomic::conjugate).collect()
}

fn blocks(case: &Case, x: &[Cyclotomic]) -> Vec<Dense> {
    let blocks = case.wedderburn().blocks(x).unwrap();
    blocks.iter().map(dense).collect()
}

#[test]
fn matrix_units_multiply_as_they_should_and_have_their_gram_scalars() {
    let rng = &mut Rng::with_seed(4);
    for case in cases() {
        for (c, component) in case.components() {
            let MatrixUnits { units, gram } = case.wedderburn().matrix_units(c).unwrap();
            let k = component.multiplicity;
            let unit = |i: usize, j: usize| &units[i * k + j];
            for _ in 0..2 * k {
                let [i, j, l] = [(); 3].map(|()| rng.usize(..k));
                assert_eq!(
                    Some(&unit(i, i)[..]),
                    component.projectors[i].coefficients()
                );
                assert_eq!(&case.product(unit(i, j), unit(j, l)), unit(i, l));
                assert_eq!(
                    crate::arith::scaled(&adjoint(&case, unit(i, j)), &gram[j], &case.control),
                    crate::arith::scaled(unit(j, i), &gram[i], &case.control)
                );
            }
        }
    }
}

#[test]
fn blocks_are_an_isomorphism_and_satisfy_the_polynomials_of_the_spectrum() {
    let rng = &mut Rng::with_seed(5);
    for case in cases() {
        let [x, y] = [(); 2].map(|()| random_numbers(case.algebra.rank(), rng));
        let (left, right) = (blocks(&case, &x), blocks(&case, &y));
        let products: Vec<_> = left.iter().zip(&right).map(|(a, b)| times(a, b)).collect();
        assert_eq!(case.wedderburn().with_blocks(&left).unwrap(), x);
        assert_eq!(blocks(&case, &case.product(&x, &y)), products);
        for (factor, block) in case.wedderburn().spectrum(&x).unwrap().iter().zip(&left) {
            let k = block.len();
            assert_eq!(factor.polynomial[k - 1..], [-&trace(block), 1.into()]);
            let mut value = tabulate(k, |_, _| 0.into());
            for coefficient in factor.polynomial.iter().rev() {
                value = times(&value, block);
                (0..k).for_each(|i| value[i][i] = &value[i][i] + coefficient);
            }
            assert!(value.iter().flatten().all(Cyclotomic::is_zero));
        }
    }
}

#[test]
fn orthonormal_blocks_respect_products_and_adjoints() {
    let rng = &mut Rng::with_seed(6);
    let is_near = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]) < 1e-7;
    for case in cases() {
        let rank = case.algebra.rank();
        let (x, r) = (random_numbers(rank, rng), rng.usize(..rank));
        let orbital: Vec<_> = (0..rank).map(|s| i64::from(r == s).into()).collect();
        let elements = [adjoint(&case, &x), case.product(&x, &x), orbital, x];
        let chosen = case
            .wedderburn()
            .orthonormal_blocks(Some(&elements))
            .unwrap();
        let all = case.wedderburn().orthonormal_blocks(None).unwrap();
        for (chosen, all) in chosen.iter().zip(&all) {
            let k = chosen.size;
            let at = |element: usize, i: usize, j: usize| chosen.entries[(element * k + i) * k + j];
            for (i, j) in (0..k * k).map(|place| (place / k, place % k)) {
                assert!(is_near(at(0, i, j), [at(3, j, i)[0], -at(3, j, i)[1]]));
                let square = (0..k).fold([0.0; 2], |[re, im], l| {
                    let ([a, b], [c, d]) = (at(3, i, l), at(3, l, j));
                    [re + a * c - b * d, im + a * d + b * c]
                });
                assert!(is_near(at(1, i, j), square));
                assert!(is_near(at(2, i, j), all.entries[(r * k + i) * k + j]));
            }
        }
    }
}

#[test]
fn rational_components_have_the_known_schur_indices() {
    // Each is a dimension over the rationals, a multiplicity, and the Schur index.
    let four_linear = [(1, 1, 1); 4];
    for (name, expected) in [
        ("q8-8", [&four_linear[..], &[(4, 1, 2)]].concat()),
        ("d8-8", [&four_linear[..], &[(2, 2, 1)]].concat()),
        ("a5-60", vec![(1, 1, 1), (4, 4, 1), (5, 5, 1), (6, 3, 1)]),
        (
            "7_9-63",
            vec![(1, 1, 1), (2, 1, 1), (6, 1, 1), (6, 3, 1), (36, 1, 3)],
        ),
    ] {
        let case = Case::new(corpus(name));
        let components = case.wedderburn().rational().unwrap();
        let shape = |c: &RationalComponent| {
            let dimension = usize::try_from(&c.dimension).unwrap();
            (dimension, c.multiplicity, c.schur_index)
        };
        let mut shapes: Vec<_> = components.iter().map(shape).collect();
        shapes.sort_unstable();
        assert_eq!(shapes, expected, "{name}");
        for component in components {
            assert!(component.proved, "{name}");
            let projectors = component.projectors.unwrap();
            assert_eq!(projectors.len(), component.multiplicity);
            for e in projectors {
                assert_eq!(case.product(&e, &component.central), e);
                assert_eq!(
                    trace(&case.matrix(&e)),
                    Cyclotomic::fraction(component.dimension.clone(), 1)
                );
            }
        }
    }
}
