//! Groups for the tests.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use crate::group::{Arrival, Group, OrbitSearch, Permutation};

pub fn group(degree: usize, generators: Vec<Vec<u32>>) -> Group {
    Group::from_images(degree, generators).unwrap()
}

pub fn map(degree: u32, image: impl Fn(u32) -> u32) -> Vec<u32> {
    (0..degree).map(image).collect()
}

pub fn swap(degree: u32, a: u32, b: u32) -> Vec<u32> {
    let mut images = map(degree, |x| x);
    images.swap(a as usize, b as usize);
    images
}

pub fn cyclic(n: u32) -> Group {
    group(n as usize, vec![map(n, |x| (x + 1) % n)])
}

/// The maps x + 1 and `factor` x modulo n.
pub fn affine(n: u32, factor: u32) -> Group {
    let scale = |x| (u64::from(x) * u64::from(factor) % u64::from(n)) as u32;
    group(n as usize, vec![map(n, |x| (x + 1) % n), map(n, scale)])
}

pub fn symmetric(n: u32) -> Group {
    group(n as usize, vec![map(n, |x| (x + 1) % n), swap(n, 0, 1)])
}

/// C2 wr C_n on 2n points.
pub fn lamplighter(n: u32) -> Group {
    let shift = map(2 * n, |x| (x + 2) % (2 * n));
    group(2 * n as usize, vec![shift, swap(2 * n, 0, 1)])
}

/// The automorphisms of a binary tree on its leaves.
pub fn binary_tree(height: u32) -> Group {
    let flip = |level: u32| map(1 << height, |x| x ^ (u32::from(x < 2 << level) << level));
    group(1 << height, (0..height).map(flip).collect())
}

/// S_n on its subsets of size k.
pub fn subsets(n: u32, k: u32) -> Group {
    let sets: Vec<u32> = (0..1u32 << n).filter(|set| set.count_ones() == k).collect();
    let index = |set: u32| sets.binary_search(&set).unwrap() as u32;
    let rotate = |&set: &u32| index((set << 1 | set >> (n - 1)) & ((1 << n) - 1));
    let exchange = |&set: &u32| index(set & !3 | (set & 1) << 1 | (set & 2) >> 1);
    let rotation = sets.iter().map(rotate).collect();
    let transposition = sets.iter().map(exchange).collect();
    group(sets.len(), vec![rotation, transposition])
}

/// The direct product, on the points of `left` and then those of `right`.
pub fn product(left: &Group, right: &Group) -> Group {
    let (first, degree) = (left.degree() as u32, left.degree() + right.degree());
    let extended = |generator: &Permutation, start: u32| {
        let image = |x: u32| generator.images().get(x.checked_sub(start)? as usize);
        map(degree as u32, |x| image(x).map_or(x, |y| start + y))
    };
    let lefts = left.generators().iter().map(|g| extended(g, 0));
    let rights = right.generators().iter().map(|g| extended(g, first));
    group(degree, lefts.chain(rights).collect())
}

/// The same group on points in a random order.
pub fn relabelled(original: &Group, rng: &mut Rng) -> Group {
    let mut names = map(original.degree() as u32, |x| x);
    rng.shuffle(&mut names);
    let rename = |generator: &Permutation| {
        let mut images = names.clone();
        for (&name, &image) in names.iter().zip(generator.images()) {
            images[name as usize] = names[image as usize];
        }
        images
    };
    let generators = original.generators().iter().map(rename);
    group(names.len(), generators.collect())
}

/// A subgroup of a small symmetric group on a few of its orbits on tuples and sets: so with small
/// stabilizers, fixed points, equivalent orbits, and identity and repeated generators.
pub fn random(rng: &mut Rng, most_points: usize) -> Group {
    let letters = rng.u32(1..=8);
    let element = |rng: &mut Rng| {
        let mut images = map(letters, |x| x);
        let start = rng.usize(..letters as usize) * usize::from(rng.bool());
        rng.shuffle(&mut images[start..]);
        let square = images.iter().map(|&x| images[x as usize]).collect();
        if rng.bool() { square } else { images }
    };
    let count = [0, 1, 1, 2, 2, 2, 3, 7][rng.usize(..8)];
    let elements: Vec<Vec<u32>> = (0..count).map(|_| element(rng)).collect();
    let (mut generators, mut degree) = (vec![Vec::new(); count], 0);
    for _ in 0..rng.usize(1..5) {
        let ordered = rng.usize(..4);
        let normal = |mut tuple: Vec<u32>| {
            let from = ordered.min(tuple.len());
            tuple[from..].sort_unstable();
            tuple
        };
        let start = normal((0..rng.usize(..5)).map(|_| rng.u32(..letters)).collect());
        let mut orbit = OrbitSearch::new([start], count, FxHashMap::default());
        let act = |tuple: &Vec<u32>, g: usize| {
            normal(tuple.iter().map(|&x| elements[g][x as usize]).collect())
        };
        let mut longer = generators.clone();
        while let Some(Arrival { edge, place, .. }) = orbit.step(act) {
            longer[edge.generator as usize].push(degree as u32 + place);
        }
        if degree + orbit.points.len() <= most_points {
            degree += orbit.points.len();
            generators = longer;
        }
    }
    if degree == 0 {
        return group(1, Vec::new());
    }
    relabelled(&group(degree, generators), rng)
}
