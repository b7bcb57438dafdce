//! A verified split whose primitive projectors are computed for one Galois orbit when it is asked for.

use std::iter::repeat_with;

use super::decomposition::{Component, Decomposition, Method, Step};
use super::repeated::{self, Summand};
use super::verify::{self, GaloisOrbit};
use super::{SplitOptions, with_retries};
use crate::arith::Conjugator;
use crate::base::{Control, Once, Result};
use crate::centralizer::algebra::Algebra;

/// Every method takes the algebra that was split.
#[derive(Debug)]
pub(crate) struct LazySplit {
    /// A repeated component may have no `projectors` here, and then its `field` says nothing.
    central: Decomposition,
    options: SplitOptions,
    /// Each Galois orbit, with its whole components in the order of its members.
    orbits: Vec<(GaloisOrbit, Once<Vec<Component>>)>,
}

impl LazySplit {
    /// The split that the `claims` make, if they are exactly right. Those with no projectors will
    /// get them by the `options`.
    pub fn verified(
        algebra: &Algebra,
        claims: Vec<verify::Claim>,
        (method, trace): (Method, Vec<Step>),
        options: &SplitOptions,
        control: &Control,
    ) -> Result<Self> {
        let (components, orbits) = verify::verify(algebra, claims, control)?;
        Ok(Self {
            central: Decomposition {
                components,
                method,
                trace,
            },
            options: options.clone(),
            orbits: orbits.into_iter().zip(repeat_with(Once::default)).collect(),
        })
    }

    /// The components, of which `projectors` and `field` may not be known yet.
    pub fn central(&self) -> &[Component] {
        &self.central.components
    }

    pub fn method(&self) -> Method {
        self.central.method
    }

    pub fn trace(&self) -> &[Step] {
        &self.central.trace
    }

    /// Whether [`Self::component`] has nothing to compute.
    pub fn has_projectors(&self, index: usize) -> bool {
        let is_done = |orbit: &(GaloisOrbit, Once<_>)| {
            orbit.1.get().is_some() && orbit.0.members.contains(&index)
        };
        !self.central()[index].projectors.is_empty() || self.orbits.iter().any(is_done)
    }

    /// One component with its primitive projectors.
    pub fn component(
        &self,
        algebra: &Algebra,
        index: usize,
        control: &Control,
    ) -> Result<&Component> {
        let known = &self.central()[index];
        if !known.projectors.is_empty() {
            return Ok(known);
        }
        let place = (self.orbits).partition_point(|orbit| orbit.0.members[0] < known.galois_leader);
        let (orbit, components) = &self.orbits[place];
        let components = components.get_or_try(|| self.complete(algebra, orbit, control))?;
        let member = orbit.members.iter().position(|&i| i == index);
        Ok(&components[member.expect("a component is in the orbit of its leader")])
    }

    fn complete(
        &self,
        algebra: &Algebra,
        orbit: &GaloisOrbit,
        control: &Control,
    ) -> Result<Vec<Component>> {
        let leader = &self.central()[orbit.members[0]];
        let isotypic = Summand::of(algebra, leader, control);
        let (projectors, field) = with_retries(&self.options, |options, _| {
            let found = repeated::projectors(&isotypic, &orbit.field, options, None)?;
            let field = verify::check_projectors(&isotypic, &found, &orbit.field)?;
            Ok((found, field))
        })?;
        let mut conjugator = Conjugator::default();
        let conjugate = |(&index, &a): (&usize, &u64)| {
            control.check()?;
            let automorphism = (a, orbit.field.conductor());
            Ok(Component {
                projectors: repeated::conjugates(&projectors, automorphism, &mut conjugator),
                field,
                ..self.central()[index].clone()
            })
        };
        let members = orbit.members.iter().zip(orbit.field.automorphisms());
        members.map(conjugate).collect()
    }

    /// All the components with their primitive projectors.
    pub fn decomposition(&self, algebra: &Algebra, control: &Control) -> Result<Decomposition> {
        let mut leaders: Vec<usize> = self.orbits.iter().map(|orbit| orbit.0.members[0]).collect();
        leaders.retain(|&i| self.central()[i].projectors.is_empty());
        leaders.sort_by_key(|&i| std::cmp::Reverse(self.central()[i].multiplicity));
        if !leaders.is_empty() {
            control.each_in_turn("projectors", &leaders, |&i| {
                self.component(algebra, i, control).map(drop)
            })?;
        }
        let components =
            (0..self.central().len()).map(|i| self.component(algebra, i, control).cloned());
        Ok(Decomposition {
            components: components.collect::<Result<_>>()?,
            method: self.method(),
            trace: self.trace().to_vec(),
        })
    }

    /// The memory that this holds now.
    pub fn bytes(&self) -> usize {
        let later = self.orbits.iter().filter_map(|x| x.1.get()).flatten();
        let numbers = later.flat_map(|c| &c.projectors).flat_map(|e| e.numbers());
        self.central.bytes() + numbers.map(crate::arith::Cyclotomic::bytes).sum::<usize>()
    }
}
