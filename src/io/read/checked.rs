//! One generator once it is checked, and before its degree is settled.

use super::contents::Written;
use super::cursor::Cursor;
use super::cycles::Cycles;
use super::images::{self, Phases};
use super::matrix::Matrix;
use crate::base::{Error, Result};
use crate::group::Permutation;

/// A checked generator that waits for the degree.
pub(super) enum Generator {
    Images(Permutation, Option<Phases>),
    Cycles { cycles: Cycles, origin: u32 },
    Matrix(Matrix),
}

/// A generator, with what must agree between generators.
pub(super) struct Checked {
    pub generator: Generator,
    /// How it writes the first point, 0 or 1, if it names any.
    pub origin: Option<usize>,
    /// The least degree that it allows.
    pub points: usize,
    pub place: String,
    /// Its number in its file.
    pub number: usize,
}

impl Checked {
    /// Cycles count from `origin`; a list of images shows what it counts from.
    pub fn new(written: Written, start: Cursor, number: usize, origin: u32) -> Result<Self> {
        let mut line = start.line();
        let (generator, origin, points) = match written {
            Written::Images(list) | Written::PermList(list) => {
                let (permutation, zero_based) = images::permutation(list.points, start, number)?;
                if zero_based && list.is_signed {
                    return Err(start.error(format!(
                        "generator {number} has signs, so its points must count from 1"
                    )));
                }
                let points = permutation.degree();
                let generator = Generator::Images(permutation, list.phases.and_then(Phases::least));
                let origin = (points > 0).then_some(usize::from(!zero_based));
                (generator, origin, points)
            }
            Written::Matrix(matrix) => {
                let points = matrix.size();
                let generator = match matrix.as_monomial() {
                    Some((images, phases)) => {
                        let cause = "is a singular matrix: a column is 0";
                        let singular = |_| start.error(format!("generator {number} {cause}"));
                        let permutation = Permutation::new(images).map_err(singular)?;
                        Generator::Images(permutation, phases.least())
                    }
                    None => Generator::Matrix(matrix),
                };
                (generator, None, points)
            }
            Written::Cycles(cycles) => {
                if let Some(line) = cycles.zero_line.filter(|_| origin == 1) {
                    return Err(Error::Input(format!(
                        "{}: generator {number} has the point 0, but cycles count from 1 unless \
                         they are declared 0-based (--zero-based); for lists of images, say --input-form images",
                        start.place_of_line(line)
                    )));
                }
                let points;
                (points, line) = match (cycles.largest, cycles.zero_line) {
                    (0, None) => (0, line),
                    (0, Some(zero_line)) => (1, zero_line),
                    (largest, _) => (largest + 1 - origin as usize, cycles.largest_line),
                };
                let named = (points > 0).then_some(origin as usize);
                (Generator::Cycles { cycles, origin }, named, points)
            }
        };
        Ok(Self {
            generator,
            origin,
            points,
            place: start.place_of_line(line),
            number,
        })
    }
}
