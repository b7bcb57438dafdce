//! The adapted basis itself, and vectors of a block in the whole space.

use num_complex::Complex64;

use super::Adapted;
use super::copies::Copies;
use crate::base::{Control, Error, Result, check_size, each, size};
use crate::linalg::{Dense, FloatMatrix, root_of_unity};

/// A smaller entry of a unit vector is rounding.
const NEGLIGIBLE: f64 = 1e-15;

fn check_entries(entries: u128, control: &Control) -> Result<()> {
    let instead = "blocks and lifted vectors need no basis";
    check_size("the basis", entries, instead, control)
}

/// Refuses the basis of all components with no split, from the `lengths` of the orbits.
pub(crate) fn check_whole_basis(lengths: &[usize], control: &Control) -> Result<()> {
    check_entries(lengths.iter().map(|&n| size([n, n])).sum(), control)
}

impl Adapted {
    fn tables(
        &self,
        copies: &Copies,
        repeats: usize,
        control: &Control,
    ) -> Result<Vec<Vec<Dense>>> {
        let table = |ty| match copies.size(ty) {
            0 => Ok(Vec::new()),
            _ => copies.table(ty, repeats, control),
        };
        (0..self.carrier.types()).map(table).collect()
    }

    /// The points of an orbit by local number, each with the factor that its gauge gives a row.
    fn points(&self, orbit: usize) -> Vec<(u32, Complex64)> {
        let Some(layout) = self.layout() else {
            return Vec::from_iter((0..self.degree() as u32).map(|point| (point, Complex64::ONE)));
        };
        let factor =
            |point| root_of_unity(layout.gauge(point) as usize, layout.root as usize).conj();
        let points = layout.orbit(orbit).iter();
        points.map(|&point| (point, factor(point))).collect()
    }

    /// The columns of U in the `chosen` components. They go by component, then by copy.
    ///
    /// # Errors
    /// [`Error::Limit`] if there are more entries than the limit on an answer.
    pub fn basis(&self, chosen: &[usize], control: &Control) -> Result<FloatMatrix> {
        let (mut places, mut width, mut entries) = (Vec::new(), 0, 0);
        for &index in chosen {
            let shape = self.shape(index)?;
            places.push((index, width));
            width += shape.block_size * shape.repeats;
            let own = self.carrier.component(shape.members[0]);
            let support = own
                .in_orbits(self.layout())
                .map(|(_, part)| part.multiplicity * self.carrier.length(part.ty));
            entries += size([support.sum(), own.dimension, shape.members.len()]);
        }
        check_entries(entries, control)?;
        let quiet = control.clone().without_progress();
        let parts = each("basis", &places, control, |&(index, first)| {
            let (copies, mut entries) = (self.copies(index, &quiet)?, Vec::new());
            let tables = self.tables(&copies, copies.shape.repeats, control)?;
            let mut column = first as u32;
            for orbit in 0..self.carrier.orbits() {
                control.check()?;
                let points = self.points(orbit);
                let table = &tables[self.carrier.ty(orbit)];
                for vector in table.iter().flat_map(Dense::column_iter) {
                    control.check()?;
                    let own = points.iter().zip(&vector);
                    let own = own.filter(|entry| entry.1.l1_norm() > NEGLIGIBLE);
                    entries.extend(own.map(|(&(point, factor), x)| (point, column, factor * x)));
                    column += 1;
                }
            }
            Ok(entries)
        })?;
        control.report("sorting", 0, 0)?;
        FloatMatrix::narrowest([self.degree(), width], &parts, control)
    }

    /// The vector of the whole space that has the coordinates `vector` in one `repeat` of the block
    /// of a `component`. An eigenvector of the block becomes one of the matrix.
    ///
    /// # Errors
    /// [`Error::Input`] if there is no such component or repeat, or the vector has not the block's size.
    pub fn lift(
        &self,
        component: usize,
        repeat: usize,
        vector: &[Complex64],
        control: &Control,
    ) -> Result<Vec<Complex64>> {
        let copies = self.copies(component, control)?;
        let (size, repeats) = (copies.shape.block_size, copies.shape.repeats);
        if vector.len() != size {
            return Err(Error::Input(format!(
                "the vector has {} entries, but the block has size {size}",
                vector.len()
            )));
        }
        if repeat >= repeats {
            return Err(Error::Input(format!(
                "there is no repeat {}: the block has {repeats}",
                repeat.saturating_add(1)
            )));
        }
        let tables = self.tables(&copies, repeat + 1, control)?;
        let starts = copies.starts(self);
        let mut lifted = vec![Complex64::ZERO; self.degree()];
        for orbit in 0..self.carrier.orbits() {
            control.check()?;
            let points = self.points(orbit);
            let table = &tables[self.carrier.ty(orbit)];
            for (basis, weight) in table.iter().zip(&vector[starts[orbit] as usize..]) {
                for (&(point, factor), x) in points.iter().zip(&basis.column(repeat)) {
                    lifted[point as usize] += factor * x * weight;
                }
            }
        }
        Ok(lifted)
    }
}
