//! Orthonormal blocks of the orbital matrices themselves, one component at a time.

use num_complex::Complex64;

use super::units::FloatUnits;
use crate::arith::{Cyclotomic, complex};
use crate::base::{Control, Result, WRITTEN_RANK, check_size, each, size};
use crate::centralizer::{FloatBlocks, Orbital};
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
        decomposed: &Decomposed,
        index: usize,
        real: bool,
        control: &Control,
    ) -> Result<Self> {
        let ring = decomposed.ring(control)?;
        let component = &ring.central()[index];
        let seed = decomposed.options.split.seed;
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

/// The orthonormal blocks of elements of the listed algebra, or of all orbitals, in the components `firsts`.
///
/// Up to the rank at which results are written in orbitals, the complex ones are the exact blocks, scaled and
/// rounded. The others come from matrix units in floating point, and have a residual.
pub(crate) fn algebra_blocks(
    decomposed: &Decomposed,
    elements: Option<&[Vec<Cyclotomic>]>,
    firsts: &[usize],
    real: bool,
    control: &Control,
) -> Result<Vec<FloatBlocks>> {
    let ring = decomposed.ring(control)?;
    let rank = ring.algebra.rank();
    if !real && rank <= WRITTEN_RANK {
        return ring.wedderburn(control).orthonormal_blocks(elements);
    }
    for x in elements.unwrap_or_default() {
        ring.algebra.check_length(x)?;
    }
    let count = elements.map_or(rank, <[_]>::len);
    let instead =
        "ask for fewer elements at a time, or let adapt write those of all orbitals to files";
    check_size("the blocks", size([count, rank]), instead, control)?;
    let quiet = control.clone().without_progress();
    each("blocks", firsts, control, |&index| {
        let blocks = OrbitalBlocks::new(decomposed, index, real, &quiet)?;
        let mut floats = FloatBlocks::new(index, blocks.size());
        floats.residual = Some(blocks.residual());
        for place in 0..count {
            floats.push(&match elements {
                Some(list) => blocks.of(&list[place], ring.algebra.orbitals(), control)?,
                None => blocks.block(place),
            });
        }
        Ok(floats)
    })
}
