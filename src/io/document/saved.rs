//! Reads a saved result, and checks it against a group.

use std::sync::Arc;

use num_bigint::BigUint;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::number::values;
use super::status::WireCertainty;
use super::{Document, FORMAT, SECOND_FORMAT, Scalar, WireField, WireProjector};
use crate::base::{Control, Error, Result};
use crate::centralizer::{
    Centralizer, Certainty, Claim, Extension, LazySplit, Method, OrbitalOptions, Orbitals, Origin,
    Projector, SplitOptions, saturated,
};
use crate::group::Group;

pub(crate) fn parse<'a, T: Deserialize<'a>>(json: &'a [u8]) -> Result<T> {
    serde_json::from_slice(json)
        .map_err(|cause| Error::Input(format!("not a result document: {cause}")))
}

/// What every kind of document says of itself.
pub(crate) struct Head {
    pub is_first_format: bool,
    pub has_orbit_types: bool,
    pub method: Method,
    /// What it claims for its orbitals.
    pub certainty: Certainty,
}

impl Head {
    pub fn read(json: &[u8]) -> Result<Self> {
        #[derive(Deserialize)]
        struct Keys {
            format: String,
            orbit_types: Option<IgnoredAny>,
            method: Option<String>,
            proof: Option<String>,
            error_bits: Option<u32>,
            trusted_order: Option<String>,
        }
        let keys: Keys = parse(json)?;
        let format = keys.format;
        if ![FORMAT, SECOND_FORMAT].contains(&format.as_str()) {
            return Err(Error::Input(format!(
                "the result has the format {format:?}, and this version reads {FORMAT:?} and {SECOND_FORMAT:?}"
            )));
        }
        let proof = keys.proof.ok_or(Error::Input(
            "not a result document: missing field `proof`".into(),
        ))?;
        let known = |name: String| {
            Method::from_name(&name).ok_or(Error::Wrong(format!("there is no method {name:?}")))
        };
        Ok(Self {
            is_first_format: format == FORMAT,
            has_orbit_types: format == SECOND_FORMAT && keys.orbit_types.is_some(),
            method: keys.method.map(known).transpose()?.unwrap_or_default(),
            certainty: WireCertainty {
                proof,
                error_bits: keys.error_bits,
                trusted_order: keys.trusted_order,
            }
            .claim()?,
        })
    }

    /// What `find` gives under options that make it as sure as the document claims to be.
    ///
    /// A trusted order is put to the use that it had: it must fit the orbits, and be reached.
    pub fn find_as_surely<T>(
        &self,
        options: &OrbitalOptions,
        find: impl Fn(&OrbitalOptions) -> Result<T>,
        certainty: impl Fn(&T) -> Certainty,
    ) -> Result<T> {
        let mut options = OrbitalOptions {
            tries_order: false,
            ..options.clone()
        };
        options.prove |= self.certainty.proof() == crate::centralizer::Proof::Proved;
        if let Some(order) = self.certainty.trusted_order() {
            let wrong = |cause: &str| {
                Error::Wrong(format!(
                    "the trusted order {order} is not that of the group{cause}"
                ))
            };
            let given = options.order.as_ref();
            if given.is_some_and(|given| given % order != BigUint::ZERO) {
                return Err(wrong(", which was given"));
            }
            let found = find(&OrbitalOptions {
                order: Some(order.clone()),
                tries_order: true,
                ..options
            });
            return match found {
                Err(Error::Input(cause)) if cause.contains("group order") => {
                    Err(wrong(&format!(": {cause}")))
                }
                Ok(found) if certainty(&found).trusted_order().is_none() => {
                    Err(wrong(": no elements were found that generate so many"))
                }
                found => found,
            };
        }
        if options.prove && self.certainty.proof() == crate::centralizer::Proof::Proved {
            options.order = None;
        }
        // Samples that no certificate backs may be what is wrong, so they refute nothing.
        match find(&options) {
            Ok(found)
                if options.prove
                    || certainty(&found).is_guaranteed()
                    || !self.certainty.is_guaranteed() =>
            {
                Ok(found)
            }
            Ok(_) => find(&OrbitalOptions {
                prove: true,
                order: None,
                ..options
            }),
            error => error,
        }
    }
}

/// The split that the document of one algebra holds, if it is exactly right for these orbitals.
/// Projectors that it leaves out will be computed by the `options`.
///
/// It is [`Error::Input`] if `json` is no result document, and [`Error::Wrong`] if it is a wrong one.
pub(crate) fn verify(
    json: &[u8],
    group: Arc<Group>,
    orbitals: Orbitals,
    options: &SplitOptions,
    control: &Control,
) -> Result<Centralizer> {
    let algebra = orbitals.lean_algebra(control)?;
    let (head, document): (_, Document) = (Head::read(json)?, parse(json)?);
    check_orbitals(&document, &orbitals)?;
    let saved = document.components.ok_or(Error::Input(
        "the result lists orbitals, but no components".into(),
    ))?;
    let is_central = saved
        .iter()
        .all(|component| component.projectors.is_empty());
    if head.is_first_format && is_central
        || !is_central && saved.iter().any(|c| c.projectors.is_empty())
    {
        return Err(Error::Wrong("a component has no projectors".into()));
    }
    let (mut claims, mut facts) = (Vec::new(), Vec::new());
    for component in saved {
        let projectors = component.projectors.into_iter().map(projector);
        claims.push(Claim {
            dimension: saturated(&component.dimension.0.clone().into()),
            multiplicity: component.multiplicity,
            central: values(component.central),
            projectors: projectors.collect::<Result<_>>()?,
        });
        facts.push((
            component.dimension,
            component.indicator,
            component.character_field,
            component.field,
        ));
    }
    let history = (head.method, Vec::new());
    let split = LazySplit::verified(&algebra, claims, history, options, control)?;
    for (number, (found, (dimension, indicator, character_field, field))) in
        (1..).zip(split.central().iter().zip(facts))
    {
        let agrees = dimension.0 == found.exact_dimension(&algebra)
            && indicator.is_none_or(|said| said == found.indicator)
            && character_field.is_none_or(|said| said == WireField::of_character(found))
            && field.is_none_or(|said| !is_central && said == WireField::of_projectors(found));
        if !agrees {
            return Err(Error::Wrong(format!(
                "component {number}: its dimension, its indicator or one of its fields is wrong"
            )));
        }
    }
    Ok(Centralizer {
        group,
        orbitals: orbitals.into(),
        algebra: algebra.into(),
        split: split.into(),
    })
}

fn check_orbitals(document: &Document, orbitals: &Orbitals) -> Result<()> {
    let (degree, rank) = (orbitals.exact_degree(), orbitals.rank());
    if (&document.degree.0, document.rank, document.orbitals.len()) != (&degree, rank, rank) {
        return Err(Error::Wrong(format!(
            "the result has degree {}, rank {} and {} orbitals, but the group has degree {degree} and rank {rank}",
            document.degree.0,
            document.rank,
            document.orbitals.len()
        )));
    }
    for (r, (said, found)) in document.orbitals.iter().zip(orbitals.list()).enumerate() {
        let is_inside = |pair: [usize; 2]| {
            pair.iter()
                .all(|point| (1..=orbitals.degree()).contains(point))
                && orbitals.orbital_of(pair[0] as u32 - 1, pair[1] as u32 - 1) == r
        };
        let has_its_pair = match orbitals.origin() {
            Origin::Table => said.pair.is_none(),
            _ => said.pair.is_some_and(is_inside),
        };
        if !has_its_pair
            || said.length.0 != orbitals.exact_length(r)
            || said.transpose != found.transpose + 1
        {
            return Err(Error::Wrong(format!(
                "orbital {} of the result is not that of the group",
                r + 1
            )));
        }
    }
    Ok(())
}

pub(super) fn projector(saved: WireProjector) -> Result<Projector> {
    let extension = saved.extension.map(|t| Extension {
        polynomial: values(t.polynomial),
        root: t.root,
    });
    let degree = extension
        .as_ref()
        .map_or(1, |t| t.polynomial.len().saturating_sub(1));
    let mut powers = vec![Vec::new(); degree];
    for coefficient in saved.coefficients {
        let list = match (coefficient, extension.is_some()) {
            (Scalar::Number(number), false) => vec![number],
            (Scalar::Powers(list), true) if list.len() == degree => list,
            _ => {
                return Err(Error::Wrong(
                    "the coefficients of a projector do not fit its extension".into(),
                ));
            }
        };
        powers
            .iter_mut()
            .zip(list)
            .for_each(|(power, number)| power.push(number.0));
    }
    Ok(Projector { powers, extension })
}
