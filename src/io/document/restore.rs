//! The document of a split, and the way back from a document that is exactly right.

use std::sync::Arc;

use serde::Serialize;
use serde_json::value::RawValue;

use super as document;
use super::by_types::{GluedDocument, WireIrreducible};
use super::matrix_group::MatrixDocument;
use super::saved::{Head, parse};
use super::{Document, FORMAT, SECOND_FORMAT};
use crate::base::{Control, Error, Result};
use crate::centralizer::{OrbitalOptions, Orbitals, Piece, SplitOptions};
use crate::group::{Group, Layout, Monomial, Representation};
use crate::module::{Glued, Path, Settings, Solved, list_orbitals, shared_method};

/// A result document of either format.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum ResultDocument {
    Whole(Document),
    Glued(GluedDocument<Document>),
    Matrices(MatrixDocument),
}

fn glued_document(glued: &Glued, central: bool, control: &Control) -> Result<ResultDocument> {
    let cover = |kind: usize, _: &Arc<Group>, control: &Control| {
        Document::new(&glued.pieces[kind], SECOND_FORMAT, central, control)
    };
    let (covers, mut components) = (glued.layout.each_type(control, cover)?, Vec::new());
    for irreducible in &glued.irreducibles {
        let mut component = WireIrreducible::new(irreducible);
        for (wire, part) in component.parts.iter_mut().zip(&irreducible.parts) {
            if !central && glued.layout.types[part.kind].sheets > 1 {
                let projectors = glued.projectors(part, control)?;
                wire.projectors = Some(projectors.iter().map(Into::into).collect());
            }
        }
        components.push(component);
    }
    let method = shared_method(&glued.pieces);
    Ok(ResultDocument::Glued(GluedDocument::new(
        glued, method, components, covers,
    )))
}

impl Solved {
    /// The result document. With `central` it stops at the central projectors.
    pub fn document(&self, central: bool, control: &Control) -> Result<ResultDocument> {
        let is_first = self.is_first_format();
        match &self.path {
            Path::Glued(glued) => glued_document(glued, central, control),
            Path::Matrices(split, method) => {
                MatrixDocument::new(split, *method, central, control).map(ResultDocument::Matrices)
            }
            Path::Whole { piece, .. } if is_first && central && piece.algebra.orbits() > 1 => {
                glued_document(&*self.glued(control)?, central, control)
            }
            Path::Whole { piece, .. } => {
                let format = if is_first && !central {
                    FORMAT
                } else {
                    SECOND_FORMAT
                };
                Document::new(piece, format, central, control).map(ResultDocument::Whole)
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
        let certainty = |solved: &Self| solved.space().certainty();
        match representation
            .permutations()
            .filter(|_| !head.has_orbit_types)
        {
            Some(group) => {
                let settings = Settings::new(orbital_options, options, control);
                let solved = settings.whole(settings.restore_piece(group, json)?);
                Ok(solved.in_first_format(head.is_first_format))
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

impl Piece {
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
    fn restore(self, representation: &Representation, head: &Head, json: &[u8]) -> Result<Solved> {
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
                Ok(self.solved(representation.clone(), Path::Matrices(split, head.method)))
            }
            _ => Err(Error::Wrong(
                "the result is that of another kind of representation".into(),
            )),
        }
    }

    fn restore_piece(self, group: &Arc<Group>, json: &[u8]) -> Result<Piece> {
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
        Piece::from_document(
            group.clone(),
            orbitals.into(),
            json,
            self.split,
            self.control,
        )
    }

    /// Each type's split is checked, and the types are glued anew.
    fn restore_glued(self, monomial: &Monomial, json: &[u8]) -> Result<Glued> {
        let document: GluedDocument<Box<RawValue>> = parse(json)?;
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
        let pieces = layout.each_type(self.control, |kind, cover, control| {
            let wrong = |fault: &str| Error::Wrong(format!("orbit type {}: {fault}", kind + 1));
            if !saved[kind].describes(&layout, kind) {
                return Err(wrong("it is not that of the group"));
            }
            match (Settings { control, ..self })
                .restore_piece(cover, saved[kind].cover.get().as_bytes())
            {
                Err(Error::Wrong(fault)) => Err(wrong(&fault)),
                outcome => outcome,
            }
        })?;
        let mut glued = Glued::from_pieces(
            monomial,
            layout,
            pieces,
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
