//! The decomposition over the reals, with its projectors where the orbitals are listed.

use num_bigint::BigUint;

use super::{RealForm, are_real, real_components};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, each, require, size};
use crate::centralizer::{Algebra, Centralizer, Orbital, Projector};
use crate::linalg::{PackedMatrix, reciprocal};
use crate::module::Decomposed;

type Coefficients = Vec<Cyclotomic>;

/// All the copies of one irreducible representation over the reals.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealComponent {
    /// The complex components that it is made of.
    pub members: Vec<usize>,
    /// Over the reals.
    pub dimension: BigUint,
    /// The number of its real copies.
    pub multiplicity: usize,
    /// The Frobenius-Schur indicator of the members.
    pub indicator: i8,
    /// The projector onto all copies, by orbital. It is empty where the orbitals are not listed, and so are the `projectors`.
    pub central: Coefficients,
    /// Symmetric, mutually orthogonal projectors onto the copies, if cyclotomic ones were found.
    pub projectors: Vec<Coefficients>,
}

fn plus_conjugate(x: &[Cyclotomic]) -> Coefficients {
    x.iter().map(|c| c + &c.conjugate()).collect()
}

pub(crate) fn real_decomposition(
    decomposed: &Decomposed,
    control: &Control,
) -> Result<Vec<RealComponent>> {
    if let Some(ring) = decomposed.listed() {
        let components = decomposed.components.iter();
        let elements = components.map(|c| 1 + c.multiplicity).sum();
        let instead = "ask for the basis of one component";
        let entries = size([elements, ring.algebra.rank()]);
        check_size("the real projectors", entries, instead, control)?;
    }
    let component = |members: &Vec<usize>| {
        let form = RealForm::unchecked(decomposed, members[0], control);
        let (dimension, multiplicity) = form.component.real_shape();
        let mut real = RealComponent {
            members: members.clone(),
            dimension,
            multiplicity,
            indicator: form.component.indicator,
            central: Vec::new(),
            projectors: Vec::new(),
        };
        if let Some(ring) = decomposed.listed() {
            real.central = ring.central()[members[0]].central.clone();
            if real.indicator == 0 {
                real.central = plus_conjugate(&real.central);
            }
            real.projectors = match form.projectors(ring, &real) {
                Err(Error::Limit(_) | Error::Input(_)) => Vec::new(),
                found => found?,
            };
        }
        Ok(real)
    };
    let all = real_components(decomposed)?;
    each("real components", &all, control, component)
}

impl RealForm<'_> {
    fn projectors(&self, ring: &Centralizer, real: &RealComponent) -> Result<Vec<Coefficients>> {
        if real.multiplicity == 1 {
            return Ok(vec![real.central.clone()]);
        }
        let complex = ring.component(self.index, self.control)?.projectors.iter();
        let Some(complex): Option<Vec<_>> = complex.map(Projector::coefficients).collect() else {
            return Ok(Vec::new());
        };
        let candidates = match real.indicator {
            0 => return Ok(complex.into_iter().map(plus_conjugate).collect()),
            1 if self.has_real_bases()? => return Ok(complex.into_iter().map(Vec::from).collect()),
            1 => self.projectors_onto_bases(ring)?,
            _ => complex.into_iter().map(plus_conjugate).collect(),
        };
        orthogonalized(&ring.algebra, real, &candidates, self.control)
    }

    /// B^T (B B^T)^-1 B for each real basis B.
    fn projectors_onto_bases(&self, ring: &Centralizer) -> Result<Vec<Coefficients>> {
        let d = self.dimension();
        let control = self.control;
        let projector = |basis: &PackedMatrix| {
            let dual = basis.dual(control)?;
            let entry = |&Orbital { pair: (i, j), .. }: &Orbital| {
                let terms = (0..d).map(|a| basis.at(a, i as usize) * dual.at(a, j as usize));
                Cyclotomic::sum(&Vec::from_iter(terms))
            };
            Ok(ring.orbitals.list().iter().map(entry).collect())
        };
        let bases = PackedMatrix::from_sparse(&self.bases()?, control)?;
        bases.cut(d, control)?.iter().map(projector).collect()
    }
}

/// Gram and Schmidt's process: for a projector F and a primitive one e, F e F is a multiple of a
/// primitive projector below F.
fn orthogonalized(
    algebra: &Algebra,
    real: &RealComponent,
    candidates: &[Coefficients],
    control: &Control,
) -> Result<Vec<Coefficients>> {
    let mut rest = real.central.clone();
    let mut found = Vec::new();
    let dimension = Cyclotomic::fraction(real.dimension.clone(), 1);
    for e in candidates {
        let compressed = algebra.product(&algebra.product(&rest, e, control)?, &rest, control)?;
        let trace = algebra.trace(&compressed);
        if !trace.is_zero() {
            let scale = &reciprocal(&trace, control)? * &dimension;
            let projector = Vec::from_iter(compressed.iter().map(|x| x * &scale));
            let holds = are_real(&projector)
                && algebra.transposed(&projector) == projector
                && algebra.product(&projector, &projector, control)? == projector;
            require(holds, "a real projector")?;
            rest = rest.iter().zip(&projector).map(|(x, y)| x - y).collect();
            found.push(projector);
        }
    }
    let holds = rest.iter().all(Cyclotomic::is_zero);
    require(holds, "the sum of the real projectors").map(|()| found)
}
