//! The types of orbit, placed on points. Each answer is found for one orbit of a type, and carried to the rest.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{TypeSplit, members};
use crate::arith::Cyclotomic;
use crate::base::{Control, Result, check_size, each, size};
use crate::centralizer::{Centralizer, Certainty, Projector, SparseVector};
use crate::group::{Layout, Monomial, Permutation, Representation};
use crate::linalg::{PackedMatrix, SparseMatrix};
use crate::module::isotypic::{Isotypic, Part};
use crate::module::space::{ExactMatrix, Options, ProjectorRows, Space, Subspace, check_rows};

/// A monomial representation, split by the types of its orbits.
pub(crate) struct OrbitSplit {
    pub monomial: Monomial,
    pub layout: Layout,
    pub types: TypeSplit,
}

/// A projector of the whole space, by the orbits on which it is not zero.
struct Support {
    /// The orbit of a copy, and its place among the copies there.
    copy: Option<(usize, usize)>,
    /// For each type in question, its part and the projector in the cover's orbitals.
    projectors: BTreeMap<usize, (Part, Projector)>,
}

impl Support {
    fn on(&self, orbit: usize, ty: usize) -> Option<&(Part, Projector)> {
        let is_here = self.copy.is_none_or(|copy| copy.0 == orbit);
        self.projectors.get(&ty).filter(|_| is_here)
    }

    /// They all have the same extension, and so the same number of powers.
    fn any(&self) -> &Projector {
        let first = self.projectors.values().next();
        &first.expect("a component has a part").1
    }
}

impl OrbitSplit {
    /// Splits as far as the central projectors. A caller that holds the `layout` gives it.
    pub fn new(
        monomial: &Monomial,
        layout: Option<Layout>,
        options: &Options,
        control: &Control,
    ) -> Result<Self> {
        let layout = layout.map_or_else(|| Layout::new(monomial, control), Ok)?;
        Ok(Self {
            monomial: monomial.clone(),
            types: TypeSplit::new(layout.types.clone(), options, control)?,
            layout,
        })
    }

    /// The orbits that hold a component, ascending, each with its part.
    pub fn orbits_with(&self, component: usize) -> impl Iterator<Item = (usize, Part)> {
        self.types.components[component].in_orbits(Some(&self.layout))
    }

    /// The orbit of a copy, its part, and its place among the copies in that orbit.
    fn locate_copy(&self, component: usize, mut copy: usize) -> (usize, Part, usize) {
        for (orbit, part) in self.orbits_with(component) {
            if copy < part.multiplicity {
                return (orbit, part, copy);
            }
            copy -= part.multiplicity;
        }
        unreachable!("the callers have checked the copy")
    }

    fn support(&self, at: Subspace, control: &Control) -> Result<Support> {
        let Some(copy) = at.copy else {
            let mut projectors = BTreeMap::new();
            for &part in &self.types.components[at.component].parts {
                let corner = Projector::cyclotomic(self.types.corner(part, control)?);
                projectors.insert(part.ty, (part, corner));
            }
            return Ok(Support {
                copy: None,
                projectors,
            });
        };
        let (orbit, part, place) = self.locate_copy(at.component, copy);
        let projector = self.types.projectors(part, control)?[place].clone();
        Ok(Support {
            copy: Some((orbit, place)),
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
        let mut row =
            Vec::from_iter(entries.map(|(&x, y)| (x, y.turned(layout.gauge(x), layout.root))));
        row.sort_unstable_by_key(|entry| entry.0);
        row
    }

    /// `value` times the phase that takes the vector of the point `x` to its u_l.
    fn ungauged(&self, value: &Cyclotomic, x: u32) -> Cyclotomic {
        value.turned(self.layout.root - self.layout.gauge(x), self.layout.root)
    }

    /// The product of the part of `vector` in one orbit with each power of a projector there.
    fn project_in(
        &self,
        orbit: usize,
        support: &Support,
        vector: &[Cyclotomic],
        control: &Control,
    ) -> Result<Vec<Vec<(u32, Cyclotomic)>>> {
        let points = self.layout.orbit(orbit);
        if points.iter().all(|&x| vector[x as usize].is_zero()) {
            return Ok(Vec::new());
        }
        let ty = self.layout.orbits[orbit].ty as usize;
        let (part, projector) = &support.projectors[&ty];
        let local = points
            .iter()
            .map(|&x| self.ungauged(&vector[x as usize], x));
        let ring = &self.types.rings[ty];
        let powers = match self.layout.types[ty].sheets {
            1 => {
                let copy = support.copy.map(|copy| copy.1);
                ring.wedderburn(control)
                    .project(part.component, copy, &Vec::from_iter(local))?
                    .powers
            }
            sheets => {
                let local = SparseVector::new(local.map(|x| &x * &(sheets as i64).into()));
                let columns: Vec<u32> = (0..points.len() as u32).collect();
                let times = |x: &Vec<_>| local.times(&ring.orbitals, x, &columns, control);
                projector.powers.iter().map(times).collect::<Result<_>>()?
            }
        };
        let spread = |x: &Vec<Cyclotomic>| self.spread(orbit, x.iter());
        Ok(powers.iter().map(spread).collect())
    }
}

impl Space for OrbitSplit {
    fn rings(&self) -> &[Centralizer] {
        &self.types.rings
    }

    fn components(&self) -> Vec<Isotypic> {
        self.types.components.clone()
    }

    fn certainty(&self) -> Certainty {
        self.types.certainty.clone()
    }

    fn bytes(&self) -> usize {
        self.layout.bytes() + self.types.bytes()
    }

    fn layout(&self) -> Option<&Layout> {
        Some(&self.layout)
    }

    fn restrict(
        &self,
        elements: &Representation,
        control: &Control,
    ) -> Result<Vec<Vec<Permutation>>> {
        members::on_covers(&self.types, &self.layout, elements, control)
    }

    fn orbit_bases(
        &self,
        component: usize,
        part: Part,
        control: &Control,
    ) -> Result<Cow<'_, [PackedMatrix]>> {
        Ok(self.types.orbit_bases(component, part, control)?.into())
    }

    fn basis(
        &self,
        Subspace { component, copy }: Subspace,
        control: &Control,
    ) -> Result<ExactMatrix> {
        let own = &self.types.components[component];
        let types = &self.layout.types;
        let entries = |part: &Part| size([own.dimension, types[part.ty].length]);
        let bases = |part: &Part| self.types.orbit_bases(component, *part, control);
        let mut basis = SparseMatrix::new(self.layout.degree());
        let mut push = |orbit: usize, rows: &PackedMatrix| {
            for row in rows.rows() {
                basis.push_row(self.spread(orbit, row.iter().map(|&x| &rows.values()[x as usize])));
            }
        };
        if let Some(copy) = copy {
            let (orbit, part, place) = self.locate_copy(component, copy);
            let instead = "the matrices need no basis";
            check_size("the basis", entries(&part), instead, control)?;
            push(orbit, &bases(&part)?[place]);
            return Ok(ExactMatrix::Sparse(basis));
        }
        let total = |part: &Part| size([part.multiplicity, types[part.ty].count]) * entries(part);
        let instead = "ask for one copy at a time, or for the component's matrices";
        let total = own.parts.iter().map(total).sum();
        check_size("the basis", total, instead, control)?;
        each("bases", &own.parts, control, bases)?;
        for (orbit, part) in self.orbits_with(component) {
            control.check()?;
            bases(&part)?.iter().for_each(|rows| push(orbit, rows));
        }
        Ok(ExactMatrix::Sparse(basis))
    }

    fn project(&self, at: Subspace, vector: &[Cyclotomic], control: &Control) -> Result<Projector> {
        let support = self.support(at, control)?;
        let mut image = support.any().clone();
        let entries = size([image.powers.len(), vector.len()]);
        let instead = "single rows of the projector are cheap";
        check_size("the projection", entries, instead, control)?;
        let orbits: Vec<usize> = match support.copy {
            Some((orbit, _)) => vec![orbit],
            None => Vec::from_iter(self.orbits_with(at.component).map(|place| place.0)),
        };
        let quiet = control.clone().without_progress();
        let parts = each("projection", &orbits, control, |&orbit| {
            self.project_in(orbit, &support, vector, &quiet)
        })?;
        image.powers.fill(vec![0.into(); vector.len()]);
        for part in parts {
            for (power, entries) in image.powers.iter_mut().zip(part) {
                for (x, value) in entries {
                    power[x as usize] = value;
                }
            }
        }
        Ok(image)
    }

    fn projector_rows(
        &self,
        at: Subspace,
        points: &[u32],
        control: &Control,
    ) -> Result<ProjectorRows> {
        let support = self.support(at, control)?;
        let layout = &self.layout;
        let count = support.any().powers.len();
        let places = points.iter().map(|&x| layout.locate(x));
        let places = places.filter(|place| support.on(place.orbit, place.ty).is_some());
        let entries = places.map(|place| size([count, layout.types[place.ty].length]));
        check_rows(entries.sum(), control)?;
        let mut powers = vec![SparseMatrix::new(layout.degree()); count];
        for &x in points {
            control.check()?;
            let place = layout.locate(x);
            let Some((_, projector)) = support.on(place.orbit, place.ty) else {
                powers.iter_mut().for_each(|matrix| matrix.push_row([]));
                continue;
            };
            let colours = self.types.rings[place.ty].orbitals.row(place.local);
            let scale = self.ungauged(&(layout.types[place.ty].sheets as i64).into(), x);
            for (matrix, element) in powers.iter_mut().zip(&projector.powers) {
                let mut row =
                    self.spread(place.orbit, colours.iter().map(|&r| &element[r as usize]));
                if scale != 1.into() {
                    row.iter_mut().for_each(|entry| entry.1 = &entry.1 * &scale);
                }
                matrix.push_row(row);
            }
        }
        let extension = support.any().extension.clone();
        Ok(ProjectorRows { powers, extension })
    }
}
