//! The way for a finite group of matrices: through a permutation module that maps onto its space.
//!
//! The image of an irreducible subspace is 0 or a copy of it, with the same matrices. So some of the
//! images are a basis, in the user's own coordinates. Projectors are oblique unless the group is
//! unitary.

mod space;
mod vectors;

use self::vectors::VectorOrbits;
use super::by_types::OrbitSplit;
use super::isotypic::{Isotypic, Part, reorder};
use super::space::{Options, Rebased, Space, Subspace};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Once, Result, each, require};
use crate::group::{MatrixGroup, Representation};
use crate::linalg::exact::product;
use crate::linalg::{PackedMatrix, embeddings, primitive_scale, products_agree, reciprocal};

/// What is found on first need for a component of the permutation module.
#[derive(Default)]
struct Image {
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
    module: OrbitSplit,
    /// The inverse of the spanning vectors.
    inverse: PackedMatrix,
    /// The one part of each names its place in the permutation module.
    components: Vec<Isotypic>,
    images: Vec<Image>,
}

/// The generators as dense matrices.
pub(crate) fn packed(
    representation: &Representation,
    control: &Control,
) -> Result<Vec<PackedMatrix>> {
    let size = representation.degree();
    let matrix = |index: usize| match representation {
        Representation::Matrices(given) => {
            PackedMatrix::new(size, &given.generators()[index], control)
        }
        Representation::Monomial(given) => PackedMatrix::from_fn([size; 2], control, |i, j| {
            let image = given.group().generators()[index].images()[i] as usize;
            let phase = given.phase(index, i as u32);
            match image == j {
                true => Cyclotomic::root_of_unity(given.root().into(), phase.into()),
                false => 0.into(),
            }
        }),
    };
    (0..representation.generator_count()).map(matrix).collect()
}

impl MatrixSplit {
    /// Splits as far as the central projectors.
    pub fn new(given: &MatrixGroup, options: &Options, control: &Control) -> Result<Self> {
        let generators = packed(&Representation::Matrices(given.clone()), control)?;
        let orbits = VectorOrbits::new(&generators, given.degree(), control)?;
        let spanning = Vec::from_iter(orbits.spanning.iter().map(|&x| x as usize));
        let module = OrbitSplit::new(&orbits.group.clone().into(), None, options, control)?;
        let mut split = Self {
            inverse: orbits
                .vectors
                .select_rows(&spanning, control)?
                .inverse(control)?,
            components: module.components(),
            images: module
                .types
                .components
                .iter()
                .map(|_| Image::default())
                .collect(),
            generators,
            orbits,
            module,
        };
        let mut order = Vec::from_iter(0..split.images.len());
        let traces = each("multiplicities", &order, control, |&own| {
            split.central_trace(own, control)
        })?;
        for (component, image) in split.components.iter_mut().enumerate() {
            let multiplicity = traces[component] / image.dimension;
            image.multiplicity = multiplicity;
            image.parts = vec![Part {
                ty: 0,
                component,
                multiplicity,
            }];
        }
        order.retain(|&own| traces[own] > 0);
        split.reorder(&order);
        let sizes = split
            .components
            .iter()
            .map(|c| c.dimension * c.multiplicity);
        let holds = sizes.sum::<usize>() == given.degree();
        require(holds, "the sum of the components").map(|()| split)
    }

    fn size(&self) -> usize {
        self.orbits.spanning.len()
    }

    /// The place of a component in the permutation module.
    fn own(&self, index: usize) -> usize {
        self.components[index].parts[0].component
    }

    fn image(&self, index: usize) -> &Image {
        &self.images[self.own(index)]
    }

    /// The rows at the spanning points of a central projector of the module.
    fn central_rows(&self, component: usize, control: &Control) -> Result<PackedMatrix> {
        let at = Subspace {
            component,
            copy: None,
        };
        let rows = self
            .module
            .projector_rows(at, &self.orbits.spanning, control)?;
        PackedMatrix::from_sparse(&rows.powers[0], control)
    }

    /// The trace of the projector that a component of the module gives. It is a whole number below
    /// the prime.
    fn central_trace(&self, component: usize, control: &Control) -> Result<usize> {
        let rows = self.central_rows(component, control)?;
        let factors = [&rows, &self.orbits.vectors, &self.inverse];
        let conductor = Cyclotomic::common_conductor(factors.iter().flat_map(|x| x.values()));
        for at in embeddings(conductor)? {
            if let [Some(rows), Some(vectors), Some(inverse)] = factors.map(|x| x.residues(&at)) {
                let images = product(at.field, &rows, &vectors, control)?;
                return Ok(at.field.dot(&inverse.entries, &images.transpose().entries) as usize);
            }
        }
        Err(Error::Failed("every prime divided a denominator".into()))
    }

    /// The projector onto a component, along the others.
    fn central(&self, index: usize, control: &Control) -> Result<&PackedMatrix> {
        self.image(index).central.get_or_try(|| {
            let rows = self.central_rows(self.own(index), control)?;
            let images = rows.times(&self.orbits.vectors, control)?;
            self.inverse.times(&images, control)
        })
    }

    /// The bases of a component's copies, one below the other.
    fn bases(&self, index: usize, control: &Control) -> Result<&PackedMatrix> {
        self.image(index)
            .bases
            .get_or_try(|| self.push_down(index, control))
    }

    fn push_down(&self, index: usize, control: &Control) -> Result<PackedMatrix> {
        let component = self.own(index);
        let size = self.size();
        let vectors = &self.orbits.vectors;
        let mut copies: Vec<Vec<Cyclotomic>> = Vec::new();
        let mut firsts = Vec::new();
        let is_unitary = self.is_unitary(control)?;
        for copy in (0..self.module.types.components[component].multiplicity).map(Some) {
            let rows = self
                .module
                .basis(Subspace { component, copy }, control)?
                .into_dense(control)?;
            // Copies with the same matrices are independent if their first rows are.
            firsts.push(rows.select_rows(&[0], control)?.times(vectors, control)?);
            if !PackedMatrix::stack(size, &firsts, control)?.has_independent_rows(control)? {
                firsts.pop();
                continue;
            }
            let mut image = Vec::from_iter(rows.times(vectors, control)?.numbers().cloned());
            for other in copies.iter().filter(|_| is_unitary) {
                let inner = |x: &[Cyclotomic]| {
                    let terms = (0..size).map(|j| &x[j] * &other[j].conjugate());
                    Cyclotomic::sum(&Vec::from_iter(terms))
                };
                let factor = &inner(&image) * &reciprocal(&inner(other), control)?;
                for (x, y) in image.iter_mut().zip(other) {
                    *x = &*x - &(&factor * y);
                }
            }
            let scale = primitive_scale(&image);
            copies.push(image.iter().map(|x| x * &scale).collect());
            if copies.len() == self.components[index].multiplicity {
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
        reorder(&mut self.components, order);
    }

    /// Whether `bases` span a component, and the group has the same matrices on each.
    fn are_bases(&self, index: usize, bases: &PackedMatrix, control: &Control) -> Result<bool> {
        let Isotypic {
            dimension: d,
            multiplicity: k,
            ..
        } = self.components[index];
        let identity = PackedMatrix::identity(self.size(), control)?;
        let central = self.central(index, control)?;
        let spans = bases.shape() == [d * k, self.size()]
            && bases.has_independent_rows(control)?
            && products_agree([bases, central, bases, &identity], control)?;
        if !spans {
            return Ok(false);
        }
        let copies = bases.cut(d, control)?;
        for g in &self.generators {
            let matrix = match copies[0].coordinates(&copies[0].times(g, control)?, control) {
                Err(Error::Wrong(_)) => return Ok(false),
                matrix => matrix?,
            };
            for copy in &copies[1..] {
                if !products_agree([copy, g, &matrix, copy], control)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Makes `bases` those of a component, if they are right.
    pub fn adopt_bases(
        &mut self,
        index: usize,
        bases: PackedMatrix,
        control: &Control,
    ) -> Result<()> {
        if !self.are_bases(index, &bases, control)? {
            let number = index + 1;
            return Err(Error::Wrong(format!(
                "component {number}: its basis is wrong"
            )));
        }
        let own = self.own(index);
        self.images[own].bases = bases.into();
        self.images[own].rebased = Some(Once::default());
        Ok(())
    }

    /// In the coordinates of the bases that `push_down` gives, an adopted copy is a row of multiples of S.
    fn compare_bases(&self, index: usize, control: &Control) -> Result<Option<Rebased>> {
        let own = self.push_down(index, control)?;
        let adopted = self.bases(index, control)?;
        if own.numbers().eq(adopted.numbers()) {
            return Ok(None);
        }
        let d = self.components[index].dimension;
        let first = adopted.select_rows(&Vec::from_iter(0..d), control)?;
        let row = own.coordinates(&first, control)?;
        let column = row.numbers().position(|x| !x.is_zero());
        let start = column.expect("a row of a basis is not 0") / d * d;
        Ok(Some(Rebased {
            change: PackedMatrix::from_fn([d, d], control, |i, j| row.at(i, start + j).clone())?,
            is_unitary: self.is_unitary(control)?,
        }))
    }
}
