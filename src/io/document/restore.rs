//! The document of a decomposition, and the way back from a document that is exactly right.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::by_bases::BasesDocument;
use super::by_types::TypesDocument;
use super::saved::{Head, parse, verify};
use super::{Document, FORMAT, SECOND_FORMAT};
use crate::base::{Control, Error, Result};
use crate::centralizer::{Centralizer, OrbitalOptions, Orbitals};
use crate::group::{Group, Layout, Monomial, Representation};
use crate::module::{
    Decomposed, MatrixSplit, Options, OrbitSplit, Plan, Planner, Problem, TypeSplit, each_type,
    list_orbitals, rank, written_rank,
};

/// A result document of either format.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum ResultDocument {
    OneAlgebra(Document),
    ByTypes(TypesDocument<Document>),
    ByBases(BasesDocument),
}

impl Decomposed {
    /// The result document. With `central` it stops at the central projectors.
    pub fn document(&self, central: bool, control: &Control) -> Result<ResultDocument> {
        let by_types = || {
            let orbits = self.orbits(control)?;
            TypesDocument::new(&orbits, central, control).map(ResultDocument::ByTypes)
        };
        match self.listed() {
            Some(ring) if self.is_first_format && central && ring.algebra.orbits() > 1 => {
                by_types()
            }
            Some(ring) => {
                let is_first = self.is_first_format && !central;
                let format = if is_first { FORMAT } else { SECOND_FORMAT };
                Document::new(ring, format, central, control).map(ResultDocument::OneAlgebra)
            }
            None if self.space.layout().is_some() => by_types(),
            None => BasesDocument::new(self, central, control).map(ResultDocument::ByBases),
        }
    }
}

impl Problem {
    /// The split in a saved document of either format, if it is exactly right. Its orbitals are found
    /// anew, as surely as it claims.
    ///
    /// It is [`Error::Input`] if `json` is no result document, and [`Error::Wrong`] if it is a wrong
    /// one.
    pub fn restore(&self, json: &[u8], options: &Options, control: &Control) -> Result<Decomposed> {
        let planner = Planner::new(self, options, control)?;
        let head = Head::read(json)?;
        let options = &planner.options;
        let Ok(given) = self.representation() else {
            if head.certainty.trusted_order().is_some() {
                let fault = "the result trusts an order, and there is no group";
                return Err(Error::Wrong(fault.into()));
            }
            let orbitals = self.orbitals(&options.orbitals, control)?;
            let group = self.acting_group()?;
            let ring = verify(json, group, orbitals, &options.split, control)?;
            return Ok(planner.finish(ring, saved_plan()));
        };
        if let Some(group) = given.permutations().filter(|_| !head.has_orbit_types) {
            let mut decomposed = planner.finish(ring(json, group, options, control)?, saved_plan());
            decomposed.is_first_format |= head.is_first_format;
            return Ok(decomposed);
        }
        let restore = |orbitals: &OrbitalOptions| {
            let options = Options {
                orbitals: orbitals.clone(),
                ..options.clone()
            };
            let planner = Planner { options, ..planner };
            match given {
                Representation::Monomial(given) if head.has_orbit_types => {
                    by_types(json, given, &planner)
                }
                Representation::Matrices(given)
                    if !head.is_first_format && !head.has_orbit_types =>
                {
                    let mut split = MatrixSplit::new(given, &planner.options, control)?;
                    parse::<BasesDocument>(json)?.impose(&mut split, control)?;
                    let mut decomposed = planner.finish(split, saved_plan());
                    decomposed.method = head.method;
                    Ok(decomposed)
                }
                _ => Err(Error::Wrong(
                    "the result is that of another kind of representation".into(),
                )),
            }
        };
        head.find_as_surely(&options.orbitals, restore, Decomposed::certainty)
    }
}

fn saved_plan() -> Plan {
    Plan {
        way: "check a saved result",
        reason: "one was given".into(),
    }
}

/// The split of one algebra.
fn ring(
    json: &[u8],
    group: &Arc<Group>,
    options: &Options,
    control: &Control,
) -> Result<Centralizer> {
    #[derive(Deserialize)]
    struct Rank {
        rank: usize,
    }
    let find = |options: &OrbitalOptions| list_orbitals(group, options, control);
    let mut orbitals =
        Head::read(json)?.find_as_surely(&options.orbitals, find, Orbitals::certainty)?;
    // A result with fewer orbitals than mere samples give may be the right one.
    if !orbitals.certainty().is_guaranteed() && parse::<Rank>(json)?.rank < orbitals.rank() {
        orbitals = find(&OrbitalOptions {
            prove: true,
            ..options.orbitals.clone()
        })?;
    }
    verify(json, group.clone(), orbitals, &options.split, control)
}

/// Each type's split is checked, and their components are matched anew.
fn by_types(json: &[u8], given: &Monomial, planner: &Planner) -> Result<Decomposed> {
    let Planner {
        options, control, ..
    } = planner;
    let document: TypesDocument<Box<RawValue>> = parse(json)?;
    let layout = Layout::new(given, control)?;
    let saved = &document.orbit_types;
    if (document.degree, saved.len()) != (layout.degree(), layout.types.len()) {
        return Err(Error::Wrong(format!(
            "the result has degree {} and {} types of orbit, but the group has degree {} and {}",
            document.degree,
            saved.len(),
            layout.degree(),
            layout.types.len()
        )));
    }
    let rings = each_type(&layout.types, control, |ty, cover, control| {
        let wrong = |fault: &str| Error::Wrong(format!("orbit type {}: {fault}", ty + 1));
        if !saved[ty].describes(&layout, ty) {
            return Err(wrong("it is not that of the group"));
        }
        match ring(saved[ty].cover.get().as_bytes(), cover, options, control) {
            Err(Error::Wrong(fault)) => Err(wrong(&fault)),
            outcome => outcome,
        }
    })?;
    let mut types = TypeSplit::from_rings(layout.types.clone(), rings, options, control)?;
    document.impose(&mut types, control)?;
    let is_written = rank(&types.components) <= written_rank(control).into();
    let orbits = OrbitSplit {
        monomial: given.clone(),
        layout,
        types,
    };
    if given.root() == 1
        && is_written
        && let Some(listed) = planner.list()?
    {
        return planner.assembled(orbits, listed, saved_plan());
    }
    Ok(planner.finish(orbits, saved_plan()))
}
