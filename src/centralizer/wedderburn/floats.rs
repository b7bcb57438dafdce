//! Blocks in orthonormal bases, in floating point, for numerical solvers.
//!
//! The units e_ij sqrt(γ_j / γ_i) are adjoint to one another, so in them the blocks of x* are the
//! conjugate transposes of those of x. Each entry is exact until one last rounding and scaling.

use std::collections::HashMap;

use num_complex::Complex64;

use super::Wedderburn;
use super::units::MatrixUnits;
use crate::arith::{Cyclotomic, complex};
use crate::base::{Error, Result, size};
use crate::linalg::Dense;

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

impl FloatBlocks {
    /// With no block yet.
    pub fn new(component: usize, size: usize) -> Self {
        Self {
            size,
            entries: Vec::new(),
            component,
            residual: None,
        }
    }

    pub fn push(&mut self, block: &Dense) {
        self.entries
            .extend(block.transpose().iter().map(|x| [x.re, x.im]));
    }
}

/// Takes a `block` to the copies that are `scales` times as long.
pub(crate) fn scale_block(block: &mut Dense, scales: &[f64]) -> Result<()> {
    *block = block.map_with_location(|i, j, x| x * (scales[i] / scales[j]));
    if !block.iter().all(|x| x.is_finite()) {
        let cause = "a block is beyond the range of floating point; ask for exact blocks";
        return Err(Error::Limit(cause.into()));
    }
    Ok(())
}

impl Wedderburn<'_> {
    /// For each component, the blocks of the `elements`, or of all the orbital matrices.
    pub fn orthonormal_blocks(
        self,
        elements: Option<&[Vec<Cyclotomic>]>,
    ) -> Result<Vec<FloatBlocks>> {
        let rank = self.algebra.rank();
        let entries = size([elements.map_or(rank, <[_]>::len), rank]);
        let instead = "ask for the blocks of fewer elements at a time";
        self.check_size("the blocks", entries, instead)?;
        let forms = elements.map(|list| self.each("blocks", list, |x| self.trace_form(x)));
        let forms = forms.transpose()?;
        self.by_family("blocks", &self.families()?, |family| {
            let mut known = HashMap::new();
            let mut round = |x: &Cyclotomic| {
                self.control.check()?;
                Ok(*known.entry(x.clone()).or_insert_with(|| complex(x)))
            };
            self.with_units(family, |member, units| {
                let entries = match &forms {
                    Some(forms) => {
                        let exact = self.block_entries(member, &units, forms)?;
                        let rounded = exact.iter().flatten().map(&mut round);
                        rounded.collect::<Result<_>>()?
                    }
                    None => self.orbital_entries(member, &units, &mut round)?,
                };
                let lengths: Vec<_> = units.gram.iter().map(|x| complex(x)[0].sqrt()).collect();
                let k = lengths.len();
                let mut blocks = FloatBlocks::new(member, k);
                for block in entries.chunks(k * k) {
                    let entry = |&[re, im]: &[f64; 2]| Complex64::new(re, im);
                    let mut block = Dense::from_row_iterator(k, k, block.iter().map(entry));
                    scale_block(&mut block, &lengths)?;
                    blocks.push(&block);
                }
                Ok(blocks)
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
