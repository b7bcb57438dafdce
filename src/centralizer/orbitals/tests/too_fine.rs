//! The checks and the prover, fed with the suborbits of a subgroup.

use std::sync::Arc;

use fastrand::Rng;

use super::{find, groups};
use crate::base::{Control, Error};
use crate::centralizer::orbitals::Orbitals;
use crate::centralizer::orbitals::colouring::{
    Colour, Colouring, Rows, closed_under_transposition,
};
use crate::centralizer::orbitals::numbering::Numbering;
use crate::centralizer::orbitals::partition::Partition;
use crate::centralizer::orbitals::proof::{Verdict, certify, prove};
use crate::centralizer::orbitals::search::{Demand, Evidence, Finding, SuborbitSearch};
use crate::group::Group;

/// A search that starts from the tree and the orbits of `right`.
fn search<'a>(
    generators: &'a [&[u32]],
    right: &'a Orbitals,
    rng: Rng,
    control: &'a Control,
) -> SuborbitSearch<'a> {
    let found = right.found();
    SuborbitSearch::new(generators, &found.tree, &found.orbits, rng, control)
}

/// The `rows`, carried along the tree of `orbitals`, and their colours.
fn coloured<'a>(orbitals: &'a Orbitals, rows: &'a Rows) -> (Colouring<'a>, Vec<Colour>) {
    let mut colouring = orbitals.found().colouring();
    colouring.rows = rows;
    (colouring, colouring.colours(&Control::default()).unwrap())
}

/// The prover refutes `rows` with a right witness, and the search mends them.
fn assert_refuted_and_mended(group: &Group, right: &Orbitals, rows: &Rows, demand: Demand) {
    let control = Control::default();
    let generators = group.images();
    let (colouring, colours) = coloured(right, rows);
    assert!(colours.len() > right.rank());
    let Verdict::TooFine { orbit, word } =
        prove(colouring, &colours, &generators, u64::MAX, &control).unwrap()
    else {
        panic!("a partition that is too fine was proved for {group:?}");
    };
    let word = word.permutations(&right.found().tree, &generators);
    let base = right.found().orbits[orbit].base;
    assert_eq!(word.iter().fold(base, |x, images| images[x as usize]), base);
    assert!(!rows.partitions[orbit].is_kept_by(&word, &control).unwrap());

    let mut search = search(&generators, right, Rng::with_seed(0), &control);
    let (_, colours, _) = search.finish(rows.partitions.clone(), demand).unwrap();
    let numbering = Numbering::new(&colours, &right.found().orbits);
    assert_eq!(numbering.list, right.list());
}

/// The rows of `right` with some points of one cell made a cell of their own.
fn with_a_split_cell(right: &Orbitals, rng: &mut Rng) -> Option<Rows> {
    let long = Vec::from_iter((0..right.rank()).filter(|&r| right.list()[r].length > 1));
    let r = rng.choice(long)?;
    let (source, mut cell) = (right.list()[r].source, right.suborbit(r));
    let mut partitions = right.found().rows.partitions.clone();
    let old = &right.found().rows.partitions[source];
    rng.shuffle(&mut cell[1..]);
    let part = cell.split_off(rng.usize(1..cell.len()));
    let mut leaders = groups::map(right.degree() as u32, |x| old.least[old.cell_of(x)]);
    let leader = *part.iter().min().unwrap();
    part.iter().for_each(|&x| leaders[x as usize] = leader);
    let mut least = [&old.least[..], &[leader]].concat();
    least.sort_unstable();
    let cell_of = |x: usize| least.binary_search(&leaders[x]).unwrap() as u32;
    let split = Partition::new(right.degree(), least.clone(), &Control::default(), cell_of);
    partitions[source] = Arc::new(split.unwrap());
    Some(Rows::new(partitions))
}

#[test]
fn any_split_cell_is_refuted() {
    let mut tried = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let group = groups::random(&mut rng, 200);
        let right = find(&group, false, seed);
        if let Some(rows) = with_a_split_cell(&right, &mut rng) {
            assert_refuted_and_mended(&group, &right, &rows, Demand::Always);
            tried += 1;
        }
    }
    assert!(tried > 200);
}

/// These rows are a coherent configuration, so no count can fault them.
#[test]
fn the_orbitals_of_a_transitive_subgroup_are_refuted() {
    let shift = groups::map(80, |x| (x + 2) % 80);
    let rotations = groups::group(80, vec![shift, groups::map(80, |x| x ^ 1)]);
    for (group, subgroup) in [
        (groups::affine(101, 100), groups::cyclic(101)),
        (groups::affine(101, 4), groups::affine(101, 16)),
        (groups::symmetric(61), groups::affine(61, 4)),
        (groups::lamplighter(40), rotations),
        (groups::affine(65_537, 9), groups::affine(65_537, 81)),
    ] {
        let (right, fine) = (find(&group, false, 0), find(&subgroup, false, 0));
        // With the subgroup's tree too, only the added generator can show the fault.
        let (colouring, colours) = coloured(&fine, &fine.found().rows);
        let control = Control::default();
        let generators = group.images();
        assert!(closed_under_transposition(&colours));
        let verdict = prove(colouring, &colours, &generators, u64::MAX, &control).unwrap();
        assert!(matches!(verdict, Verdict::TooFine { .. }));
        assert_refuted_and_mended(&group, &right, &fine.found().rows, Demand::Guarantee);
    }
}

/// The samples reach the order on cells that they keep, or they leave them: neither is a proof.
#[test]
fn the_order_proves_no_rows_that_are_too_fine() {
    let group = groups::subsets(18, 9);
    let order = (1..=18u32).product();
    let right = find(&group, false, 0);
    let control = Control::default();
    let generators = group.images();
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let rows = with_a_split_cell(&right, &mut rng).unwrap();
        let mut search = search(&generators, &right, rng, &control);
        let finding = search.check_by_order(&rows, &order).unwrap();
        assert!(!matches!(finding, Some(Finding::Right(_))), "seed {seed}");
        let finding = search.check_by_order(&right.found().rows, &order).unwrap();
        assert!(matches!(finding, Some(Finding::Right(Evidence::Order(_)))));
    }
}

#[test]
fn the_table_of_a_split_cell_is_not_given_out() {
    let (control, mut tried) = (Control::default(), 0);
    let right = find(&groups::subsets(12, 5), false, 0);
    for seed in 0..2000 {
        let rows = with_a_split_cell(&right, &mut Rng::with_seed(seed)).unwrap();
        let (_, colours) = coloured(&right, &rows);
        if closed_under_transposition(&colours) {
            let numbering = Numbering::new(&colours, &right.found().orbits);
            let wrong = Orbitals::from(crate::centralizer::orbitals::Found {
                rows,
                numbering,
                evidence: Evidence::Samples,
                ..right.found().clone()
            });
            assert!(matches!(wrong.algebra(&control), Err(Error::Failed(_))));
            tried += 1;
        }
    }
    assert!(tried > 5);
}

/// What the certificate says of the orbitals of `subgroup` as those of `group`, within `budget`.
fn certificate(group: &Group, subgroup: &Group, budget: u64) -> Verdict {
    let (fine, control) = (find(subgroup, false, 0), Control::default());
    let (colouring, algebra) = (fine.found().colouring(), fine.algebra(&control).unwrap());
    let colours = colouring.colours(&control).unwrap();
    certify(
        (colouring, &colours),
        (&algebra, &fine.found().numbering),
        &group.images(),
        budget,
        &control,
    )
    .unwrap()
}

/// The budget is too small for any cell but the base, so only a small component can tell.
#[test]
fn a_small_component_refutes_the_orbitals_of_a_subgroup() {
    let factor = groups::subsets(12, 4);
    let sides = factor.generators().iter().flat_map(|g| {
        let image = |x: u32| g.images()[x as usize];
        [
            groups::map(495 * 495, |x| image(x / 495) * 495 + x % 495),
            groups::map(495 * 495, |x| x / 495 * 495 + image(x % 495)),
        ]
    });
    let square = groups::group(495 * 495, sides.collect());
    let swap = groups::map(495 * 495, |x| x % 495 * 495 + x / 495);
    let images = square.generators().iter().map(|g| g.images().to_vec());
    let wreath = groups::group(square.degree(), images.chain([swap]).collect());
    let budget = 140 * square.degree() as u64 * 3;
    let verdict = |group, budget| certificate(group, &square, budget);
    assert!(matches!(verdict(&square, budget), Verdict::Likely(60..)));
    assert!(matches!(verdict(&wreath, budget), Verdict::Refuted));
    assert!(matches!(verdict(&square, 0), Verdict::TooCostly));
}

#[test]
fn a_short_cell_of_the_certificate_refutes_them_too() {
    let [group, subgroup] = [1008, 374].map(|factor| groups::affine(1009, factor));
    let verdict = certificate(&group, &subgroup, u64::MAX);
    assert!(matches!(
        verdict,
        Verdict::TooFine { .. } | Verdict::Refuted
    ));
}

#[test]
fn the_error_bits_count_every_attempt() {
    let group = crate::testing::corpus("2suz-65520");
    let right = find(&group, false, 0);
    let found = right.found();
    let control = Control::default();
    let generators = group.images();
    let colours = found.colouring().colours(&control).unwrap();
    let mut search = search(&generators, &right, Rng::with_seed(0), &control);
    let attempt = |()| match search.guarantee(&found.rows, &colours).unwrap() {
        Verdict::Likely(bits) => bits,
        _ => panic!("this group has a certificate by a component"),
    };
    let bits = [(); 5].map(attempt);
    assert_eq!(bits, [90, 89, 88, 88, 87]);
}
