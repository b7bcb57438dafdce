//! The answers of a split by orbits. Each is found for one orbit of a type, and carried to the rest.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;

use super::blocks::turned;
use super::{OrbitSplit, Part};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, Result, check_size, each, size};
use crate::centralizer::{
    Centralizer, Certainty, ChangeOfBasis, Extension, Orbitals, Projector, RationalComponent,
    SparseVector,
};
use crate::group::Representation;
use crate::linalg::{Builder, PackedMatrix, SparseMatrix};
use crate::module::decomposition::{
    ExactMatrix, ProjectorRows, Space, Summary, check_copy, check_points, check_vector,
};

/// A projector of the whole space, by the orbits on which it is not zero.
struct Support<'a> {
    /// The orbit of a copy, and its place among the copies there.
    copy: Option<(usize, usize)>,
    /// For each type in question, its part and the projector in the cover's orbitals.
    projectors: BTreeMap<usize, (&'a Part, Projector)>,
    extension: Option<Extension>,
}

impl Support<'_> {
    fn on(&self, orbit: usize, ty: usize) -> Option<&(&Part, Projector)> {
        let is_elsewhere = self.copy.is_some_and(|copy| copy.0 != orbit);
        if is_elsewhere {
            None
        } else {
            self.projectors.get(&ty)
        }
    }

    fn powers(&self) -> usize {
        self.extension
            .as_ref()
            .map_or(1, |t| t.polynomial.len() - 1)
    }
}

impl OrbitSplit {
    /// The orbit of a copy that exists, its part, and its place among the copies in that orbit.
    pub fn locate_copy(&self, component: usize, mut copy: usize) -> (usize, &Part, usize) {
        for (orbit, part) in self.orbits_with(component) {
            if copy < part.multiplicity {
                return (orbit, part, copy);
            }
            copy -= part.multiplicity;
        }
        unreachable!("the callers have checked the copy")
    }

    fn support(
        &self,
        component: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<Support<'_>> {
        check_copy(self, component, copy)?;
        let Some(copy) = copy else {
            let mut projectors = BTreeMap::new();
            for part in &self.irreducibles[component].parts {
                let corner = Projector::cyclotomic(self.corner(part, control)?);
                projectors.insert(part.ty, (part, corner));
            }
            return Ok(Support {
                copy: None,
                projectors,
                extension: None,
            });
        };
        let (orbit, part, place) = self.locate_copy(component, copy);
        let projector = self.projectors(part, control)?[place].clone();
        Ok(Support {
            copy: Some((orbit, place)),
            extension: projector.extension.clone(),
            projectors: [(part.ty, (part, projector))].into(),
        })
    }

    /// The vector with these `coordinates` on the u_l of an orbit, by ascending points.
    fn spread<'a>(
        &self,
        orbit: usize,
        coordinates: impl Iterator<Item = &'a Cyclotomic>,
    ) -> Vec<(u32, Cyclotomic)> {
        let layout = &self.layout;
        let entries = layout.orbit(orbit).iter().zip(coordinates);
        let entries = entries.filter(|entry| !entry.1.is_zero());
        let mut row: Vec<_> = entries
            .map(|(&x, value)| (x, turned(value, layout.gauge(x), layout.root)))
            .collect();
        row.sort_unstable_by_key(|entry| entry.0);
        row
    }

    /// Appends `rows` on the u_l of an orbit to a `matrix` on all the points.
    pub fn push_rows(
        &self,
        matrix: &mut SparseMatrix<Cyclotomic>,
        orbit: usize,
        rows: &PackedMatrix,
    ) {
        for row in rows.rows() {
            matrix.push_row(self.spread(orbit, row.iter().map(|&x| &rows.values()[x as usize])));
        }
    }

    /// The product of the part of `vector` in one orbit with each power of a projector there.
    fn project_in(
        &self,
        orbit: usize,
        support: &Support,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Vec<Vec<(u32, Cyclotomic)>>> {
        let (layout, points) = (&self.layout, self.layout.orbit(orbit));
        let ty = layout.orbits[orbit].ty as usize;
        let is_zero = points.iter().all(|&x| vector[x as usize].is_zero());
        let (Some((part, projector)), false) = (support.on(orbit, ty), is_zero) else {
            return Ok(Vec::new());
        };
        let local = |&x: &u32| {
            turned(
                &vector[x as usize],
                layout.root - layout.gauge(x),
                layout.root,
            )
        };
        let (ring, sheets) = (&self.rings[ty], layout.types[ty].sheets);
        let powers = if sheets == 1 {
            let (local, copy): (Vec<_>, _) = (points.iter().map(local).collect(), support.copy);
            let derived = ring.wedderburn(control);
            derived
                .project(part.component, copy.map(|copy| copy.1), &local)?
                .powers
        } else {
            let sheets = Cyclotomic::from(sheets as i64);
            let local = SparseVector::new(points.iter().map(|x| &local(x) * &sheets));
            let columns: Vec<u32> = (0..points.len() as u32).collect();
            let times = |x: &Vec<_>| local.times(&ring.orbitals, x, &columns, control);
            projector.powers.iter().map(times).collect::<Result<_>>()?
        };
        Ok(powers
            .iter()
            .map(|x| self.spread(orbit, x.iter()))
            .collect())
    }

    /// The rows of `matrices` for each part, on all the orbits, as one dense matrix.
    fn dense(
        &self,
        matrices: &[Vec<Vec<PackedMatrix>>],
        control: &Control,
    ) -> Result<PackedMatrix> {
        let mut builder = Builder::new(self.degree(), control);
        for (index, irreducible) in self.irreducibles.iter().enumerate() {
            for (orbit, part) in self.orbits_with(index) {
                let place = irreducible
                    .parts
                    .partition_point(|other| other.ty < part.ty);
                let mut rows = SparseMatrix::new(self.degree());
                for copy in &matrices[index][place] {
                    self.push_rows(&mut rows, orbit, copy);
                }
                builder.push_sparse(&rows)?;
            }
        }
        Ok(builder.finish())
    }
}

impl Space for OrbitSplit {
    fn degree(&self) -> BigUint {
        self.degree().into()
    }

    fn rank(&self) -> BigUint {
        self.rank().into()
    }

    fn certainty(&self) -> Certainty {
        self.certainty.clone()
    }

    fn summaries(&self) -> Vec<Summary> {
        let summaries = self.irreducibles.iter().map(|irreducible| Summary {
            dimension: irreducible.dimension.into(),
            multiplicity: irreducible.multiplicity,
            indicator: irreducible.indicator,
            character_field: irreducible.character_field,
            galois_leader: irreducible.galois_leader,
        });
        summaries.collect()
    }

    fn bytes(&self) -> usize {
        let parts = self.irreducibles.iter().flat_map(|x| &x.parts);
        let bases = parts.filter_map(|part| part.bases.get()).flatten();
        self.layout.bytes()
            + self.pairs.bytes(Orbitals::bytes)
            + self.bimodules.bytes(|bimodule| bimodule.bytes())
            + self.rings.iter().map(Space::bytes).sum::<usize>()
            + bases.map(PackedMatrix::bytes).sum::<usize>()
    }

    fn source(&self, component: usize) -> Result<(&Centralizer, usize)> {
        check_copy(self, component, None)?;
        let source = self.source(component);
        Ok((&self.rings[source.ty], source.component))
    }

    fn characters(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let Some(elements) = elements else {
            return Ok(self
                .irreducibles
                .iter()
                .map(|x| x.character.clone())
                .collect());
        };
        check_size(
            "the table of characters",
            size([self.irreducibles.len(), elements.generator_count()]),
            "ask for one element of each conjugacy class, or for fewer at a time",
            control,
        )?;
        let (restricted, mut tables) = (self.on_covers(elements, control)?, BTreeMap::new());
        let values = |index: usize| {
            let source = self.source(index);
            if let std::collections::btree_map::Entry::Vacant(place) = tables.entry(source.ty) {
                let images: Vec<_> = restricted[source.ty].iter().map(|g| g.images()).collect();
                place.insert(
                    self.rings[source.ty]
                        .wedderburn(control)
                        .character_values(&images)?,
                );
            }
            Ok(std::mem::take(
                &mut tables.entry(source.ty).or_default()[source.component],
            ))
        };
        (0..self.irreducibles.len()).map(values).collect()
    }

    fn matrices(
        &self,
        component: usize,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<PackedMatrix>> {
        let (ring, own) = Space::source(self, component)?;
        let restricted = elements.map(|elements| self.on_covers(elements, control));
        let (restricted, ty) = (restricted.transpose()?, self.source(component).ty);
        (ring.wedderburn(control)).matrices(own, restricted.as_ref().map(|all| &all[ty][..]))
    }

    fn basis(
        &self,
        component: usize,
        copy: Option<usize>,
        control: &Control,
    ) -> Result<ExactMatrix> {
        check_copy(self, component, copy)?;
        let (irreducible, types) = (&self.irreducibles[component], &self.layout.types);
        let entries = |part: &Part| size([irreducible.dimension, types[part.ty].length]);
        let alternative = "ask for one copy at a time, or for the component's matrices";
        let mut basis = SparseMatrix::new(self.degree());
        if let Some(copy) = copy {
            let (orbit, part, place) = self.locate_copy(component, copy);
            check_size(
                "the basis",
                entries(part),
                "the matrices need no basis",
                control,
            )?;
            self.push_rows(
                &mut basis,
                orbit,
                &self.orbit_bases(component, part, control)?[place],
            );
            return Ok(ExactMatrix::Sparse(basis));
        }
        let copies = |part: &Part| size([part.multiplicity, types[part.ty].count]);
        let total = irreducible
            .parts
            .iter()
            .map(|part| copies(part) * entries(part));
        check_size("the basis", total.sum(), alternative, control)?;
        each("bases", &irreducible.parts, control, |part| {
            self.orbit_bases(component, part, control).map(drop)
        })?;
        for (orbit, part) in self.orbits_with(component) {
            control.check()?;
            for rows in self.orbit_bases(component, part, control)? {
                self.push_rows(&mut basis, orbit, rows);
            }
        }
        Ok(ExactMatrix::Sparse(basis))
    }

    /// The copies are orthogonal, so the columns for a basis B are B* (B B*)^-1.
    fn change_of_basis(&self, control: &Control) -> Result<ChangeOfBasis> {
        check_size(
            "the change of basis and its inverse",
            size([2, self.degree(), self.degree()]),
            "ask for the sparse basis or the matrices of one component",
            control,
        )?;
        let indices: Vec<usize> = (0..self.irreducibles.len()).collect();
        let both = each("change of basis", &indices, control, |&index| {
            let (mut bases, mut duals) = (Vec::new(), Vec::new());
            for part in &self.irreducibles[index].parts {
                let own = self.orbit_bases(index, part, control)?;
                let dual =
                    |b: &PackedMatrix| b.times(&b.adjoint(control)?, control)?.solve(b, control);
                duals.push(own.iter().map(dual).collect::<Result<_>>()?);
                bases.push(own.to_vec());
            }
            Ok((bases, duals))
        })?;
        let (bases, duals): (Vec<_>, Vec<_>) = both.into_iter().unzip();
        Ok(ChangeOfBasis {
            matrix: self.dense(&duals, control)?.adjoint(control)?,
            inverse: self.dense(&bases, control)?,
        })
    }

    fn project(
        &self,
        component: usize,
        copy: Option<usize>,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Projector> {
        let support = self.support(component, copy, control)?;
        check_vector(vector, self.degree())?;
        let entries = size([support.powers(), self.degree()]);
        check_size(
            "the projection",
            entries,
            "single rows of the projector are cheap",
            control,
        )?;
        let orbits: Vec<usize> = match support.copy {
            Some((orbit, _)) => vec![orbit],
            None => self.orbits_with(component).map(|place| place.0).collect(),
        };
        let quiet = control.clone().without_progress();
        let parts = each("projection", &orbits, control, |&orbit| {
            self.project_in(orbit, &support, vector, &quiet)
        })?;
        let mut powers = vec![vec![Cyclotomic::from(0); self.degree()]; support.powers()];
        for part in parts {
            for (power, entries) in powers.iter_mut().zip(part) {
                entries
                    .into_iter()
                    .for_each(|(x, value)| power[x as usize] = value);
            }
        }
        Ok(Projector {
            powers,
            extension: support.extension,
        })
    }

    fn projector_rows(
        &self,
        component: usize,
        copy: Option<usize>,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows> {
        let (support, layout) = (self.support(component, copy, control)?, &self.layout);
        check_points(points, self.degree())?;
        let places = points.iter().map(|&x| layout.locate(x));
        let places = places.filter(|place| support.on(place.orbit, place.ty).is_some());
        let entries = places.map(|place| size([support.powers(), layout.types[place.ty].length]));
        check_size(
            "the rows",
            entries.sum(),
            "ask for fewer at a time",
            control,
        )?;
        let mut powers = vec![SparseMatrix::new(self.degree()); support.powers()];
        for &x in points {
            control.check()?;
            let place = layout.locate(x);
            let Some((_, projector)) = support.on(place.orbit, place.ty) else {
                powers.iter_mut().for_each(|matrix| matrix.push_row([]));
                continue;
            };
            let colours = self.rings[place.ty].orbitals.row(place.local);
            let sheets = Cyclotomic::from(layout.types[place.ty].sheets as i64);
            let scale = turned(&sheets, layout.root - layout.gauge(x), layout.root);
            for (matrix, element) in powers.iter_mut().zip(&projector.powers) {
                let mut row =
                    self.spread(place.orbit, colours.iter().map(|&r| &element[r as usize]));
                if scale != 1.into() {
                    row.iter_mut().for_each(|entry| entry.1 = &entry.1 * &scale);
                }
                matrix.push_row(row);
            }
        }
        Ok(ProjectorRows {
            powers,
            extension: support.extension,
        })
    }

    fn matrix_blocks(
        &self,
        matrix: &SparseMatrix<Cyclotomic>,
        control: &Control,
    ) -> Result<Vec<SparseMatrix<Cyclotomic>>> {
        self.blocks(matrix, control)
    }

    fn rational(&self, control: &Control) -> Result<Vec<RationalComponent>> {
        if self.layout.root > 2 {
            return Err(Error::Input(
                "the phases are not rational, so there is no decomposition over the rationals"
                    .into(),
            ));
        }
        let counts = |index: usize| {
            self.irreducibles[index]
                .parts
                .iter()
                .map(|p| p.multiplicity)
        };
        let divisors = (0..self.irreducibles.len()).map(|i| counts(i).fold(0, |a, b| b.gcd(&a)));
        crate::module::decomposition::rational_from_homes(
            self,
            &divisors.collect::<Vec<_>>(),
            control,
        )
    }
}
