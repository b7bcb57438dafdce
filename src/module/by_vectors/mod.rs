//! A finite group of matrices, split through a permutation module that maps onto its space.
//!
//! The image of an irreducible subspace is 0 or a copy of it, with the same matrices. So some of the
//! images are a basis, in the user's own coordinates. Projectors are oblique unless the group is
//! unitary.

mod space;
mod vectors;

use num_traits::ToPrimitive;

use self::vectors::VectorOrbits;
use super::decomposition::{ExactMatrix, Rebased, Space, Summary};
use crate::arith::{Cyclotomic, Echelon};
use crate::base::{Control, Error, Once, Result, each, require};
use crate::group::{Group, MatrixGroup, Representation};
use crate::linalg::exact::product;
use crate::linalg::{
    Builder, PackedMatrix, embeddings, primitive_scale, products_agree, reciprocal,
};

/// A component that occurs in the given space.
struct Image {
    /// Its place in the permutation module.
    component: usize,
    summary: Summary,
    central: Once<PackedMatrix>,
    /// Those of its copies, one below the other.
    bases: Once<PackedMatrix>,
    /// It is there only if the `bases` are from a saved result.
    rebased: Option<Once<Option<Rebased>>>,
}

pub(crate) struct MatrixSplit {
    generators: Vec<PackedMatrix>,
    orbits: VectorOrbits,
    /// The split of the permutation module.
    module: Box<dyn Space>,
    /// The inverse of the spanning vectors.
    inverse: PackedMatrix,
    images: Vec<Image>,
}

/// The generators as dense matrices.
pub(crate) fn packed(
    representation: &Representation,
    control: &Control,
) -> Result<Vec<PackedMatrix>> {
    let size = representation.degree();
    match representation {
        Representation::Matrices(given) => given
            .generators()
            .iter()
            .map(|g| PackedMatrix::new(size, g, control))
            .collect(),
        Representation::Monomial(given) => {
            let matrix = |(index, g): (usize, &crate::group::Permutation)| {
                PackedMatrix::from_fn([size; 2], control, |i, j| {
                    match g.images()[i] as usize == j {
                        true => Cyclotomic::root_of_unity(
                            given.root().into(),
                            given.phase(index, i as u32).into(),
                        ),
                        false => 0.into(),
                    }
                })
            };
            given
                .group()
                .generators()
                .iter()
                .enumerate()
                .map(matrix)
                .collect()
        }
    }
}

impl MatrixSplit {
    /// `solve` splits a permutation group as far as the central projectors.
    pub fn new(
        given: &MatrixGroup,
        solve: impl FnOnce(Group) -> Result<Box<dyn Space>>,
        control: &Control,
    ) -> Result<Self> {
        let generators = packed(&Representation::Matrices(given.clone()), control)?;
        let orbits = VectorOrbits::new(&generators, given.degree(), control)?;
        let spanning = Vec::from_iter(orbits.spanning.iter().map(|&x| x as usize));
        let mut split = Self {
            module: solve(orbits.group.clone())?,
            inverse: orbits
                .vectors
                .select_rows(&spanning, control)?
                .inverse(control)?,
            generators,
            orbits,
            images: Vec::new(),
        };
        let summaries: Vec<_> = split.module.summaries().into_iter().enumerate().collect();
        let traces = each("multiplicities", &summaries, control, |(index, _)| {
            split.central_trace(*index, control)
        })?;
        for ((component, mut summary), trace) in
            summaries.into_iter().zip(traces).filter(|pair| pair.1 > 0)
        {
            summary.multiplicity = trace / summary.dimension.to_usize().unwrap_or(usize::MAX);

            split.images.push(Image {
                component,
                summary,
                central: Once::default(),
                bases: Once::default(),
                rebased: None,
            });
        }
        split.reorder(&Vec::from_iter(0..split.images.len()));
        let total: usize = (0..split.images.len())
            .map(|i| split.shape(i).iter().product::<usize>())
            .sum();
        require(total == given.degree(), "the sum of the components").map(|()| split)
    }

    fn size(&self) -> usize {
        self.orbits.spanning.len()
    }

    /// The dimension and the multiplicity.
    fn shape(&self, index: usize) -> [usize; 2] {
        let summary = &self.images[index].summary;
        [
            summary.dimension.to_usize().unwrap_or(usize::MAX),
            summary.multiplicity,
        ]
    }

    fn dense(&self, rows: ExactMatrix, control: &Control) -> Result<PackedMatrix> {
        match rows {
            ExactMatrix::Dense(rows) => Ok(rows),
            ExactMatrix::Sparse(rows) => {
                let mut builder = Builder::new(self.orbits.group.degree(), control);
                builder.push_sparse(&rows).map(|()| builder.finish())
            }
        }
    }

    /// The rows at the spanning points of a central projector of the module.
    fn central_rows(&self, component: usize, control: &Control) -> Result<PackedMatrix> {
        let mut rows =
            self.module
                .projector_rows(component, None, &self.orbits.spanning, control)?;
        self.dense(ExactMatrix::Sparse(rows.powers.swap_remove(0)), control)
    }

    /// The trace of the projector that a component of the module gives. It is a whole number below
    /// the prime.
    fn central_trace(&self, component: usize, control: &Control) -> Result<usize> {
        let rows = self.central_rows(component, control)?;
        let conductor =
            Cyclotomic::common_conductor(rows.values().iter().chain(self.orbits.vectors.values()));
        for at in embeddings(conductor)? {
            if let [Some(rows), Some(vectors), Some(inverse)] =
                [&rows, &self.orbits.vectors, &self.inverse].map(|x| x.residues(&at))
            {
                let images = product(at.field, &rows, &vectors, control)?;
                return Ok(at.field.dot(&inverse.entries, &images.transpose().entries) as usize);
            }
        }
        Err(Error::Failed("every prime divided a denominator".into()))
    }

    /// The projector onto a component, along the others.
    pub fn central(&self, index: usize, control: &Control) -> Result<&PackedMatrix> {
        self.images[index].central.get_or_try(|| {
            let rows = self.central_rows(self.images[index].component, control)?;
            self.inverse
                .times(&rows.times(&self.orbits.vectors, control)?, control)
        })
    }

    /// The bases of a component's copies, one below the other.
    pub fn bases(&self, index: usize, control: &Control) -> Result<&PackedMatrix> {
        self.images[index]
            .bases
            .get_or_try(|| self.push_down(index, control))
    }

    fn push_down(&self, index: usize, control: &Control) -> Result<PackedMatrix> {
        let (component, [d, k], size) =
            (self.images[index].component, self.shape(index), self.size());
        let (mut copies, mut firsts) = (Vec::<Vec<Cyclotomic>>::new(), Vec::new());
        let is_unitary = self.is_unitary(control)?;
        for copy in 0..self.module.summaries()[component].multiplicity {
            let rows = self.dense(self.module.basis(component, Some(copy), control)?, control)?;
            // Copies with the same matrices are independent if their first rows are.
            firsts.push(
                rows.select_rows(&[0], control)?
                    .times(&self.orbits.vectors, control)?,
            );
            if !are_independent(&PackedMatrix::stack(size, &firsts, control)?, control)? {
                firsts.pop();
                continue;
            }
            let image = rows.times(&self.orbits.vectors, control)?;
            let mut image: Vec<_> = (0..d * size)
                .map(|at| image.at(at / size, at % size).clone())
                .collect();
            for other in copies.iter().filter(|_| is_unitary) {
                let inner = |x: &[Cyclotomic]| {
                    Cyclotomic::sum(&Vec::from_iter(
                        (0..size).map(|j| &x[j] * &other[j].conjugate()),
                    ))
                };
                let factor = &inner(&image) * &reciprocal(&inner(other), control)?;
                image
                    .iter_mut()
                    .zip(other)
                    .for_each(|(x, y)| *x = &*x - &(&factor * y));
            }
            let scale = primitive_scale(&image);
            copies.push(image.iter().map(|x| x * &scale).collect());
            if copies.len() == k {
                return PackedMatrix::new(size, &copies.concat(), control);
            }
        }
        Err(Error::Wrong(
            "the images of a component did not span it".into(),
        ))
    }

    fn is_unitary(&self, control: &Control) -> Result<bool> {
        let identity = PackedMatrix::identity(self.size(), control)?;
        for g in &self.generators {
            if !products_agree([g, &g.adjoint(control)?, &identity, &identity], control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Puts the component that was at `order[i]` at the place i.
    pub fn reorder(&mut self, order: &[usize]) {
        let mut former: Vec<_> = self.images.drain(..).map(Some).collect();
        self.images = order
            .iter()
            .filter_map(|&index| former[index].take())
            .collect();
        let mut leaders = std::collections::HashMap::new();
        for (place, image) in self.images.iter_mut().enumerate() {
            image.summary.galois_leader =
                *leaders.entry(image.summary.galois_leader).or_insert(place);
        }
    }

    /// Makes `bases` those of a component, if they are right.
    pub fn adopt_bases(
        &mut self,
        index: usize,
        bases: PackedMatrix,
        control: &Control,
    ) -> Result<()> {
        let [d, k] = self.shape(index);
        let identity = PackedMatrix::identity(self.size(), control)?;
        let wrong = || Error::Wrong(format!("component {}: its basis is wrong", index + 1));
        let is_basis = bases.shape() == [d * k, self.size()]
            && are_independent(&bases, control)?
            && products_agree(
                [&bases, self.central(index, control)?, &bases, &identity],
                control,
            )?;
        let copies = is_basis
            .then(|| bases.cut(d, control))
            .ok_or_else(wrong)??;
        for g in &self.generators {
            let matrix =
                PackedMatrix::coordinates(&copies[0], &copies[0].times(g, control)?, control)?
                    .ok_or_else(wrong)?;
            for copy in &copies[1..] {
                products_agree([copy, g, &matrix, copy], control)?
                    .then_some(())
                    .ok_or_else(wrong)?;
            }
        }
        self.images[index].bases = bases.into();
        self.images[index].rebased = Some(Once::default());
        Ok(())
    }

    /// In the coordinates of the bases that `push_down` gives, an adopted copy is a row of multiples of S.
    fn compare_bases(&self, index: usize, control: &Control) -> Result<Option<Rebased>> {
        let own = self.push_down(index, control)?;
        let adopted = self.bases(index, control)?;
        if own.to_sparse() == adopted.to_sparse() {
            return Ok(None);
        }
        let [d, k] = self.shape(index);
        let first = adopted.select_rows(&Vec::from_iter(0..d), control)?;
        let outside = || Error::Wrong("a saved basis left its component".into());
        let row = own.coordinates(&first, control)?.ok_or_else(outside)?;
        let column = (0..d * k).find(|&j| !row.at(0, j).is_zero());
        let start = column.ok_or_else(outside)? / d * d;
        Ok(Some(Rebased {
            change: PackedMatrix::from_fn([d, d], control, |i, j| row.at(i, start + j).clone())?,
            is_unitary: self.is_unitary(control)?,
        }))
    }
}

fn are_independent(rows: &PackedMatrix, control: &Control) -> Result<bool> {
    for at in embeddings(Cyclotomic::common_conductor(rows.values()))?.take(2) {
        let mut span = Echelon::new(at.field, rows.shape()[1]);
        control.check()?;
        if rows
            .residues(&at)
            .is_some_and(|rows| rows.rows().all(|row| span.insert(row.to_vec())))
        {
            return Ok(true);
        }
    }
    Ok(false)
}
