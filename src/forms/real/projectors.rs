//! The decomposition over the reals, with its projectors where the orbitals are listed.

use num_bigint::BigUint;

use super::{RealForm, are_real, real_components};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, each, require, size};
use crate::centralizer::Centralizer;
use crate::linalg::{PackedMatrix, reciprocal};
use crate::module::Decomposed;

type Element = Vec<Cyclotomic>;

/// All the copies of one irreducible representation over the reals.
#[derive(Debug)]
pub(crate) struct RealComponent {
    /// The complex components that it is made of.
    pub members: Vec<usize>,
    pub dimension: BigUint,
    pub multiplicity: usize,
    pub indicator: i8,
    /// It is empty where the orbitals are not listed, and so are the `projectors`.
    pub central: Element,
    /// Symmetric, mutually orthogonal projectors onto the copies, if cyclotomic ones were found.
    pub projectors: Vec<Element>,
}

fn plus_conjugate(x: &[Cyclotomic]) -> Element {
    x.iter().map(|c| c + &c.conjugate()).collect()
}

pub(crate) fn real_decomposition(
    decomposed: &Decomposed,
    control: &Control,
) -> Result<Vec<RealComponent>> {
    let summaries = decomposed.space().summaries();
    if let Some(ring) = decomposed.listed() {
        let elements = summaries
            .iter()
            .map(|summary| 1 + summary.multiplicity)
            .sum();
        check_size(
            "the real projectors",
            size([elements, ring.algebra.rank()]),
            "ask for the basis of one component",
            control,
        )?;
    }
    each(
        "real components",
        &real_components(decomposed)?,
        control,
        |members| {
            let form = RealForm::unchecked(decomposed, members[0], control)?;
            let summary = &summaries[members[0]];
            let mut component = RealComponent {
                members: members.clone(),
                dimension: &summary.dimension << usize::from(form.indicator != 1),
                multiplicity: form.multiplicity(),
                indicator: form.indicator,
                central: Vec::new(),
                projectors: Vec::new(),
            };
            if let Some(ring) = decomposed.listed() {
                let central = &ring.central()[members[0]].central;
                component.central = if form.indicator == 0 {
                    plus_conjugate(central)
                } else {
                    central.clone()
                };
                component.projectors = match form.projectors(ring, &component) {
                    Err(Error::Limit(_) | Error::Input(_)) => Vec::new(),
                    found => found?,
                };
            }
            Ok(component)
        },
    )
}

impl RealForm<'_> {
    fn projectors(&self, ring: &Centralizer, real: &RealComponent) -> Result<Vec<Element>> {
        if real.multiplicity == 1 {
            return Ok(vec![real.central.clone()]);
        }
        let complex = ring
            .component(self.component, self.control)?
            .projectors
            .iter();
        let Some(complex) = complex
            .map(|e| e.coefficients())
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(Vec::new());
        };
        let candidates = match self.indicator {
            0 => return Ok(complex.into_iter().map(plus_conjugate).collect()),
            1 if are_real(complex.iter().copied().flatten()) => {
                return Ok(complex.into_iter().map(Vec::from).collect());
            }
            1 => self.projectors_onto_bases(ring)?,
            _ => complex.into_iter().map(plus_conjugate).collect(),
        };
        self.orthogonalized(ring, real, &candidates)
    }

    /// B^T (B B^T)^-1 B for each real basis B.
    fn projectors_onto_bases(&self, ring: &Centralizer) -> Result<Vec<Element>> {
        let (d, control) = (self.dimension(), self.control);
        let projector = |basis: &PackedMatrix| {
            let dual = basis
                .times(&basis.adjoint(control)?, control)?
                .solve(basis, control)?;
            let entry = |orbital: &crate::centralizer::Orbital| {
                let (i, j) = (orbital.pair.0 as usize, orbital.pair.1 as usize);
                Cyclotomic::sum(&Vec::from_iter(
                    (0..d).map(|a| basis.at(a, i) * dual.at(a, j)),
                ))
            };
            Ok(ring.orbitals.list().iter().map(entry).collect())
        };
        PackedMatrix::from_sparse(&self.bases()?, control)?
            .cut(d, control)?
            .iter()
            .map(projector)
            .collect()
    }

    /// Gram and Schmidt's process: for a projector F and a primitive one e, F e F is a multiple of a
    /// primitive projector below F.
    fn orthogonalized(
        &self,
        ring: &Centralizer,
        real: &RealComponent,
        candidates: &[Element],
    ) -> Result<Vec<Element>> {
        let algebra = &ring.algebra;
        let control = self.control;
        let mut rest = real.central.clone();
        let mut found = Vec::new();
        for e in candidates {
            let compressed =
                algebra.product(&algebra.product(&rest, e, control)?, &rest, control)?;
            let trace = algebra.trace(&compressed);
            if !trace.is_zero() {
                let scale = &reciprocal(&trace, control)?
                    * &Cyclotomic::fraction(real.dimension.clone(), 1);
                let projector = Vec::from_iter(compressed.iter().map(|x| x * &scale));
                let holds = are_real(&projector)
                    && algebra.transposed(&projector) == projector
                    && algebra.product(&projector, &projector, control)? == projector;
                require(holds, "a real projector")?;
                rest = rest.iter().zip(&projector).map(|(x, y)| x - y).collect();
                found.push(projector);
            }
        }
        require(
            rest.iter().all(Cyclotomic::is_zero),
            "the sum of the real projectors",
        )
        .map(|()| found)
    }
}
