//! The isomorphism of the centralizer algebra onto a sum of k x k matrix algebras, and spectra.
//!
//! The blocks of x are its coordinates in the matrix units: entry (i, j) is tr(x e_ji) / d.

use super::Wedderburn;
use super::galois::{GaloisAction, GaloisOrbit};
use super::units::MatrixUnits;
use crate::arith::{Cleared, Cyclotomic, common_field, exactly, height, sum};
use crate::base::{Result, indices};
use crate::linalg::PackedMatrix;

/// The part of a characteristic polynomial that one component gives: `polynomial` to the power
/// `dimension`.
#[derive(Debug)]
pub(crate) struct Factor {
    pub dimension: num_bigint::BigUint,
    /// That of the element's block: monic of degree k, constant term first.
    pub polynomial: Vec<Cyclotomic>,
}

impl Wedderburn<'_> {
    /// The linear form y -> tr(x y) on the algebra.
    pub(super) fn trace_form(self, x: &[Cyclotomic]) -> Result<Cleared> {
        self.algebra.check_length(x)?;
        let weighted = |(r, o): (usize, &crate::centralizer::algebra::Orbital)| {
            Cyclotomic::combination([(self.algebra.exact_size(r), &x[o.transpose])])
        };
        let form = self.orbitals.list().iter().enumerate().map(weighted);
        Cleared::new(&Vec::from_iter(form), self.control)
    }

    /// For each of the trace `forms`, the entries of the element's block, row by row.
    pub(super) fn block_entries(
        self,
        component: usize,
        units: &MatrixUnits,
        forms: &[Cleared],
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let (k, control) = (units.gram.len(), self.control);
        let dimension = self.components()[component].exact_dimension(self.algebra);
        let share = Cyclotomic::fraction(1, dimension);
        let mut blocks = vec![Vec::with_capacity(k * k); forms.len()];
        for place in 0..k * k {
            let dual = Cleared::new(&units.units[place % k * k + place / k], control)?;
            for (block, form) in blocks.iter_mut().zip(forms) {
                block.push(&form.dot(&dual, control)? * &share);
            }
        }
        Ok(blocks)
    }

    /// Does the `work` for each member of the `family`, given its matrix units.
    pub(super) fn with_units<T>(
        self,
        family: &GaloisOrbit,
        mut work: impl FnMut(usize, MatrixUnits) -> Result<T>,
    ) -> Result<Vec<T>> {
        let (units, mut galois_action) = (self.units(family)?, GaloisAction::new(self.control));
        let member = |&(member, a): &_| work(member, units.twisted(&mut galois_action, a)?);
        family.members.iter().map(member).collect()
    }

    /// The k x k block of `x` in each component.
    pub fn blocks(self, x: &[Cyclotomic]) -> Result<Vec<PackedMatrix>> {
        let form = [self.trace_form(x)?];
        self.by_family("blocks", &self.families()?, |family| {
            self.with_units(family, |member, units| {
                let entries = self.block_entries(member, &units, &form)?;
                PackedMatrix::new(units.gram.len(), &entries[0], self.control)
            })
        })
    }

    /// The element with these `blocks`, each a list of rows.
    pub fn with_blocks(self, blocks: &[Vec<Vec<Cyclotomic>>]) -> Result<Vec<Cyclotomic>> {
        let control = self.control;
        // Conjugates are summed first. That mostly lands in a small field, while the fields of all
        // the components together can be vast.
        let orbitals = indices(self.algebra.rank());
        let parts = self.each("blocks", &self.families()?, |family| {
            let members = family.members.iter();
            let entries: Vec<_> = members.flat_map(|m| blocks[m.0].concat()).collect();
            if entries.iter().all(Cyclotomic::is_zero) {
                return Ok(vec![0.into(); orbitals.len()]);
            }
            let entries = Cleared::new(&entries, control)?;
            let units = self.with_units(family, |_, units| Ok(units.units))?;
            let coefficient = |&r: &usize| {
                let column: Vec<_> = units.iter().flatten().map(|e| e[r].clone()).collect();
                entries.dot(&Cleared::new(&column, control)?, control)
            };
            orbitals.iter().map(coefficient).collect()
        })?;
        self.each("blocks", &orbitals, |&r| {
            let terms: Vec<_> = parts.iter().map(|part| part[r].clone()).collect();
            sum(&terms, control)
        })
    }

    /// The characteristic polynomial of the N x N matrix `x`, as one factor for each component.
    /// It needs no matrix units.
    pub fn spectrum(self, x: &[Cyclotomic]) -> Result<Vec<Factor>> {
        let form = self.trace_form(x)?;
        let is_rational = x.iter().all(|c| c.conductor() == 1);
        self.by_family("spectrum", &self.central_families()?, |family| {
            let first = self.block_polynomial(family.source(), family, x, &form)?;
            let mut galois_action = GaloisAction::new(self.control);
            let factor = |&(member, a): &(usize, u64)| {
                let polynomial = if is_rational || a == 1 {
                    galois_action.numbers(&first, a)?
                } else {
                    self.block_polynomial(member, family, x, &form)?
                };
                Ok(Factor {
                    dimension: self.components()[member].exact_dimension(self.algebra),
                    polynomial,
                })
            };
            family.members.iter().map(factor).collect()
        })
    }

    fn block_polynomial(
        self,
        member: usize,
        family: &GaloisOrbit,
        x: &[Cyclotomic],
        form: &Cleared,
    ) -> Result<Vec<Cyclotomic>> {
        let (component, control) = (&self.components()[member], self.control);
        if component.multiplicity == 1 {
            let trace = form.dot(&Cleared::new(&component.central, control)?, control)?;
            let constant =
                &trace * &Cyclotomic::fraction(-1, component.exact_dimension(self.algebra));
            return Ok(vec![constant, 1.into()]);
        }
        let field = family.field.join(&common_field(x, control)?)?;
        // With D the denominator of x, the eigenvalues of D x are algebraic integers, and at most
        // N times its largest entry. The coefficients are sums of at most 2^k products of them.
        let bits = component.multiplicity as u64 * (height(x) + self.algebra.product_bits());
        let isotypic = self.isotypic(member);
        exactly(&field, bits, control, |embedding| {
            let both = isotypic.model(embedding)?.zip(embedding.values(x));
            Ok(both.map(|(model, x)| model.matrix(&x).characteristic_polynomial(model.field)))
        })
    }
}
