//! Matrix units of a component, over the field of its projectors: no square root is taken.
//!
//! For primitive projectors e_1, ..., e_k the space e_j A e_1 is a line. A non-zero u_j in it has
//! u_j* u_j = γ_j e_1 with γ_j > 0, and e_ij = u_i u_j* / γ_j.

use std::ops::Range;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::Wedderburn;
use super::galois::{GaloisAction, GaloisOrbit};
use crate::arith::{
    Cyclotomic, Embedding, Matrix, Memo, PrimeField, Width, exactly, height, scaled,
};
use crate::base::{Error, Result, indices, require, size};
use crate::centralizer::algebra::Reduction;
use crate::centralizer::split::{Model, Summand};
use crate::linalg::reciprocal;

/// Squares of numbers below this are taken out of a Gram scalar.
const SQUARES: u32 = 1000;
/// A Gram scalar is made an integer only if that has at most so many bits.
const GRAM_BITS: u64 = 64;

/// Elements with e_ij e_jl = e_il and all other products zero. e_ii is projector i.
#[derive(Debug)]
pub(crate) struct MatrixUnits {
    /// The coefficients of e_ij, at place i k + j.
    pub units: Vec<Vec<Cyclotomic>>,
    /// The positive numbers γ with e_ij* = (γ_i / γ_j) e_ji. The first is 1.
    pub gram: Vec<Cyclotomic>,
}

impl MatrixUnits {
    pub(super) fn twisted(&self, galois_action: &mut GaloisAction, a: u64) -> Result<Self> {
        let units = self.units.iter().map(|unit| galois_action.numbers(unit, a));
        Ok(Self {
            units: units.collect::<Result<_>>()?,
            gram: galois_action.numbers(&self.gram, a)?,
        })
    }
}

/// The units between copy j and the first.
pub(super) struct Link {
    /// e_j1, which is u_j.
    pub column: Vec<Cyclotomic>,
    /// e_1j.
    pub row: Vec<Cyclotomic>,
    gram: Cyclotomic,
}

/// A rational t for which t^2 γ is a short integer, with the small squares taken out; or else 1.
fn simplifier(gram: &Cyclotomic) -> Cyclotomic {
    let content = gram.numerator().iter().map(|term| &term.1);
    let mut rest = content.fold(BigInt::zero(), |g, c| g.gcd(c)) * gram.denominator();
    let mut root = BigInt::one();
    for p in 2..SQUARES {
        while (&rest % (p * p)).is_zero() {
            rest /= p * p;
            root *= p;
        }
        if (&rest % p).is_zero() {
            rest /= p;
        }
    }
    if rest.sqrt().pow(2) == rest {
        root *= rest.sqrt();
    }
    let factor = Cyclotomic::fraction(gram.denominator().clone(), root);
    let is_short = (&(gram * &factor) * &factor).numerator_bound().bits() <= GRAM_BITS;
    if is_short { factor } else { 1.into() }
}

/// A vector on the line that `projector` projects onto in the `model`.
fn line(model: &Model, embedding: &Embedding, projector: &[Cyclotomic]) -> Option<Vec<u64>> {
    let columns = model.matrix(&embedding.values(projector)?).transpose();
    let mut columns = columns.rows().map(<[u64]>::to_vec);
    columns.find(|column| column.iter().any(|&x| x != 0))
}

impl<'a> Wedderburn<'a> {
    /// The k x k matrix units of a component.
    pub fn matrix_units(self, component: usize) -> Result<MatrixUnits> {
        let k = self.components()[component].multiplicity;
        let entries = size([k, k, self.algebra.rank()]);
        let instead = "ask for the blocks or the spectrum of one element";
        self.check_size("the matrix units", entries, instead)?;
        let (family, a) = self.origin(component)?;
        self.units(&family)?
            .twisted(&mut GaloisAction::new(self.control), a)
    }

    pub(super) fn isotypic(self, component: usize) -> Summand<'a> {
        let component = &self.components()[component];
        let shape = (component.dimension, component.multiplicity);
        Summand::new(self.algebra, shape, &component.central, self.control)
    }

    /// The links of some `copies` of the family's source.
    pub(super) fn links(self, family: &GaloisOrbit, copies: Range<usize>) -> Result<Vec<Link>> {
        self.links_in(&self.isotypic(family.source()), family, copies)
    }

    fn links_in(
        self,
        isotypic: &Summand,
        family: &GaloisOrbit,
        copies: Range<usize>,
    ) -> Result<Vec<Link>> {
        let (projectors, control) = (self.copies(family.source())?, self.control);
        let bridges = match copies.end {
            1 => Vec::new(),
            _ => self.bridges(isotypic, family, &projectors)?,
        };
        self.each("matrix units", &copies.collect::<Vec<_>>(), |&j| {
            let (first, own) = (projectors[0], projectors[j]);
            if j == 0 {
                return Ok(Link {
                    column: first.to_vec(),
                    row: first.to_vec(),
                    gram: 1.into(),
                });
            }
            let r = bridges[j];
            let bits = height(own) + height(first) + 2 * self.algebra.product_bits();
            let u = exactly(&family.field, bits, control, |embedding| {
                Ok(isotypic.model(embedding)?.and_then(|model| {
                    let matrix = |e| embedding.values(e).map(|e| model.matrix(&e));
                    let left = matrix(own)?.times(model.field, &model.basis(r));
                    Some(model.element(&left.times(model.field, &matrix(first)?)))
                }))
            })?;
            // For u = e_j A_r e_1, d γ = tr(u u*) = tr(u A_r^T) = |orbital r| u_r.
            let weight =
                Cyclotomic::fraction(self.algebra.exact_size(r), isotypic.dimension.clone());
            let gram = &u[r] * &weight;
            require(!gram.is_zero(), "a matrix unit")?;
            let factor = simplifier(&gram);
            let (column, gram) = (scaled(&u, &factor, control)?, &(&gram * &factor) * &factor);
            let inverse = &reciprocal(&gram, control)?;
            let adjoint = self.algebra.transposed(&column);
            let adjoint: Vec<_> = adjoint.iter().map(Cyclotomic::conjugate).collect();
            Ok(Link {
                row: scaled(&adjoint, inverse, control)?,
                column,
                gram,
            })
        })
    }

    /// For each j, the smallest orbital r with e_j A_r e_1 not zero.
    fn bridges(
        self,
        isotypic: &Summand,
        family: &GaloisOrbit,
        projectors: &[&[Cyclotomic]],
    ) -> Result<Vec<usize>> {
        let (conductor, mut order) = (family.field.conductor(), indices(self.algebra.rank()));
        order.sort_by_key(|&r| self.orbitals.list()[r].size);
        for field in PrimeField::all(Width::Word, conductor, 1).take(8) {
            let embedding = Embedding::new(field, conductor);
            let Some(model) = isotypic.model(&embedding)? else {
                continue;
            };
            let Some(start) = line(&model, &embedding, projectors[0]) else {
                continue;
            };
            let images: Vec<_> = (order.iter())
                .map(|&r| (r, model.basis(r).apply(field, &start)))
                .collect();
            let bridge = |e: &[Cyclotomic]| {
                let e = model.matrix(&embedding.values(e)?);
                let reaches = |image: &[u64]| e.apply(field, image).iter().any(|&x| x != 0);
                Some(images.iter().find(|image| reaches(&image.1))?.0)
            };
            let bridges = projectors
                .iter()
                .map(|e| self.control.check().map(|()| bridge(e)));
            if let Some(bridges) = bridges.collect::<Result<_>>()? {
                return Ok(bridges);
            }
        }
        Err(Error::Failed(
            "no orbital was found that joins two copies of a component".into(),
        ))
    }

    /// The units of the family's source.
    pub(super) fn units(self, family: &GaloisOrbit) -> Result<MatrixUnits> {
        let isotypic = self.isotypic(family.source());
        let projectors = self.copies(family.source())?;
        let k = projectors.len();
        let (links, memo) = (self.links_in(&isotypic, family, 0..k)?, Memo::new());
        let units = self.each("matrix units", &indices(k * k), |&place| {
            let (column, row) = match (place / k, place % k) {
                (i, j) if i == j => return Ok(projectors[i].to_vec()),
                (i, 0) => return Ok(links[i].column.clone()),
                (0, j) => return Ok(links[j].row.clone()),
                (i, j) => (&links[i].column, &links[j].row),
            };
            let bits = height(column) + height(row) + self.algebra.product_bits();
            exactly(&family.field, bits, self.control, |embedding| {
                let build = || self.reduced_units(&isotypic, &links, embedding);
                let units = memo.get(embedding, build)?;
                Ok(units.map(|units| units.row(place).to_vec()))
            })
        })?;
        let gram = links.into_iter().map(|link| link.gram).collect();
        Ok(MatrixUnits { units, gram })
    }

    /// All the units under `embedding`, as rows. `None` at an unlucky prime.
    ///
    /// For c on the line of e_1, the u_j c are a basis of the model in which e_ij is the plain
    /// matrix unit. Coefficient r of e_ij is then d / |orbital r| times entry (j, i) of A_r^T.
    fn reduced_units(
        self,
        isotypic: &Summand,
        links: &[Link],
        embedding: &Embedding,
    ) -> Result<Option<Matrix>> {
        let (field, k, rank) = (embedding.field, links.len(), self.algebra.rank());
        let Some(model) = isotypic.model(embedding)? else {
            return Ok(None);
        };
        let (start, mut vectors) = (line(&model, embedding, &links[0].column), Vec::new());
        for link in links {
            self.control.check()?;
            let Some((u, start)) = embedding.values(&link.column).zip(start.as_ref()) else {
                return Ok(None);
            };
            vectors.push(model.matrix(&u).apply(field, start));
        }
        let basis = Matrix::from_rows(k, &vectors).transpose();
        let Some(inverse) = basis.inverse(field, self.control)? else {
            return Ok(None);
        };
        let reduction = Reduction::new(self.algebra, field, self.control);
        let weights = reduction.with_traces(&vec![field.big(&isotypic.dimension); rank]);
        let mut entries = Vec::with_capacity(rank * k * k);
        for (orbital, weight) in self.orbitals.list().iter().zip(weights) {
            self.control.check()?;
            let image = model.basis(orbital.transpose).times(field, &basis);
            let block = inverse.times(field, &image).transpose();
            entries.extend(field.scaled(weight, &block.entries));
        }
        Ok(Some(Matrix::new(rank, k * k, entries).transpose()))
    }
}
