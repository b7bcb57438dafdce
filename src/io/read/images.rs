//! Lists of images: reading one in brackets, and checking that it is a permutation.

use num_integer::Integer;

use super::cursor::Cursor;
use super::digits::comma_separated;
use crate::base::{Error, Result, max_degree};
use crate::group::Permutation;

/// A list of images as it is written.
#[derive(Default)]
pub(super) struct Images {
    pub points: Vec<u32>,
    pub phases: Option<Phases>,
    /// Whether the phases were written as minus signs.
    pub is_signed: bool,
}

/// The power of exp(2πi / `root`) at each point. Zeros at the end may be left out.
pub(super) struct Phases {
    pub root: u32,
    pub exponents: Vec<u32>,
}

impl Phases {
    /// The same with the least root, unless all are 0.
    pub fn least(mut self) -> Option<Self> {
        let common = (self.exponents.iter()).fold(self.root, |gcd, phase| gcd.gcd(phase));
        self.exponents.iter_mut().for_each(|phase| *phase /= common);
        self.root /= common;
        (self.root > 1).then_some(self)
    }
}

impl From<Vec<u32>> for Images {
    fn from(points: Vec<u32>) -> Self {
        Self {
            points,
            ..Self::default()
        }
    }
}

impl Images {
    /// Passes and adds the image at `cursor`, with its sign, if there is one.
    #[inline]
    pub fn read_entry(&mut self, cursor: &mut Cursor) -> Result<bool> {
        let negative = cursor.eat("-");
        let Some(image) = whole_number(cursor) else {
            return Ok(false);
        };
        if self.points.len() == max_degree() {
            let limit = max_degree();
            return Err(cursor.limit(format!("the degree is above the limit of {limit}")));
        }
        // NumPy prints -0.
        if negative && image > 0 {
            let signs = self.phases.get_or_insert(Phases {
                root: 2,
                exponents: Vec::new(),
            });
            signs.exponents.resize(self.points.len(), 0);
            signs.exponents.push(1);
            self.is_signed = true;
        }
        self.points.push(image);
        Ok(true)
    }
}

/// Reads the numbers of a list whose first bracket has been passed, and `close`, which is one byte.
pub(super) fn bracketed(cursor: &mut Cursor, close: &str, generator: usize) -> Result<Images> {
    let rest = cursor.rest();
    if let Some(length) = memchr::memchr(close.as_bytes()[0], rest)
        && let Some(images) = comma_separated(&rest[..length], max_degree())
    {
        cursor.advance(length + 1);
        return Ok(images.into());
    }
    let mut images = Images::default();
    while !cursor.skip().eat(close) {
        let start = *cursor;
        if !images.read_entry(cursor)? {
            return Err(no_entry(&start, generator, images.points.len()));
        }
        cursor.skip().eat(",");
    }
    Ok(images)
}

/// The error for what stands at `cursor`, after `count` good entries.
pub(super) fn no_entry(cursor: &Cursor, generator: usize, count: usize) -> Error {
    let entry = count + 1;
    cursor.unexpected(&format!(
        "a point as entry {entry} of generator {generator}"
    ))
}

/// The permutation with these images, and whether they are 0-based. They are written from `start`.
pub(super) fn permutation(
    mut images: Vec<u32>,
    start: Cursor,
    generator: usize,
) -> Result<(Permutation, bool)> {
    let degree = images.len();
    // A list that holds both 0 and its length is taken to be 1-based, with the 0 as its mistake.
    let zero_based = images.contains(&0) && !images.contains(&(degree as u32));
    if !zero_based {
        for image in &mut images {
            *image = image.wrapping_sub(1);
        }
    }
    match Permutation::new(images) {
        Ok(permutation) => Ok((permutation, zero_based)),
        Err(error) => Err(first_fault(start, degree, zero_based, generator).unwrap_or(error)),
    }
}

/// Reads a list that is no permutation once more, to find the line of its first wrong entry.
fn first_fault(start: Cursor, degree: usize, zero_based: bool, generator: usize) -> Option<Error> {
    let mut seen = vec![false; degree + 1];
    let (entry, (cursor, point)) = (1..=degree).zip(entries(start)).find(|&(_, (_, point))| {
        let index = point.wrapping_sub(usize::from(!zero_based));
        index >= degree || std::mem::replace(&mut seen[index], true)
    })?;
    let first = entries(start).position(|(_, other)| other == point)? + 1;
    let digits = cursor.digits();
    let cause = if first < entry {
        format!("repeats the point {point} of entry {first}")
    } else if point == 0 {
        format!("is 0, but the points are 1 to {degree}")
    } else if zero_based {
        let last = degree - 1;
        format!("is {digits}, beyond the last point {last} of a 0-based list")
    } else {
        format!("is {digits}, beyond the degree {degree} (the list's length)")
    };
    Some(cursor.error(format!(
        "generator {generator} is no permutation: entry {entry} {cause}"
    )))
}

/// The numbers from `cursor` on, whatever separates them, each with its place.
fn entries(mut cursor: Cursor<'_>) -> impl Iterator<Item = (Cursor<'_>, usize)> {
    std::iter::from_fn(move || {
        while !cursor.skip().at_digit() {
            cursor.peek()?;
            cursor.advance(1);
        }
        let start = cursor;
        let value = whole_number(&mut cursor).or_else(|| cursor.number())?;
        Some((start, value as usize))
    })
}

/// Passes a whole number, also one written as a float, as by NumPy's `savetxt`.
#[inline]
pub(super) fn whole_number(cursor: &mut Cursor) -> Option<u32> {
    let start = *cursor;
    let value = cursor.number()?;
    if !cursor.at_fraction() {
        return Some(value);
    }
    *cursor = start;
    let float = cursor.digits_and(b".eE+");
    let value: f64 = str::from_utf8(float).ok()?.parse().ok()?;
    (value.fract() == 0.0).then(|| {
        cursor.advance(float.len());
        value as u32
    })
}
