//! Eigenmatrices and Krein parameters against the classical formulas.

use super::*;

fn binomial(n: i64, k: i64) -> i64 {
    if !(0..=n).contains(&k) {
        return 0;
    }
    (0..k).fold(1, |value, i| value * (n - i) / (i + 1))
}

/// S_q wr S_n on the words of length n, which are numbers in base q.
fn hamming(n: u32, q: u32) -> Group {
    let map = |image: &dyn Fn(u32) -> u32| groups::map(q.pow(n), image);
    let first_letter = |image: &dyn Fn(u32) -> u32| map(&|w| w - w % q + image(w % q));
    let generators = vec![
        map(&|w| w / q + w % q * q.pow(n - 1)),
        map(&|w| w - w % (q * q) + w % q * q + w / q % q),
        first_letter(&|a| (a + 1) % q),
        first_letter(&|a| if a < 2 { 1 - a } else { a }),
    ];
    groups::group(q.pow(n) as usize, generators)
}

/// Row j of P, in some order, must be `value(i, j)` at the orbital of distance i.
fn assert_eigenvalues(
    group: Group,
    distance: impl Fn(u32, u32) -> i64,
    value: impl Fn(i64, i64) -> i64,
) {
    let case = Case::new(group);
    let matrices = case.wedderburn().eigenmatrices().unwrap();
    let (first, rank) = (dense(&matrices.first), case.algebra.rank());
    for j in 0..rank as i64 {
        let entry = |o: &crate::centralizer::algebra::Orbital| {
            value(distance(o.pair.0, o.pair.1), j).into()
        };
        let row: Vec<Cyclotomic> = case.orbitals.list().iter().map(entry).collect();
        assert!(first.contains(&row), "{row:?}");
    }
    let degree = case.group.degree() as i64;
    let scalar = tabulate(rank, |i, j| (degree * i64::from(i == j)).into());
    assert_eq!(times(&first, &dense(&matrices.second)), scalar);
}

#[test]
fn johnson_schemes_have_the_eberlein_values() {
    for (n, k) in [(5, 2), (8, 4), (11, 4), (15, 7)] {
        let sets: Vec<u32> = (0..1u32 << n).filter(|set| set.count_ones() == k).collect();
        let distance = |a: u32, b: u32| (sets[a as usize] & !sets[b as usize]).count_ones().into();
        let eberlein = |i: i64, j: i64| {
            let (inside, outside) = (i64::from(k) - j, i64::from(n - k) - j);
            let term = |h: i64| binomial(j, h) * binomial(inside, i - h) * binomial(outside, i - h);
            (0..=i).map(|h| (1 - h % 2 * 2) * term(h)).sum()
        };
        assert_eigenvalues(groups::subsets(n, k), distance, eberlein);
    }
}

#[test]
fn hamming_schemes_have_the_krawtchouk_values() {
    for (n, q) in [(2, 2), (3, 3), (4, 5), (7, 3), (12, 2)] {
        let distance = |a: u32, b: u32| {
            let differs =
                |place| i64::from(a / u32::pow(q, place) % q != b / u32::pow(q, place) % q);
            (0..n).map(differs).sum()
        };
        let krawtchouk = |i: i64, j: i64| {
            let term = |h: i64| binomial(j, h) * binomial(i64::from(n) - j, i - h);
            let weight = |h: i64| (1 - h % 2 * 2) * i64::from(q - 1).pow((i - h) as u32);
            (0..=i).map(|h| weight(h) * term(h)).sum()
        };
        assert_eigenvalues(hamming(n, q), distance, krawtchouk);
    }
}

#[test]
fn krein_parameters_expand_the_entrywise_products_of_the_projectors() {
    for group in [
        groups::subsets(8, 3),
        groups::cyclic(12),
        groups::affine(15, 14),
        groups::affine(35, 11),
        corpus("31_5-31"),
        corpus("3m22-990"),
    ] {
        let case = Case::new(group);
        let projectors: Dense = case.components().map(|c| c.1.central.clone()).collect();
        let degree = Cyclotomic::from(case.group.degree() as i64);
        for (own, parameters) in projectors.iter().zip(case.wedderburn().krein().unwrap()) {
            let entrywise = |j: usize, r: usize| &(&own[r] * &projectors[j][r]) * &degree;
            let expected = tabulate(projectors.len(), entrywise);
            assert_eq!(times(&dense(&parameters), &projectors), expected);
        }
    }
}

#[test]
fn the_character_table_holds_the_traces_of_the_blocks() {
    for case in cases() {
        let x = random_numbers(case.algebra.rank(), &mut Rng::with_seed(7));
        let blocks = case.wedderburn().blocks(&x).unwrap();
        let traces: Dense = blocks.iter().map(|b| vec![trace(&dense(b))]).collect();
        let column: Dense = x.into_iter().map(|c| vec![c]).collect();
        let table = dense(&case.wedderburn().character_table().unwrap());
        assert_eq!(times(&table, &column), traces);
    }
}
