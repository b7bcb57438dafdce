//! Between a split by orbits, and the same split in the orbitals of the whole space.

use std::collections::HashMap;
use std::sync::Arc;

use super::by_types::OrbitSplit;
use super::decomposition::shared_method;
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::centralizer::{
    Centralizer, Claim, LazySplit, OrbitalOptions, Orbitals, Projector, SplitOptions, Step,
};
use crate::group::Layout;

/// For each orbit, and each orbital of its type, the orbital of the whole space.
fn places(glued: &OrbitSplit, orbitals: &Orbitals) -> Result<Vec<Vec<usize>>> {
    if orbitals.rank() as u64 != glued.rank() {
        return Err(Error::Failed(
            "sampling left an orbital in parts; ask for a proof or choose another seed".into(),
        ));
    }
    let within = |orbit: usize| {
        let points = glued.layout.orbit(orbit);
        let own = &glued.rings[glued.layout.orbits[orbit].ty as usize].orbitals;
        let pairs = own.list().iter().map(|orbital| orbital.pair);
        let place =
            |(i, j): (u32, u32)| orbitals.orbital_of(points[i as usize], points[j as usize]);
        pairs.map(place).collect()
    };
    Ok((0..glued.layout.orbits.len()).map(within).collect())
}

/// The central projectors, in the `orbitals` of the whole space.
pub(crate) fn centrals(
    glued: &OrbitSplit,
    orbitals: &Orbitals,
    control: &Control,
) -> Result<Vec<Vec<Cyclotomic>>> {
    let (places, mut centrals) = (places(glued, orbitals)?, Vec::new());
    for irreducible in &glued.irreducibles {
        control.check()?;
        let mut central = vec![Cyclotomic::from(0); orbitals.rank()];
        for part in &irreducible.parts {
            for &orbit in &glued.layout.members[part.ty] {
                let own = &glued.central(part).central;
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
pub(crate) fn ring(
    glued: &OrbitSplit,
    orbitals: &Arc<Orbitals>,
    options: &SplitOptions,
    control: &Control,
) -> Result<Option<Centralizer>> {
    let (places, zero) = (places(glued, orbitals)?, Cyclotomic::from(0));
    let mut claims = Vec::new();
    for (index, central) in centrals(glued, orbitals, control)?.into_iter().enumerate() {
        let (mut projectors, mut field) = (Vec::new(), None);
        for (orbit, part) in glued.orbits_with(index) {
            let own = glued.rings[part.ty].component(part.component, control)?;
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
            dimension: glued.irreducibles[index].dimension,
            multiplicity: projectors.len(),
            central,
            projectors,
        });
    }
    let mut trace = Vec::new();
    for (ring, members) in glued.rings.iter().zip(&glued.layout.members) {
        let steps = ring.split.trace().iter();
        trace.extend(steps.map(|step| renamed(step, &places[members[0] as usize])));
    }
    trace.sort_by_key(|step| step.dimension);
    let algebra = orbitals.algebra(control)?;
    let split = LazySplit::verified(
        &algebra,
        claims,
        (shared_method(&glued.rings), trace),
        options,
        control,
    )?;
    Ok(Some(Centralizer {
        group: glued.monomial.group().clone(),
        orbitals: orbitals.clone(),
        algebra: Arc::new(algebra),
        split: Arc::new(split),
    }))
}

/// The step with the unknown of each orbital r replaced by that of `places[r]`.
fn renamed(step: &Step, places: &[usize]) -> Step {
    let rename = |polynomial: &String| {
        let mut parts = polynomial.split('x');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
            text += &match part[..part.len() - rest.len()].parse::<usize>() {
                Ok(number) => format!("x{}{rest}", places[number - 1] + 1),
                Err(_) => format!("x{part}"),
            };
        }
        text
    };
    Step {
        unknowns: step.unknowns.iter().map(|&r| places[r]).collect(),
        basis: step.basis.iter().map(rename).collect(),
        ..step.clone()
    }
}

/// The split by orbits of the group of `whole`, with its components in the same order.
pub(crate) fn by_orbits(
    whole: &Centralizer,
    options: (&OrbitalOptions, &SplitOptions),
    control: &Control,
) -> Result<OrbitSplit> {
    let monomial = whole.group.clone().into();
    let layout = Layout::new(&monomial, control)?;
    let mut glued = match layout.orbits.len() {
        1 => OrbitSplit::from_rings(&monomial, layout, vec![whole.clone()], options, control)?,
        _ => OrbitSplit::new(&monomial, layout, options.0, options.1, control)?,
    };
    let centrals = centrals(&glued, &whole.orbitals, control)?;
    let places: HashMap<_, usize> = centrals.iter().zip(0..).collect();
    let order = whole
        .central()
        .iter()
        .map(|z| places.get(&z.central).copied());
    let order: Option<Vec<_>> = order.collect();
    glued.reorder(&order.ok_or_else(|| {
        Error::Wrong("the orbits have other components than the whole space".into())
    })?);
    Ok(glued)
}
