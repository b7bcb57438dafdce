//! The orbitals and the table against the definitions, computed on all pairs.

pub(crate) mod groups;
mod hard_groups;
mod slow_mixing;
mod too_fine;

use std::collections::BTreeMap;

use fastrand::Rng;

use super::*;
use crate::base::Limits;

fn with_rank_limit(rank: usize) -> Control {
    Control::default().with_limits(Limits {
        rank,
        ..Limits::default()
    })
}

fn find(group: &Group, prove: bool, seed: u64) -> Orbitals {
    let options = OrbitalOptions {
        prove,
        seed,
        ..Default::default()
    };
    Orbitals::new(group, &options, &with_rank_limit(1_000_000)).unwrap()
}

fn with_order(group: &Group, prove: bool, order: &BigUint) -> Result<Orbitals> {
    let options = OrbitalOptions {
        prove,
        order: Some(order.clone()),
        ..Default::default()
    };
    Orbitals::new(group, &options, &Control::default())
}

/// The orbital of each pair, by the closure of pairs under the generators, in the paper's order.
fn dense_orbitals(group: &Group) -> Vec<Vec<u32>> {
    let n = group.degree();
    let mut first_pair = vec![vec![None; n]; n];
    let mut pairs = Vec::new();
    for (j, i) in (0..n * n).map(|index| (index / n, index % n)) {
        if first_pair[i][j].is_none() {
            pairs.push((j, i));
        }
        let mut stack = vec![(i, j)];
        while let Some((x, y)) = stack.pop() {
            if first_pair[x][y].is_none() {
                first_pair[x][y] = Some((j, i));
                let images = group.generators().iter().map(|g| g.images());
                stack.extend(images.map(|g| (g[x] as usize, g[y] as usize)));
            }
        }
    }
    let key = |(j, i): (usize, usize)| {
        let transpose = first_pair[j][i].unwrap();
        (i != j, transpose != (j, i), transpose.min((j, i)), (j, i))
    };
    pairs.sort_by_key(|&pair| key(pair));
    let number = |pair: &Option<_>| pairs.binary_search_by_key(&key(pair.unwrap()), |&p| key(p));
    let row = |row: &Vec<_>| Vec::from_iter(row.iter().map(|pair| number(pair).unwrap() as u32));
    first_pair.iter().map(row).collect()
}

fn assert_matches_definitions(group: &Group, seed: u64) {
    let orbitals = find(group, false, seed);
    let dense = dense_orbitals(group);
    let n = group.degree();
    assert_eq!(orbitals.proof(), Proof::Proved);
    let last = dense.iter().flatten().max().unwrap();
    assert_eq!(orbitals.rank() as u32, last + 1);
    let backwards: Vec<u32> = (0..n as u32).rev().collect();
    let mut pairs = vec![Vec::new(); orbitals.rank()];
    for (i, row) in dense.iter().enumerate() {
        assert_eq!(&orbitals.row(i as u32), row, "{group:?}");
        let reversed = orbitals.orbitals_in_row(i as u32, &backwards);
        assert!(reversed.iter().eq(row.iter().rev()));
        for (j, &r) in row.iter().enumerate() {
            assert_eq!(orbitals.orbital_of(i as u32, j as u32), r as usize);
            pairs[r as usize].push((i, j));
        }
    }
    let algebra = orbitals.algebra(&with_rank_limit(65535)).unwrap();
    for (r, (orbital, pairs)) in orbitals.list().iter().zip(&pairs).enumerate() {
        let &(i, j) = pairs.iter().min_by_key(|(i, j)| (j, i)).unwrap();
        assert_eq!(orbital.pair, (i as u32, j as u32));
        assert_eq!(orbital.size, pairs.len() as u64);
        let ends = [orbital.transpose, orbital.source, orbital.target].map(|r| r as u32);
        assert_eq!(ends, [dense[j][i], dense[i][i], dense[j][j]]);
        let first_row = pairs.iter().filter(|pair| pair.0 == pairs[0].0);
        let suborbit: Vec<u32> = first_row.map(|pair| pair.1 as u32).collect();
        assert_eq!(orbital.length as usize, suborbit.len());
        assert_eq!(orbitals.suborbit(r), suborbit);

        // Entry (i, j) of each dense product A_p A_q.
        let (i, j) = pairs[pairs.len() / 2];
        let mut products = BTreeMap::new();
        for (&p, row) in dense[i].iter().zip(&dense) {
            *products.entry((p as usize, row[j] as usize)).or_insert(0) += 1;
        }
        let numbers = algebra.intersection_numbers(r);
        let mut table: Vec<_> = numbers.map(|(p, q, c)| ((p, q), c)).collect();
        table.sort_unstable();
        assert_eq!(table, Vec::from_iter(products), "{group:?}");
    }
    let columns = Vec::from_iter((0..algebra.rank()).map(|r| algebra.constants(r).to_vec()));
    assert!(table::counts_triangles_alike(orbitals.list(), &columns, &Control::default()).unwrap());
}

#[test]
fn random_groups_match_the_definitions() {
    for seed in 0..600 {
        assert_matches_definitions(&groups::random(&mut Rng::with_seed(seed), 90), seed);
    }
}

#[test]
fn families_match_the_definitions() {
    let mut rng = Rng::with_seed(1);
    let many_swaps = (0..300).map(|k| groups::swap(24, k % 12 * 2, k % 12 * 2 + 1));
    let translations = (0..7).map(|bit| groups::map(128, |x| x ^ (1 << bit)));
    for group in [
        groups::group(1, vec![]),
        groups::group(1, vec![vec![0]]),
        groups::group(5, vec![]),
        groups::group(3, vec![vec![0, 1, 2], vec![1, 0, 2], vec![1, 0, 2]]),
        groups::group(24, many_swaps.collect()),
        groups::group(128, translations.collect()),
        groups::cyclic(300),
        groups::affine(301, 300),
        groups::affine(101, 4),
        groups::symmetric(200),
        groups::lamplighter(70),
        groups::binary_tree(7),
        groups::subsets(10, 5),
    ] {
        assert_matches_definitions(&group, 0);
        assert_matches_definitions(&groups::relabelled(&group, &mut rng), 7);
    }
}

#[test]
fn the_order_is_the_contracts() {
    let orbitals = find(&groups::group(4, vec![vec![1, 2, 0, 3]]), false, 0);
    let pairs: Vec<_> = orbitals.list().iter().map(|orbital| orbital.pair).collect();
    assert_eq!(pairs, [(0, 0), (3, 3), (1, 0), (2, 0), (3, 0), (0, 3)]);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let mut rng = Rng::with_seed(2);
    for group in [
        groups::subsets(20, 7),
        groups::affine(1201, 1200),
        groups::binary_tree(16),
    ] {
        let group = groups::relabelled(&group, &mut rng);
        let [one, several] = [1, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            pool.build().unwrap().install(|| {
                let orbitals = find(&group, false, 3);
                let algebra = orbitals.algebra(&Control::default()).unwrap();
                (orbitals.proof(), algebra)
            })
        });
        assert!(one == several);
    }
}

#[test]
fn a_large_rank_is_refused_with_no_more_than_is_known() {
    let two_cycles = groups::map(6000, |x| x / 3000 * 3000 + (x + 1) % 3000);
    for (group, rank) in [
        (groups::group(100_000, vec![]), "is at least 10000000000 "),
        (
            groups::group(200, vec![groups::map(200, |x| x ^ 1)]),
            "is at least 10000 ",
        ),
        (
            groups::group(6000, vec![two_cycles]),
            "suggest a rank of 6002 or so",
        ),
        (groups::cyclic(2001), "is 2001,"),
        (
            groups::affine(10_001, 10_000),
            "suggest a rank of 5001 or so",
        ),
        (groups::cyclic(200_000), "suggest a rank of 100000 or so"),
    ] {
        let error = Orbitals::new(&group, &Default::default(), &Control::default()).unwrap_err();
        let names_rank = matches!(&error, Error::Limit(text) if text.contains(rank));
        assert!(names_rank, "{error}");
    }
}

#[test]
fn the_table_has_limits_of_its_own() {
    let orbitals = find(&groups::cyclic(30), false, 0);
    let is_refused = |control| matches!(orbitals.algebra(&control), Err(Error::Limit(_)));
    assert!(is_refused(with_rank_limit(29)));
    let entries = |table_entries| {
        Control::default().with_limits(Limits {
            table_entries,
            ..Limits::default()
        })
    };
    assert!(is_refused(entries(899)));
    let algebra = orbitals.algebra(&entries(900)).unwrap();
    assert_eq!(algebra.table_entries(), 900);
    let error = find(&groups::cyclic(65_537), false, 0).algebra(&with_rank_limit(1_000_000));
    assert!(matches!(error, Err(Error::Limit(text)) if text.contains("limit of 65535")));
}

#[test]
fn a_given_order_refuses_early_and_changes_no_answer() {
    let pairs = groups::subsets(5, 2);
    let given = |group, order: u32| with_order(group, false, &order.into());
    for wrong in [0, 7, 30] {
        assert!(matches!(given(&pairs, wrong), Err(Error::Input(_))));
    }
    for unrefuted in [60, 120, 240] {
        let orbitals = given(&pairs, unrefuted).unwrap();
        assert_eq!(orbitals.list(), find(&pairs, false, 0).list());
    }
    let cyclic = groups::cyclic(200_000);
    let error = given(&cyclic, 200_000).unwrap_err();
    assert!(matches!(error, Error::Limit(text) if text.contains("at least 200000,")));
}

#[test]
fn every_stage_can_be_cancelled() {
    let group = groups::subsets(14, 5);
    for stage in [
        "orbits",
        "Schreier tree",
        "suborbits",
        "proof of the orbitals",
        "multiplication table",
    ] {
        let control = Control::default();
        let canceller = control.clone();
        let control = control.with_progress(move |progress| {
            if progress.stage == stage {
                canceller.cancel();
            }
        });
        let orbitals = Orbitals::new(&group, &OrbitalOptions::default(), &control);
        let algebra = orbitals.and_then(|o| o.algebra(&control));
        assert_eq!(algebra, Err(Error::Cancelled), "{stage}");
    }
}
