//! What is said of a split: its formulas, or a table that stays short however many copies there are.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;

use super::formula::{Notation, kind, names};
use super::table::Table;
use super::with_commas;
use crate::arith::Cyclotomic;
use crate::base::{Control, Result};
use crate::centralizer::{Certainty, Component, Method, Orbitals};
use crate::module::{Decomposed, Isotypic};

/// With more components than this, Galois conjugates share a row.
const SEPARATE_ROWS: usize = 64;
/// With more generators than this, or a longer value, the table has no characters.
const CHARACTER_COLUMNS: usize = 6;
const CHARACTER_TERMS: usize = 8;

/// A split in the orbitals of the whole space.
pub(super) struct Formulas {
    pub orbitals: Arc<Orbitals>,
    /// They have no `projectors` if only the central ones are to be written.
    pub components: Vec<Component>,
    pub method: Method,
}

impl Formulas {
    pub fn new(decomposed: &Decomposed, central: bool, control: &Control) -> Result<Self> {
        let ring = decomposed.ring(control)?;
        let mut components = Vec::new();
        if central {
            components.extend(ring.central().iter().map(|component| Component {
                projectors: Vec::new(),
                central: component.central.clone(),
                ..*component
            }));
        } else {
            components = ring.decomposition(control)?.components;
        }
        Ok(Self {
            orbitals: ring.orbitals.clone(),
            components,
            method: decomposed.method,
        })
    }

    /// The dimension and multiplicity of each component.
    pub fn summands(&self) -> Vec<(BigUint, usize)> {
        let components = self.components.iter();
        components
            .map(|c| (c.dimension.into(), c.multiplicity))
            .collect()
    }
}

/// A split without its projectors.
pub(super) struct Overview {
    pub degree: BigUint,
    pub rank: BigUint,
    pub certainty: Certainty,
    /// Words that count the orbits of each length, where there are several orbits.
    pub orbits: Vec<String>,
    /// The dimension and multiplicity of each component.
    pub summands: Vec<(BigUint, usize)>,
    pub table: Table,
}

impl Overview {
    pub fn new(decomposed: &Decomposed, notation: Notation, control: &Control) -> Result<Self> {
        let components = &decomposed.components;
        let summands = summands(decomposed);
        let is_short = components.len() <= SEPARATE_ROWS;
        let mut characters = match is_short {
            true => characters(decomposed, control)?,
            false => Vec::new(),
        };
        characters.resize(components.len(), Vec::new());

        let titles = ["", "dimension", "multiplicity", "type", "character field"];
        let generators = (1..=characters[0].len()).map(|i| notation.indexed("g", i));
        let titles = titles.iter().map(|title| notation.prose(title));
        let mut table = Table::with_header(titles.chain(generators).collect());
        table.align_left([2, 3]);
        let (names, mut first) = (names(&summands), 0);
        let share_a_row = |a: &Isotypic, b: &Isotypic| {
            !is_short && (a.galois_leader, a.multiplicity) == (b.galois_leader, b.multiplicity)
        };
        for row in components.chunk_by(share_a_row) {
            let component = &row[0];
            let mut label = notation.component(&names[first]);
            if row.len() > 1 {
                label += &notation.prose(" to ");
                label += &notation.component(&names[first + row.len() - 1]);
            }
            let mut cells = vec![
                component.exact_dimension.to_string(),
                component.multiplicity.to_string(),
                notation.prose(kind(component.indicator)),
                notation.character_field(component),
            ];
            cells.extend(characters[first].iter().map(|x| notation.number(x)));
            table.push_row(label, cells);
            first += row.len();
        }
        Ok(Self {
            degree: decomposed.degree(),
            rank: decomposed.rank(),
            certainty: decomposed.certainty(),
            orbits: orbit_counts(decomposed),
            summands,
            table,
        })
    }
}

/// The characters at the generators, if there are any and they fit beside the components.
fn characters(decomposed: &Decomposed, control: &Control) -> Result<Vec<Vec<Cyclotomic>>> {
    let count = decomposed
        .representation
        .as_ref()
        .map(|r| r.generator_count());
    if count.is_none_or(|count| count > CHARACTER_COLUMNS) {
        return Ok(Vec::new());
    }
    let values = decomposed.characters(None, control)?;
    let is_short = |x| Notation::Text.number(x).matches(" ").count() < 2 * CHARACTER_TERMS;
    let fit = values.iter().flatten().all(is_short);
    Ok(if fit { values } else { Vec::new() })
}

/// The dimension and multiplicity of each component.
pub(super) fn summands(decomposed: &Decomposed) -> Vec<(BigUint, usize)> {
    let components = decomposed.components.iter();
    components
        .map(|c| (c.exact_dimension.clone(), c.multiplicity))
        .collect()
}

fn orbit_counts(decomposed: &Decomposed) -> Vec<String> {
    let mut counts = BTreeMap::<usize, usize>::new();
    let layout = decomposed.space.layout();
    for ty in layout.iter().flat_map(|layout| &*layout.types) {
        *counts.entry(ty.length).or_default() += ty.count;
    }
    let word = |(length, count)| format!("{count} of length {length}");
    with_commas(counts.into_iter().map(word).collect())
}
