//! A verified split whose primitive projectors are computed for one Galois orbit when it is asked for.

use fastrand::Rng;

use super::decomposition::{Component, Decomposition, Method, Step};
use super::repeated::{self, Summand};
use super::verify::{self, GaloisOrbit};
use super::{ATTEMPTS, SplitOptions};
use crate::arith::Conjugator;
use crate::base::{Control, Error, Once, Result};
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
            orbits: orbits
                .into_iter()
                .map(|orbit| (orbit, Once::default()))
                .collect(),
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
        let (orbit, whole) = &self.orbits[place];
        let whole = whole.get_or_try(|| self.complete(algebra, orbit, control))?;
        let member = orbit.members.iter().position(|&i| i == index);
        Ok(&whole[member.expect("a component is in the orbit of its leader")])
    }

    fn complete(
        &self,
        algebra: &Algebra,
        orbit: &GaloisOrbit,
        control: &Control,
    ) -> Result<Vec<Component>> {
        let leader = &self.central()[orbit.members[0]];
        let isotypic = Summand::new(
            algebra,
            (leader.dimension, leader.multiplicity),
            &leader.central,
            control,
        );
        let (mut options, mut attempts) = (self.options.clone(), 1);
        let (projectors, field) = loop {
            let found =
                repeated::projectors(&isotypic, &orbit.field, &options, None).and_then(|found| {
                    let field = verify::check_projectors(&isotypic, &found, &orbit.field)?;
                    Ok((found, field))
                });
            match found {
                Err(Error::Failed(_) | Error::Wrong(_)) if attempts < ATTEMPTS => attempts += 1,
                outcome => break outcome?,
            }
            options.seed = Rng::with_seed(options.seed).u64(..);
        };
        let mut conjugator = Conjugator::default();
        let conjugate = |(&index, &a): (&usize, &u64)| {
            control.check()?;
            Ok(Component {
                projectors: repeated::conjugates(
                    &projectors,
                    (a, orbit.field.conductor()),
                    &mut conjugator,
                ),
                field,
                ..self.central()[index].clone()
            })
        };
        orbit
            .members
            .iter()
            .zip(orbit.field.automorphisms())
            .map(conjugate)
            .collect()
    }

    /// All the components with their primitive projectors.
    pub fn whole(&self, algebra: &Algebra, control: &Control) -> Result<Decomposition> {
        let mut leaders: Vec<usize> = self.orbits.iter().map(|orbit| orbit.0.members[0]).collect();
        leaders.retain(|&i| self.central()[i].projectors.is_empty());
        leaders.sort_by_key(|&i| std::cmp::Reverse(self.central()[i].multiplicity));
        if !leaders.is_empty() {
            control.each_in_turn("projectors", &leaders, |&i| {
                self.component(algebra, i, control).map(drop)
            })?;
        }
        let component = |index| self.component(algebra, index, control).cloned();
        Ok(Decomposition {
            components: (0..self.central().len())
                .map(component)
                .collect::<Result<_>>()?,
            method: self.method(),
            trace: self.trace().to_vec(),
        })
    }

    /// The memory that this holds now.
    pub fn bytes(&self) -> usize {
        let later = self
            .orbits
            .iter()
            .filter_map(|orbit| orbit.1.get())
            .flatten();
        let numbers = later.flat_map(|c| &c.projectors).flat_map(|e| e.numbers());
        self.central.bytes() + numbers.map(crate::arith::Cyclotomic::bytes).sum::<usize>()
    }
}
