//! Orthonormal blocks of the orbital matrices themselves, one component at a time.

use num_complex::Complex64;

use super::units::FloatUnits;
use crate::arith::{Cyclotomic, complex};
use crate::base::{Control, Limits, Result, check_size, each, size};
use crate::centralizer::{Centralizer, FloatBlocks, Orbital};
use crate::forms::real::real_components;
use crate::linalg::{Dense, Tally, out_of_range, realified, relative_error};
use crate::module::Decomposed;

/// The blocks of all the orbitals in one component.
pub(crate) struct OrbitalBlocks {
    units: FloatUnits,
    is_realified: bool,
}

impl OrbitalBlocks {
    /// For the complex component at `index`, or the `real` one that it is the first member of.
    pub fn new(
        ring: &Centralizer,
        index: usize,
        (real, seed): (bool, u64),
        control: &Control,
    ) -> Result<Self> {
        let component = &ring.central()[index];
        Ok(Self {
            units: FloatUnits::new(&ring.algebra, component, seed, control)?,
            is_realified: real && component.indicator != 1,
        })
    }

    pub fn residual(&self) -> f64 {
        self.units.residual
    }

    pub fn size(&self) -> usize {
        self.units.size << usize::from(self.is_realified)
    }

    pub fn block(&self, r: usize) -> Dense {
        let block = self.units.block(r);
        if self.is_realified {
            realified(&block)
        } else {
            block
        }
    }

    /// The largest terms come first, so that those that cancel leave nothing of their rounding.
    fn of(&self, element: &[Cyclotomic], orbitals: &[Orbital], control: &Control) -> Result<Dense> {
        let mut terms = Vec::new();
        for (r, x) in element.iter().enumerate().filter(|term| !term.1.is_zero()) {
            let [re, im] = complex(x);
            terms.push((r, Complex64::new(re, im)));
        }
        terms.sort_by(|a, b| b.1.l1_norm().total_cmp(&a.1.l1_norm()));
        let mut sums = vec![[Tally::default(); 2]; self.size().pow(2)];
        for (r, x) in terms {
            control.check()?;
            let valency = orbitals[r]
                .length
                .max(orbitals[orbitals[r].transpose].length);
            let error = relative_error(self.residual()) * f64::from(valency) * x.l1_norm();
            if !error.is_finite() {
                return Err(out_of_range());
            }
            for (parts, product) in sums.iter_mut().zip(&(self.block(r) * x)) {
                parts[0].add(product.re, error);
                parts[1].add(product.im, error);
            }
        }
        let entries = sums.iter().map(|[re, im]| Complex64::new(re.sum, im.sum));
        match entries.clone().all(Complex64::is_finite) {
            true => Ok(Dense::from_iterator(self.size(), self.size(), entries)),
            false => Err(out_of_range()),
        }
    }
}

/// For each component, the blocks of the `elements` or of all orbitals.
///
/// At a low rank the complex ones are the exact blocks, scaled and rounded. The others come from
/// matrix units in floating point, and have a residual.
pub(crate) fn orthonormal_blocks(
    decomposed: &Decomposed,
    elements: Option<&[Vec<Cyclotomic>]>,
    real: bool,
    control: &Control,
) -> Result<Vec<FloatBlocks>> {
    let ring = decomposed.whole(control)?;
    let rank = ring.algebra.rank();
    if !real && rank <= Limits::default().rank {
        return ring.wedderburn(control).orthonormal_blocks(elements);
    }
    elements
        .into_iter()
        .flatten()
        .try_for_each(|x| ring.algebra.check_length(x))?;
    let count = elements.map_or(rank, <[_]>::len);
    check_size(
        "the blocks",
        size([count, rank]),
        "ask for fewer elements at a time, or let adapt write those of all orbitals to files",
        control,
    )?;
    let firsts = match real {
        true => real_components(decomposed)?
            .iter()
            .map(|members| members[0])
            .collect(),
        false => Vec::from_iter(0..ring.central().len()),
    };
    let quiet = control.clone().without_progress();
    each("blocks", &firsts, control, |&index| {
        let blocks = OrbitalBlocks::new(ring, index, (real, decomposed.seed()), &quiet)?;
        let mut entries = Vec::new();
        for place in 0..count {
            let block = elements.map_or_else(
                || Ok(blocks.block(place)),
                |list| blocks.of(&list[place], ring.algebra.orbitals(), control),
            )?;
            entries.extend(block.transpose().iter().map(|x| [x.re, x.im]));
        }
        Ok(FloatBlocks {
            size: blocks.size(),
            entries,
            component: index,
            residual: Some(blocks.residual()),
        })
    })
}
