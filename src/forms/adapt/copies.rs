//! The orthonormal copies of one component in each type of orbit, complex or real.
//!
//! All that is asked of them comes from two things. A weight is what an entry in the row of a base
//! point adds to a block, and a table holds the bases on one orbit.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::pivots::Pivots;
use super::seeds::Walker;
use super::units::FloatUnits;
use super::{Adapted, Carrier, Shape};
use crate::base::{Control, Result, check_size, size};
use crate::centralizer::Centralizer;
use crate::linalg::dense::product;
use crate::linalg::{
    Dense, checked, distance_from_orthonormal, first_largest, image, realified, relative_error,
    root_of_unity, symplectic_basis,
};
use crate::module::Isotypic;

/// The place of an entry in the row of a base point, up to the choice of two orbits of these types.
/// With no group, `local` is the entry's relation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub types: [u32; 2],
    pub local: u32,
}

/// Where the complex copies come from.
enum Model<'a> {
    /// One type holds them all, and its algebra knows them: no matrix of size d is needed.
    Units {
        ring: &'a Centralizer,
        units: FloatUnits,
        length: usize,
    },
    /// The generators' matrices, and the seeds of each type.
    Seeds {
        matrices: Vec<Dense>,
        seeds: BTreeMap<usize, Dense>,
    },
}

pub(crate) struct Copies<'a> {
    adapted: &'a Adapted,
    pub shape: &'a Shape,
    pub residual: f64,
    model: Model<'a>,
    /// The dimension of the complex irreducible.
    dimension: usize,
    /// For each type that holds any, the number of complex copies in one orbit.
    counts: BTreeMap<usize, usize>,
    /// For some types, the copies as combinations of the model's.
    mixtures: BTreeMap<usize, Dense>,
    /// For a quaternionic real form, the half of the columns of each basis that it uses.
    half: Option<Dense>,
}

impl<'a> Copies<'a> {
    pub(super) fn new(adapted: &'a Adapted, shape: &'a Shape, control: &Control) -> Result<Self> {
        let Isotypic { source, parts, .. } = adapted.carrier.component(shape.members[0]);
        let counts = parts
            .iter()
            .map(|part| (part.ty, part.multiplicity))
            .collect();
        let ring = adapted.carrier.ring(source.ty);
        let length = adapted.carrier.length(source.ty);
        let component = &ring.central()[source.component];
        let units = FloatUnits::new(&ring.algebra, component, adapted.seed, control)?;
        let mut copies = Self {
            adapted,
            shape,
            residual: units.residual,
            model: Model::Units {
                ring,
                units,
                length,
            },
            dimension: component.dimension,
            counts,
            mixtures: BTreeMap::new(),
            half: None,
        };
        copies.place_in_orbits(control)?;
        if shape.is_realified() && shape.indicator < 0 {
            copies.pair_conjugates(control)?;
        }
        Ok(copies)
    }

    fn place_in_orbits(&mut self, control: &Control) -> Result<()> {
        let Model::Units {
            ring,
            units,
            length,
        } = &self.model
        else {
            return Ok(());
        };
        let d = self.dimension;
        let sheets = ring.orbitals.degree() / length;
        if let [(&ty, &count)] = Vec::from_iter(&self.counts)[..] {
            if sheets > 1 {
                // The block of the projector onto the orbit's part of its cover.
                let mut corner = Dense::zeros(units.size, units.size);
                for sheet in 0..sheets {
                    let r = ring.orbitals.orbital_of(0, (sheet * length) as u32);
                    corner +=
                        units.block(r) * (root_of_unity(sheet, sheets).conj() / sheets as f64);
                }
                self.mixtures.insert(ty, image(&corner, count, control)?);
            }
            return Ok(());
        }
        let generators = ring.group.generators();
        let entries = size([generators.len(), d, d]);
        let instead = "adapt each orbit by itself";
        check_size("the matrices of a component", entries, instead, control)?;
        let pivots = Pivots::new(&ring.orbitals, units, [d, d], control)?;
        let mut matrices = Vec::new();
        for g in generators {
            let matrix = pivots.matrix(g, control)?;
            let residual = checked(distance_from_orthonormal(&[&matrix]), "a unitary matrix")?;
            self.residual = self.residual.max(residual);
            matrices.push(matrix);
        }
        let mut seeds = BTreeMap::new();
        for (&ty, &count) in &self.counts {
            let (found, residual) = self.walker(&matrices, ty, control).seeds(d, count)?;
            self.residual = self.residual.max(residual);
            seeds.insert(ty, found);
        }
        self.model = Model::Seeds { matrices, seeds };
        Ok(())
    }

    fn walker<'b>(&'b self, matrices: &'b [Dense], ty: usize, control: &'b Control) -> Walker<'b> {
        let orbit = &self.adapted.layout().expect("only orbits have seeds").types[ty];
        Walker {
            orbit,
            tree: self.adapted.tree(ty, orbit),
            matrices,
            control,
        }
    }

    /// The conjugate of a quaternionic copy is another, and U_i^T U_j = S_ij J for two antisymmetric
    /// unitary matrices. In symplectic bases of both, the copies 2m and 2m + 1 span one real
    /// irreducible, and half of the columns give all its vectors.
    fn pair_conjugates(&mut self, control: &Control) -> Result<()> {
        let mut pairing = None::<Dense>;
        let mut mixtures = BTreeMap::new();
        for &ty in self.counts.keys() {
            let table = self.complex_table(ty, self.dimension, control)?;
            let pairing = pairing.get_or_insert_with(|| {
                let first = table[0].transpose();
                let weights =
                    Vec::from_iter(table.iter().map(|basis| (&first * basis.column(0)).norm()));
                let best = first_largest(&weights);
                product(&first, &table[best]).unscale(weights[best])
            });
            let row = first_largest(&Vec::from_iter(pairing.column(0).iter().map(|x| x.norm())));
            let entry = |i: usize, j: usize| {
                table[i].column(row).dot(&table[j].column(0)) / pairing[(row, 0)]
            };
            let basis =
                symplectic_basis(&Dense::from_fn(table.len(), table.len(), entry), control)?;
            let mixed = self
                .mixtures
                .get(&ty)
                .map(|earlier| product(earlier, &basis));
            mixtures.insert(ty, mixed.unwrap_or(basis));
        }
        let columns = symplectic_basis(&pairing.expect("a component has a copy"), control)?;
        self.half = Some(columns.select_columns(&Vec::from_iter((0..self.dimension).step_by(2))));
        self.mixtures = mixtures;
        Ok(())
    }

    /// The rows and columns that one orbit of this type has in a block.
    pub fn size(&self, ty: usize) -> usize {
        self.counts
            .get(&ty)
            .map_or(0, |count| count << usize::from(self.shape.is_realified()))
    }

    /// How far an entry of a slot's weight may be off: the error of the copies, times a bound on its norm.
    pub(super) fn error(&self, slot: &Slot) -> f64 {
        let carrier = &self.adapted.carrier;
        let [from, to] = match carrier {
            Carrier::Orbits(_) => {
                let [from, to] = slot.types.map(|ty| carrier.length(ty as usize) as f64);
                [from, 1.0 / to]
            }
            Carrier::Scheme(ring) => {
                let relations = ring.orbitals.list();
                let relation = &relations[slot.local as usize];
                [relation.length, relations[relation.transpose].length].map(f64::from)
            }
        };
        relative_error(self.residual) * (from * to).sqrt()
    }

    /// For each slot, what an entry 1 there and at all its images adds to the block.
    pub(super) fn weights(&self, slots: &[Slot], control: &Control) -> Result<Vec<Option<Dense>>> {
        let (mut weights, mut by_target) = (
            vec![None; slots.len()],
            BTreeMap::<usize, Vec<usize>>::new(),
        );
        for (place, slot) in slots.iter().enumerate() {
            if slot.types.iter().all(|&ty| self.size(ty as usize) > 0) {
                by_target
                    .entry(slot.types[1] as usize)
                    .or_default()
                    .push(place);
            }
        }
        for (ty, places) in by_target {
            let locals = Vec::from_iter(places.iter().map(|&place| slots[place].local));
            let plain: Vec<Dense> = match (&self.model, &self.adapted.carrier) {
                (Model::Units { units, .. }, Carrier::Scheme(_)) => {
                    locals.iter().map(|&r| units.block(r as usize)).collect()
                }
                (Model::Units { ring, units, .. }, _) => {
                    let length = |r: u32| ring.orbitals.list()[r as usize].length.into();
                    let orbitals = ring.orbitals.orbitals_in_row(0, &locals).into_iter();
                    orbitals
                        .map(|r| units.block(r as usize).unscale(length(r)))
                        .collect()
                }
                (Model::Seeds { matrices, seeds }, _) => {
                    let rows = self
                        .walker(matrices, ty, control)
                        .rows(&seeds[&ty], &locals)?;
                    let weight = |(&place, rows): (&usize, Dense)| {
                        let source = slots[place].types[0] as usize;
                        let scale =
                            self.adapted.carrier.length(source) as f64 / self.dimension as f64;
                        product(&seeds[&source].conjugate(), &rows.transpose()).scale(scale)
                    };
                    places.iter().zip(rows).map(weight).collect()
                }
            };
            for (place, mut weight) in places.into_iter().zip(plain) {
                control.check()?;
                if let Some(mixture) = self.mixtures.get(&(slots[place].types[0] as usize)) {
                    weight = product(&mixture.adjoint(), &weight);
                }
                if let Some(mixture) = self.mixtures.get(&ty) {
                    weight = product(&weight, mixture);
                }
                weights[place] = Some(if self.shape.is_realified() {
                    realified(&weight)
                } else {
                    weight
                });
            }
        }
        Ok(weights)
    }

    /// The first `columns` of the basis of each complex copy, on one orbit of this type.
    fn complex_table(&self, ty: usize, columns: usize, control: &Control) -> Result<Vec<Dense>> {
        let length = self.adapted.carrier.length(ty);
        let points = Vec::from_iter(0..length as u32);
        let check = |entries| {
            let what = "the basis of a component on one orbit";
            check_size(what, entries, "blocks need no basis", control)
        };
        let table = match &self.model {
            Model::Units { ring, units, .. } => {
                check(size([length, units.size, columns]))?;
                let pivots =
                    Pivots::new(&ring.orbitals, units, [columns, self.dimension], control)?;
                let sheets = (ring.orbitals.degree() / length) as f64;
                let bases = pivots.rows(&points, units.size, control)?;
                Vec::from_iter(bases.iter().map(|basis| basis.scale(sheets.sqrt())))
            }
            Model::Seeds { matrices, seeds } => {
                let seeds = &seeds[&ty];
                check(size([length, seeds.len()]))?;
                let rows = self.walker(matrices, ty, control).rows(seeds, &points)?;
                let basis = |j| Dense::from_fn(length, columns, |l, a| rows[l][(j, a)]);
                Vec::from_iter((0..seeds.nrows()).map(basis))
            }
        };
        let Some(mixture) = self.mixtures.get(&ty) else {
            return Ok(table);
        };
        let mixed = |j: usize| {
            control.check()?;
            let terms = (0..table.len()).map(|i| &table[i] * mixture[(i, j)]);
            Ok(terms.fold(Dense::zeros(length, columns), |sum, term| sum + term))
        };
        (0..mixture.ncols()).map(mixed).collect()
    }

    /// For each row that one orbit of this type has in a block, the vectors of its first `repeats`,
    /// as columns on the local points.
    pub(super) fn table(&self, ty: usize, repeats: usize, control: &Control) -> Result<Vec<Dense>> {
        let mut table = match &self.half {
            None => self.complex_table(ty, repeats, control)?,
            Some(half) => {
                let half = half.columns(0, repeats).into_owned();
                let table = self.complex_table(ty, self.dimension, control)?;
                table.iter().map(|basis| product(basis, &half)).collect()
            }
        };
        if self.shape.is_realified() {
            let part = |basis: &Dense, part: fn(Complex64) -> f64| {
                basis.map(|x| Complex64::from(part(x) * 2f64.sqrt()))
            };
            let both = |basis| [part(basis, |x| x.re), part(basis, |x| -x.im)];
            table = table.iter().flat_map(both).collect();
        }
        let residual = distance_from_orthonormal(&Vec::from_iter(&table));
        checked(residual, "a basis").map(|_| table)
    }
}
