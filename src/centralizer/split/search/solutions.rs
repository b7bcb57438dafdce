//! Solves a zero-dimensional Gröbner basis, by the multiplication matrices of its quotient ring.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::equations::Space;
use crate::arith::{
    Cyclotomic, Echelon, Embedding, Matrix, Monomial, Polynomial, PrimeField, hilbert_dimension,
    krylov, standard_monomials,
};
use crate::base::Result;
use crate::centralizer::split::recognize::{Characters, Moments, Spectrum};
use crate::centralizer::split::unlucky;

/// The monomials of each polynomial of a basis, so that its coefficients form one list.
pub(super) struct Layout(Vec<Vec<Monomial>>);

impl Layout {
    /// The layout of a basis that has the image `basis` at some prime.
    pub fn of(unknowns: usize, basis: &[Polynomial<u32>]) -> Self {
        // A coefficient can vanish at this prime alone, so leave room for all that can occur.
        let finite = hilbert_dimension(unknowns, basis) == Some(0);
        let standard = finite.then(|| standard_monomials(unknowns, basis));
        let standard = standard.unwrap_or_default();
        let monomials = |f: &Polynomial<u32>| {
            let own = f.terms.iter().map(|term| &term.0);
            let mut all: Vec<Monomial> = own.chain(&standard).cloned().collect();
            all.sort_by(|a, b| b.cmp(a));
            all.dedup();
            all
        };
        Self(basis.iter().map(monomials).collect())
    }

    /// `None` if `basis` has another shape.
    pub fn flatten(&self, basis: &[Polynomial<u32>]) -> Option<Vec<u64>> {
        let mut list = Vec::new();
        for (monomials, f) in self.0.iter().zip(basis) {
            let mut terms = f.terms.iter().peekable();
            for monomial in monomials {
                let term = terms.next_if(|term| term.0 == *monomial);
                list.push(term.map_or(0, |term| term.1.into()));
            }
            if terms.next().is_some() {
                return None;
            }
        }
        (basis.len() == self.0.len()).then_some(list)
    }

    pub fn fill(self, coefficients: Vec<Cyclotomic>) -> Vec<Polynomial<Cyclotomic>> {
        let mut coefficients = coefficients.into_iter();
        let polynomial = |monomials: Vec<Monomial>| {
            let terms = monomials.into_iter().zip(&mut coefficients);
            Polynomial {
                terms: terms.filter(|term| !term.1.is_zero()).collect(),
            }
        };
        self.0.into_iter().map(polynomial).collect()
    }
}

/// `f` as text, in which each variable has the number of its orbital.
pub(super) fn display<C>(
    f: &Polynomial<C>,
    unknowns: &[usize],
    number: impl Fn(&C) -> String,
) -> String {
    let term = |(monomial, c): &(Monomial, C)| {
        let mut text = number(c);
        for (r, &e) in unknowns.iter().zip(&monomial.0) {
            match e {
                0 => {}
                1 => text += &format!("*x{}", r + 1),
                _ => text += &format!("*x{}^{e}", r + 1),
            }
        }
        match (text.strip_prefix("1*"), text.strip_prefix("-1*")) {
            (Some(rest), _) => rest.to_owned(),
            (_, Some(rest)) => format!("-{rest}"),
            _ => text,
        }
    };
    let terms: Vec<_> = f.terms.iter().map(term).collect();
    terms.join(" + ").replace("+ -", "- ")
}

/// The finitely many central idempotents that a basis over the rationals defines.
pub(super) struct Solutions<'a, 'b> {
    space: &'b Space<'a>,
    basis: Vec<Polynomial<Cyclotomic>>,
    /// A basis of the quotient ring, starting with 1.
    standard: Vec<Monomial>,
    dimension: usize,
}

/// The quotient ring modulo a prime: the functions on the solutions.
struct Quotient {
    field: PrimeField,
    /// Multiplication by each unknown.
    unknowns: Vec<Matrix>,
    /// Multiplication by each standard monomial.
    monomials: Vec<Matrix>,
    /// Row a is the character's vector v where unknown a is 1 and the others are 0.
    characters: Matrix,
    /// Row s is Σ h v over the solutions, for h the standard monomial s.
    sums: Matrix,
}

impl Quotient {
    /// The function h for which Σ h v is `target`.
    fn function(&self, target: &[i64]) -> Option<Vec<u64>> {
        let (size, field) = (self.sums.height, self.field);
        let mut echelon = Echelon::new(field, self.sums.width);
        for (s, row) in self.sums.rows().enumerate() {
            echelon.relate(row, s, size + 1);
        }
        let relation = echelon.relate(&field.integers(target), size, size + 1)?;
        Some(field.scaled(field.neg(1), &relation[..size]))
    }

    fn combination(&self, weights: &[u64], matrices: &[Matrix]) -> Matrix {
        let add = |sum: Matrix, (&weight, x)| sum.plus(self.field, weight, x);
        let zero = Matrix::zero(self.sums.height);
        weights.iter().zip(matrices).fold(zero, add)
    }
}

impl<'a, 'b> Solutions<'a, 'b> {
    pub fn new(space: &'b Space<'a>, basis: Vec<Polynomial<Cyclotomic>>, dimension: usize) -> Self {
        Self {
            space,
            standard: standard_monomials(space.unknowns.len(), &basis),
            basis,
            dimension,
        }
    }

    /// All the solutions, which have the given multiplicity.
    pub fn characters(&self, multiplicity: usize, rng: &mut Rng) -> Result<Characters> {
        let (algebra, field) = (self.space.job.algebra, PrimeField::random(2, 1, rng));
        let bound = (self.standard.len() * multiplicity * algebra.degree()) as u64;
        let ring = self.quotient(field)?;
        let sum = ring.and_then(|ring| field.bounded(ring.sums.row(0), bound));
        let set = sum.map(|sum| Characters::with_sum(algebra, multiplicity, self.dimension, sum));
        set.ok_or_else(|| unlucky("the solutions of a Gröbner basis were not characters"))
    }

    /// The coordinates of `monomial` modulo the basis, which has the given coefficients.
    fn normal_form(
        &self,
        field: PrimeField,
        coefficients: &[Vec<u64>],
        monomial: Monomial,
    ) -> Vec<u64> {
        let mut result = vec![0; self.standard.len()];
        let mut rest = BTreeMap::from([(monomial, 1)]);
        while let Some((monomial, c)) = rest.pop_last() {
            let mut divisors = self.basis.iter().zip(coefficients);
            if let Some((f, coefficients)) = divisors.find(|f| f.0.terms[0].0.divides(&monomial)) {
                let cofactor = monomial.over(&f.terms[0].0);
                for (term, &a) in f.terms.iter().zip(coefficients).skip(1) {
                    let entry = rest.entry(term.0.times(&cofactor)).or_insert(0);
                    *entry = field.sub(*entry, field.mul(c, a));
                }
            } else {
                result[self.standard.partition_point(|s| *s < monomial)] = c;
            }
        }
        result
    }

    fn quotient(&self, field: PrimeField) -> Result<Option<Quotient>> {
        let job = self.space.job;
        let n = self.space.unknowns.len();
        let size = self.standard.len();
        let reduction = job.reduction(field);
        let embedding = Embedding::new(field, 1);
        let residue = |term: &(Monomial, Cyclotomic)| embedding.value(&term.1);
        let residues = |f: &Polynomial<Cyclotomic>| f.terms.iter().map(residue).collect();
        let coefficients: Option<Vec<Vec<u64>>> = self.basis.iter().map(residues).collect();
        let Some((coefficients, basis)) = coefficients.zip(self.space.basis(&reduction)?) else {
            return Ok(None);
        };
        let multiplication = |factor: &Monomial| {
            let image = |s: &Monomial| self.normal_form(field, &coefficients, s.times(factor));
            let images: Vec<_> = self.standard.iter().map(image).collect();
            Matrix::from_rows(size, &images).transpose()
        };
        let unknowns = Vec::from_iter((0..n).map(|a| multiplication(&Monomial::product(n, &[a]))));
        let monomials: Vec<_> = self.standard.iter().map(multiplication).collect();
        let scale = field.invert(self.dimension as u64);
        let character = |x| field.scaled(scale, &reduction.traces(x));
        let characters: Vec<_> = basis.rows().map(character).collect();
        let characters = Matrix::from_rows(basis.width, &characters);
        // The ideal is radical, so the trace of a function is the sum of its values.
        let traces = Matrix::from_fn(size, n, |s, a| {
            monomials[s].times(field, &unknowns[a]).trace(field)
        });
        Ok(Some(Quotient {
            field,
            unknowns,
            monomials,
            sums: traces.times(field, &characters),
            characters,
        }))
    }
}

impl Spectrum for Solutions<'_, '_> {
    fn weigh(&self, field: PrimeField, set: &Characters, x: &[i64]) -> Result<Option<Vec<u64>>> {
        Ok(self.quotient(field)?.and_then(|ring| {
            let form = ring.characters.apply(field, &field.integers(x));
            let operator = ring.combination(&form, &ring.unknowns);
            let theta = operator.apply(field, &ring.function(&set.sum)?);
            Some(ring.sums.combine(field, &theta))
        }))
    }

    fn moments(
        &self,
        field: PrimeField,
        set: &Characters,
        weighted: &[i64],
    ) -> Result<Option<Moments>> {
        let Some(ring) = self.quotient(field)? else {
            return Ok(None);
        };
        let Some((start, theta)) = ring.function(&set.sum).zip(ring.function(weighted)) else {
            return Ok(None);
        };
        let operator = ring.combination(&theta, &ring.monomials);
        let control = self.space.job.control;
        let (polynomial, powers) = krylov(field, start, |h| operator.apply(field, h), control)?;
        Ok(Some(Moments {
            polynomial,
            vectors: powers.iter().map(|h| ring.sums.combine(field, h)).collect(),
        }))
    }
}
