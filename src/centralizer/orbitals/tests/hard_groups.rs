//! Groups of known rank that are too large for dense matrices and awkward for sampling.

use fastrand::Rng;
use num_bigint::BigUint;

use super::{find, groups, with_order};
use crate::base::{Control, Error};
use crate::centralizer::orbitals::Proof;

#[test]
fn sampling_finds_the_rank_where_a_few_elements_do_not() {
    let n = 60_000;
    let half = n / 2;
    // Only the one transposition of the last generator mixes the two halves.
    let halves = vec![
        groups::map(n, |x| if x < half { (x + 1) % half } else { x }),
        groups::map(n, |x| if x < half { (x * 7) % half } else { x }),
        groups::swap(n, 0, 1),
        groups::map(n, |x| (x + half) % n),
    ];
    let mixed = [halves.clone(), vec![groups::swap(n, 5, half + 9)]].concat();
    let adjacent_swaps = (1..2100).map(|k| groups::swap(2100, k - 1, k)).collect();
    for (group, rank) in [
        (groups::symmetric(n), 2),
        (groups::group(2100, adjacent_swaps), 2),
        (groups::group(n as usize, halves), 3),
        (groups::group(n as usize, mixed), 2),
        (groups::lamplighter(5000), 5001),
        (groups::binary_tree(16), 17),
        (groups::affine(20_001, 20_000), 10_001),
        (groups::affine(65_537, 9), 3),
    ] {
        for seed in 0..3 {
            let orbitals = find(&group, false, seed);
            assert_eq!(orbitals.rank(), rank, "seed {seed}");
            assert!(orbitals.found().tree.depth() <= 30);
        }
    }
}

/// In S_3 wr H, only a transposition within the base's block tells the group from C_3 wr H.
#[test]
fn a_generator_that_seldom_meets_the_base_is_not_lost() {
    let p = 400_009;
    let affine = |a: u32, b: u32| groups::map(3 * p, |x| (x / 3 * a + b) % p * 3 + x % 3);
    let rotation = groups::map(3 * p, |x| if x < 3 { (x + 1) % 3 } else { x });
    let transposition = groups::swap(3 * p, 0, 1);
    let generators = vec![affine(1, 1), affine(19, 0), rotation, transposition];
    let group = groups::group(3 * p as usize, generators);
    for seed in 0..6 {
        assert_eq!(find(&group, false, seed).rank(), 3, "seed {seed}");
    }
}

/// Only one cycle of three points, and its inverse, mix the squares with the non-squares.
#[test]
fn one_small_generator_among_many_is_not_lost() {
    let p = 10_007;
    let affine = |a: u32, b: u32| groups::map(p, |x| (a * x + b) % p);
    let cycle = |[a, b, c]: [usize; 3]| {
        let mut images = groups::swap(p, a as u32, b as u32);
        images.swap(b, c);
        images
    };
    for count in [5, 8, 9, 200] {
        for seed in 0..4 {
            let mut generators: Vec<_> = (1..=count).map(|k| affine(k * k % p, k)).collect();
            let place = seed as usize % (count as usize - 4);
            generators[place] = cycle([4000, 5000, 6000]);
            generators[place + 4] = cycle([6000, 5000, 4000]);
            let orbitals = find(&groups::group(p as usize, generators), false, seed);
            assert_eq!(orbitals.rank(), 2, "{count} generators, seed {seed}");
        }
    }
}

/// The first orbit is long enough for the group to be taken as transitive at first.
#[test]
fn other_orbits_are_found_after_a_long_first_one() {
    let long = groups::affine(65_537, 9);
    for (other, orbits, rank) in [
        (groups::group(1, vec![]), 2, 6),
        (groups::symmetric(50_000), 2, 7),
        (groups::group(4, vec![groups::swap(4, 0, 1)]), 4, 19),
    ] {
        let orbitals = find(&groups::product(&long, &other), false, 0);
        assert_eq!(orbitals.found().orbits.len(), orbits);
        assert_eq!(orbitals.rank(), rank);
    }
}

#[test]
fn the_order_takes_the_place_of_a_dear_proof_and_is_reported() {
    let (subsets, paley) = (groups::subsets(18, 9), groups::affine(4801, 49));
    let (symmetric, affine) = ((1..=18u32).product(), BigUint::from(4801 * 2400u32));
    let both = groups::product(&subsets, &paley);
    for (group, order) in [
        (&both, &symmetric * &affine),
        (&subsets, symmetric),
        (&paley, affine),
    ] {
        let direct = find(group, true, 0);
        let trusting = with_order(group, true, &order).unwrap();
        assert_eq!(trusting.list(), direct.list());
        assert_eq!(trusting.proof(), Proof::Proved);
        assert_eq!(trusting.trusted_order(), Some(&order));

        let unasked = with_order(group, false, &order).unwrap();
        assert_eq!(unasked.trusted_order(), None);
        // A multiple is never reached, so the direct proof is made.
        let multiple = with_order(group, true, &(&order * 2u32)).unwrap();
        assert_eq!(multiple.proof(), Proof::Proved);
        assert_eq!(multiple.trusted_order(), None);
        let divisor = with_order(group, true, &(&order / 2u32));
        assert!(matches!(divisor, Err(Error::Input(text)) if text.contains("is wrong")));
    }
}

#[test]
fn a_proof_is_given_on_request_and_otherwise_only_if_cheap() {
    let subsets = groups::subsets(20, 9);
    let (probable, proved) = (find(&subsets, false, 0), find(&subsets, true, 0));
    assert_eq!(probable.proof(), Proof::Probable);
    assert_eq!(proved.proof(), Proof::Proved);
    assert_eq!((proved.rank(), probable.list()), (10, proved.list()));
    for cheap in [
        groups::symmetric(30_000),
        groups::subsets(14, 7),
        groups::cyclic(30_000),
    ] {
        assert_eq!(find(&cheap, false, 0).proof(), Proof::Proved);
    }
}

#[test]
fn the_table_of_a_johnson_scheme_has_its_closed_form() {
    let (n, k) = (20, 9);
    let group = groups::relabelled(&groups::subsets(n, k), &mut Rng::with_seed(0));
    let algebra = find(&group, false, 0).algebra(&Control::default()).unwrap();
    let choose = |n: u32, k: u32| (0..k).fold(1, |c, i| c * (n - i) / (i + 1));
    let at_distance = |d: u32| {
        let length = choose(k, d) * choose(n - k, d);
        let mut orbitals = algebra.orbitals().iter();
        orbitals.position(|o| o.length == length).unwrap()
    };
    assert_eq!(algebra.rank(), k as usize + 1);
    for d in 1..k {
        let mut numbers = algebra.intersection_numbers(at_distance(d));
        let further = (at_distance(d + 1), at_distance(1), (k - d) * (n - k - d));
        assert!(numbers.any(|number| number == further));
    }
}
