//! Cycle notation. Cycles side by side must be disjoint; `*` multiplies from left to right.

use super::cursor::{Brackets, Cursor, ROUND};
use crate::base::{Error, Result, max_degree};
use crate::group::Permutation;

/// Marks the first point of a cycle. No point is that large.
const FIRST: u32 = 1 << 31;

/// Whether lines were joined into one generator, from the least doubt to the most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Joined {
    #[default]
    No,
    Plainly,
    /// They could also be the generators of a direct product.
    Probably,
}

/// A product of cycles, with its points as they were written. It has no degree yet.
#[derive(Default)]
pub(super) struct Cycles {
    /// The entries of the cycles, one after another.
    pub points: Vec<u32>,
    pub largest: usize,
    /// The line of the largest point.
    pub largest_line: usize,
    /// The line of a point 0.
    pub zero_line: Option<usize>,
    /// Whether it was joined from lines that might have been taken for several generators.
    pub joined: Joined,
}

impl Cycles {
    /// The cycles, of whose entries [`Self::point`] gives the points.
    pub fn cycles(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        self.points.chunk_by(|_, next| next & FIRST == 0)
    }

    pub fn point(entry: u32) -> u32 {
        entry & !FIRST
    }

    /// Whether every cycle is one fixed point.
    pub fn has_only_fixed_points(&self) -> bool {
        self.points.iter().all(|point| point & FIRST != 0)
    }

    /// The product of `parts`, unless two of their cycles overlap.
    pub fn disjoint_union(parts: Vec<Self>, seen: &mut Seen) -> Option<Self> {
        let mut union = Self::default();
        for part in parts {
            for &point in &part.points {
                if seen.contains(point & !FIRST) {
                    return None;
                }
                seen.insert(point & !FIRST);
            }
            union.points.extend(part.points);
            union.zero_line = union.zero_line.or(part.zero_line);
            if part.largest > union.largest {
                (union.largest, union.largest_line) = (part.largest, part.largest_line);
            }
        }
        seen.clear(&union.points);
        Some(union)
    }

    /// The product, on `degree` points of which the first is written as `origin`.
    pub fn permutation(&self, degree: usize, origin: u32) -> Result<Permutation> {
        let mut images: Vec<u32> = (0..degree as u32).collect();
        let index = |point: u32| ((point & !FIRST) - origin) as usize;
        // The product c g takes each point of the cycle c to where g takes the next one.
        for cycle in self.cycles().rev() {
            for pair in cycle.windows(2) {
                images.swap(index(pair[0]), index(pair[1]));
            }
        }
        Permutation::new(images)
    }
}

/// A set of points, as bits. It is empty between two generators, and is kept for its memory.
#[derive(Default)]
pub(super) struct Seen {
    bits: Vec<u64>,
}

impl Seen {
    pub fn contains(&self, point: u32) -> bool {
        (self.bits.get(point as usize / 64)).is_some_and(|word| word >> (point % 64) & 1 == 1)
    }

    fn insert(&mut self, point: u32) {
        let word = point as usize / 64;
        if word >= self.bits.len() {
            self.bits.resize(word + 1, 0);
        }
        self.bits[word] |= 1 << (point % 64);
    }

    /// Empties the set, which holds just `points`.
    pub fn clear(&mut self, points: &[u32]) {
        for point in points {
            self.bits[(point & !FIRST) as usize / 64] = 0;
        }
    }
}

/// Reads the cycles of one generator. Their points are in `seen` until it is finished.
pub(super) struct CycleReader<'s> {
    pub cycles: Cycles,
    pub seen: &'s mut Seen,
    /// Its number, for messages.
    pub generator: usize,
}

impl CycleReader<'_> {
    /// Reads the cycles that follow one another, and begin in the lines up to `last`.
    pub fn adjacent(mut self, cursor: &mut Cursor, last: usize) -> Result<Cycles> {
        loop {
            self.cycle(cursor, ROUND)?;
            let mut next = *cursor;
            if next.skip().peek() != Some(b'(') || next.line() > last {
                return Ok(self.finish());
            }
        }
    }

    /// The same, where nothing else may follow in the line.
    pub fn up_to_line(self, cursor: &mut Cursor, last: usize) -> Result<Cycles> {
        let cycles = self.adjacent(cursor, last)?;
        if !cursor.skip_in_line().at_end_of_line() {
            return Err(cursor.unexpected("a cycle or the end of the line"));
        }
        Ok(cycles)
    }

    /// Reads disjoint cycles in a list, with the `outer` brackets and the `inner` ones.
    pub fn listed(mut self, cursor: &mut Cursor, [outer, inner]: [Brackets; 2]) -> Result<Cycles> {
        cursor.list(outer, |cursor| self.cycle(cursor, inner))?;
        Ok(self.finish())
    }

    /// Reads one cycle between the `brackets`, or up to the end of the line if they are empty.
    pub fn single(mut self, cursor: &mut Cursor, brackets: Brackets) -> Result<Cycles> {
        self.cycle(cursor, brackets)?;
        Ok(self.finish())
    }

    fn finish(self) -> Cycles {
        self.seen.clear(&self.cycles.points);
        self.cycles
    }

    #[inline(always)]
    pub fn cycle(&mut self, cursor: &mut Cursor, [open, close]: Brackets) -> Result<()> {
        let cycles = &mut self.cycles;
        let generator = self.generator;
        cursor.expect(open)?;
        let first = cycles.points.len();
        let ends = |cursor: &mut Cursor| match close {
            "" => cursor.skip_in_line().at_end_of_line(),
            _ => cursor.skip().eat(close),
        };
        while !ends(cursor) {
            let is_first = cycles.points.len() == first;
            // Python writes a cycle of one point as (5,).
            if !is_first && cursor.eat(",") && cycles.points.len() == first + 1 && ends(cursor) {
                break;
            }
            let start = *cursor.skip();
            let Some(point) = cursor.number() else {
                let expected = format!("a point or `{close}` in generator {generator}");
                return Err(cursor.unexpected(&expected));
            };
            if point as usize > max_degree() {
                return Err(start.above_limit("the point", " on the degree"));
            }
            if self.seen.contains(point) {
                return Err(repeated(&start, generator, point, &cycles.points[first..]));
            }
            self.seen.insert(point);
            if point as usize > cycles.largest {
                (cycles.largest, cycles.largest_line) = (point as usize, start.line());
            } else if point == 0 {
                cycles.zero_line = Some(start.line());
            }
            let mark = if is_first { FIRST } else { 0 };
            cycles.points.push(point | mark);
        }
        Ok(())
    }
}

fn repeated(cursor: &Cursor, generator: usize, point: u32, cycle: &[u32]) -> Error {
    let cause = if cycle.iter().any(|other| other & !FIRST == point) {
        " in a cycle"
    } else {
        ": its cycles overlap and are not disjoint. Put `*` between cycles to multiply them, or a comma between generators"
    };
    cursor.error(format!(
        "generator {generator} repeats the point {point}{cause}"
    ))
}
