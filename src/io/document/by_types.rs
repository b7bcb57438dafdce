//! The result document of a representation that is split once for each type of orbit.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::count::Count;
use super::number::{Number, numbers};
use super::status::WireCertainty;
use super::{Document, SECOND_FORMAT, WireField};
use crate::base::{Control, Error, Result};
use crate::group::Layout;
use crate::module::{Isotypic, OrbitSplit, TypeSplit, each_type, rank, shared_method};

/// `Cover` is the document of a type's cover, or its text.
#[derive(Serialize, Deserialize)]
pub(crate) struct TypesDocument<Cover> {
    pub format: String,
    pub degree: usize,
    pub rank: Count,
    pub method: String,
    proof: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    error_bits: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trusted_order: Option<String>,
    pub components: Vec<WireIrreducible>,
    pub orbit_types: Vec<WireOrbitType<Cover>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WireOrbitType<Cover> {
    least_point: usize,
    length: usize,
    sheets: usize,
    orbits: usize,
    pub cover: Cover,
}

impl<Cover> WireOrbitType<Cover> {
    /// Whether it says what is true of this type of the `layout`.
    pub fn describes(&self, layout: &Layout, ty: usize) -> bool {
        let truth = WireOrbitType::new(layout, ty, ());
        [self.least_point, self.length, self.sheets, self.orbits]
            == [truth.least_point, truth.length, truth.sheets, truth.orbits]
    }

    fn new(layout: &Layout, ty: usize, cover: Cover) -> Self {
        let orbit = &layout.types[ty];
        Self {
            least_point: layout.least_point(ty) as usize + 1,
            length: orbit.length,
            sheets: orbit.sheets,
            orbits: orbit.count,
            cover,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WireIrreducible {
    dimension: usize,
    multiplicity: usize,
    indicator: i8,
    character_field: WireField,
    character: Vec<Number>,
    pub parts: Vec<WirePart>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WirePart {
    /// From 1, as is the component of its cover.
    pub orbit_type: usize,
    pub component: usize,
    multiplicity: usize,
    /// With several sheets: the projectors onto the copies, in the cover's orbitals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub projectors: Option<Vec<super::WireProjector>>,
}

impl WireIrreducible {
    /// Without projectors.
    fn new(irreducible: &Isotypic) -> Self {
        let parts = irreducible.parts.iter().map(|part| WirePart {
            orbit_type: part.ty + 1,
            component: part.component + 1,
            multiplicity: part.multiplicity,
            projectors: None,
        });
        Self {
            dimension: irreducible.dimension,
            multiplicity: irreducible.multiplicity,
            indicator: irreducible.indicator,
            character_field: WireField::new(None, irreducible.character_field),
            character: numbers(&irreducible.character),
            parts: parts.collect(),
        }
    }

    /// Whether all that it says, but for its projectors, is true of `irreducible`.
    fn describes(&self, irreducible: &Isotypic) -> bool {
        let truth = Self::new(irreducible);
        let place = |part: &WirePart| (part.orbit_type, part.component, part.multiplicity);
        let places = |wire: &Self| Vec::from_iter(wire.parts.iter().map(place));
        self.dimension == truth.dimension
            && self.multiplicity == truth.multiplicity
            && self.indicator == truth.indicator
            && self.character_field == truth.character_field
            && self.character == truth.character
            && places(self) == places(&truth)
    }
}

impl TypesDocument<Document> {
    /// With `central` it stops at the central projectors.
    pub fn new(
        OrbitSplit { layout, types, .. }: &OrbitSplit,
        central: bool,
        control: &Control,
    ) -> Result<Self> {
        let orbit_types = each_type(&layout.types, control, |ty, _, control| {
            let cover = Document::new(&types.rings[ty], SECOND_FORMAT, central, control)?;
            Ok(WireOrbitType::new(layout, ty, cover))
        })?;
        let mut components = Vec::new();
        for own in &types.components {
            let mut component = WireIrreducible::new(own);
            for (wire, &part) in component.parts.iter_mut().zip(&own.parts) {
                if !central && layout.types[part.ty].sheets > 1 {
                    let projectors = types.projectors(part, control)?;
                    wire.projectors = Some(projectors.iter().map(Into::into).collect());
                }
            }
            components.push(component);
        }
        let WireCertainty {
            proof,
            error_bits,
            trusted_order,
        } = (&types.certainty).into();
        Ok(Self {
            format: SECOND_FORMAT.into(),
            degree: layout.degree(),
            rank: rank(&types.components).into(),
            method: shared_method(&types.rings).name().into(),
            proof,
            error_bits,
            trusted_order,
            components,
            orbit_types,
        })
    }
}

impl<Cover> TypesDocument<Cover> {
    /// Checks what the document says against `types`, which is made from its covers, and gives that
    /// the document's order and projectors.
    pub fn impose(self, types: &mut TypeSplit, control: &Control) -> Result<()> {
        if self.rank != rank(&types.components).into()
            || self.components.len() != types.components.len()
        {
            return Err(Error::Wrong(format!(
                "the group has rank {} and {} components, unlike the result",
                rank(&types.components),
                types.components.len()
            )));
        }
        let firsts = types.components.iter().map(|x| &x.parts[0]);
        let firsts = firsts.map(|part| (part.ty + 1, part.component + 1));
        let (mut places, mut order) = (firsts.zip(0..).collect::<HashMap<_, usize>>(), Vec::new());
        for (number, component) in (1..).zip(self.components) {
            let wrong = |fault: &str| Error::Wrong(format!("component {number}: {fault}"));
            let first = component.parts.first();
            let place = first.and_then(|part| places.remove(&(part.orbit_type, part.component)));
            let place = place.filter(|&place| component.describes(&types.components[place]));
            let place = place.ok_or_else(|| wrong("the orbits do not give it"))?;
            let parts = &types.components[place].parts;
            for (saved, &part) in component.parts.into_iter().zip(parts) {
                let Some(saved) = saved.projectors else {
                    continue;
                };
                let projectors = saved.into_iter().map(super::saved::projector);
                match types.adopt_projectors(part, projectors.collect::<Result<_>>()?, control) {
                    Err(Error::Wrong(fault)) => Err(wrong(&fault)),
                    outcome => outcome,
                }?;
            }
            order.push(place);
        }
        let key = |&place: &usize| {
            let irreducible = &types.components[place];
            (!irreducible.is_trivial(), irreducible.dimension)
        };
        if !order.iter().is_sorted_by_key(key) {
            return Err(Error::Wrong(
                "the dimensions do not ascend from the trivial component".into(),
            ));
        }
        types.reorder(&order);
        Ok(())
    }
}
