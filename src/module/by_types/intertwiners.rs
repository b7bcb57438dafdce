//! Bases of all the copies of an irreducible, on which the group has the same matrices.
//!
//! Let e be the first primitive projector of the source, whose rows S are its basis, and e' that of
//! any copy. The invariant maps e A e' between their orbits are the multiples of one, and its rows
//! S are the basis of that copy.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::TypeSplit;
use super::phases::cyclotomic;
use crate::arith::{Cyclotomic, Embedding, PrimeField, common_field, exactly, height};
use crate::base::{Bound, Control, Error, Result, each};
use crate::centralizer::Orbitals;
use crate::linalg::{Builder, PackedMatrix, embeddings, primitive_scale};
use crate::module::isotypic::Part;

/// An orbital of one cover, an orbital between the two, and the number of paths along them.
type Paths = Vec<[u32; 3]>;

/// The invariant maps from one cover to another, with the actions of both their algebras.
pub(super) struct Bimodule {
    /// For each orbital of the two side by side that leads from the first to the second, its place
    /// among those. They ascend in size.
    places: Vec<u32>,
    /// For each of those, what gives its coefficient in a product on the left and on the right.
    actions: [Vec<Paths>; 2],
}

fn count_paths(steps: impl Iterator<Item = (u32, u32)>) -> Paths {
    let mut counts = FxHashMap::<_, u32>::default();
    steps.for_each(|step| *counts.entry(step).or_default() += 1);
    counts.into_iter().map(|((r, q), n)| [r, q, n]).collect()
}

impl Bimodule {
    fn new(covers: [&Orbitals; 2], both: &Orbitals, control: &Control) -> Result<Self> {
        let list = both.list();
        let offset = covers[0].degree() as u32;
        let leads_across = |&q: &usize| list[q].pair.0 < offset && list[q].pair.1 >= offset;
        let mut between: Vec<usize> = (0..list.len()).filter(leads_across).collect();
        between.sort_by_key(|&q| list[q].size);
        let paths = |own: &Orbitals| own.degree().min(own.rank().saturating_mul(between.len()));
        let entries = between
            .len()
            .saturating_mul(paths(covers[0]) + paths(covers[1]));
        let limit = control.limits().table_entries;
        if entries > limit {
            return Err(Bound::TableEntries.exceeded(format!(
                "the table between two orbits may have {entries} entries, above the limit of {limit}"
            )));
        }
        let mut places = vec![u32::MAX; list.len()];
        (0..)
            .zip(&between)
            .for_each(|(place, &q)| places[q] = place);
        let firsts: Vec<u32> = (0..offset).collect();
        let seconds: Vec<u32> = (offset..both.degree() as u32).collect();
        let left = each("intertwiners", &between, control, |&q| {
            let (i, j) = list[q].pair;
            let backwards = both.orbitals_in_row(j, &firsts).into_iter();
            let across = backwards.map(|q| places[list[q as usize].transpose]);
            Ok(count_paths(covers[0].row(i).into_iter().zip(across)))
        })?;
        let right = each("intertwiners", &between, control, |&q| {
            let (i, j) = list[q].pair;
            let across = both.orbitals_in_row(i, &seconds).into_iter();
            let backwards = covers[1].row(j - offset).into_iter();
            let within = backwards.map(|r| covers[1].list()[r as usize].transpose as u32);
            Ok(count_paths(within.zip(across.map(|q| places[q as usize]))))
        })?;
        Ok(Self {
            places,
            actions: [left, right],
        })
    }

    pub fn bytes(&self) -> usize {
        12 * self.actions.iter().flatten().map(Vec::len).sum::<usize>()
    }

    /// e x e' for the two `projectors`, or `None` at an unlucky prime.
    fn sandwich(
        &self,
        projectors: [&[Cyclotomic]; 2],
        mut x: Vec<u64>,
        at: &Embedding,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let field: PrimeField = at.field;
        for (action, projector) in self.actions.iter().zip(projectors) {
            let Some(e) = at.values(projector) else {
                return Ok(None);
            };
            let coefficient = |paths: &Paths| {
                let mut sum = crate::arith::Sum::default();
                for &[r, q, count] in paths {
                    sum.add(field.mul(e[r as usize], x[q as usize]), count.into());
                }
                control.check().map(|()| field.total(sum))
            };
            x = action.iter().map(coefficient).collect::<Result<_>>()?;
        }
        Ok(Some(x))
    }

    /// The map e A e' for the least orbital A that does not make it zero, in lowest terms. That is
    /// the first orbital at which any such map has a coefficient.
    fn intertwiner(
        &self,
        projectors: [&[Cyclotomic]; 2],
        degree: usize,
        control: &Control,
    ) -> Result<Vec<Cyclotomic>> {
        let field = common_field(projectors.into_iter().flatten(), control)?;
        let count = self.actions[0].len();
        let rng = &mut Rng::with_seed(0);
        for at in embeddings(field.conductor())? {
            let generic = at.field.random_vector(count, rng);
            let generic = self.sandwich(projectors, generic, &at, control)?;
            let Some(first) = generic.and_then(|x| x.iter().position(|&c| c != 0)) else {
                continue;
            };
            let orbital: Vec<u64> = (0..count).map(|q| u64::from(q == first)).collect();
            let sums = 2 * (u64::from(degree.ilog2()) + 1);
            let bits = height(projectors[0]) + height(projectors[1]) + sums;
            let x = exactly(&field, bits, control, |at| {
                self.sandwich(projectors, orbital.clone(), at, control)
            })?;
            let scale = primitive_scale(&x);
            return Ok(x.iter().map(|c| c * &scale).collect());
        }
        Err(Error::Failed(
            "no orbital was found that joins two copies of a component".into(),
        ))
    }
}

impl TypeSplit {
    /// For each copy in one orbit of the `part`, its d rows on the vectors u_l.
    pub fn orbit_bases(
        &self,
        component: usize,
        part: Part,
        control: &Control,
    ) -> Result<&[PackedMatrix]> {
        let control = &control.clone().without_progress();
        let find = || self.find_bases(self.components[component].source, part, control);
        Ok(self.copies(part).bases.get_or_try(find)?)
    }

    fn find_bases(&self, source: Part, part: Part, control: &Control) -> Result<Vec<PackedMatrix>> {
        let ring = &self.rings[source.ty];
        let orbit = &self.types[part.ty];
        let first = cyclotomic(&ring.component(source.component, control)?.projectors[0])?;
        if source.ty == part.ty && orbit.sheets == 1 {
            let all = ring.wedderburn(control).basis(source.component, None)?;
            return all.cut(self.central(part).dimension, control);
        }
        let both = self.pair([source.ty, part.ty], control)?;
        let covers = [source, part].map(|part| &*self.rings[part.ty].orbitals);
        let bimodule = || Bimodule::new(covers, &both, control);
        let bimodule = self.bimodules.get([source.ty, part.ty], bimodule)?;
        let offset = ring.group.degree() as u32;
        let columns: Vec<u32> = (offset..offset + orbit.length as u32).collect();
        let points = ring.wedderburn(control).basis_points(source.component)?;
        let rows = each("rows", &points, control, |&i| {
            Ok(both.orbitals_in_row(i, &columns))
        })?;
        each("bases", self.projectors(part, control)?, control, |own| {
            let x = bimodule.intertwiner([first, cyclotomic(own)?], both.degree(), control)?;
            let mut builder = Builder::new(orbit.length, control);
            let places = rows.iter().flatten().map(|&q| bimodule.places[q as usize]);
            builder.push(&x, places)?;
            Ok(builder.finish())
        })
    }
}
