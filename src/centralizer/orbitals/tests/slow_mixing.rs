//! Groups in which a random element almost never shows that two cells are one suborbit.

use fastrand::Rng;

use super::{find, groups};
use crate::group::Group;

/// S3 wr A_m or S3 wr S_m, of rank 3. The blocks are mixed well but for a path of `tail`, at the end of
/// which acts the only generator that is odd on a block.
fn wreath_product(blocks: u32, tail: u32, rng: &mut Rng) -> Group {
    let core = (blocks - tail) as usize;
    let (mut a, mut b) = (groups::map(blocks, |x| x), groups::map(blocks, |x| x));
    rng.shuffle(&mut a[..core]);
    rng.shuffle(&mut b[..core - 1]);
    for i in core - 1..blocks as usize - 1 {
        let is_odd = (i + 1 - core) % 2 == 1;
        let generator = if is_odd { &mut a } else { &mut b };
        generator.swap(i, i + 1);
    }
    let degree = 3 * blocks;
    let turn = groups::map(degree, |x| 3 * a[x as usize / 3] + (x + 1) % 3);
    let shift = groups::map(degree, |x| 3 * b[x as usize / 3] + x % 3);
    let odd = groups::swap(degree, degree - 2, degree - 1);
    groups::group(degree as usize, vec![turn, shift, odd])
}

/// The group on its points, and also on its blocks of three.
fn with_blocks(group: &Group) -> Group {
    let degree = group.degree() as u32;
    let both = |g: &[u32]| {
        let blocks = g.iter().step_by(3).map(|x| degree + x / 3);
        g.iter().copied().chain(blocks).collect()
    };
    let generators = group.images().into_iter().map(both);
    groups::group(group.degree() / 3 * 4, generators.collect())
}

#[test]
fn slow_mixing_does_not_hide_an_orbital() {
    for (blocks, tail, seeds) in [(60_000, 50, 4), (20_000, 200, 6), (3000, 400, 20)] {
        for seed in 0..seeds {
            let group = wreath_product(blocks, tail, &mut Rng::with_seed(seed));
            for (group, rank) in [(with_blocks(&group), 9), (group, 3)] {
                let orbitals = find(&group, false, seed);
                // Two random permutations leave a point out now and then.
                if orbitals.list().iter().filter(|o| o.is_diagonal()).count() <= 1 + rank / 9 {
                    assert_eq!(orbitals.rank(), rank, "{blocks} blocks, seed {seed}");
                }
                assert!(orbitals.certainty().is_guaranteed());
            }
        }
    }
}
