//! Whether a root of unity is a norm from F(ζ) to an abelian field F, and of what.
//!
//! Solutions are sought among the products of the numbers 1 - ω, for roots of unity ω. Those whose
//! norms have the absolute value 1 in every embedding form a lattice, and their norms are roots of unity.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::arith::modular::lattice;
use crate::arith::{AbelianField, Cyclotomic, Matrix, PrimeField, factors, power_mod};
use crate::base::{Control, Result};
use crate::group::OrbitSearch;

/// The most factors 1 - ω up to conjugacy, and the most that a solution may use.
const MAX_FACTORS: usize = 128;

/// F(ω^exponent) over F, where ω has an even `order` that F's conductor divides.
pub(super) struct Extension {
    order: u64,
    exponent: u64,
    /// The units modulo the order that fix F, and those that also fix ω^exponent.
    over_base: Vec<u64>,
    over_top: Vec<u64>,
    /// One unit for each automorphism of the extension, and one for each of F.
    automorphisms: Vec<u64>,
    embeddings: Vec<u64>,
}

impl Extension {
    pub fn new(field: &AbelianField, order: u64, exponent: u64) -> Self {
        let units = Vec::from_iter((1..order).filter(|c| c.gcd(&order) == 1));
        let firsts = |units: &[u64], key: &dyn Fn(u64) -> u64| {
            let mut seen = BTreeSet::new();
            Vec::from_iter(units.iter().copied().filter(|&c| seen.insert(key(c))))
        };
        let over_base = Vec::from_iter(units.iter().copied().filter(|&c| field.position(c) == 0));
        let fixes = |c: &u64| c * exponent % order == exponent;
        Self {
            order,
            exponent,
            over_top: over_base.iter().copied().filter(fixes).collect(),
            automorphisms: firsts(&over_base, &|c| c * exponent % order),
            embeddings: firsts(&units, &|c| field.position(c) as u64),
            over_base,
        }
    }

    /// The exponents of the conjugates of ω^exponent over F.
    pub fn conjugates(&self) -> impl Iterator<Item = u64> {
        let conjugate = |c: &u64| c * self.exponent % self.order;
        self.automorphisms.iter().map(conjugate)
    }

    /// The coefficient of y^m in the polynomial that is x at y = ω^exponent, its conjugates at the
    /// conjugates, and 0 at the other n-th roots of unity.
    pub fn coefficient(&self, x: &Cyclotomic, m: u64, n: usize) -> Cyclotomic {
        let root =
            Cyclotomic::root_of_unity(self.order, (self.order - self.exponent) * m % self.order);
        let term = x * &root;
        let conjugates: Vec<_> = self.automorphisms.iter().map(|&c| term.galois(c)).collect();
        &Cyclotomic::sum(&conjugates) * &Cyclotomic::fraction(1, n)
    }

    /// A divisor of the order of ω^power modulo norms, from the tame ramification at odd primes. With
    /// the ramification index e, the norms of units are the e-th powers in the residue field.
    pub fn tame_index(&self, power: u64) -> usize {
        let local = |(p, k): (u64, u32)| {
            let rest = self.order / p.pow(k);
            let inertia =
                |units: &[u64]| units.iter().filter(|&&c| c % rest == 1 % rest).count() as u64;
            let e = (inertia(&self.over_base) / inertia(&self.over_top)).gcd(&(p - 1));
            let is_over_base = |a: u64| self.over_base.iter().any(|c| c % rest == a % rest);
            let fixes_base = |&f: &u64| is_over_base(power_mod(p, f, rest));
            let residue_degree = (1..).find(fixes_base).expect("p is a unit modulo the rest");
            let m = (self.order / self.order.gcd(&power)).gcd(&rest);
            let cofactor = (power_mod(p, residue_degree, m * e) + m * e - 1) % (m * e) / e;
            m / m.gcd(&cofactor)
        };
        let indices = factors(self.order).into_iter().map(local);
        indices.fold(1, |all, index| all.lcm(&index)) as usize
    }

    fn orbit(&self, units: &[u64], b: u64) -> BTreeSet<u64> {
        units.iter().map(|c| c * b % self.order).collect()
    }

    /// The exponents b of the factors 1 - ω^b in the norm of the product of those of `factor`.
    fn in_norm<'s>(&'s self, factor: &'s BTreeSet<u64>) -> impl Iterator<Item = u64> + 's {
        (self.automorphisms.iter())
            .flat_map(move |c| factor.iter().map(move |b| c * b % self.order))
    }

    /// Short lists of powers of the `factors`, whose products have roots of unity as their norms.
    fn relations(&self, factors: &[BTreeSet<u64>], control: &Control) -> Result<Vec<Vec<i64>>> {
        let log = |b: u64| (2.0 * (PI * (b % self.order) as f64 / self.order as f64).sin()).ln();
        let logs = |factor| {
            let size = |c: &u64| self.in_norm(factor).map(|b| log(c * b)).sum::<f64>();
            let scaled = |c| (size(c) * 2f64.powi(36)) as i128;
            Vec::from_iter(self.embeddings.iter().map(scaled))
        };
        let (logs, count) = (Vec::from_iter(factors.iter().map(logs)), factors.len());
        let product = |i: usize, j: usize| {
            let sizes: i128 = logs[i].iter().zip(&logs[j]).map(|(x, y)| x * y).sum();
            BigInt::from(sizes + (i128::from(i == j) << 20))
        };
        let gram =
            Vec::from_iter((0..count).map(|i| Vec::from_iter((0..count).map(|j| product(i, j)))));
        let field = PrimeField::largest(2);
        let inverse =
            Matrix::from_fn(count, count, |i, j| field.big(&gram[i][j])).inverse(field, control)?;
        let (Some(inverse), Some(basis)) = (inverse, lattice::reduce(&gram, control)?) else {
            return Ok(Vec::new());
        };
        let powers = |products: &Vec<BigInt>| {
            let products = Vec::from_iter(products.iter().map(|x| field.big(x)));
            field.bounded(&inverse.apply(field, &products), MAX_FACTORS as u64)
        };
        let is_relation = |powers: &Vec<i64>| {
            let terms = || powers.iter().map(|&e| i128::from(e)).zip(&logs);
            let size = |c: usize| terms().map(|(e, logs)| e * logs[c]).sum::<i128>();
            (0..self.embeddings.len()).all(|c| size(c).abs() < 1 << 16)
        };
        let short = basis.iter().filter_map(powers);
        Ok(short.filter(is_relation).collect())
    }

    /// Two numbers whose quotient has the norm ω^power. Floating point only steers: the caller must
    /// check what it makes of them.
    pub fn solve(&self, power: u64, control: &Control) -> Result<Option<[Cyclotomic; 2]>> {
        let leaders =
            (1..=self.order / 2).filter(|&b| self.orbit(&self.over_base, b).first() == Some(&b));
        let factors = Vec::from_iter(leaders.map(|b| self.orbit(&self.over_top, b)));
        if factors.len() > MAX_FACTORS {
            return Ok(None);
        }
        // Angles count 4 to each power of ω. That of 1 - ω^b is 2b - order.
        let (order, turn) = (self.order as i64, 4 * self.order as i64);
        let angle = |factor| self.in_norm(factor).map(|b| 2 * b as i64 - order).sum();
        let angles: Vec<i64> = factors.iter().map(angle).collect();
        let mut moves = Vec::new();
        for relation in self.relations(&factors, control)? {
            let inverse = relation.iter().map(|e| -e).collect();
            moves.extend([relation, inverse]);
        }
        let angle = |powers: &Vec<i64>| powers.iter().zip(&angles).map(|(e, a)| e * a).sum();
        let turns: Vec<i64> = moves.iter().map(angle).collect();
        // The angles of the norms are the orbits of those of the roots of unity in the extension.
        let mut norms = OrbitSearch::new([], moves.len(), FxHashMap::default());
        let mut roots = Vec::from_iter(0..self.order);
        roots.retain(|&b| self.orbit(&self.over_top, b).len() == 1);
        roots.retain(|&b| {
            let exponent: u64 = self.in_norm(&BTreeSet::from([b])).sum();
            norms.add_root(4 * exponent as i64 % turn)
        });
        while norms.step(|a, g| (a + turns[g]).rem_euclid(turn)).is_some() {}
        let Some(mut place) = norms.places.get(&(4 * power as i64)).copied() else {
            return Ok(None);
        };
        let mut powers = vec![0; factors.len()];
        for edge in norms.tree.way_up(place) {
            let terms = powers.iter_mut().zip(&moves[edge.generator as usize]);
            terms.for_each(|(e, f)| *e += f);
            place = edge.from;
        }
        if powers.iter().map(|e: &i64| e.abs()).sum::<i64>() > MAX_FACTORS as i64 {
            return Ok(None);
        }
        let root = Cyclotomic::root_of_unity(self.order, roots[place as usize]);
        let mut sides = [root, 1.into()];
        for (factor, &e) in factors.iter().zip(&powers) {
            for &b in (0..e.abs()).flat_map(|_| factor) {
                control.check()?;
                let side = &mut sides[usize::from(e < 0)];
                *side = &*side - &(&*side * &Cyclotomic::root_of_unity(self.order, b));
            }
        }
        Ok(Some(sides))
    }
}
