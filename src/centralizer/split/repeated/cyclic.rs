//! A component as a cyclic algebra, which orbitals of length 1 may show.
//!
//! Such orbitals form a group. Let one, y, have a simple eigenvalue ζ, and let another, t, normalize y
//! and move ζ through all its r conjugates over the field F. The corner of those eigenvalues is then
//! F(ζ) with t, where t^r is a root of unity u. The order of u modulo local norms bounds the Schur
//! index from below. And if u is the norm of b / a, then a t - b has a kernel of dimension 1.

use std::collections::{BTreeSet, HashMap};
use std::iter::successors;

use num_integer::Integer;

use super::corner::{Corner, Sparse};
use super::descent::cut;
use super::eigenvalues::Eigenvalue;
use super::norms::Extension;
use crate::arith::modular::univariate;
use crate::arith::{Cyclotomic, Embedding, Matrix, PrimeField};
use crate::base::Result;

/// The largest multiplicity, group, and order of the roots of unity that are tried.
const MAX_MULTIPLICITY: usize = 16;
const MAX_GROUP: usize = 4096;
const MAX_ORDER: u64 = 1024;

struct Presentation {
    extension: Extension,
    /// u is this power of the extension's root of unity.
    power: u64,
    /// For each m below the order of y: the orbitals of y^m and of y^m t.
    orbitals: Vec<[usize; 2]>,
}

/// The group of the orbitals of length 1, as it acts on a component modulo a prime. The prime does
/// not divide its order, so what holds for these matrices holds exactly.
struct Thin {
    embedding: Embedding,
    /// Each matrix with its inverse.
    members: Vec<[Matrix; 2]>,
    orbitals: HashMap<Vec<u64>, usize>,
}

impl Thin {
    fn new(full: &Corner, order: u64) -> Result<Option<Self>> {
        let embedding = Embedding::new(PrimeField::largest(order), order);
        let all = full.component.algebra.orbitals();
        let Some(model) = full.component.model(&embedding)? else {
            return Ok(None);
        };
        let (mut members, mut orbitals) = (Vec::new(), HashMap::new());
        for (r, orbital) in all.iter().enumerate().filter(|o| o.1.length == 1) {
            orbitals.entry(model.basis(r).entries).or_insert_with(|| {
                members.push([model.basis(r), model.basis(orbital.transpose)]);
                r
            });
        }
        Ok((members.len() <= MAX_GROUP).then_some(Self {
            embedding,
            members,
            orbitals,
        }))
    }

    fn powers(&self, y: &Matrix) -> Vec<Matrix> {
        let one = Matrix::identity(y.height);
        let next =
            |power: &Matrix| Some(power.times(self.embedding.field, y)).filter(|next| *next != one);
        Vec::from_iter(successors(Some(one.clone()), next).take(MAX_GROUP))
    }

    fn root(&self, order: u64, exponent: u64) -> u64 {
        let root = Cyclotomic::root_of_unity(order, exponent);
        self.embedding.value(&root).expect("it is integral")
    }

    /// A presentation in which y has these `powers`.
    fn presentation(&self, full: &Corner, powers: &[Matrix]) -> Option<Presentation> {
        let (field, y, n) = (self.embedding.field, powers.get(1)?, powers.len() as u64);
        let base = full.field.roots_of_unity().lcm(&full.field.conductor());
        let order = Some(n.lcm(&base)).filter(|&order| order <= MAX_ORDER)?;
        let f = y.characteristic_polynomial(field);
        let is_root = |f: &[u64], a: u64| univariate::evaluate(field, f, self.root(order, a)) == 0;
        let is_simple =
            |&a: &u64| is_root(&f, a) && !is_root(&univariate::derivative(field, &f), a);
        let a = (0..n).map(|j| j * (order / n)).find(is_simple)?;
        let extension = Extension::new(&full.field, order, a);
        let conjugates = BTreeSet::from_iter(extension.conjugates());
        let [t, _] = self.members.iter().find(|[t, inverse]| {
            let moved = t.times(field, y).times(field, inverse);
            let exponent = powers.iter().position(|power| *power == moved);
            exponent.is_some_and(|s| {
                let images = successors(Some(a), |b| Some(b * s as u64 % order));
                BTreeSet::from_iter(images.take(conjugates.len() + 1)) == conjugates
            })
        })?;
        // The trace of t^r against the projector onto the eigenvector.
        let top = (1..conjugates.len()).fold(t.clone(), |power, _| power.times(field, t));
        let terms = (0..).zip(powers).map(|(m, power): (u64, _)| {
            let trace = power.times(field, &top).trace(field);
            field.mul(self.root(order, (order - a) * m % order), trace)
        });
        let u = field.mul(field.sum(terms), field.invert(n));
        let orbital = |x: &Matrix| self.orbitals.get(&x.entries).copied();
        let pair = |power: &Matrix| Some([orbital(power)?, orbital(&power.times(field, t))?]);
        Some(Presentation {
            extension,
            power: (0..order).find(|&j| self.root(order, j) == u)?,
            orbitals: powers.iter().map(pair).collect::<Option<_>>()?,
        })
    }
}

/// The presentation of the `full` component over its field, for the y of the highest order.
fn present(full: &Corner) -> Result<Option<Presentation>> {
    let algebra = full.component.algebra;
    let control = full.component.control;
    if algebra.orbits() > 1 || algebra.has_wide_counts() || full.rank > MAX_MULTIPLICITY {
        return Ok(None);
    }
    let mut order = full.field.conductor().lcm(&2);
    let Some(thin) = Thin::new(full, order)? else {
        return Ok(None);
    };
    let mut orders = Vec::new();
    for [y, _] in &thin.members {
        control.check()?;
        orders.push(thin.powers(y).len() as u64);
        order = order.lcm(&orders[orders.len() - 1]);
        if order > MAX_ORDER * MAX_ORDER {
            return Ok(None);
        }
    }
    let Some(thin) = Thin::new(full, order)? else {
        return Ok(None);
    };
    let mut members = Vec::from_iter(orders.iter().zip(&thin.members));
    members.sort_by_key(|member| std::cmp::Reverse(member.0));
    for (_, [y, _]) in members.into_iter().take(MAX_ORDER as usize / 4) {
        control.check()?;
        if let Some(found) = thin.presentation(full, &thin.powers(y)) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A divisor of the Schur index of the `full` component over its field.
pub(super) fn index_divisor(full: &Corner) -> Result<usize> {
    Ok(present(full)?.map_or(1, |found| found.extension.tame_index(found.power)))
}

/// A corner of rank 1 over the field of the `full` component, if a norm equation gives one.
pub(super) fn primitive<'a>(full: &Corner<'a>) -> Result<Option<Corner<'a>>> {
    let found = present(full)?.filter(|found| found.extension.tame_index(found.power) <= 1);
    let Some(found) = found else {
        return Ok(None);
    };
    let Some([b, a]) = found.extension.solve(found.power, full.component.control)? else {
        return Ok(None);
    };
    // The 1 that is added to b and to the sum keeps the rest of the component out of the kernel.
    let (b, mut singular): (_, Sparse) = (-&(&b + &1.into()), vec![(0, 1.into())]);
    for (m, &[plain, turned]) in (0..).zip(&found.orbitals) {
        let coefficient = |x| found.extension.coefficient(x, m, found.orbitals.len());
        singular.extend([(turned, coefficient(&a)), (plain, coefficient(&b))]);
    }
    let view = full.view(0)?;
    let matrices = view.compressed(&singular);
    if matrices.is_none_or(|[x, _]| x.rank(view.model.field) + 1 != full.rank) {
        return Ok(None);
    }
    let zero = Eigenvalue {
        value: 0.into(),
        nullity: 1,
    };
    cut(full, &singular, &zero).map(Some)
}
