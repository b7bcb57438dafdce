//! The decomposition over the rationals.

use num_integer::Integer;

use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{Proof, RationalComponent};
use crate::group::Representation;
use crate::module::{Decomposed, Part};

/// The components have coefficients only where the orbitals of the whole space are listed.
pub(crate) fn rational_decomposition(
    decomposed: &Decomposed,
    control: &Control,
) -> Result<Vec<RationalComponent>> {
    let irrational = match &decomposed.representation {
        Some(Representation::Monomial(given)) if given.root() > 2 => Some("phases"),
        Some(Representation::Matrices(given))
            if Cyclotomic::common_conductor(given.generators().iter().flatten()) > 1 =>
        {
            Some("matrices")
        }
        _ => None,
    };
    if let Some(what) = irrational {
        return Err(Error::Input(format!(
            "the {what} are not rational, so there is no decomposition over the rationals"
        )));
    }
    let mut components = match decomposed.listed() {
        Some(ring) => ring.wedderburn(control).rational()?,
        None => from_sources(decomposed, control)?,
    };
    let is_proved = decomposed.certainty().proof() == Proof::Proved;
    components.iter_mut().for_each(|c| c.proved &= is_proved);
    Ok(components)
}

/// The Schur index of a component divides that in its source, and its multiplicity in each orbit.
fn from_sources(decomposed: &Decomposed, control: &Control) -> Result<Vec<RationalComponent>> {
    let all = &decomposed.components;
    let rings = decomposed.space.rings();
    let mut known = Vec::from_iter(rings.iter().map(|_| Vec::new()));
    let mut components = Vec::new();
    let numbered = all.iter().enumerate();
    for (leader, own) in numbered.filter(|(i, c)| c.galois_leader == *i) {
        let Part { ty, component, .. } = own.source;
        if known[ty].is_empty() {
            known[ty] = rings[ty].wedderburn(control).rational()?;
        }
        let found = known[ty].iter().find(|c| c.members.contains(&component));
        let found = found.expect("each component is in a rational one");
        let index = own.parts.iter().fold(found.schur_index, |index, part| {
            index.gcd(&part.multiplicity)
        });
        components.push(RationalComponent {
            members: (leader..all.len())
                .filter(|&i| all[i].galois_leader == leader)
                .collect(),
            dimension: &found.dimension / found.schur_index * index,
            multiplicity: own.multiplicity / index,
            schur_index: index,
            proved: found.proved || index == 1 || (index == 2 && own.indicator < 0),
            central: Vec::new(),
            projectors: None,
        });
    }
    Ok(components)
}
