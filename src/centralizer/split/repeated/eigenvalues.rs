//! Finds the eigenvalues of an element of a corner that lie in the corner's field.

use std::collections::HashMap;

use num_rational::BigRational;

use super::corner::{Corner, Sparse, View};
use crate::arith::modular::univariate;
use crate::arith::{Coordinates, Cyclotomic, Matrix, small_fraction};
use crate::base::Result;

/// The most ways of matching up the roots under the field's embeddings that are tried.
const MAX_MATCHINGS: usize = 256;

/// An eigenvalue, with the dimension of its eigenspace, which is not the whole space.
pub(super) struct Eigenvalue {
    pub value: Cyclotomic,
    pub nullity: usize,
}

pub(super) struct Eigenvalues<'a, 'b> {
    corner: &'b Corner<'a>,
    /// The corner under each twist of one embedding, or under the first alone if they are too many.
    pub views: Vec<View<'a>>,
    /// The corner at another prime, to confirm what the first suggests.
    witness: View<'a>,
    coordinates: Coordinates,
    roots_of_unity: HashMap<u64, Cyclotomic>,
}

impl<'a, 'b> Eigenvalues<'a, 'b> {
    pub fn new(corner: &'b Corner<'a>) -> Result<Self> {
        let first = corner.view(0)?;
        let embedding = first.embedding.clone();
        let order = corner.field.roots_of_unity();
        let roots = (0..order).map(|e| Cyclotomic::root_of_unity(order, e));
        let roots = roots.filter_map(|root| Some((embedding.value(&root)?, root)));
        let mut views = vec![first];
        if corner.rank.saturating_pow(corner.field.degree() as u32 - 1) <= MAX_MATCHINGS {
            let twists = embedding.twists(&corner.field);
            let others = twists[1..].iter().map(|twist| corner.at(twist));
            let others: Option<Vec<_>> = others.collect::<Result<_>>()?;
            views.extend(others.unwrap_or_default());
        }
        Ok(Self {
            corner,
            views,
            witness: corner.view(1)?,
            coordinates: Coordinates::new(&corner.field, &embedding),
            roots_of_unity: roots.collect(),
        })
    }

    fn roots(&self, x: &Matrix) -> Result<Vec<u64>> {
        let field = self.views[0].model.field;
        let f = x.characteristic_polynomial(field);
        univariate::roots(field, &f, self.corner.component.control)
    }

    /// The eigenvalue that cuts off the smallest subspace, for the element `exact` whose matrix in
    /// view i is `matrix(i)`.
    pub fn best(
        &self,
        matrix: impl Fn(usize) -> Matrix,
        exact: impl Fn() -> Sparse,
    ) -> Result<Option<Eigenvalue>> {
        let (field, rank, x) = (self.views[0].model.field, self.corner.rank, matrix(0));
        let (mut values, mut unknown) = (Vec::new(), Vec::new());
        for root in self.roots(&x)? {
            let fraction = small_fraction(field, root).map(|(a, b)| Cyclotomic::fraction(a, b));
            match fraction.or_else(|| self.roots_of_unity.get(&root).cloned()) {
                Some(value) => values.push(value),
                None => unknown.push(root),
            }
        }
        if self.views.len() > 1 {
            let mut choices = vec![unknown];
            while choices.len() < self.views.len() && !choices[choices.len() - 1].is_empty() {
                choices.push(self.roots(&matrix(choices.len()))?);
            }
            self.matchings(&choices, &mut Vec::new(), &mut values);
        }
        if values.is_empty() {
            return Ok(None);
        }
        let confirm = |value: Cyclotomic, x: &Matrix| {
            let field = self.witness.model.field;
            let scalar = self.witness.embedding.value(&value)?;
            let nullity = rank - x.clone().shifted(field, scalar).rank(field);
            (0 < nullity && nullity < rank).then_some(Eigenvalue { value, nullity })
        };
        let Some([x, _]) = self.witness.compressed(&exact()) else {
            return Ok(None);
        };
        let confirmed = values.into_iter().filter_map(|value| confirm(value, &x));
        Ok(confirmed.min_by_key(|found| found.nullity.min(rank - found.nullity)))
    }

    /// Collects the short numbers of the field whose image under each twist is among its `choices`.
    fn matchings(&self, choices: &[Vec<u64>], images: &mut Vec<u64>, found: &mut Vec<Cyclotomic>) {
        if let Some(roots) = choices.get(images.len()) {
            for &root in roots {
                images.push(root);
                self.matchings(choices, images, found);
                images.pop();
            }
            return;
        }
        let field = self.views[0].model.field;
        let trace = field.sum(images.iter().copied());
        if small_fraction(field, trace).is_some() {
            let term = |(e, residue): (u64, u64)| {
                let (a, b) = small_fraction(field, residue)?;
                Some((e, BigRational::new(a.into(), b.into())))
            };
            let terms = (0..).zip(self.coordinates.residues(images));
            let terms: Option<Vec<_>> = terms.filter(|term| term.1 != 0).map(term).collect();
            let conductor = self.corner.field.conductor();
            found.extend(terms.map(|terms| Cyclotomic::from_rational_terms(conductor, &terms)));
        }
    }
}
