//! Checks that intersection numbers are those of an algebra with an involution and valencies.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rayon::prelude::*;

use super::generators::generate;
use super::{Matrices, check_entries, check_rank};
use crate::arith::{PrimeField, Width};
use crate::base::{Control, Error, Result};
use crate::centralizer::algebra::{Algebra, Orbital};

/// A count of any size takes the room of this many entries of a narrow table.
const ENTRY_WEIGHT: usize = 16;

/// The non-zero coefficients of an element, by ascending relation.
type Terms<T> = Vec<(usize, T)>;

/// A multiplication table that is not checked yet.
pub(super) struct Table {
    rank: usize,
    /// A_p A_q is at the place p R + q.
    products: Vec<Terms<BigInt>>,
}

fn infeasible<T>(cause: String) -> Result<T> {
    Err(Error::Input(format!("no scheme has this table: {cause}")))
}

impl Table {
    fn from_fn<'a>(
        rank: usize,
        control: &Control,
        coefficient: impl Fn(usize, usize, usize) -> &'a BigInt,
    ) -> Result<Self> {
        check_rank("the table has", rank, control)?;
        let product = |place: usize| {
            let terms = (0..rank).map(|t| (t, coefficient(place / rank, place % rank, t)));
            let terms = terms.filter(|term| !term.1.is_zero());
            control.check()?;
            Ok(terms.map(|(t, count)| (t, count.clone())).collect())
        };
        let products = (0..rank * rank).map(product).collect::<Result<_>>()?;
        Ok(Self { rank, products })
    }

    /// B_r[i][j] is the coefficient of A_j in A_i A_r.
    pub fn regular(matrices: &Matrices, control: &Control) -> Result<Self> {
        Self::from_fn(matrices.len(), control, |p, q, t| &matrices[q][p][t])
    }

    /// C_r[i][j] is the coefficient of A_i in A_j A_r^T, and the first suborbit is the base.
    pub fn collapsed(matrices: &Matrices, control: &Control) -> Result<Self> {
        let rank = matrices.len();
        let transpose = |r: usize| {
            let rows = Vec::from_iter((0..rank).filter(|&i| !matrices[r][i][0].is_zero()));
            match rows[..] {
                [row] => Ok(row),
                _ => infeasible(format!(
                    "the first column of matrix {} must have one entry that is not 0, as the \
                     first suborbit is a single point",
                    r + 1
                )),
            }
        };
        let transposes = (0..rank).map(transpose).collect::<Result<Vec<_>>>()?;
        if let Some(r) = (0..rank).find(|&r| transposes[transposes[r]] != r) {
            return infeasible(format!(
                "by the first columns, relation {} is not the transpose of its transpose",
                r + 1
            ));
        }
        Self::from_fn(rank, control, |p, q, t| &matrices[transposes[q]][t][p])
    }

    /// By the recurrence c_(r+1) A_(r+1) = A_1 A_r - a_r A_r - b_(r-1) A_(r-1).
    pub fn distance_regular(b: &[BigInt], c: &[BigInt], control: &Control) -> Result<Self> {
        let (rank, zero) = (b.len() + 1, BigInt::zero());
        check_rank("the array gives", rank, control)?;
        if b.iter().chain(c).any(Zero::is_zero) || c.first().is_some_and(|c| !c.is_one()) {
            return infeasible("an intersection array has positive entries, and c_1 = 1".into());
        }
        let b = |r: usize| b.get(r).unwrap_or(&zero);
        let c = |r: usize| c.get(r.wrapping_sub(1)).unwrap_or(&zero);
        let a: Vec<_> = (0..rank).map(|r| b(0) - b(r) - c(r)).collect();
        let mut products: Vec<_> = (0..rank).map(|q| vec![(q, BigInt::one())]).collect();
        let mut entries = 0;
        for place in 0..(rank - 1) * rank {
            control.report("multiplication table", place, rank * rank)?;
            let (r, q) = (place / rank, place % rank);
            let mut sums = BTreeMap::<usize, BigInt>::new();
            for &(t, ref count) in &products[place] {
                let below = t.wrapping_sub(1);
                for (u, factor) in [(below, b(below)), (t, &(&a[t] - &a[r])), (t + 1, c(t + 1))] {
                    *sums.entry(u).or_default() += count * factor;
                }
            }
            for (t, count) in products.get(place.wrapping_sub(rank)).into_iter().flatten() {
                *sums.entry(*t).or_default() -= count * b(r - 1);
            }
            let mut terms = Vec::new();
            for (t, sum) in sums.into_iter().filter(|term| !term.1.is_zero()) {
                if sum.is_negative() || !sum.is_multiple_of(c(r + 1)) {
                    return infeasible(format!(
                        "two vertices at distance {t} would have {} vertices at the distances {} \
                         and {q} from them",
                        BigRational::new(sum, c(r + 1).clone()),
                        r + 1
                    ));
                }
                terms.push((t, sum / c(r + 1)));
            }
            entries += terms.len() * ENTRY_WEIGHT;
            check_entries("the multiplication table", entries, control)?;
            products.push(terms);
        }
        Ok(Self { rank, products })
    }

    fn product(&self, p: usize, q: usize) -> &[(usize, BigInt)] {
        &self.products[p * self.rank + q]
    }

    /// The orbitals with their valencies, from the identity and the products that hold it.
    fn basis(&self) -> Result<(Vec<Orbital>, Vec<BigInt>)> {
        let is_just = |terms: &[(usize, BigInt)], r| terms == [(r, BigInt::one())];
        let fibres = (0..self.rank).take_while(|&r| is_just(self.product(r, r), r));
        let fibres = fibres.count();
        let (mut orbitals, mut valencies) = (Vec::new(), Vec::new());
        for r in 0..self.rank {
            let end = |factors: fn(usize, usize) -> (usize, usize)| {
                let products = (0..fibres).map(|x| (x, factors(x, r)));
                let products = products.map(|(x, (p, q))| (x, self.product(p, q)));
                match products.filter(|x| !x.1.is_empty()).collect::<Vec<_>>()[..] {
                    [(fibre, terms)] if is_just(terms, r) => Ok(fibre),
                    _ => infeasible(format!(
                        "the identity must come first, but it does not fix relation {}",
                        r + 1
                    )),
                }
            };
            let (source, target) = (end(|x, r| (x, r))?, end(|x, r| (r, x))?);
            let terms = (0..self.rank).flat_map(|q| self.product(r, q).iter().map(move |t| (q, t)));
            let returns: Vec<_> = terms.filter(|(_, term)| term.0 < fibres).collect();
            let [(transpose, (_, valency))] = returns[..] else {
                return infeasible(format!(
                    "relation {} has {} transposes: just one of its products must hold the identity",
                    r + 1,
                    returns.len()
                ));
            };
            valencies.push(valency.clone());
            orbitals.push(Orbital {
                pair: (0, u32::from(r >= fibres)),
                length: 0,
                size: 0,
                transpose,
                source,
                target,
            });
        }
        Ok((orbitals, valencies))
    }

    /// The algebra, or the relations that break an axiom.
    pub fn checked(self, control: &Control) -> Result<Algebra> {
        let (rank, (orbitals, valencies)) = (self.rank, self.basis()?);
        let fibres = orbitals.partition_point(Orbital::is_diagonal);
        let mut points = vec![BigInt::zero(); fibres * fibres];
        for (orbital, valency) in orbitals.iter().zip(&valencies) {
            points[orbital.source * fibres + orbital.target] += valency;
        }
        if points.chunks(fibres).any(|row| *row != points[..fibres]) {
            return infeasible("the valencies give a fibre two different sizes".into());
        }
        let size = |(o, valency): (&Orbital, &BigInt)| valency * &points[o.source];
        let sizes: Vec<_> = orbitals.iter().zip(&valencies).map(size).collect();
        for (r, orbital) in orbitals.iter().enumerate() {
            let reverse = &orbitals[orbital.transpose];
            if (reverse.transpose, reverse.source) != (r, orbital.target)
                || sizes[orbital.transpose] != sizes[r]
            {
                return infeasible(format!(
                    "relation {} and its transpose {} do not hold the same pairs reversed",
                    r + 1,
                    orbital.transpose + 1
                ));
            }
        }
        for (place, terms) in self.products.iter().enumerate() {
            control.check()?;
            let (p, q) = (place / rank, place % rank);
            let name = || format!("the product of the relations {} and {}", p + 1, q + 1);
            let total: BigInt = terms.iter().map(|(t, count)| count * &valencies[*t]).sum();
            let meet = orbitals[p].target == orbitals[q].source;
            let expected = &valencies[p] * &valencies[q] * u8::from(meet);
            if total != expected {
                return infeasible(format!("{} has valency {total}, not {expected}", name()));
            }
            let transpose = |r: usize| orbitals[r].transpose;
            let reversed = self.product(transpose(q), transpose(p)).iter();
            let mut reversed: Vec<_> = reversed.map(|(t, c)| (transpose(*t), c.clone())).collect();
            reversed.sort();
            if reversed != *terms {
                return infeasible(format!("transposition does not reverse {}", name()));
            }
        }
        self.check_associative(fibres, control)?;
        let mut table = vec![Vec::new(); rank];
        for (place, terms) in self.products.into_iter().enumerate() {
            for (t, count) in terms {
                table[t].push(((place / rank) as u16, (place % rank) as u16, count));
            }
        }
        Ok(Algebra::from_wide_table(orbitals, sizes, table))
    }

    /// The g with (g x) y = g (x y) for all x and y make a subalgebra, so generators are enough.
    /// Both sides are compared modulo primes whose product is above them.
    fn check_associative(&self, fibres: usize, control: &Control) -> Result<()> {
        let rank = self.rank;
        let counts = self.products.iter().flatten();
        let bits = 2 * counts.map(|term| term.1.bits()).max().unwrap_or(0) + 16;
        let reduced = |field: PrimeField| {
            let terms = |terms: &Terms<_>| terms.iter().map(|(t, c)| (*t, field.big(c))).collect();
            (field, self.products.iter().map(terms).collect())
        };
        let primes =
            Vec::from_iter(PrimeField::all(Width::Word, 1, 0).take(bits as usize / 59 + 1));
        let first: (_, Vec<Terms<u64>>) = reduced(primes[0]);
        let mut generators = Vec::new();
        let take = |g: usize| {
            generators.push(g);
            let terms = |q: usize| first.1[g * rank + q].iter().map(move |&(t, c)| (q, t, c));
            Ok((0..rank).flat_map(terms).collect())
        };
        let one = (0..rank).map(|r| u64::from(r < fibres)).collect();
        let candidates: Vec<usize> = (0..rank).collect();
        generate((first.0, rank), vec![one], &candidates, control, take)?;
        for (field, products) in primes.into_iter().map(reduced) {
            let fault = |difference: &mut Vec<u64>, place: usize| {
                let (g, x) = (generators[place / rank], place % rank);
                for y in 0..rank {
                    let left = products[g * rank + x].iter();
                    let left = left.map(|&(t, c)| (t * rank + y, c));
                    let right = products[x * rank + y].iter();
                    let both = left.chain(right.map(|&(t, c)| (g * rank + t, field.neg(c))));
                    for (place, factor) in both.clone() {
                        for &(u, count) in &products[place] {
                            difference[u] = field.add(difference[u], field.mul(factor, count));
                        }
                    }
                    let mut touched = both.flat_map(|term| &products[term.0]);
                    if touched.any(|term| difference[term.0] != 0) {
                        difference.fill(0);
                        let [g, x, y] = [g, x, y].map(|r| r + 1);
                        let cause = format!("the relations {g}, {x} and {y} do not associate");
                        return infeasible(cause);
                    }
                }
                control.check()
            };
            let places = (0..generators.len() * rank).into_par_iter();
            let outcomes = places.map_init(|| vec![0; rank], fault);
            outcomes.find_first(Result::is_err).transpose()?;
        }
        Ok(())
    }
}
