//! The document of a split, and the way back from a document that is exactly right.

use std::sync::Arc;

use serde::Serialize;
use serde_json::value::RawValue;

use super as document;
use super::by_types::{TypesDocument, WireIrreducible};
use super::matrix_group::MatrixDocument;
use super::saved::{Head, parse};
use super::{Document, FORMAT, SECOND_FORMAT};
use crate::base::{Control, Error, Result};
use crate::centralizer::{Centralizer, OrbitalOptions, Orbitals, SplitOptions};
use crate::group::{Group, Layout, Monomial, Representation};
use crate::module::{Decomposed, OrbitSplit, Path, Settings, list_orbitals, shared_method};

/// A result document of either format.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum ResultDocument {
    Whole(Document),
    OrbitSplit(TypesDocument<Document>),
    Matrices(MatrixDocument),
}

fn glued_document(glued: &OrbitSplit, central: bool, control: &Control) -> Result<ResultDocument> {
    let cover = |ty: usize, _: &Arc<Group>, control: &Control| {
        Document::new(&glued.rings[ty], SECOND_FORMAT, central, control)
    };
    let (covers, mut components) = (glued.layout.each_type(control, cover)?, Vec::new());
    for irreducible in &glued.irreducibles {
        let mut component = WireIrreducible::new(irreducible);
        for (wire, part) in component.parts.iter_mut().zip(&irreducible.parts) {
            if !central && glued.layout.types[part.ty].sheets > 1 {
                let projectors = glued.projectors(part, control)?;
                wire.projectors = Some(projectors.iter().map(Into::into).collect());
            }
        }
        components.push(component);
    }
    let method = shared_method(&glued.rings);
    Ok(ResultDocument::OrbitSplit(TypesDocument::new(
        glued, method, components, covers,
    )))
}

impl Decomposed {
    /// The result document. With `central` it stops at the central projectors.
    pub fn document(&self, central: bool, control: &Control) -> Result<ResultDocument> {
        let is_first = self.is_first_format();
        match &self.path {
            Path::OrbitSplit(glued) => glued_document(glued, central, control),
            Path::Matrices(split, method) => {
                MatrixDocument::new(split, *method, central, control).map(ResultDocument::Matrices)
            }
            Path::Whole { ring, .. } if is_first && central && ring.algebra.orbits() > 1 => {
                glued_document(&*self.glued(control)?, central, control)
            }
            Path::Whole { ring, .. } => {
                let format = if is_first && !central {
                    FORMAT
                } else {
                    SECOND_FORMAT
                };
                Document::new(ring, format, central, control).map(ResultDocument::Whole)
            }
        }
    }

    /// The split in a saved document of either format, if it is exactly right. Its orbitals are found
    /// anew, as surely as it claims.
    ///
    /// It is [`Error::Input`] if `json` is no result document, and [`Error::Wrong`] if it is a wrong
    /// one.
    pub fn restore(
        representation: &Representation,
        json: &[u8],
        orbital_options: &OrbitalOptions,
        options: &SplitOptions,
        control: &Control,
    ) -> Result<Self> {
        let head = Head::read(json)?;
        let restore = |orbitals: &OrbitalOptions| {
            Settings::new(orbitals, options, control).restore(representation, &head, json)
        };
        let certainty = |decomposed: &Self| decomposed.space().certainty();
        match representation
            .permutations()
            .filter(|_| !head.has_orbit_types)
        {
            Some(group) => {
                let settings = Settings::new(orbital_options, options, control);
                let decomposed = settings.whole(settings.restore_ring(group, json)?);
                Ok(decomposed.in_first_format(head.is_first_format))
            }
            None => head.find_as_surely(orbital_options, restore, certainty),
        }
    }

    fn in_first_format(mut self, is_saved_so: bool) -> Self {
        if let Path::Whole {
            is_first_format, ..
        } = &mut self.path
        {
            *is_first_format |= is_saved_so;
        }
        self
    }
}

impl Centralizer {
    /// The split in the document of one algebra, if it is exactly right for these `orbitals`.
    pub fn from_document(
        group: Arc<Group>,
        orbitals: Arc<Orbitals>,
        json: &[u8],
        options: &SplitOptions,
        control: &Control,
    ) -> Result<Self> {
        let algebra = Arc::new(orbitals.lean_algebra(control)?);
        let split = Arc::new(document::verify(
            json, &orbitals, &algebra, options, control,
        )?);
        Ok(Self {
            group,
            orbitals,
            algebra,
            split,
        })
    }
}

impl Settings<'_> {
    fn restore(
        self,
        representation: &Representation,
        head: &Head,
        json: &[u8],
    ) -> Result<Decomposed> {
        match representation {
            Representation::Monomial(monomial) if head.has_orbit_types => {
                let glued = self.restore_glued(monomial, json)?;
                if monomial.root() == 1
                    && glued.rank() <= self.control.limits().rank as u64
                    && let Some(orbitals) = self.listable(monomial.group())?
                {
                    return self.assembled(glued, orbitals);
                }
                Ok(self.glued(glued))
            }
            Representation::Matrices(given) if !head.is_first_format && !head.has_orbit_types => {
                let (mut split, _) = self.matrices(given)?;
                parse::<MatrixDocument>(json)?.impose(&mut split, self.control)?;
                Ok(self.decomposed(representation.clone(), Path::Matrices(split, head.method)))
            }
            _ => Err(Error::Wrong(
                "the result is that of another kind of representation".into(),
            )),
        }
    }

    fn restore_ring(self, group: &Arc<Group>, json: &[u8]) -> Result<Centralizer> {
        let find = |options: &OrbitalOptions| match self.is_capped() {
            true => Orbitals::new(group, options, self.control),
            false => list_orbitals(group, options, self.control),
        };
        let mut orbitals =
            Head::read(json)?.find_as_surely(self.orbitals, find, Orbitals::certainty)?;
        // A result with fewer orbitals than mere samples give may be the right one.
        if !orbitals.certainty().is_guaranteed() && parse::<Rank>(json)?.rank < orbitals.rank() {
            orbitals = find(&OrbitalOptions {
                prove: true,
                ..self.orbitals.clone()
            })?;
        }
        Centralizer::from_document(
            group.clone(),
            orbitals.into(),
            json,
            self.split,
            self.control,
        )
    }

    /// Each type's split is checked, and the types are glued anew.
    fn restore_glued(self, monomial: &Monomial, json: &[u8]) -> Result<OrbitSplit> {
        let document: TypesDocument<Box<RawValue>> = parse(json)?;
        let (layout, saved) = (Layout::new(monomial, self.control)?, &document.orbit_types);
        if (document.degree, saved.len()) != (layout.degree(), layout.types.len()) {
            return Err(Error::Wrong(format!(
                "the result has degree {} and {} types of orbit, but the group has degree {} and {}",
                document.degree,
                saved.len(),
                layout.degree(),
                layout.types.len()
            )));
        }
        let rings = layout.each_type(self.control, |ty, cover, control| {
            let wrong = |fault: &str| Error::Wrong(format!("orbit type {}: {fault}", ty + 1));
            if !saved[ty].describes(&layout, ty) {
                return Err(wrong("it is not that of the group"));
            }
            match (Settings { control, ..self })
                .restore_ring(cover, saved[ty].cover.get().as_bytes())
            {
                Err(Error::Wrong(fault)) => Err(wrong(&fault)),
                outcome => outcome,
            }
        })?;
        let mut glued = OrbitSplit::from_rings(
            monomial,
            layout,
            rings,
            (self.orbitals, self.split),
            self.control,
        )?;
        document.impose(&mut glued, self.control)?;
        Ok(glued)
    }
}

#[derive(serde::Deserialize)]
struct Rank {
    rank: usize,
}
