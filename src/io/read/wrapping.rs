//! Whether a line that begins with a cycle continues the permutation above it.
//!
//! One generator a line is the rule. But GAP's `Print` wraps between cycles and leaves no mark, at a
//! width that only the text can tell. Within a permutation its cycles are disjoint, ascend by their
//! first points, and have all points padded to one width.

use std::cell::OnceCell;

use super::cursor::Cursor;
use super::cycles::{Cycles, Joined, Seen};
use super::digits::numbers_in;
use super::input_form::InputForm;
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

const AMBIGUOUS: &str = "it is ambiguous whether this line continues the permutation above it or is a new \
    generator. Write the generators as a list, [g1, g2], put blank lines between them, \
    or say --input-form gap (it continues) or cycles (it does not)";

/// A line that ends with a cycle, and one that begins with a cycle, outside all brackets.
pub(super) struct Lines<'a> {
    /// Where the generator began.
    pub start: Cursor<'a>,
    pub end: Cursor<'a>,
    pub next: Cursor<'a>,
    /// The generator so far, whose last cycle begins with the point `previous`.
    pub cycles: &'a Cycles,
    pub previous: u32,
    /// That of the text, once it was needed.
    pub screen: &'a OnceCell<Screen>,
}

/// The cycles that touch one another at the start of the second line. They belong to one generator.
struct Run<'a> {
    /// Without the last bracket.
    text: &'a [u8],
    first_point: u32,
    /// The bytes of the first cycle.
    first_length: usize,
}

impl<'a> Run<'a> {
    /// The run that `rest` begins with, unless it has no point.
    fn at(rest: &'a [u8]) -> Option<Self> {
        let end = memchr::memchr_iter(b')', rest).find(|&at| rest.get(at + 1) != Some(&b'('));
        let text = &rest[..end.unwrap_or(rest.len())];
        Some(Self {
            text,
            first_point: numbers_in(text).next()?,
            first_length: text.iter().take_while(|&&byte| byte != b')').count() + 1,
        })
    }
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
        let mut screen = Self::default();
        let mut start = 0;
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
    let after = text[1..].iter().position(|b| !b" 0123456789".contains(b));
    after.filter(|&at| text[1 + at] == b',')
}

impl Lines<'_> {
    /// Whether the second line goes on with the generator, whose points are `seen`.
    ///
    /// A wrong guess would silently give another group. So a line is taken for a new generator only if no program
    /// would have wrapped there, and what fits both readings is refused, unless the second would interleave two
    /// generators.
    pub fn join(&self, seen: &Seen, form: Option<InputForm>) -> Result<Joined> {
        if form == Some(InputForm::Cycles) || self.next.line() > self.end.line() + 1 {
            return Ok(Joined::No);
        }
        let is_disjoint = |run: &Run| !numbers_in(run.text).any(|point| seen.contains(point));
        let Some(run) = Run::at(self.next.rest()).filter(is_disjoint) else {
            return Ok(Joined::No);
        };
        let joined = if !self.is_like_gap(&run) {
            (!self.is_wrapped_otherwise(&run)).then_some(Joined::No)
        } else if form == Some(InputForm::Gap) {
            Some(Joined::Plainly)
        } else {
            self.interleaved(&run)
        };
        joined.ok_or_else(|| self.next.error(AMBIGUOUS))
    }

    /// Whether GAP could have printed both lines as one permutation. It sorts the cycles and gives all points
    /// one width, and it wraps only when the next cycle would pass the edge of the screen, which every other line
    /// of the text must fit too.
    fn is_like_gap(&self, run: &Run) -> bool {
        let width = field(self.start.rest());
        let is_padded = self.is_padded();
        let least = if is_padded { NARROWEST } else { UNPADDED };
        let reach = self.end.column() + run.first_length.min(SLACK);
        run.first_point > self.previous
            && width.is_some_and(|width| width > 1 || self.start.column() > 0)
            && width == field(self.next.rest())
            && reach >= least
            && (self.end.column() >= CROWDED || reach + 2 >= self.screen().longest_line)
    }

    /// Other programs pad nothing, and wrap near column 80 or indent what continues.
    fn is_wrapped_otherwise(&self, run: &Run) -> bool {
        let is_full = self.end.column() >= 60 && self.fills_usual_screen(run);
        run.first_point > self.previous && is_full || self.next.column() > self.start.column() + 1
    }

    /// How sure it is that the lines are one, if the second begins among the points of the first. Only GAP pads,
    /// and generators that are disjoint seldom interleave. But those of a direct product can: with few cycles, or
    /// as twins, which have one length or are one point apart.
    fn interleaved(&self, run: &Run) -> Option<Joined> {
        if !self.is_padded() || run.first_point as usize >= self.cycles.largest {
            return None;
        }
        let is_twin = run.text.len() + 1 == self.end.column();
        let is_telling = self.cycles.cycles().nth(TELLING - 1).is_some() && !is_twin;
        let is_likely = self.screen().wraps || is_telling;
        if is_likely && !self.is_shift(run) {
            return Some(Joined::Plainly);
        }
        (is_likely || self.fills_usual_screen(run)).then_some(Joined::Probably)
    }

    /// Whether the `run` begins as the last cycle with 1 added to each point.
    fn is_shift(&self, run: &Run) -> bool {
        let last = self.cycles.cycles().next_back().unwrap_or_default();
        let mut pairs = last.iter().zip(numbers_in(run.text));
        pairs.all(|(&entry, point)| Cycles::point(entry) + 1 == point)
    }

    /// Whether the first line fits 80 columns, and would not with one more cycle.
    fn fills_usual_screen(&self, run: &Run) -> bool {
        self.end.column() <= 80 && self.end.column() + run.first_length > FULL
    }

    fn is_padded(&self) -> bool {
        self.start.rest().starts_with(b"( ")
    }

    fn screen(&self) -> &Screen {
        self.screen.get_or_init(|| Screen::of(self.next.text()))
    }
}
