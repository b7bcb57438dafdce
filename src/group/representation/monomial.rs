//! Permutations with a root of unity at each point.

use std::sync::Arc;

use num_integer::Integer;

use crate::arith::AbelianField;
use crate::base::{Error, Result};
use crate::group::permutation::Group;

/// Generators whose matrices have exp(2πi e / `root`) at (i, image of i), for the phase e of i.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Monomial {
    group: Arc<Group>,
    root: u32,
    /// For each generator, the phase of each point. It is empty if the root is 1.
    phases: Arc<Vec<Vec<u32>>>,
}

impl Monomial {
    /// The generators of `group`, each with a phase for every point. The root is made as small as
    /// the phases allow.
    ///
    /// # Errors
    /// [`Error::Input`] if the root is 0 or a phase is missing, and [`Error::Limit`] if the root is
    /// too large to compute with.
    pub fn new(group: Group, root: u32, mut phases: Vec<Vec<u32>>) -> Result<Self> {
        if root == 0 {
            return Err(Error::Input("the root must be at least 1".into()));
        }
        let is_complete = phases.len() == group.generators().len()
            && phases.iter().all(|list| list.len() == group.degree());
        if !is_complete {
            return Err(Error::Input(
                "each generator needs one phase for each point".into(),
            ));
        }
        let common = phases.iter().flatten().fold(root, |gcd, e| gcd.gcd(e));
        if common == root {
            return Ok(group.into());
        }
        for phase in phases.iter_mut().flatten() {
            *phase = *phase % root / common;
        }
        AbelianField::check_conductor((root / common).into())?;
        Ok(Self {
            group: Arc::new(group),
            root: root / common,
            phases: Arc::new(phases),
        })
    }

    /// The generators without their phases.
    pub fn group(&self) -> &Arc<Group> {
        &self.group
    }

    /// The order of the roots of unity: 1 for permutations, and 2 for signs.
    pub fn root(&self) -> u32 {
        self.root
    }

    /// The phase of `point` under the generator at `index`.
    ///
    /// # Panics
    /// It may, if there is no such generator or point.
    #[inline]
    pub fn phase(&self, index: usize, point: u32) -> u32 {
        if self.root == 1 {
            return 0;
        }
        self.phases[index][point as usize]
    }
}

impl From<Group> for Monomial {
    fn from(group: Group) -> Self {
        Arc::new(group).into()
    }
}

impl From<Arc<Group>> for Monomial {
    fn from(group: Arc<Group>) -> Self {
        Self {
            group,
            root: 1,
            phases: Arc::default(),
        }
    }
}
