//! Blocks in orthonormal bases, in floating point, for numerical solvers.
//!
//! The units e_ij sqrt(γ_j / γ_i) are adjoint to one another, so in them the blocks of x* are the
//! conjugate transposes of those of x. Each entry is exact until one last rounding and scaling.

use std::collections::HashMap;

use super::Wedderburn;
use super::units::MatrixUnits;
use crate::arith::{Cyclotomic, complex};
use crate::base::{Error, Result, size};

/// The blocks of some elements in one component.
#[derive(Debug)]
pub(crate) struct FloatBlocks {
    /// The size of each block.
    pub size: usize,
    /// The real and imaginary part of each entry: element by element, and row by row.
    pub entries: Vec<[f64; 2]>,
    /// The complex component, or the first of a pair.
    pub component: usize,
    /// There is none where exact blocks were rounded.
    pub residual: Option<f64>,
}

impl Wedderburn<'_> {
    /// For each component, the blocks of the `elements`, or of all the orbital matrices.
    pub fn orthonormal_blocks(
        self,
        elements: Option<&[Vec<Cyclotomic>]>,
    ) -> Result<Vec<FloatBlocks>> {
        let rank = self.algebra.rank();
        self.check_size(
            "the blocks",
            size([elements.map_or(rank, <[_]>::len), rank]),
            "ask for the blocks of fewer elements at a time",
        )?;
        let forms = elements.map(|list| self.each("blocks", list, |x| self.trace_form(x)));
        let forms = forms.transpose()?;
        self.by_family("blocks", &self.families()?, |family| {
            let mut known = HashMap::new();
            let mut round = |x: &Cyclotomic| {
                self.control.check()?;
                Ok(*known.entry(x.clone()).or_insert_with(|| complex(x)))
            };
            self.with_units(family, |member, units| {
                let mut entries = match &forms {
                    Some(forms) => {
                        let exact = self.block_entries(member, &units, forms)?;
                        let rounded = exact.iter().flatten().map(&mut round);
                        rounded.collect::<Result<_>>()?
                    }
                    None => self.orbital_entries(member, &units, &mut round)?,
                };
                let lengths: Vec<_> = units.gram.iter().map(|x| complex(x)[0].sqrt()).collect();
                let k = lengths.len();
                for (place, entry) in entries.iter_mut().enumerate() {
                    let scale = lengths[place / k % k] / lengths[place % k];
                    *entry = entry.map(|part| part * scale);
                    if !entry.iter().all(|part| part.is_finite()) {
                        return Err(Error::Limit(
                            "a block is beyond the range of floating point; ask for exact blocks"
                                .into(),
                        ));
                    }
                }
                Ok(FloatBlocks {
                    size: k,
                    entries,
                    component: member,
                    residual: None,
                })
            })
        })
    }

    /// The blocks of the orbital matrices: tr(A_r e_ji) is |orbital r| times a coefficient of e_ji.
    fn orbital_entries(
        self,
        component: usize,
        units: &MatrixUnits,
        mut round: impl FnMut(&Cyclotomic) -> Result<[f64; 2]>,
    ) -> Result<Vec<[f64; 2]>> {
        let d = self.components()[component].exact_dimension(self.algebra);
        let k = units.gram.len();
        let mut entries = Vec::with_capacity(self.algebra.rank() * k * k);
        for (r, orbital) in self.orbitals.list().iter().enumerate() {
            let weight = Cyclotomic::fraction(self.algebra.exact_size(r), d.clone());
            for place in 0..k * k {
                let unit = &units.units[place % k * k + place / k];
                entries.push(round(&(&unit[orbital.transpose] * &weight))?);
            }
        }
        Ok(entries)
    }
}
