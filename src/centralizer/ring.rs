//! One centralizer algebra with its split: the unit that larger problems are cut into.

use std::sync::Arc;

use super::algebra::Algebra;
use super::orbitals::Orbitals;
use super::split::{Component, Decomposition, LazySplit, Projector, SplitOptions, split_central};
use super::wedderburn::Wedderburn;
use crate::base::{Control, Result, check_size};
use crate::group::Group;

/// A permutation group whose orbitals are all listed, with its verified components. Clones share
/// all that is computed on demand.
#[derive(Clone)]
pub(crate) struct Centralizer {
    pub group: Arc<Group>,
    pub orbitals: Arc<Orbitals>,
    /// It has a multiplication table only where that pays.
    pub algebra: Arc<Algebra>,
    pub split: Arc<LazySplit>,
}

impl Centralizer {
    /// Splits as far as the central projectors. A caller that holds the `table` of the orbitals gives it.
    pub fn new(
        group: Arc<Group>,
        orbitals: Arc<Orbitals>,
        table: Option<Arc<Algebra>>,
        options: &SplitOptions,
        control: &Control,
    ) -> Result<Self> {
        let algebra = table.map_or_else(|| orbitals.lean_algebra(control).map(Arc::new), Ok)?;
        let split = Arc::new(split_central(&algebra, options, control)?);
        Ok(Self {
            group,
            orbitals,
            algebra,
            split,
        })
    }

    /// The components, of which `projectors` and `field` may not be known yet.
    pub fn central(&self) -> &[Component] {
        self.split.central()
    }

    /// One component with its primitive projectors, which are computed on first need.
    pub fn component(&self, index: usize, control: &Control) -> Result<&Component> {
        self.split.component(&self.algebra, index, control)
    }

    /// The projector onto one `copy` of a component, or onto all of them.
    pub fn projector(
        &self,
        index: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<Projector> {
        Ok(match copy {
            Some(copy) => self.component(index, control)?.projectors[copy].clone(),
            None => Projector::cyclotomic(self.central()[index].central.clone()),
        })
    }

    /// All the components with their primitive projectors, if they are not too long to write.
    pub fn decomposition(&self, control: &Control) -> Result<Decomposition> {
        let elements = self.central().iter().map(|c| 1 + c.multiplicity as u128);
        let entries = elements.sum::<u128>() * self.algebra.rank() as u128;
        let instead = "the central projectors alone, or one component at a time, can be had";
        check_size("the result", entries, instead, control)?;
        let all = self.split.decomposition(&self.algebra, control)?;
        all.check_output_size(control).map(|()| all)
    }

    pub fn wedderburn<'a>(&'a self, control: &'a Control) -> Wedderburn<'a> {
        Wedderburn {
            group: &self.group,
            orbitals: &self.orbitals,
            algebra: &self.algebra,
            split: &self.split,
            control,
        }
    }
}
