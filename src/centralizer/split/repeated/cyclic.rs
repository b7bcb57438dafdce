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
use crate::arith::{Cyclotomic, Embedding, Matrix, PrimeField, Width};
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
    fn new(whole: &Corner, order: u64) -> Result<Option<Self>> {
        let field = PrimeField::all(Width::Word, order, 1)
            .next()
            .expect("there are such primes");
        let embedding = Embedding::new(field, order);
        let all = whole.component.algebra.orbitals();
        let Some(model) = whole.component.model(&embedding)? else {
            return Ok(None);
        };
        let (mut members, mut orbitals) = (Vec::new(), HashMap::new());
        for (r, orbital) in all
            .iter()
            .enumerate()
            .filter(|(_, orbital)| orbital.length == 1)
        {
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
        successors(Some(one.clone()), next)
            .take(MAX_GROUP)
            .collect()
    }

    fn root(&self, order: u64, exponent: u64) -> u64 {
        self.embedding
            .value(&Cyclotomic::root_of_unity(order, exponent))
            .expect("it is whole")
    }

    /// A presentation in which y has these `powers`.
    fn presentation(&self, whole: &Corner, powers: &[Matrix]) -> Option<Presentation> {
        let (field, y, n) = (self.embedding.field, powers.get(1)?, powers.len() as u64);
        let order = Some(
            n.lcm(&whole.field.roots_of_unity())
                .lcm(&whole.field.conductor()),
        )
        .filter(|&order| order <= MAX_ORDER)?;
        let f = y.characteristic_polynomial(field);
        let is_root = |f: &[u64], a: u64| univariate::evaluate(field, f, self.root(order, a)) == 0;
        let is_simple =
            |&a: &u64| is_root(&f, a) && !is_root(&univariate::derivative(field, &f), a);
        let a = (0..n).map(|j| j * (order / n)).find(is_simple)?;
        let extension = Extension::new(&whole.field, order, a);
        let conjugates = BTreeSet::from_iter(extension.conjugates());
        let [t, _] = self.members.iter().find(|[t, inverse]| {
            let moved = t.times(field, y).times(field, inverse);
            powers
                .iter()
                .position(|power| *power == moved)
                .is_some_and(|s| {
                    let images = successors(Some(a), |b| Some(b * s as u64 % order));
                    BTreeSet::from_iter(images.take(conjugates.len() + 1)) == conjugates
                })
        })?;
        // The trace of t^r against the projector onto the eigenvector.
        let top = (1..conjugates.len()).fold(t.clone(), |power, _| power.times(field, t));
        let terms = (0..).zip(powers).map(|(m, power): (u64, _)| {
            field.mul(
                self.root(order, (order - a) * m % order),
                power.times(field, &top).trace(field),
            )
        });
        let u = field.mul(
            terms.fold(0, |sum, term| field.add(sum, term)),
            field.invert(n),
        );
        let orbital = |x: &Matrix| self.orbitals.get(&x.entries).copied();
        let pair = |power: &Matrix| Some([orbital(power)?, orbital(&power.times(field, t))?]);
        Some(Presentation {
            extension,
            power: (0..order).find(|&j| self.root(order, j) == u)?,
            orbitals: powers.iter().map(pair).collect::<Option<_>>()?,
        })
    }
}

/// The presentation of the `whole` component over its field, for the y of the highest order.
fn present(whole: &Corner) -> Result<Option<Presentation>> {
    let (algebra, control) = (whole.component.algebra, whole.component.control);
    if algebra.orbits() > 1 || algebra.has_wide_counts() || whole.rank > MAX_MULTIPLICITY {
        return Ok(None);
    }
    let mut order = whole.field.conductor().lcm(&2);
    let Some(thin) = Thin::new(whole, order)? else {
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
    let Some(thin) = Thin::new(whole, order)? else {
        return Ok(None);
    };
    let mut members = Vec::from_iter(orders.iter().zip(&thin.members));
    members.sort_by_key(|member| std::cmp::Reverse(member.0));
    for (_, [y, _]) in members.into_iter().take(MAX_ORDER as usize / 4) {
        control.check()?;
        if let Some(found) = thin.presentation(whole, &thin.powers(y)) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A divisor of the Schur index of the `whole` component over its field.
pub(super) fn index_divisor(whole: &Corner) -> Result<usize> {
    Ok(present(whole)?.map_or(1, |found| found.extension.tame_index(found.power)))
}

/// A corner of rank 1 over the field of the `whole` component, if a norm equation gives one.
pub(super) fn primitive<'a>(whole: &Corner<'a>) -> Result<Option<Corner<'a>>> {
    let Some(Presentation {
        extension,
        power,
        orbitals,
    }) = present(whole)?
    else {
        return Ok(None);
    };
    if extension.tame_index(power) > 1 {
        return Ok(None);
    }
    let Some([b, a]) = extension.solve(power, whole.component.control)? else {
        return Ok(None);
    };
    // The 1 that is added to b and to the sum keeps the rest of the component out of the kernel.
    let (b, mut singular): (_, Sparse) = (-&(&b + &1.into()), vec![(0, 1.into())]);
    for (m, &[plain, turned]) in (0..).zip(&orbitals) {
        let coefficient = |x| extension.coefficient(x, m, orbitals.len());
        singular.extend([(turned, coefficient(&a)), (plain, coefficient(&b))]);
    }
    let view = whole.view(0)?;
    if view
        .compressed(&singular)
        .is_none_or(|[x, _]| x.rank(view.model.field) + 1 != whole.rank)
    {
        return Ok(None);
    }
    cut(
        whole,
        &singular,
        &Eigenvalue {
            value: 0.into(),
            nullity: 1,
        },
    )
    .map(Some)
}
