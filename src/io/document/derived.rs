//! What is derived from a split, in JSON: one whole reply of the protocol for each answer.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::count::Count;
use super::matrix::{Lazy, Packing, WireMatrix, float_parts};
use super::number::{Number, numbers};
use super::{WireExtension, WireProjector};
use crate::arith::Cyclotomic;
use crate::centralizer::{Factor, FloatBlocks, RationalComponent};
use crate::forms::{Answer, Matrix, RealComponent};

/// An answer, and how its matrices are packed.
pub(crate) struct WireAnswer<'a>(pub &'a Answer, pub Packing);

impl Serialize for WireAnswer<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let one = |matrix| WireMatrix(matrix, self.1);
        let all = Lazy(self.0.matrices().iter().map(one));
        let mut object = serializer.serialize_map(None)?;
        let mut both = |keys: [&str; 2], matrices: &[Matrix; 2]| {
            object.serialize_entry(keys[0], &WireMatrix(&matrices[0], self.1))?;
            object.serialize_entry(keys[1], &WireMatrix(&matrices[1], self.1))
        };
        match self.0 {
            Answer::ChangeOfBasis(pair) => both(["matrix", "inverse"], pair),
            Answer::Eigenmatrices(pair) => both(["P", "Q"], pair),
            Answer::Basis(_, basis) => object.serialize_entry("vectors", &one(basis)),
            Answer::Projector(_, powers, None) => object.serialize_entry("rows", &one(&powers[0])),
            Answer::Projector(_, _, Some(t)) => {
                object.serialize_entry("powers", &all)?;
                object.serialize_entry("extension", &WireExtension::from(t))
            }
            Answer::Projection(_, vector) => {
                let wire = WireProjector::from(vector);
                object.serialize_entry("vector", &wire.coefficients)?;
                let mut extension = wire.extension.iter();
                extension.try_for_each(|t| object.serialize_entry("extension", t))
            }
            Answer::Matrices(..) => object.serialize_entry("matrices", &all),
            Answer::Characters(values) => object.serialize_entry("values", &lists(values)),
            Answer::Units(_, units, gram) => {
                let rows = units.coefficients.chunks(gram.len());
                match units.matrices.is_empty() {
                    true => object.serialize_entry("units", &Lazy(rows.map(lists))),
                    false => object.serialize_entry("matrices", &all),
                }?;
                object.serialize_entry("gram", &numbers(gram))
            }
            Answer::Real(components) => {
                object.serialize_entry("components", &Lazy(components.iter().map(real)))
            }
            Answer::Blocks(..) => object.serialize_entry("blocks", &all),
            Answer::Element(x) => match x.matrices.first() {
                Some(matrix) => object.serialize_entry("matrix", &one(matrix)),
                None => object.serialize_entry("coefficients", &numbers(&x.coefficients[0])),
            },
            Answer::OrthonormalBlocks(components) => {
                object.serialize_entry("components", &Lazy(components.iter().map(Floats)))
            }
            Answer::Spectrum(factors) => {
                object.serialize_entry("components", &Lazy(factors.iter().map(factor)))
            }
            Answer::CharacterTable(table) => object.serialize_entry("table", &one(table)),
            Answer::Krein(_) => object.serialize_entry("parameters", &all),
            Answer::Rational(components) => {
                object.serialize_entry("components", &Lazy(components.iter().map(rational)))
            }
        }?;
        object.end()
    }
}

fn lists(rows: &[Vec<Cyclotomic>]) -> impl Serialize {
    Lazy(rows.iter().map(|row| numbers(row)))
}

#[derive(Serialize)]
struct WireElement {
    coefficients: Vec<Number>,
}

fn element(x: impl AsRef<[Cyclotomic]>) -> WireElement {
    WireElement {
        coefficients: numbers(x.as_ref()),
    }
}

fn real(component: &RealComponent) -> impl Serialize {
    #[derive(Serialize)]
    struct Merged {
        members: Vec<usize>,
        dimension: Count,
        multiplicity: usize,
        indicator: i8,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        central: Vec<Number>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        projectors: Vec<WireElement>,
    }
    Merged {
        members: component.members.iter().map(|i| i + 1).collect(),
        dimension: component.dimension.clone().into(),
        multiplicity: component.multiplicity,
        indicator: component.indicator,
        central: numbers(&component.central),
        projectors: component.projectors.iter().map(element).collect(),
    }
}

fn rational(component: &RationalComponent) -> impl Serialize {
    #[derive(Serialize)]
    struct Merged {
        members: Vec<usize>,
        dimension: Count,
        multiplicity: usize,
        schur_index: usize,
        proved: bool,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        central: Vec<Number>,
        #[serde(skip_serializing_if = "Option::is_none")]
        projectors: Option<Vec<WireElement>>,
    }

    Merged {
        members: component.members.iter().map(|i| i + 1).collect(),
        dimension: component.dimension.clone().into(),
        multiplicity: component.multiplicity,
        schur_index: component.schur_index,
        proved: component.proved,
        central: numbers(&component.central),
        projectors: (component.projectors.as_ref()).map(|list| list.iter().map(element).collect()),
    }
}

/// The real parts and, unless they are all zero, the imaginary parts.
struct Floats<'a>(&'a FloatBlocks);

impl Serialize for Floats<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (k, entries) = (self.0.size, &self.0.entries);
        let part = |part: usize| {
            Lazy(entries.chunks(k * k).map(move |block| {
                let rows = block.chunks(k);
                Lazy(rows.map(move |row| Lazy(row.iter().map(move |entry| entry[part]))))
            }))
        };
        let mut object = serializer.serialize_map(None)?;
        for (key, i) in float_parts(entries) {
            object.serialize_entry(key, &part(i))?;
        }
        if let Some(residual) = self.0.residual {
            object.serialize_entry("residual", &residual)?;
        }
        object.end()
    }
}

fn factor(factor: &Factor) -> impl Serialize {
    #[derive(Serialize)]
    struct WireFactor {
        dimension: Count,
        polynomial: Vec<Number>,
    }
    WireFactor {
        dimension: factor.dimension.clone().into(),
        polynomial: numbers(&factor.polynomial),
    }
}
