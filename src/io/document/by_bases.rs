//! The result document that needs no orbitals: each component by its projector and its bases.

use serde::{Deserialize, Serialize};

use super::count::Count;
use super::number::{Number, numbers, values};
use super::status::WireCertainty;
use super::{SECOND_FORMAT, WireField};
use crate::base::{Control, Error, Result, check_size, indices, size};
use crate::linalg::PackedMatrix;
use crate::module::{Decomposed, MatrixSplit, Space, Subspace, rank};

#[derive(Serialize, Deserialize)]
pub(crate) struct BasesDocument {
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

fn rows(matrix: PackedMatrix) -> Vec<Vec<Number>> {
    let number = |&place: &u32| Number(matrix.values()[place as usize].clone());
    let row = |row: &[u32]| row.iter().map(number).collect();
    matrix.rows().map(row).collect()
}

fn components(space: &dyn Space, central: bool, control: &Control) -> Result<Vec<WireImage>> {
    let all = space.components();
    let degree = all.iter().map(|c| c.dimension * c.multiplicity).sum();
    let entries = size([all.len() + 1, degree, degree]);
    let instead = "its text lists the components";
    check_size("the result", entries, instead, control)?;
    let points = Vec::from_iter(0..degree as u32);
    control.each_in_turn("projectors", &indices(all.len()), |&component| {
        let own = &all[component];
        let at = Subspace {
            component,
            copy: None,
        };
        let projector = space.projector_rows(at, &points, control)?;
        let basis = || space.basis(at, control)?.into_dense(control).map(rows);
        Ok(WireImage {
            dimension: own.exact_dimension.clone().into(),
            multiplicity: own.multiplicity,
            indicator: own.indicator,
            character_field: WireField::new(None, own.character_field),
            character: numbers(&own.character),
            central: rows(PackedMatrix::from_sparse(&projector.powers[0], control)?),
            basis: (!central).then(basis).transpose()?,
        })
    })
}

impl BasesDocument {
    pub fn new(decomposed: &Decomposed, central: bool, control: &Control) -> Result<Self> {
        Ok(Self {
            format: SECOND_FORMAT.into(),
            degree: decomposed.degree().into(),
            rank: decomposed.rank().into(),
            method: decomposed.method.name().into(),
            certainty: (&decomposed.certainty()).into(),
            components: components(&*decomposed.space, central, control)?,
        })
    }

    /// Checks what the document says against `split`, and gives that the document's order and bases.
    pub fn impose(self, split: &mut MatrixSplit, control: &Control) -> Result<()> {
        let truth = components(split, true, control)?;
        let degree = truth[0].central.len();
        let rank = rank(&split.components());
        let count = truth.len();
        if self.degree.0 != degree.into() || self.rank.0 != rank || self.components.len() != count {
            return Err(Error::Wrong(format!(
                "the group has degree {degree}, rank {rank} and {count} components, unlike the result"
            )));
        }
        if !self.components.iter().is_sorted_by_key(|c| &c.dimension.0) {
            return Err(Error::Wrong("the dimensions do not ascend".into()));
        }
        let mut order = Vec::new();
        for (number, mut said) in (1..).zip(self.components) {
            let basis = said.basis.take();
            let is_even = basis.iter().flatten().all(|row| row.len() == degree);
            let index = truth.iter().position(|found| *found == said);
            let Some(index) = index.filter(|index| is_even && !order.contains(index)) else {
                let fault = format!("component {number}: the group does not have it");
                return Err(Error::Wrong(fault));
            };
            if let Some(basis) = basis {
                let bases = PackedMatrix::new(degree, &values(basis.concat()), control)?;
                split.adopt_bases(index, bases, control)?;
            }
            order.push(index);
        }
        split.reorder(&order);
        Ok(())
    }
}
