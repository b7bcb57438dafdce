//! Generators in JSON, as the readers take them.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::matrix::Lazy;
use super::number::numbers;
use crate::group::Representation;

pub(crate) struct WireRepresentation<'a>(pub &'a Representation);

impl Serialize for WireRepresentation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut object, degree) = (serializer.serialize_map(None)?, self.0.degree());
        object.serialize_entry("degree", &degree)?;
        match self.0 {
            Representation::Matrices(given) => {
                let matrices = given
                    .generators()
                    .iter()
                    .map(|g| json!({"matrix": Vec::from_iter(g.chunks(degree).map(numbers))}));
                object.serialize_entry("generators", &Lazy(matrices))
            }
            Representation::Monomial(given) => {
                let (root, indices) = (given.root(), 0..given.group().generators().len());
                let phases =
                    move |index| (0..degree as u32).map(move |point| given.phase(index, point));
                let images = move |index: usize| {
                    let pairs = given.group().generators()[index]
                        .images()
                        .iter()
                        .zip(phases(index));
                    Lazy(pairs.map(move |(&image, phase)| {
                        (i64::from(image) + 1) * if (root, phase) == (2, 1) { -1 } else { 1 }
                    }))
                };
                let with_phases = |index| json!({"images": images(index), "root": root, "phases": Lazy(phases(index))});
                match root {
                    ..=2 => object.serialize_entry("generators", &Lazy(indices.map(images))),
                    _ => object.serialize_entry("generators", &Lazy(indices.map(with_phases))),
                }
            }
        }?;
        object.end()
    }
}
