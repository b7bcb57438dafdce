//! Between a split by orbits, and the same split in the orbitals of the whole space.

use std::collections::HashMap;
use std::sync::Arc;

use super::by_types::{OrbitSplit, TypeSplit};
use super::isotypic::rank;
use super::space::{Options, shared_method};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{
    Centralizer, Claim, Component, LazySplit, Orbitals, Projector, SplitOptions, Step,
};
use crate::group::Layout;

/// For each orbit, and each orbital of its type, the orbital of the whole space.
fn places(orbits: &OrbitSplit, orbitals: &Orbitals) -> Result<Vec<Vec<usize>>> {
    if rank(&orbits.types.components) != orbitals.rank().into() {
        return Err(Error::Failed(
            "sampling left an orbital in parts; ask for a proof or choose another seed".into(),
        ));
    }
    let within = |orbit: usize| {
        let points = orbits.layout.orbit(orbit);
        let own = &orbits.types.rings[orbits.layout.orbits[orbit].ty as usize].orbitals;
        let pairs = own.list().iter().map(|orbital| orbital.pair);
        let place =
            |(i, j): (u32, u32)| orbitals.orbital_of(points[i as usize], points[j as usize]);
        pairs.map(place).collect()
    };
    Ok((0..orbits.layout.orbits.len()).map(within).collect())
}

/// The central projectors, in the `orbitals` of the whole space.
pub(super) fn centrals(
    orbits: &OrbitSplit,
    orbitals: &Orbitals,
    control: &Control,
) -> Result<Vec<Vec<Cyclotomic>>> {
    let places = places(orbits, orbitals)?;
    let mut centrals = Vec::new();
    for irreducible in &orbits.types.components {
        control.check()?;
        let mut central = vec![Cyclotomic::from(0); orbitals.rank()];
        for part in &irreducible.parts {
            for &orbit in &orbits.layout.members[part.ty] {
                let own = &orbits.types.central(*part).central;
                for (&r, x) in places[orbit as usize].iter().zip(own) {
                    central[r] = x.clone();
                }
            }
        }
        centrals.push(central);
    }
    Ok(centrals)
}

/// The same split in the `orbitals` of the whole space. It is `None` if two orbits split one
/// irreducible over different fields, since the whole algebra then does with a smaller one.
pub(super) fn ring(
    orbits: &OrbitSplit,
    orbitals: &Arc<Orbitals>,
    options: &SplitOptions,
    control: &Control,
) -> Result<Option<Centralizer>> {
    let places = places(orbits, orbitals)?;
    let zero = Cyclotomic::from(0);
    let mut claims = Vec::new();
    for (index, central) in centrals(orbits, orbitals, control)?.into_iter().enumerate() {
        let mut projectors = Vec::new();
        let mut field = None;
        for (orbit, part) in orbits.orbits_with(index) {
            let own = orbits.types.rings[part.ty].component(part.component, control)?;
            if own.needs_extension() || *field.get_or_insert(own.field) != own.field {
                return Ok(None);
            }
            for projector in &own.projectors {
                let mut coefficients = vec![zero.clone(); orbitals.rank()];
                for (&r, x) in places[orbit].iter().zip(&projector.powers[0]) {
                    coefficients[r] = x.clone();
                }
                projectors.push(Projector::cyclotomic(coefficients));
            }
        }
        claims.push(Claim {
            dimension: orbits.types.components[index].dimension,
            multiplicity: projectors.len(),
            central,
            projectors,
        });
    }
    let mut trace = Vec::new();
    for (ring, members) in orbits.types.rings.iter().zip(&orbits.layout.members) {
        let steps = ring.split.trace().iter();
        trace.extend(steps.map(|step| renamed(step, &places[members[0] as usize])));
    }
    trace.sort_by_key(|step| step.dimension);
    let algebra = orbitals.algebra(control)?;
    let method = shared_method(&orbits.types.rings);
    let split = LazySplit::verified(&algebra, claims, (method, trace), options, control)?;
    Ok(Some(Centralizer {
        group: orbits.monomial.group().clone(),
        orbitals: orbitals.clone(),
        algebra: Arc::new(algebra),
        split: Arc::new(split),
    }))
}

/// The step with the unknown of each orbital r replaced by that of `places[r]`.
fn renamed(step: &Step, places: &[usize]) -> Step {
    let basis = step.basis.iter().map(|text| with_unknowns(text, places));
    Step {
        unknowns: step.unknowns.iter().map(|&r| places[r]).collect(),
        basis: basis.collect(),
        ..step.clone()
    }
}

/// A polynomial names the unknown of the orbital r as x followed by r + 1. So the digits after each x
/// are all that must change.
fn with_unknowns(polynomial: &str, places: &[usize]) -> String {
    let renumbered = |after_x: &str| {
        let digits = after_x.bytes().take_while(u8::is_ascii_digit).count();
        match after_x[..digits].parse::<usize>() {
            Ok(number) => format!("x{}{}", places[number - 1] + 1, &after_x[digits..]),
            Err(_) => format!("x{after_x}"),
        }
    };
    let mut parts = polynomial.split('x');
    let head = parts.next().unwrap_or_default().to_owned();
    head + &parts.map(renumbered).collect::<String>()
}

/// The split by orbits of the group of `ring`, with its components in the same order.
pub(super) fn by_orbits(
    ring: &Centralizer,
    options: &Options,
    control: &Control,
) -> Result<OrbitSplit> {
    let monomial = ring.group.clone().into();
    let layout = Layout::new(&monomial, control)?;
    let types = match layout.orbits.len() {
        1 => TypeSplit::from_rings(layout.types.clone(), vec![ring.clone()], options, control)?,
        _ => TypeSplit::new(layout.types.clone(), options, control)?,
    };
    let mut orbits = OrbitSplit {
        monomial,
        layout,
        types,
    };
    let centrals = centrals(&orbits, &ring.orbitals, control)?;
    let places: HashMap<_, usize> = centrals.iter().zip(0..).collect();
    let place = |z: &Component| places.get(&z.central).copied();
    let order: Option<Vec<_>> = ring.central().iter().map(place).collect();
    let fault = "the orbits have other components than the whole space";
    orbits
        .types
        .reorder(&order.ok_or(Error::Wrong(fault.into()))?);
    Ok(orbits)
}
