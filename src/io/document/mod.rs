//! The result document in JSON: wire twins of the core types, which know nothing of serde.

mod adapted;
mod by_bases;
mod by_types;
mod count;
mod derived;
mod matrix;
mod number;
mod representation;
mod restore;
mod saved;
mod status;
#[cfg(test)]
mod tests;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(crate) use self::adapted::{Folder, WireFloats, WireShape};
pub(crate) use self::count::Count;
pub(crate) use self::derived::WireAnswer;
pub(crate) use self::matrix::{Lazy, Packing, block_values, read_matrix};
pub(crate) use self::number::{Number, numbers, values};
pub(crate) use self::representation::WireRepresentation;
pub(crate) use self::status::{WireCertainty, WithCertainty};
use crate::base::{Control, Result, check_size, size};
use crate::centralizer::{
    Algebra, Centralizer, Component, Decomposition, Extension, NumberField, Orbitals, Origin,
    Projector, Proof, Step,
};

/// The name and version of the format. Every later version must go on reading this one.
pub(crate) const FORMAT: &str = "permsplit/1";
/// The format for all that the first cannot hold: many orbits, a high rank, phases, matrices, no
/// group, or central projectors alone.
pub(crate) const SECOND_FORMAT: &str = "permsplit/2";

pub(crate) fn proof_name(proof: Proof) -> &'static str {
    match proof {
        Proof::Proved => "proved",
        Proof::Probable => "probable",
    }
}

/// The result document or, without a decomposition, the document of the orbitals.
#[derive(Serialize, Deserialize)]
pub(crate) struct Document {
    format: String,
    degree: Count,
    rank: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<String>,
    proof: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    error_bits: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trusted_order: Option<String>,
    orbitals: Vec<WireOrbital>,
    #[serde(skip_serializing_if = "Option::is_none")]
    components: Option<Vec<WireComponent>>,
}

impl Document {
    /// The document of the orbitals alone.
    pub fn of_orbitals(orbitals: &Orbitals) -> Self {
        let has_points = orbitals.origin() > Origin::Table;
        let orbital = |(r, o): (usize, &crate::centralizer::Orbital)| WireOrbital {
            pair: has_points.then_some([o.pair.0 as usize + 1, o.pair.1 as usize + 1]),
            length: orbitals.exact_length(r).into(),
            transpose: o.transpose + 1,
        };
        let WireCertainty {
            proof,
            error_bits,
            trusted_order,
        } = (&orbitals.certainty()).into();
        Self {
            format: if orbitals.origin() == Origin::Group {
                FORMAT
            } else {
                SECOND_FORMAT
            }
            .into(),
            degree: orbitals.exact_degree().into(),
            rank: orbitals.rank(),
            method: None,
            proof,
            error_bits,
            trusted_order,
            orbitals: orbitals.list().iter().enumerate().map(orbital).collect(),
            components: None,
        }
    }

    /// The result document in this `format`. The second may stop at the `central` projectors.
    pub fn new(ring: &Centralizer, format: &str, central: bool, control: &Control) -> Result<Self> {
        let all = (!central)
            .then(|| ring.decomposition(control))
            .transpose()?;
        let components = all
            .as_ref()
            .map_or(ring.central(), Decomposition::components);
        let entries = size([components.len(), ring.algebra.rank()]);
        let instead = "its text lists the components";
        check_size("the result", entries, instead, control)?;
        let wire = |component| WireComponent::new(component, &ring.algebra, central);
        Ok(Self {
            format: format.into(),
            method: Some(ring.split.method().name().into()),
            components: Some(components.par_iter().map(wire).collect()),
            ..Self::of_orbitals(&ring.orbitals)
        })
    }
}

#[derive(Serialize, Deserialize)]
struct WireOrbital {
    /// A table has no points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pair: Option<[usize; 2]>,
    length: Count,
    transpose: usize,
}

/// The members that follow from the others are always written, and may be missing when read.
#[derive(Serialize, Deserialize)]
pub(crate) struct WireComponent {
    dimension: Count,
    multiplicity: usize,
    indicator: Option<i8>,
    character_field: Option<WireField>,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<WireField>,
    central: Vec<Number>,
    /// Only the second format can be without them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    projectors: Vec<WireProjector>,
}

#[derive(Serialize, Deserialize, PartialEq)]
pub(crate) struct WireField {
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<String>,
    conductor: u64,
    degree: usize,
}

impl WireField {
    pub fn new(kind: Option<&str>, field: NumberField) -> Self {
        Self {
            kind: kind.map(Into::into),
            conductor: field.conductor,
            degree: field.degree,
        }
    }

    fn of_character(component: &Component) -> Self {
        Self::new(None, component.character_field)
    }

    fn of_projectors(component: &Component) -> Self {
        let kind = match (
            component.needs_extension(),
            component.field == component.character_field,
        ) {
            (true, _) => "extension",
            (_, true) => "character",
            _ => "cyclotomic",
        };
        Self::new(Some(kind), component.field)
    }
}

impl WireComponent {
    /// The component, whole or as far as its `central` projector.
    pub fn new(component: &Component, algebra: &Algebra, central: bool) -> Self {
        let projectors = component.projectors.iter().filter(|_| !central);
        Self {
            dimension: component.exact_dimension(algebra).into(),
            multiplicity: component.multiplicity,
            indicator: Some(component.indicator),
            character_field: Some(WireField::of_character(component)),
            field: (!central).then(|| WireField::of_projectors(component)),
            central: numbers(&component.central),
            projectors: projectors.map(Into::into).collect(),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WireProjector {
    /// One for each orbital.
    pub coefficients: Vec<Scalar>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extension: Option<WireExtension>,
}

/// A number or, beside an extension, the numbers that multiply 1, t, t^2, ...
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub(crate) enum Scalar {
    Number(Number),
    Powers(Vec<Number>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WireExtension {
    polynomial: Vec<Number>,
    root: String,
}

impl From<&Projector> for WireProjector {
    fn from(projector: &Projector) -> Self {
        let powers = |r: usize| projector.powers.iter().map(move |x| Number(x[r].clone()));
        let coefficient = |r: usize| match projector.coefficients() {
            Some(x) => Scalar::Number(Number(x[r].clone())),
            None => Scalar::Powers(powers(r).collect()),
        };
        Self {
            coefficients: (0..projector.powers[0].len()).map(coefficient).collect(),
            extension: projector.extension.as_ref().map(Into::into),
        }
    }
}

impl From<&Extension> for WireExtension {
    fn from(t: &Extension) -> Self {
        Self {
            polynomial: numbers(&t.polynomial),
            root: t.root.clone(),
        }
    }
}

/// A step of the search. Its unknowns count from 1.
#[derive(Serialize)]
pub(crate) struct WireStep<'a> {
    dimension: usize,
    unknowns: Vec<usize>,
    modulus: Option<u64>,
    basis: &'a [String],
    hilbert_dimension: Option<usize>,
    solutions: usize,
    note: &'a str,
}

impl<'a> From<&'a Step> for WireStep<'a> {
    fn from(step: &'a Step) -> Self {
        Self {
            dimension: step.dimension,
            unknowns: step.unknowns.iter().map(|r| r + 1).collect(),
            modulus: step.modulus,
            basis: &step.basis,
            hilbert_dimension: step.hilbert_dimension,
            solutions: step.solutions,
            note: &step.note,
        }
    }
}
