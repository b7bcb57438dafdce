//! A faithful permutation action of a group that is given with phases or by matrices.

use rustc_hash::FxHashMap;

use super::check_count;
use super::description::Action;
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result};
use crate::group::permutation::{Group, Permutation};
use crate::group::representation::Representation;
use crate::group::schreier::OrbitSearch;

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
    let groups: Option<Vec<_>> = all.iter().map(|x| x.permutations()).collect();
    if let Some(groups) = groups {
        let generators = groups.iter().flat_map(|group| group.generators());
        return Group::new(given.degree(), generators.cloned().collect());
    }
    let rows: Vec<_> = all.iter().flat_map(|x| sparse_rows(x)).collect();
    let bits = |x: &Cyclotomic| x.numerator_bound().bits().max(x.denominator().bits());
    let terms = rows.iter().flatten().flatten();
    let most_bits = 4 * terms.map(|term| bits(&term.1)).max().unwrap_or(0) + MAX_GROWTH;
    let basis = (0..given.degree() as u32).map(|i| vec![(i, 1.into())]);
    let mut orbits = OrbitSearch::new(basis, rows.len(), FxHashMap::default());
    let mut images = vec![Vec::new(); rows.len()];
    let mut entries = 0;
    while let Some(arrival) = orbits.step(|vector, g| times(vector, &rows[g])) {
        control.check()?;
        let g = arrival.edge.generator as usize;
        images[g].push(arrival.place);
        if !arrival.is_new {
            continue;
        }
        if let Some(number) = g.checked_sub(given.generator_count()).map(|i| i + 1) {
            return Err(Error::Input(format!(
                "element {number} is not in the group"
            )));
        }
        let image = &orbits.points[arrival.place as usize];
        entries += image.len();
        if entries > MAX_ENTRIES || image.iter().any(|term| bits(&term.1) > most_bits) {
            return Err(Error::Limit(
                "the group is infinite, or too large for the action regular".into(),
            ));
        }
        check_count(&Action::Regular, Some(orbits.points.len()), rows.len())?;
    }
    let permutation =
        |images| Permutation::new(images).map_err(|_| Error::Input("a matrix is singular".into()));
    let generators = images.into_iter().map(permutation);
    Group::new(orbits.points.len(), generators.collect::<Result<_>>()?)
}

type Vector = Vec<(u32, Cyclotomic)>;

fn sparse_rows(representation: &Representation) -> Vec<Vec<Vector>> {
    match representation {
        Representation::Monomial(monomial) => {
            let root = u64::from(monomial.root());
            let matrix = |(index, g): (usize, &Permutation)| {
                let entry = |i| Cyclotomic::root_of_unity(root, monomial.phase(index, i).into());
                let row = |(i, &j): (u32, &u32)| vec![(j, entry(i))];
                (0..).zip(g.images()).map(row).collect()
            };
            let generators = monomial.group().generators();
            generators.iter().enumerate().map(matrix).collect()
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
    let sum = |column: &[(u32, Cyclotomic)]| Cyclotomic::sum(column.iter().map(|term| &term.1));
    let columns = terms.chunk_by(|a, b| a.0 == b.0);
    let sums = columns.map(|column| (column[0].0, sum(column)));
    sums.filter(|term| !term.1.is_zero()).collect()
}
