//! Algebras with no group: association schemes and coherent configurations, by their relations or
//! by their intersection numbers alone.
//!
//! `read` parses them. `relations` and `table` check the axioms, which the split and its verifier
//! assume, and `generators` keeps those checks short. `closure` makes any colouring coherent.

mod closure;
mod generators;
mod relations;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use num_bigint::BigInt;

use self::table::Table;
use super::orbitals::Orbitals;
use crate::base::{Bound, Control, Error, Result};

/// A square matrix of labels, which need not be coherent.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Labels {
    pub degree: usize,
    /// For each pair, row by row, its place among the `names`.
    pub entries: Vec<u32>,
    pub names: Vec<String>,
}

pub(crate) type Matrices = Vec<Vec<Vec<BigInt>>>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Presentation {
    Relations(Labels),
    CollapsedAdjacency(Matrices),
    IntersectionMatrices(Matrices),
    IntersectionArray([Vec<BigInt>; 2]),
}

/// An association scheme or a coherent configuration, as it was given. Its axioms are checked when
/// it is split.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Scheme {
    pub form: Arc<Presentation>,
    pub closure: bool,
}

impl Scheme {
    /// The coherent closure of the relations, in their place.
    pub fn with_closure(self) -> Result<Self> {
        if !matches!(*self.form, Presentation::Relations(_)) {
            return Err(Error::Input(
                "a coherent closure would need relations, and the input is only a table".into(),
            ));
        }
        Ok(Self {
            closure: true,
            ..self
        })
    }

    /// Checks the axioms. Returns the relations, as orbitals.
    pub fn orbitals(&self, control: &Control) -> Result<Orbitals> {
        control.report("axioms", 0, 0)?;
        let table = match &*self.form {
            Presentation::Relations(labels) => {
                return match self.closure {
                    true => closure::coherent(labels, control),
                    false => relations::checked(labels, control),
                };
            }
            Presentation::CollapsedAdjacency(matrices) => Table::collapsed(matrices, control)?,
            Presentation::IntersectionMatrices(matrices) => Table::regular(matrices, control)?,
            Presentation::IntersectionArray([b, c]) => Table::distance_regular(b, c, control)?,
        };
        let algebra = Arc::new(table.checked(control)?);
        Ok(Orbitals::given(algebra, Arc::default()))
    }

    /// The number of points, unless this is only a table.
    pub fn points(&self) -> Option<usize> {
        match &*self.form {
            Presentation::Relations(labels) => Some(labels.degree),
            _ => None,
        }
    }

    /// The memory that this holds.
    pub fn bytes(&self) -> usize {
        match &*self.form {
            Presentation::Relations(labels) => size_of_val(&labels.entries[..]),
            Presentation::CollapsedAdjacency(list) | Presentation::IntersectionMatrices(list) => {
                list.len().pow(3) * size_of::<BigInt>()
            }
            Presentation::IntersectionArray([b, _]) => 2 * size_of_val(&b[..]),
        }
    }
}

/// Refuses a table of this `rank`. `subject` is what has it, with its verb.
fn check_rank(subject: &str, rank: usize, control: &Control) -> Result<()> {
    let (limit, most) = (control.limits().rank, usize::from(u16::MAX));
    let cause = |limit| format!("{subject} {rank} relations, above the limit of {limit}");
    if rank > most {
        return Err(Error::Limit(cause(most)));
    }
    if rank > limit {
        return Err(Bound::Rank.exceeded(cause(limit)));
    }
    Ok(())
}

/// Refuses to hold as much as a table of so many `entries`.
pub(crate) fn check_entries(what: &str, entries: usize, control: &Control) -> Result<()> {
    let limit = control.limits().table_entries;
    if entries > limit {
        return Err(Bound::TableEntries.exceeded(format!(
            "{what} would take the room of {entries} table entries, above the limit of {limit}"
        )));
    }
    Ok(())
}
