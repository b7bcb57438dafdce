//! The checks on a projector, or at once on those for all the roots of one extension's polynomial.

use std::borrow::Cow;

use super::require;
use crate::arith::number::real;
use crate::arith::{AbelianField, Conjugator, Cyclotomic, Matrix, height, vanishes};
use crate::base::{Control, Error, Result};
use crate::centralizer::algebra::{Algebra, Reduction};
use crate::centralizer::split::decomposition::{Extension, Projector};
use crate::centralizer::split::repeated::Summand;

const ROOT_DIGITS: usize = 30;

/// The elements Σ t^i `powers[i]`, for t each root of a monic polynomial with real, simple roots.
pub(super) struct ProjectorFamily<'a> {
    powers: &'a [Vec<Cyclotomic>],
    polynomial: Cow<'a, [Cyclotomic]>,
}

impl<'a> ProjectorFamily<'a> {
    /// The families that the `projectors` make up.
    pub fn gather(mut projectors: &'a [Projector]) -> Result<Vec<Self>> {
        let mut families = Vec::new();
        while let Some(first) = projectors.first() {
            let family = Self {
                powers: &first.powers,
                polynomial: match &first.extension {
                    Some(t) => t.polynomial.as_slice().into(),
                    None => vec![0.into(), 1.into()].into(),
                },
            };
            let degree = family.powers.len();
            let fits =
                family.polynomial.len() == degree + 1 && family.polynomial[degree] == 1.into();
            let fault = "an extension has no monic polynomial of the right degree";
            require(fits && degree > 0, fault)?;
            let is_complete = degree <= projectors.len();
            require(is_complete, "an extension lacks a projector for some root")?;
            let (members, rest) = projectors.split_at(degree);
            if first.extension.is_some() {
                require(degree > 1, "an extension has a linear polynomial")?;
                family.check_roots(members)?;
            }
            families.push(family);
            projectors = rest;
        }
        Ok(families)
    }

    /// Each member names another root: the polynomial changes sign on disjoint intervals.
    fn check_roots(&self, members: &[Projector]) -> Result<()> {
        let is_real = self.polynomial.iter().all(|c| c.conjugate() == *c);
        require(is_real, "an extension is not real")?;
        let is_precise = |t: &Extension| {
            let digits = t.root.bytes().filter(u8::is_ascii_digit);
            digits.skip_while(|&digit| digit == b'0').count() >= ROOT_DIGITS
        };
        let mut roots = members.iter().map(|member| member.extension.as_ref());
        let precise = roots.all(|t| t.is_some_and(is_precise));
        require(precise, "the root of an extension has fewer than 30 digits")?;
        let interval = |member: &Projector| {
            let t = member.extension.as_ref();
            let t = t.filter(|t| t.polynomial == *self.polynomial)?;
            let ends = real::decimal_interval(&t.root).filter(|_| member.powers == self.powers)?;
            real::changes_sign(&self.polynomial, &ends.0, &ends.1).then_some(ends)
        };
        let intervals = members.iter().map(interval).collect::<Option<Vec<_>>>();
        let fault =
            "the projectors of an extension are not one element at each root of its polynomial";
        let mut intervals = intervals.ok_or(Error::Wrong(fault.into()))?;
        intervals.sort();
        require(intervals.is_sorted_by(|a, b| a.1 <= b.0), fault)
    }

    /// The sum of the members, through Newton's identities for the sums of the roots' powers.
    pub fn total(&self, control: &Control) -> Result<Vec<Cyclotomic>> {
        let degree = self.powers.len();
        if degree == 1 {
            return Ok(self.powers[0].clone());
        }
        let mut sums = vec![Cyclotomic::from(degree as i64)];
        for j in 1..degree {
            let terms = Vec::from_iter((1..j).map(|i| &self.polynomial[degree - i] * &sums[j - i]));
            let weighted = terms.iter().map(|term| (-1, term));
            let last = (-(j as i64), &self.polynomial[degree - j]);
            sums.push(Cyclotomic::combination(weighted.chain([last])));
        }
        let coefficient = |r: usize| {
            let terms = Vec::from_iter(self.powers.iter().zip(&sums).map(|(x, sum)| &x[r] * sum));
            control.check().map(|()| Cyclotomic::sum(&terms))
        };
        (0..self.powers[0].len()).map(coefficient).collect()
    }

    pub fn has_trace(&self, algebra: &Algebra, trace: &num_bigint::BigInt) -> bool {
        algebra.trace(&self.powers[0]) == Cyclotomic::fraction(trace.clone(), 1)
            && self.powers[1..].iter().all(|x| algebra.trace(x).is_zero())
    }

    pub fn is_hermitian(&self, algebra: &Algebra, control: &Control) -> Result<bool> {
        let mut conjugator = Conjugator::default();
        for x in self.powers {
            control.check()?;
            if conjugator.apply(x, Cyclotomic::common_conductor(x) - 1) != algebra.transposed(x) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the element lies in the `component`, and its square is the element again, modulo the
    /// polynomial. Both are seen in the k x k matrices.
    ///
    /// A Hermitian element whose part in the component is a projector has no other part if its norm
    /// is the trace of that. With an extension, the part is compared with the element.
    pub fn is_idempotent_in(&self, component: &Summand, field: &AbelianField) -> Result<bool> {
        let (algebra, control, degree) = (component.algebra, component.control, self.powers.len());
        // Each step of the division multiplies by a coefficient, and adds.
        let division = (degree as u64 - 1) * (height(self.polynomial.iter()) + 2);
        let heights = 2 * height(self.powers.iter().flatten()) + height(component.central);
        let bits = heights + 2 * algebra.product_bits() + division + 1;
        vanishes(field, bits, control, |embedding| {
            let images: Option<Vec<_>> = self.powers.iter().map(|x| embedding.values(x)).collect();
            let images = images.zip(embedding.values(&self.polynomial));
            let Some(((powers, polynomial), model)) = images.zip(component.model(embedding)?)
            else {
                return Ok(None);
            };
            let (field, k) = (embedding.field, component.multiplicity);
            let matrices: Vec<Matrix> = powers.iter().map(|x| model.matrix(x)).collect();
            let is_inside = if let [x] = &powers[..] {
                let norm = field.dot(&Reduction::new(algebra, field, control).trace_form(x), x);
                norm == field.mul(field.big(&component.dimension), matrices[0].trace(field))
            } else {
                matrices.iter().map(|x| model.element(x)).eq(powers)
            };
            let mut square = vec![vec![0; k * k]; 2 * degree - 1];
            for (i, x) in matrices.iter().enumerate() {
                control.check()?;
                for (j, y) in matrices.iter().enumerate() {
                    field.add_multiple(&mut square[i + j], 1, &x.times(field, y).entries);
                }
            }
            for shift in (0..degree - 1).rev() {
                let top = square.remove(shift + degree);
                for (x, &c) in square[shift..].iter_mut().zip(&polynomial) {
                    field.add_multiple(x, field.neg(c), &top);
                }
            }
            let is_idempotent = square.iter().eq(matrices.iter().map(|x| &x.entries));
            Ok(Some(is_inside && is_idempotent))
        })
    }
}
