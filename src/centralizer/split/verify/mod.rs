//! The exact check of a decomposition, whoever computed it.
//!
//! `central` proves the central projectors, and `family` the primitive ones within them. Hermitian
//! idempotents whose sum is idempotent are mutually orthogonal, so no product of two is needed. What
//! holds for one component holds for its Galois conjugates.

mod central;
mod family;

use std::cmp::Ordering;

use num_bigint::BigInt;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use self::family::ProjectorFamily;
use super::decomposition::{Component, NumberField, Projector};
use super::repeated::{self, Summand};
use crate::arith::{AbelianField, Conjugator, Cyclotomic, common_field, rational_part};
use crate::base::{Control, Error, Result};
use crate::centralizer::algebra::{Algebra, Orbital};

/// Components that are Galois conjugates.
#[derive(Debug)]
pub(super) struct GaloisOrbit {
    pub field: AbelianField,
    /// The component that each automorphism takes the first one to.
    pub members: Vec<usize>,
}

/// What is said to be a component. It may be without its projectors.
#[derive(Clone)]
pub(crate) struct Claim {
    pub dimension: usize,
    pub multiplicity: usize,
    pub central: Vec<Cyclotomic>,
    pub projectors: Vec<Projector>,
}

impl Claim {
    pub(super) fn exact_dimension(&self, algebra: &Algebra) -> BigInt {
        algebra.exact_dimension((self.dimension, self.multiplicity), &self.central)
    }

    /// The order in which components are listed.
    pub(super) fn order(&self, other: &Self) -> Ordering {
        let conductor = |x: &Self| Cyclotomic::common_conductor(&x.central);
        let key = |x: &Self| (x.dimension, conductor(x), x.multiplicity);
        let by_key = key(self).cmp(&key(other));
        by_key.then_with(|| Cyclotomic::order(&self.central, &other.central))
    }
}

fn require(holds: bool, fault: &str) -> Result<()> {
    if !holds {
        return Err(Error::Wrong(fault.into()));
    }
    Ok(())
}

fn in_component<T>(index: usize, outcome: Result<T>) -> Result<T> {
    outcome.map_err(|error| match error {
        Error::Wrong(fault) => Error::Wrong(format!("component {}: {fault}", index + 1)),
        other => other,
    })
}

/// The projector onto the vectors that are constant on each orbit.
pub(super) fn trivial_projector(algebra: &Algebra) -> Vec<Cyclotomic> {
    let coefficient = |o: &Orbital| {
        Cyclotomic::fraction(u8::from(o.source == o.target), algebra.exact_size(o.source))
    };
    algebra.orbitals().iter().map(coefficient).collect()
}

/// Proves that the `claims` are the components of the algebra, in the documented order.
pub(super) fn verify(
    algebra: &Algebra,
    claims: Vec<Claim>,
    control: &Control,
) -> Result<(Vec<Component>, Vec<GaloisOrbit>)> {
    control.report("verification", 0, claims.len())?;
    for (i, claim) in claims.iter().enumerate() {
        in_component(i, check_shape(algebra, claim))?;
    }
    let squares: usize = claims.iter().map(|claim| claim.multiplicity.pow(2)).sum();
    let fault = "the squares of the multiplicities do not sum to the rank";
    require(squares == algebra.rank(), fault)?;
    let ascend = claims.is_sorted_by_key(|claim| claim.exact_dimension(algebra));
    require(ascend, "the dimensions do not ascend")?;
    let is_trivial = claims[0].central == trivial_projector(algebra);
    require(is_trivial, "the first component is not the trivial one")?;
    let orbits = galois_orbits(&claims, control)?;
    check_total(algebra, &claims, &orbits, control)?;
    central::check(algebra, &claims, &orbits, control)?;
    // The indicators, each times its multiplicity, sum to the number of symmetric orbitals.
    let real = orbits.iter().filter(|orbit| orbit.field.is_real());
    let real = real.flat_map(|orbit| &orbit.members);
    let symmetric = (0..algebra.rank()).filter(|&r| algebra.orbitals()[r].transpose == r);
    let has_quaternions = real.map(|&i| claims[i].multiplicity).sum::<usize>() != symmetric.count();
    let checker = Checker {
        algebra,
        control,
        claims: &claims,
        has_quaternions,
    };
    let mut facts = control
        .each_in_turn("verification", &orbits, |orbit| checker.orbit(orbit))?
        .concat();
    facts.sort_by_key(|facts| facts.index);
    let component = |(mut claim, facts): (Claim, Facts)| {
        if claim.multiplicity == 1 && claim.projectors.is_empty() {
            claim.projectors = vec![Projector::cyclotomic(claim.central.clone())];
        }
        Component {
            dimension: claim.dimension,
            multiplicity: claim.multiplicity,
            central: claim.central,
            projectors: claim.projectors,
            indicator: facts.indicator,
            character_field: facts.character_field,
            field: facts.field,
            galois_leader: facts.leader,
        }
    };
    let components = claims.into_iter().zip(facts).map(component);
    Ok((components.collect(), orbits))
}

fn check_shape(algebra: &Algebra, claim: &Claim) -> Result<()> {
    let in_range = (1..=algebra.degree()).contains(&claim.dimension);
    require(in_range, "its dimension is out of range")?;
    let counted = (1..=algebra.rank()).contains(&claim.multiplicity)
        && [0, claim.multiplicity].contains(&claim.projectors.len());
    let fault = "its multiplicity is not the number of its projectors";
    require(counted, fault)?;
    let powers = claim.projectors.iter().flat_map(|e| &e.powers);
    let mut elements = powers.chain([&claim.central]);
    let fit = elements.all(|x| x.len() == algebra.rank());
    require(fit, "it has not one coefficient for each orbital")?;
    let numbers = claim.projectors.iter().flat_map(Projector::numbers);
    let numbers = numbers.chain(&claim.central);
    let is_small = Cyclotomic::common_conductor(numbers) <= AbelianField::MAX_CONDUCTOR;
    require(is_small, "its numbers have too large a conductor")?;
    let trace = Cyclotomic::fraction(claim.exact_dimension(algebra) * claim.multiplicity, 1);
    let fault = "its trace is not its dimension times its multiplicity";
    require(algebra.trace(&claim.central) == trace, fault)
}

/// The orbits, by their first members.
fn galois_orbits(claims: &[Claim], control: &Control) -> Result<Vec<GaloisOrbit>> {
    let mut places = FxHashMap::default();
    for (i, claim) in claims.iter().enumerate() {
        control.check()?;
        let is_new = places.insert(&claim.central, i).is_none();
        in_component(i, require(is_new, "it is listed twice"))?;
    }
    let (mut seen, mut orbits) = (vec![false; claims.len()], Vec::new());
    for (leader, claim) in claims.iter().enumerate() {
        if seen[leader] {
            continue;
        }
        let mut conjugator = Conjugator::default();
        let conductor = Cyclotomic::common_conductor(&claim.central);
        let shape = |i: usize| (claims[i].dimension, claims[i].multiplicity);
        let (field, members) = AbelianField::acting(conductor, leader, |&i, a| {
            control.check()?;
            let image = places.get(&conjugator.apply(&claims[i].central, a));
            let image = image.copied().filter(|&j| shape(j) == shape(leader));
            let missing = || Error::Wrong("a Galois conjugate of it is missing".into());
            in_component(i, image.ok_or_else(missing))
        })?;
        members.iter().for_each(|&i| seen[i] = true);
        orbits.push(GaloisOrbit { field, members });
    }
    Ok(orbits)
}

/// The sum over a Galois orbit is its length times the rational part of one member.
fn check_total(
    algebra: &Algebra,
    claims: &[Claim],
    orbits: &[GaloisOrbit],
    control: &Control,
) -> Result<()> {
    let check = |(r, orbital): (usize, &Orbital)| {
        control.check()?;
        let mut counts = FxHashMap::<&Cyclotomic, usize>::default();
        for orbit in orbits {
            let coefficient = &claims[orbit.members[0]].central[r];
            *counts.entry(coefficient).or_default() += orbit.members.len();
        }
        let parts: Vec<_> = counts.keys().map(|x| rational_part(x)).collect();
        let total = Cyclotomic::combination(counts.into_values().zip(&parts));
        let holds = total == i64::from(orbital.is_diagonal()).into();
        require(holds, "the central projectors do not sum to the identity")
    };
    let orbitals = algebra.orbitals().par_iter().enumerate();
    orbitals.with_min_len(64).try_for_each(check)
}

/// What the check learns of a component.
#[derive(Clone, Copy)]
struct Facts {
    index: usize,
    leader: usize,
    indicator: i8,
    character_field: NumberField,
    field: NumberField,
}

struct Checker<'a> {
    algebra: &'a Algebra,
    control: &'a Control,
    claims: &'a [Claim],
    has_quaternions: bool,
}

impl<'a> Checker<'a> {
    fn isotypic(&self, index: usize) -> Summand<'a> {
        let claim = &self.claims[index];
        let shape = (claim.dimension, claim.multiplicity);
        Summand::new(self.algebra, shape, &claim.central, self.control)
    }

    fn orbit(&self, GaloisOrbit { field, members }: &GaloisOrbit) -> Result<Vec<Facts>> {
        let (leader, mut conjugator) = (members[0], Conjugator::default());
        let (first, isotypic) = (&self.claims[leader].projectors, self.isotypic(leader));
        let own = in_component(leader, check_projectors(&isotypic, first, field))?;
        let indicator = match self.has_quaternions {
            true => isotypic.indicator()?,
            false => field.is_real().into(),
        };
        let facts = |(&index, &a): (&usize, &u64)| {
            self.control.check()?;
            let projectors = &self.claims[index].projectors;
            let is_conjugate = index == leader
                || (first.iter().all(|e| e.extension.is_none())
                    && *projectors
                        == repeated::conjugates(first, (a, field.conductor()), &mut conjugator));
            let checked = match is_conjugate {
                true => Ok(own),
                false => check_projectors(&self.isotypic(index), projectors, field),
            };
            Ok(Facts {
                index,
                leader,
                indicator,
                character_field: NumberField::of(field),
                field: in_component(index, checked)?,
            })
        };
        let conjugates = members.iter().zip(field.automorphisms());
        conjugates.map(facts).collect()
    }
}

/// Checks the `projectors`, if there are any, of a `component` that is proved. Returns their field.
pub(super) fn check_projectors(
    component: &Summand,
    projectors: &[Projector],
    character_field: &AbelianField,
) -> Result<NumberField> {
    let (algebra, control) = (component.algebra, component.control);
    let families = ProjectorFamily::gather(projectors)?;
    if families.is_empty() {
        return Ok(NumberField::of(character_field));
    }
    let totals = families.iter().map(|family| family.total(control));
    let totals = totals.collect::<Result<Vec<_>>>()?;
    for (r, central) in component.central.iter().enumerate() {
        control.check()?;
        let holds = match &totals[..] {
            [only] => only[r] == *central,
            _ => Cyclotomic::sum(totals.iter().map(|total| &total[r])) == *central,
        };
        require(holds, "its projectors do not sum to its central projector")?;
    }
    if component.multiplicity == 1 {
        return Ok(NumberField::of(character_field));
    }
    let numbers = projectors.iter().flat_map(Projector::numbers);
    let field = character_field.join(&common_field(numbers, control)?)?;
    let check = |family: &ProjectorFamily| {
        let has_trace = family.has_trace(algebra, &component.dimension);
        require(has_trace, "the trace of a projector is not its dimension")?;
        let is_hermitian = family.is_hermitian(algebra, control)?;
        require(is_hermitian, "a projector is not Hermitian")?;
        let is_idempotent = family.is_idempotent_in(component, &field)?;
        require(is_idempotent, "a projector is not idempotent")
    };
    let outcomes: Vec<_> = families.par_iter().map(check).collect();
    outcomes.into_iter().collect::<Result<()>>()?;
    Ok(NumberField::of(&field))
}
