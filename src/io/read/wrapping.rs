//! Whether a line that begins with a cycle continues the permutation above it.
//!
//! One generator a line is the rule. But GAP's `Print` wraps between cycles and leaves no mark, at a
//! width that only the text can tell. Within a permutation its cycles are disjoint, ascend by their
//! first points, and have all points padded to one width.

use super::cursor::Cursor;
use super::cycles::{Cycles, Seen};
use super::dialects::InputForm;
use super::digits::numbers_in;
use crate::base::Result;

/// GAP's narrowest screen holds so many bytes.
const NARROWEST: usize = 18;
/// Lines without padding that are shorter than this together are taken to be written by hand.
const UNPADDED: usize = 36;
/// GAP goes back at most so far from the end of a line, to wrap between two cycles.
const SLACK: usize = 40;
/// GAP remembers only so many places to break a line, and may wrap a long one well before its end.
const CROWDED: usize = 100;
/// A longer line would not fit the usual screen of 80 columns.
const FULL: usize = 76;
/// A new generator would hardly begin after the first points of so many cycles, and among the rest.
const TELLING: usize = 3;

/// A line that ends with a cycle, and one that begins with a cycle, outside all brackets.
pub(super) struct Lines<'a> {
    /// Where the generator began.
    pub start: Cursor<'a>,
    pub end: Cursor<'a>,
    pub next: Cursor<'a>,
    pub form: Option<InputForm>,
}

/// Whether lines were joined into one generator, from the least doubt to the most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Joined {
    #[default]
    No,
    Plainly,
    /// They could also be the generators of a direct product.
    Probably,
}

fn is_of_cycles(line: &[u8]) -> bool {
    // With no early exit, this takes many bytes at a time.
    let fits = |byte: u8| byte.is_ascii_digit() | matches!(byte, b'(' | b')' | b',' | b' ');
    line.iter().fold(true, |all, &byte| all & fits(byte))
}

/// What the lines of cycles in a text show of the screen that held them.
#[derive(Clone, Copy, Default)]
pub(super) struct Screen {
    longest_line: usize,
    /// Whether a line ends inside a cycle, so that the text was wrapped for certain.
    wraps: bool,
}

impl Screen {
    fn of(text: &[u8]) -> Self {
        let (mut screen, mut start) = (Self::default(), 0);
        for end in memchr::memchr2_iter(b'\r', b'\n', text).chain([text.len()]) {
            let line = &text[start..end];
            if is_of_cycles(line) {
                screen.longest_line = screen.longest_line.max(line.len());
                screen.wraps |= line.iter().rfind(|b| matches!(b, b'(' | b')')) == Some(&b'(');
            }
            start = end + 1;
        }
        screen
    }
}

/// The width of the first point of the cycle at `text`, if it is followed by a comma.
fn field(text: &[u8]) -> Option<usize> {
    text[1..]
        .iter()
        .position(|byte| !b" 0123456789".contains(byte))
        .filter(|&at| text[1 + at] == b',')
}

impl Lines<'_> {
    /// What fits both readings is refused, unless the second would interleave two generators.
    ///
    /// The last cycle so far begins with the point `previous`.
    pub fn join(&self, cycles: &Cycles, previous: u32, seen: &mut Seen) -> Result<Joined> {
        if self.form == Some(InputForm::Cycles) || self.next.line() > self.end.line() + 1 {
            return Ok(Joined::No);
        }
        // As far as a line ends with a cycle, the points belong to one generator.
        let rest = self.next.rest();
        let ends =
            memchr::memchr_iter(b')', rest).find(|&at| !matches!(rest.get(at + 1), Some(b'(')));
        let run = &rest[..ends.unwrap_or(rest.len())];
        let Some(first) = numbers_in(run).next() else {
            return Ok(Joined::No);
        };
        if numbers_in(run).any(|point| seen.contains(point)) {
            return Ok(Joined::No);
        }
        let used = self.end.column();
        let cycle = run.iter().take_while(|&&b| b != b')').count() + 1;
        let reach = used + cycle.min(SLACK);
        let width = field(self.start.rest());
        let padded = self.start.rest().starts_with(b"( ");
        let mut screen = || *(seen.screen).get_or_insert_with(|| Screen::of(self.next.text()));
        let like_gap = first > previous
            && width.is_some_and(|width| width > 1 || self.start.column() > 0)
            && width == field(rest)
            && reach >= if padded { NARROWEST } else { UNPADDED }
            && (used >= CROWDED || reach + 2 >= screen().longest_line);
        if like_gap && self.form == Some(InputForm::Gap) {
            return Ok(Joined::Plainly);
        }
        if like_gap && padded && (first as usize) < cycles.largest {
            // Generators of a direct product can interleave too: with few cycles, or as twins.
            let is_twin = run.len() + 1 == used;
            let is_telling = cycles.cycles().nth(TELLING - 1).is_some() && !is_twin;
            let last = cycles.cycles().next_back().unwrap_or_default();
            let is_shift = (last.iter().zip(numbers_in(run)))
                .all(|(&entry, point)| Cycles::point(entry) + 1 == point);
            let is_likely = screen().wraps || is_telling;
            if is_likely && !is_shift {
                return Ok(Joined::Plainly);
            }
            if is_likely || (used <= 80 && used + cycle > FULL) {
                return Ok(Joined::Probably);
            }
        }
        // Other programs wrap near column 80, and pad nothing.
        let is_full = first > previous && (60..=80).contains(&used) && used + cycle > FULL;
        if like_gap || is_full || self.next.column() > self.start.column() + 1 {
            return Err(self.next.error(
                "it is ambiguous whether this line continues the permutation above it or is a new \
                 generator. Write the generators as a list, [g1, g2], put blank lines between them, \
                 or say --input-form gap (it continues) or cycles (it does not)",
            ));
        }
        Ok(Joined::No)
    }
}
