//! The result document of a group of matrices.

use serde::{Deserialize, Serialize};

use super::count::Count;
use super::number::{Number, numbers, values};
use super::status::WireCertainty;
use super::{SECOND_FORMAT, WireField};
use crate::base::{Control, Error, Result, check_size, size};
use crate::centralizer::Method;
use crate::linalg::PackedMatrix;
use crate::module::{MatrixSplit, Space};

#[derive(Serialize, Deserialize)]
pub(crate) struct MatrixDocument {
    format: String,
    degree: Count,
    rank: Count,
    method: String,
    #[serde(flatten)]
    certainty: WireCertainty,
    components: Vec<WireImage>,
}

#[derive(Serialize, Deserialize, PartialEq)]
struct WireImage {
    dimension: Count,
    multiplicity: usize,
    indicator: i8,
    character_field: WireField,
    character: Vec<Number>,
    /// The N x N projector onto the component.
    central: Vec<Vec<Number>>,
    /// The rows of its copies in turn.
    #[serde(skip_serializing_if = "Option::is_none")]
    basis: Option<Vec<Vec<Number>>>,
}

fn rows(matrix: &PackedMatrix) -> Vec<Vec<Number>> {
    let number = |&place: &u32| Number(matrix.values()[place as usize].clone());
    matrix
        .rows()
        .map(|row| row.iter().map(number).collect())
        .collect()
}

fn components(split: &MatrixSplit, central: bool, control: &Control) -> Result<Vec<WireImage>> {
    let all = split
        .summaries()
        .into_iter()
        .zip(split.characters(None, control)?);
    let all: Vec<_> = all.enumerate().collect();
    let n = usize::try_from(split.degree()).unwrap_or(usize::MAX);
    check_size(
        "the result",
        size([all.len() + 1, n, n]),
        "its text lists the components",
        control,
    )?;
    control.each_in_turn("projectors", &all, |(index, (summary, character))| {
        Ok(WireImage {
            dimension: summary.dimension.clone().into(),
            multiplicity: summary.multiplicity,
            indicator: summary.indicator,
            character_field: WireField::new(None, summary.character_field),
            character: numbers(character),
            central: rows(split.central(*index, control)?),
            basis: (!central)
                .then(|| split.bases(*index, control).map(rows))
                .transpose()?,
        })
    })
}

impl MatrixDocument {
    pub fn new(
        split: &MatrixSplit,
        method: Method,
        central: bool,
        control: &Control,
    ) -> Result<Self> {
        Ok(Self {
            format: SECOND_FORMAT.into(),
            degree: split.degree().into(),
            rank: split.rank().into(),
            method: method.name().into(),
            certainty: (&split.certainty()).into(),
            components: components(split, central, control)?,
        })
    }

    /// Checks what the document says against `split`, and gives that the document's order and bases.
    pub fn impose(self, split: &mut MatrixSplit, control: &Control) -> Result<()> {
        let mut truth: Vec<_> = components(split, true, control)?
            .into_iter()
            .enumerate()
            .collect();
        if (self.degree.0, self.rank.0, self.components.len())
            != (split.degree(), split.rank(), truth.len())
        {
            return Err(Error::Wrong(format!(
                "the group has degree {}, rank {} and {} components, unlike the result",
                split.degree(),
                split.rank(),
                truth.len()
            )));
        }
        if !self
            .components
            .is_sorted_by_key(|component| component.dimension.0.clone())
        {
            return Err(Error::Wrong("the dimensions do not ascend".into()));
        }
        let mut order = Vec::new();
        for (number, mut said) in (1..).zip(self.components) {
            let wrong = || Error::Wrong(format!("component {number}: the group does not have it"));
            let basis = said.basis.take();
            let index = truth
                .swap_remove(
                    truth
                        .iter()
                        .position(|found| found.1 == said)
                        .ok_or_else(wrong)?,
                )
                .0;
            if let Some(basis) = basis {
                let width = said.central.len();
                basis
                    .iter()
                    .all(|row| row.len() == width)
                    .then_some(())
                    .ok_or_else(wrong)?;
                split.adopt_bases(
                    index,
                    PackedMatrix::new(width, &values(basis.concat()), control)?,
                    control,
                )?;
            }
            order.push(index);
        }
        split.reorder(&order);
        Ok(())
    }
}
