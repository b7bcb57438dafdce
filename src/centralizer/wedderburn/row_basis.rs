//! Chooses the d rows of a primitive projector that serve as a basis of its subspace.
//!
//! All rows together generate an invariant lattice, and the index of the chosen rows in it is the
//! denominator of the group's matrices. Rows at small angles to one another have a small index.

use std::collections::HashSet;

use super::Wedderburn;
use crate::arith::{Cyclotomic, Embedding, Factors, PrimeField, Width, complex, rational_part};
use crate::base::{Error, Result};
use crate::centralizer::algebra::Origin;

/// How many rows close to the first are candidates, for each dimension.
const POOL: usize = 16;
/// How many of them may turn out dependent, for each dimension.
const FAILURES: usize = 3;
/// The most primes that are tried.
const PRIMES: usize = 8;

/// Points S such that the rows S of a projector E are a basis of its row space.
pub(super) struct RowBasis<'a> {
    pub projector: &'a [Cyclotomic],
    pub points: Vec<u32>,
    /// The orbitals of S x S, row by row. E[S, S] is the Gram matrix of the basis.
    pub gram: Vec<u32>,
}

/// A growing set of independent rows.
struct Span<'a> {
    derived: Wedderburn<'a>,
    dimension: usize,
    residues: Vec<u64>,
    factors: Factors,
    points: Vec<u32>,
    tried: HashSet<u32>,
}

impl Span<'_> {
    fn is_full(&self) -> bool {
        self.points.len() == self.dimension
    }

    /// Takes in the row of `point` if the Gram matrix stays regular modulo the prime, which proves
    /// the rows independent.
    fn offer(&mut self, point: u32) -> Result<bool> {
        self.derived.control.check()?;
        if self.is_full() || !self.tried.insert(point) {
            return Ok(false);
        }
        self.points.push(point);
        let orbitals = self.derived.orbitals;
        let colours = orbitals.orbitals_in_row(point, &self.points);
        let entries = |&r: &u32| {
            let transpose = orbitals.list()[r as usize].transpose;
            (self.residues[r as usize], self.residues[transpose])
        };
        let (row, column) = colours.iter().map(entries).unzip();
        let independent = self.factors.border(row, column);
        if !independent {
            self.points.pop();
        }
        Ok(independent)
    }

    /// Offers, again and again, the point of the `pool` that is closest to those taken.
    fn gather(&mut self, pool: &[u32], closeness: &[f64]) -> Result<()> {
        let (mut scores, mut failures) = (vec![0.0; pool.len()], 0);
        while !self.is_full() && failures < FAILURES * self.dimension {
            let better = |best: usize, i: usize| if scores[i] > scores[best] { i } else { best };
            let best = (0..pool.len()).fold(0, better);
            if std::mem::replace(&mut scores[best], f64::NEG_INFINITY) < 0.0 {
                break;
            }
            if self.offer(pool[best])? {
                let colours = self.derived.orbitals.orbitals_in_row(pool[best], pool);
                for (score, r) in scores.iter_mut().zip(colours) {
                    *score += closeness[r as usize];
                }
            } else {
                failures += 1;
            }
        }
        Ok(())
    }

    /// Offers the images of the points taken. A span that holds them all is invariant, and so it
    /// is the diagonal irreducible subspace.
    fn spin(&mut self) -> Result<()> {
        let mut next = 0;
        while next < self.points.len() && !self.is_full() {
            for generator in self.derived.group.generators() {
                self.offer(generator.images()[self.points[next] as usize])?;
            }
            next += 1;
        }
        // With no group there is no short way to the other rows.
        if self.derived.orbitals.origin() < Origin::Group {
            for point in 0..self.derived.orbitals.degree() as u32 {
                self.offer(point)?;
            }
        }
        Ok(())
    }
}

impl<'a> Wedderburn<'a> {
    /// A frame for the primitive `projector` of the given `dimension`.
    pub(super) fn row_basis(
        self,
        projector: &'a [Cyclotomic],
        dimension: usize,
    ) -> Result<RowBasis<'a>> {
        self.control.report("basis", 0, 0)?;
        // The rows of any one orbit span the subspace, unless they are zero.
        let list = self.orbitals.list();
        let orbits = (0..self.algebra.orbits()).filter(|&r| !projector[r].is_zero());
        let orbit = orbits.min_by_key(|&r| list[r].size);
        let orbit = orbit.expect("the trace of a projector is positive");
        let conductor = Cyclotomic::common_conductor(projector);
        let mut pool = (vec![list[orbit].pair.0], vec![0.0; list.len()]);
        if dimension > 1 {
            pool.1 = self.closeness(projector, orbit)?;
            pool.0 = self.closest(orbit, &pool.1, POOL * dimension)?;
        }
        for field in PrimeField::all(Width::Word, conductor, 1).take(PRIMES) {
            let Some(residues) = Embedding::new(field, conductor).values(projector) else {
                continue;
            };
            let mut span = Span {
                derived: self,
                dimension,
                residues,
                factors: Factors::new(field),
                points: Vec::new(),
                tried: HashSet::new(),
            };
            span.gather(&pool.0, &pool.1)?;
            span.spin()?;
            if span.is_full() {
                return Ok(RowBasis {
                    projector,
                    gram: self.colours(&span.points, &span.points)?,
                    points: span.points,
                });
            }
        }
        Err(Error::Failed(
            "the rows of a projector did not span its subspace".into(),
        ))
    }

    /// For each orbital within `orbit`, the squared cosine between its two rows, summed over the
    /// Galois conjugates up to a factor. It is minus infinity for parallel rows and other orbitals.
    fn closeness(self, projector: &[Cyclotomic], orbit: usize) -> Result<Vec<f64>> {
        let squared = |x: &Cyclotomic| {
            self.control.check()?;
            // A long number's square would take long, and this only guides a choice.
            let short = x.numerator().len() <= 256;
            let square = short.then(|| rational_part(&(x * &x.conjugate())));
            Ok(square.map_or(0.0, |square| complex(&square)[0]))
        };
        let diagonal = squared(&projector[orbit])?;
        let closeness = |(x, orbital): (&Cyclotomic, &crate::centralizer::algebra::Orbital)| {
            if (orbital.source, orbital.target) != (orbit, orbit) {
                return Ok(f64::NEG_INFINITY);
            }
            let square = squared(x)?;
            let parallel = square == diagonal;
            Ok(if parallel { f64::NEG_INFINITY } else { square })
        };
        let pairs = projector.iter().zip(self.orbitals.list());
        pairs.map(closeness).collect()
    }

    /// The base of `orbit` and the points closest to it, `count` in all or fewer.
    fn closest(self, orbit: usize, closeness: &[f64], count: usize) -> Result<Vec<u32>> {
        let mut orbitals: Vec<usize> = (0..closeness.len()).collect();
        orbitals.retain(|&r| closeness[r] >= 0.0);
        orbitals.sort_by(|&r, &s| closeness[s].total_cmp(&closeness[r]));
        let mut points = vec![self.orbitals.list()[orbit].pair.0];
        for r in orbitals {
            self.control.check()?;
            if points.len() < count {
                points.extend(self.orbitals.suborbit(r));
            }
        }
        points.truncate(count);
        Ok(points)
    }
}
