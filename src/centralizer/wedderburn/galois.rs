//! Components that are Galois conjugates of one another, so that one stands for all.

use std::collections::HashMap;

use super::Wedderburn;
use crate::arith::{AbelianField, Conjugator, Cyclotomic};
use crate::base::{Control, Result};
use crate::linalg::PackedMatrix;

/// The images of one component under automorphisms.
pub(super) struct GaloisOrbit {
    /// The field of the numbers by which the components were matched.
    pub field: AbelianField,
    /// Each component with an a such that ζ -> ζ^a takes the first one to it.
    pub members: Vec<(usize, u64)>,
}

impl GaloisOrbit {
    pub fn source(&self) -> usize {
        self.members[0].0
    }
}

impl Wedderburn<'_> {
    /// The first component of each Galois orbit.
    pub(super) fn leaders(self) -> Vec<usize> {
        let leads = |&i: &usize| self.components()[i].galois_leader == i;
        (0..self.components().len()).filter(leads).collect()
    }

    /// The components in the Galois orbit of `leader`, ascending.
    pub(super) fn conjugates(self, leader: usize) -> Vec<usize> {
        let follows = |&i: &usize| self.components()[i].galois_leader == leader;
        (leader..self.components().len()).filter(follows).collect()
    }

    /// Sorts the Galois orbit of `leader` into families with conjugate `numbers`.
    fn match_conjugates(
        self,
        leader: usize,
        numbers: impl Fn(usize) -> Vec<Cyclotomic>,
    ) -> Result<Vec<GaloisOrbit>> {
        let conjugates = self.conjugates(leader).into_iter();
        let mut left: HashMap<_, _> = conjugates.map(|i| (numbers(i), i)).collect();
        let mut families = Vec::new();
        while let Some(&source) = left.values().min() {
            let (field, images) = AbelianField::with_conjugates(&numbers(source), self.control)?;
            let mut members = Vec::new();
            for (image, &a) in images.iter().zip(field.automorphisms()) {
                self.control.check()?;
                members.extend(left.remove(image).map(|member| (member, a)));
            }
            families.push(GaloisOrbit { field, members });
        }
        Ok(families)
    }

    /// The Galois orbits, over their character fields: one member for each automorphism, in order.
    pub(super) fn central_families(self) -> Result<Vec<GaloisOrbit>> {
        let central = |i: usize| self.components()[i].central.clone();
        let orbit = |leader| Ok(self.match_conjugates(leader, central)?.swap_remove(0));
        self.leaders().into_iter().map(orbit).collect()
    }

    /// A split lists conjugate projectors for conjugate components. A saved result need not, and
    /// then an orbit falls into several families.
    fn families_of(self, leader: usize) -> Result<Vec<GaloisOrbit>> {
        let primitive = |i| self.primitive(i).map(|component| (i, component));
        let primitive = self.conjugates(leader).into_iter().map(primitive);
        let primitive = primitive.collect::<Result<HashMap<_, _>>>()?;
        self.match_conjugates(leader, |i| {
            let projectors = primitive[&i].projectors.iter();
            projectors.flat_map(|e| e.numbers()).cloned().collect()
        })
    }

    /// All the components, by conjugate projectors. Refuses projectors with an extension.
    pub(super) fn families(self) -> Result<Vec<GaloisOrbit>> {
        self.each("projectors", &self.leaders(), |&i| self.primitive(i))?;
        for component in 0..self.components().len() {
            self.copies(component)?;
        }
        let mut families = Vec::new();
        for leader in self.leaders() {
            families.extend(self.families_of(leader)?);
        }
        Ok(families)
    }

    /// The family of `component`, and the automorphism that takes the family's source to it.
    /// Refuses projectors with an extension.
    pub(super) fn origin(self, component: usize) -> Result<(GaloisOrbit, u64)> {
        self.copies(component)?;
        let families = self.families_of(self.components()[component].galois_leader)?;
        let found = families.into_iter().find_map(|family| {
            let a = family.members.iter().find(|m| m.0 == component)?.1;
            Some((family, a))
        });
        Ok(found.expect("every component is in a family"))
    }

    /// Does the `work` once for each family. It answers for each member, and the answers are put
    /// in the order of the components.
    pub(super) fn by_family<T: Send>(
        self,
        stage: &'static str,
        families: &[GaloisOrbit],
        work: impl Fn(&GaloisOrbit) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        let answers = self.each(stage, families, work)?.into_iter().flatten();
        let members = families.iter().flat_map(|family| &family.members);
        let mut answers: Vec<_> = members.zip(answers).collect();
        answers.sort_by_key(|answer| answer.0);
        Ok(answers.into_iter().map(|answer| answer.1).collect())
    }
}

/// Applies automorphisms, to each distinct number once.
pub(super) struct GaloisAction<'a> {
    conjugator: Conjugator,
    control: &'a Control,
}

impl<'a> GaloisAction<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self {
            conjugator: Conjugator::default(),
            control,
        }
    }

    /// The images of `numbers` under ζ -> ζ^a.
    pub fn numbers(&mut self, numbers: &[Cyclotomic], a: u64) -> Result<Vec<Cyclotomic>> {
        if a == 1 {
            return Ok(numbers.to_vec());
        }
        let mut images = Vec::with_capacity(numbers.len());
        for chunk in numbers.chunks(16) {
            self.control.check()?;
            images.extend(self.conjugator.apply(chunk, a));
        }
        Ok(images)
    }

    pub fn grid(&mut self, grid: &PackedMatrix, a: u64) -> Result<PackedMatrix> {
        Ok(grid.with_values(self.numbers(grid.values(), a)?))
    }
}
