//! The field is GAP's, and the three actions are those of plain products of vectors and matrices.

use fastrand::Rng;

use super::*;

#[test]
fn the_polynomials_are_conways() {
    // z^degree, from GAP's ConwayPolynomial.
    let orders = [2, 7, 4, 9, 25, 64, 81, 256, 49];
    let tops = [1, 3, 3, 4, 8, 27, 28, 29, 11];
    for (order, top) in orders.into_iter().zip(tops) {
        let field = GaloisField::new(order).unwrap();
        assert_eq!(field.power(field.degree as usize), top, "{order}");
    }
    assert!(matches!(GaloisField::new(6), Err(Error::Input(_))));
}

#[test]
fn each_point_goes_to_its_product() {
    let (rng, control) = (&mut Rng::with_seed(1), &Control::default());
    for (order, n) in [(2, 7), (3, 4), (4, 3), (9, 2), (5, 3), (257, 1), (8, 2)] {
        let field = GaloisField::new(order).unwrap();
        let mut random =
            std::iter::repeat_with(|| Vec::from_iter((0..n * n).map(|_| rng.u32(..order))));
        let generators = [(); 2].map(|()| random.find(|g| field.is_regular(g, n)).unwrap());
        let matrices = FiniteMatrices::new(order, n, generators.to_vec()).unwrap();
        for points in [Points::Vectors, Points::Lines, Points::Orbit(vec![1; n])] {
            let group = matrices.permutations(&points, &matrices, control).unwrap();
            let labels = matrices.labels(&points, 0..usize::MAX, control).unwrap();
            assert_eq!(labels.len(), group.degree());
            for (g, images) in generators.iter().zip(group.generators()) {
                for (label, &image) in labels.iter().zip(images.images()) {
                    let term = |i: usize, j| field.mul(label[i] as u32, g[i * n + j]);
                    let entry = |j| (0..n).fold(0, |sum, i| field.add(sum, term(i, j)));
                    let product: Vec<u32> = (0..n).map(entry).collect();
                    let lead = *product.iter().find(|&&x| x != 0).unwrap();
                    let scale = field.inverse(if points == Points::Lines { lead } else { 1 });
                    let product = product.iter().map(|&x| i64::from(field.mul(x, scale)));
                    assert!(product.eq(labels[image as usize].iter().copied()));
                }
            }
        }
    }
}

#[test]
fn a_long_vector_has_its_orbit_and_a_singular_matrix_is_refused() {
    let shift = Vec::from_iter((0..50 * 50).map(|at| 2 * u32::from(at % 50 == (at / 50 + 1) % 50)));
    let matrices = FiniteMatrices::new(7, 50, vec![shift]).unwrap();
    let start = Points::Orbit((0..50).map(|i| u32::from(i == 0)).collect());
    let group = matrices.permutations(&start, &matrices, &Control::default());
    assert_eq!(group.unwrap().degree(), 150);
    let error = FiniteMatrices::new(3, 2, vec![vec![1, 2, 2, 1]]).unwrap_err();
    assert_eq!(error.to_string(), "generator 1 is a singular matrix");
}

#[test]
fn the_order_is_proved_only_on_short_orbits_that_span() {
    let control = &Control::default();
    let proved = |order: u32, n: usize, corner: [u32; 2], points: Points| {
        // A cycle and a swap of the coordinates, and a matrix whose first row begins with `corner`.
        let moving = |to: &dyn Fn(usize) -> usize| {
            Vec::from_iter((0..n * n).map(|k| u32::from(to(k / n) == k % n)))
        };
        let mut third = moving(&|i| i);
        third[..2].copy_from_slice(&corner);
        let swap = moving(&|i| if i < 2 { 1 - i } else { i });
        let generators = vec![moving(&|i| (i + 1) % n), swap, third];
        let matrices = FiniteMatrices::new(order, n, generators).unwrap();
        let group = matrices.permutations(&points, &matrices, control).unwrap();
        (matrices.proved_order(&points, &group, u64::MAX, control)).unwrap()
    };
    let symmetric = proved(2, 10, [1, 0], Points::Lines);
    assert_eq!(symmetric, Some(3_628_800u32.into()));
    let signed = proved(3, 6, [2, 0], Points::Vectors);
    assert_eq!(signed, Some((64 * 720u32).into()));
    // The signs fix each line of the basis.
    assert_eq!(proved(3, 6, [2, 0], Points::Lines), None);
    // The general linear group has one orbit.
    assert_eq!(proved(2, 10, [1, 1], Points::Vectors), None);
}
