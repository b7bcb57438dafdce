//! A faithful permutation action of a group that is given with phases or by matrices.

use std::collections::HashMap;

use super::check_count;
use super::description::Action;
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::group::permutation::{Group, Permutation};
use crate::group::representation::Representation;

/// The most entries in the orbits of the basis vectors of a matrix group.
const MAX_ENTRIES: usize = 1 << 21;
/// No entry of a vector in those orbits has more bits than the generators' by this many.
const MAX_GROWTH: u64 = 2000;

/// The generators of `given`, and then the `others`, on the orbits of the basis vectors. Those of a
/// permutation group are its points.
pub(super) fn action(
    given: &Representation,
    others: Option<&Representation>,
    control: &Control,
) -> Result<Group> {
    let all: Vec<_> = [given].into_iter().chain(others).collect();
    if let Some(groups) = all
        .iter()
        .map(|x| x.permutations())
        .collect::<Option<Vec<_>>>()
    {
        let generators = groups.iter().flat_map(|group| group.generators());
        return Group::new(given.degree(), generators.cloned().collect());
    }
    let rows: Vec<_> = all.iter().flat_map(|x| sparse_rows(x)).collect();
    let bits = |x: &Cyclotomic| x.numerator_bound().bits().max(x.denominator().bits());
    let longest = rows
        .iter()
        .flatten()
        .flatten()
        .map(|term| bits(&term.1))
        .max();
    let most_bits = 4 * longest.unwrap_or(0) + MAX_GROWTH;
    let mut vectors: Vec<Vector> = (0..given.degree() as u32)
        .map(|i| vec![(i, 1.into())])
        .collect();
    let mut places: HashMap<Vector, u32> = vectors.iter().cloned().zip(0..).collect();
    let (mut images, mut entries) = (vec![Vec::new(); rows.len()], 0);
    let mut next = 0;
    while next < vectors.len() {
        control.check()?;
        for (g, matrix) in rows.iter().enumerate() {
            let image = times(&vectors[next], matrix);
            if let Some(&place) = places.get(&image) {
                images[g].push(place);
                continue;
            }
            if let Some(other) = g.checked_sub(given.generator_count()) {
                return Err(Error::Input(format!(
                    "element {} is not in the group",
                    other + 1
                )));
            }
            entries += image.len();
            if entries > MAX_ENTRIES || image.iter().any(|term| bits(&term.1) > most_bits) {
                return Err(Error::Limit(
                    "the group is infinite, or too large for the action regular".into(),
                ));
            }
            check_count(&Action::Regular, Some(vectors.len() + 1), rows.len())?;
            images[g].push(vectors.len() as u32);
            places.insert(image.clone(), vectors.len() as u32);
            vectors.push(image);
        }
        next += 1;
    }
    let permutation =
        |images| Permutation::new(images).map_err(|_| Error::Input("a matrix is singular".into()));
    Group::new(
        vectors.len(),
        images.into_iter().map(permutation).collect::<Result<_>>()?,
    )
}

type Vector = Vec<(u32, Cyclotomic)>;

fn sparse_rows(representation: &Representation) -> Vec<Vec<Vector>> {
    match representation {
        Representation::Monomial(monomial) => {
            let root = u64::from(monomial.root());
            let matrix = |(index, g): (usize, &Permutation)| {
                let row = |(i, &j): (u32, &u32)| {
                    vec![(
                        j,
                        Cyclotomic::root_of_unity(root, monomial.phase(index, i).into()),
                    )]
                };
                (0..).zip(g.images()).map(row).collect()
            };
            monomial
                .group()
                .generators()
                .iter()
                .enumerate()
                .map(matrix)
                .collect()
        }
        Representation::Matrices(matrices) => {
            let row = |row: &[Cyclotomic]| {
                let terms = (0..).zip(row.iter().cloned());
                terms.filter(|term| !term.1.is_zero()).collect()
            };
            let matrix = |g: &Vec<Cyclotomic>| g.chunks(matrices.degree()).map(row).collect();
            matrices.generators().iter().map(matrix).collect()
        }
    }
}

fn times(vector: &Vector, rows: &[Vector]) -> Vector {
    let mut terms: Vector = Vec::new();
    for (i, x) in vector {
        terms.extend(rows[*i as usize].iter().map(|(j, y)| (*j, x * y)));
    }
    terms.sort_by_key(|term| term.0);
    let sum = |column: &[(u32, Cyclotomic)]| {
        (
            column[0].0,
            Cyclotomic::sum(column.iter().map(|term| &term.1)),
        )
    };
    let sums = terms.chunk_by(|a, b| a.0 == b.0).map(sum);
    sums.filter(|term| !term.1.is_zero()).collect()
}
