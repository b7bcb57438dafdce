//! What is derived, against dense exact matrices and against formulas.

mod algebra;
mod scheme;
mod subspaces;

use fastrand::Rng;

use super::Wedderburn;
use super::rational::RationalComponent;
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Limits};
use crate::centralizer::algebra::Algebra;
use crate::centralizer::orbitals::Orbitals;
use crate::centralizer::orbitals::tests::groups;
use crate::centralizer::split::{Component, Decomposition, LazySplit, SplitOptions, split_central};
use crate::group::{Group, Permutation};
use crate::linalg::PackedMatrix;
use crate::testing::{self, corpus};

type Dense = Vec<Vec<Cyclotomic>>;

/// Owns what a [`Wedderburn`] borrows.
struct Case {
    group: Group,
    orbitals: Orbitals,
    algebra: Algebra,
    decomposition: Decomposition,
    split: LazySplit,
    control: Control,
}

impl Case {
    fn new(group: Group) -> Self {
        Self::split_with(group, &SplitOptions::default())
    }

    fn split_with(group: Group, options: &SplitOptions) -> Self {
        let (orbitals, control) = (testing::orbitals(&group), Control::default());
        let algebra = orbitals.algebra(&control).unwrap();
        let split = split_central(&algebra, options, &control).unwrap();
        Self {
            decomposition: split.decomposition(&algebra, &control).unwrap(),
            split,
            group,
            orbitals,
            algebra,
            control,
        }
    }

    fn wedderburn(&self) -> Wedderburn<'_> {
        Wedderburn {
            group: &self.group,
            orbitals: &self.orbitals,
            algebra: &self.algebra,
            split: &self.split,
            control: &self.control,
        }
    }

    fn characters(&self, elements: &[Permutation]) -> crate::base::Result<Dense> {
        self.wedderburn().check_members(elements)?;
        self.wedderburn()
            .characters(&Vec::from_iter(elements.iter().map(Permutation::images)))
    }

    fn components(&self) -> impl Iterator<Item = (usize, &Component)> {
        self.decomposition.components().iter().enumerate()
    }

    /// The N x N matrix of an element of the algebra.
    fn matrix(&self, x: &[Cyclotomic]) -> Dense {
        let entry = |r: u32| x[r as usize].clone();
        let row = |i| self.orbitals.row(i).into_iter().map(entry).collect();
        (0..self.group.degree() as u32).map(row).collect()
    }

    fn product(&self, x: &[Cyclotomic], y: &[Cyclotomic]) -> Vec<Cyclotomic> {
        self.algebra.product(x, y, &self.control).unwrap()
    }

    fn random_member(&self, rng: &mut Rng) -> Permutation {
        let mut images: Vec<u32> = (0..self.group.degree() as u32).collect();
        for generator in self.group.generators().iter().cycle().take(30) {
            if rng.bool() {
                let image = |&i: &u32| generator.images()[i as usize];
                images = images.iter().map(image).collect();
            }
        }
        Permutation::new(images).unwrap()
    }
}

/// Real, complex and quaternionic components, repeated and not, on one orbit and on several.
fn cases() -> impl Iterator<Item = Case> {
    let named = "trivial-3 s3-6 q8-8 a4-7 7_3-9 s5-15 s4-24".split(' ');
    let random = (0..25).map(|seed| groups::random(&mut Rng::with_seed(seed), 14));
    let all = named.map(corpus).chain(random);
    all.chain([groups::cyclic(12), groups::affine(13, 3)])
        .map(Case::new)
}

fn dense(grid: &PackedMatrix) -> Dense {
    let entry = |&place: &u32| grid.values()[place as usize].clone();
    let rows = grid.rows();
    rows.map(|row| row.iter().map(entry).collect()).collect()
}

fn tabulate(size: usize, entry: impl Fn(usize, usize) -> Cyclotomic) -> Dense {
    let row = |i| (0..size).map(|j| entry(i, j)).collect();
    (0..size).map(row).collect()
}

fn times(a: &[Vec<Cyclotomic>], b: &[Vec<Cyclotomic>]) -> Dense {
    let entry = |row: &[Cyclotomic], j: usize| {
        let terms: Vec<_> = row.iter().zip(b).map(|(x, other)| x * &other[j]).collect();
        Cyclotomic::sum(&terms)
    };
    let row = |row: &Vec<_>| (0..b[0].len()).map(|j| entry(row, j)).collect();
    a.iter().map(row).collect()
}

fn trace(matrix: &[Vec<Cyclotomic>]) -> Cyclotomic {
    Cyclotomic::sum(matrix.iter().enumerate().map(|(i, row)| &row[i]))
}

/// Small numbers, some of them complex.
fn random_numbers(count: usize, rng: &mut Rng) -> Vec<Cyclotomic> {
    let number = |_| {
        let root = Cyclotomic::root_of_unity(4, u64::from(rng.u8(..5) == 0));
        &Cyclotomic::fraction(rng.i64(-4..5), rng.i64(1..4)) * &root
    };
    (0..count).map(number).collect()
}

#[test]
fn an_answer_above_the_limit_is_refused_with_its_size_and_an_alternative() {
    let mut case = Case::new(groups::subsets(7, 3));
    case.control = Control::default().with_limits(Limits {
        output_entries: 60,
        ..Limits::default()
    });
    let wedderburn = case.wedderburn();
    for (error, size, alternative) in [
        (wedderburn.basis(1, None).err(), 210, "matrices"),
        (
            wedderburn.matrices(1, case.group.generators()).err(),
            72,
            "characters",
        ),
        (wedderburn.change_of_basis().err(), 2450, "one component"),
        (wedderburn.krein().err(), 64, "eigenmatrices"),
    ] {
        let Some(Error::Limit(text)) = error else {
            panic!("{error:?}");
        };
        assert!(text.contains(&format!("{size} entries")), "{text}");
        assert!(text.contains(alternative), "{text}");
    }
}

#[test]
fn an_extension_leaves_spectra_and_characters_but_no_basis() {
    let options = SplitOptions {
        search_budget: 0,
        ..SplitOptions::default()
    };
    let usual = Case::new(corpus("s3-6"));
    let case = Case::split_with(corpus("s3-6"), &options);
    assert!(case.decomposition.components()[2].needs_extension());
    assert!(matches!(
        case.wedderburn().basis(2, None),
        Err(Error::Limit(_))
    ));
    let characters = |case: &Case| case.characters(case.group.generators()).unwrap();
    assert_eq!(characters(&case), characters(&usual));
    let x = random_numbers(6, &mut Rng::with_seed(0));
    let polynomial = |case: &Case| case.wedderburn().spectrum(&x).unwrap().remove(2).polynomial;
    assert_eq!(polynomial(&case), polynomial(&usual));
}
