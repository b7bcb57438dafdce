//! What one file says, before it is checked and joined with the other files.

use super::cursor::Cursor;
use super::cycles::{CycleReader, Cycles, Seen};
use super::images::{self, Images, Phases};
use super::input_form::InputForm;
use super::json;
use super::matrix::Matrix;
use crate::base::{MAX_GENERATORS, Result};
use crate::centralizer::Scheme;

/// A generator as it is written.
pub(super) enum Written {
    /// A list of images, whose length is the degree.
    Images(Images),
    /// The images in GAP's `PermList`, which may leave out fixed points at the end.
    PermList(Images),
    Cycles(Cycles),
    Matrix(Matrix),
}

impl Written {
    pub fn images(&self) -> Option<&Images> {
        match self {
            Self::Images(list) => Some(list),
            _ => None,
        }
    }

    pub fn cycles(&self) -> Option<&Cycles> {
        match self {
            Self::Cycles(cycles) => Some(cycles),
            _ => None,
        }
    }

    /// Reads `{"images": .., "root": .., "phases": ..}` or `{"matrix": ..}`.
    pub fn from_json(cursor: &mut Cursor, generator: usize) -> Result<Self> {
        let start = *cursor;
        let mut images = None;
        let mut root = None;
        let mut phases = None;
        let mut matrix = None;
        json::members(cursor, |key, place, cursor| {
            let is_repeated = match key {
                "images" => {
                    cursor.expect("[")?;
                    let list = images::bracketed(cursor, "]", generator)?;
                    images.replace(list).is_some()
                }
                "root" => root.replace(json::value::<u32>(cursor)?).is_some(),
                "phases" => phases.replace(json::value::<Vec<i64>>(cursor)?).is_some(),
                "matrix" => matrix.replace(Matrix::read(cursor, generator)?).is_some(),
                _ => return Err(place.unexpected(r#""images", "root", "phases" or "matrix""#)),
            };
            if is_repeated {
                return Err(place.error(format!("the key \"{key}\" is given twice")));
            }
            Ok(())
        })?;
        let fault = |cause: &str| Err(start.error(format!("generator {generator} {cause}")));
        match (images, root, phases, matrix) {
            (None, None, None, Some(matrix)) => Ok(Written::Matrix(matrix)),
            (Some(images), None, None, None) => Ok(Written::Images(images)),
            (Some(list), Some(root), Some(exponents), None) => {
                if list.is_signed {
                    return fault("has both signs and phases");
                } else if root == 0 {
                    return fault("has the root 0, but it must be at least 1");
                } else if exponents.len() != list.points.len() {
                    let counts = format!("{} images and {}", list.points.len(), exponents.len());
                    return fault(&format!("has {counts} phases, but needs as many of each"));
                }
                let reduce = |exponent: i64| exponent.rem_euclid(root.into()) as u32;
                let exponents = exponents.into_iter().map(reduce).collect();
                let phases = Some(Phases { root, exponents });
                Ok(Written::Images(Images { phases, ..list }))
            }
            _ => fault(r#"needs either "images", "root" and "phases", or "matrix" alone"#),
        }
    }
}

/// A matrix over a finite field as it is written: the order of its field, its width, and its entries.
pub(super) struct FiniteMatrix {
    pub place: String,
    pub order: u32,
    pub width: usize,
    /// One of mode 2 has none here, and is among the permutations.
    pub entries: Option<Vec<u32>>,
}

#[derive(Default)]
pub(super) struct Contents<'a> {
    /// Each generator, with the place where it or its first image stands.
    pub generators: Vec<(Cursor<'a>, Written)>,
    /// The stated degree, with its place.
    pub degree: Option<(Cursor<'a>, usize)>,
    pub name: Option<String>,
    /// Whether the form is one in which cycles may count from 0.
    pub may_count_from_zero: bool,
    /// Whether they do, even if none has the point 0.
    pub counts_from_zero: bool,
    pub notes: Vec<String>,
    /// The form that the user has named.
    pub form: Option<InputForm>,
    /// The stated number of generators, with its place.
    pub count: Option<(Cursor<'a>, usize)>,
    /// Whether the generators are in a group's constructor or a JSON object, which says how to read them.
    pub makes_group: bool,
    /// How many lists of permutations stand by themselves.
    pub lists: usize,
    /// Whether there are lists of images in brackets.
    pub has_bare_lists: bool,

    pub finite: Vec<FiniteMatrix>,
    pub scheme: Option<Scheme>,
    pub seen: Seen,
}

impl<'a> Contents<'a> {
    /// The number, from 1, of the generator that is being read.
    pub fn next_generator(&self) -> usize {
        self.generators.len() + 1
    }

    /// A reader for the cycles of that generator.
    pub fn cycle_reader(&mut self) -> CycleReader<'_> {
        CycleReader {
            cycles: Cycles::default(),
            generator: self.next_generator(),
            seen: &mut self.seen,
        }
    }

    pub fn written(&self) -> impl Iterator<Item = &Written> + Clone {
        self.generators.iter().map(|(_, written)| written)
    }

    pub fn are_cycles_from_zero(&self) -> bool {
        let mut all = self.written().filter_map(Written::cycles);
        self.counts_from_zero || self.may_count_from_zero && all.any(|c| c.zero_line.is_some())
    }

    /// Adds a generator, and gives its index.
    pub fn push(&mut self, start: Cursor<'a>, generator: Written) -> Result<usize> {
        check_generators(self.next_generator(), &start)?;
        self.generators.push((start, generator));
        Ok(self.generators.len() - 1)
    }

    /// Whether the lists of images differ in length, and each shorter one ends in a point that it moves.
    /// A list that was cut off seldom does.
    fn is_ragged(&self) -> bool {
        let lists = self.written().filter_map(Written::images);
        let lists = lists.map(|list| &list.points);
        let longest = lists.clone().map(Vec::len).max().unwrap_or(0);
        let is_complete = |points: &Vec<u32>| {
            let last = points.len() as u32;
            points.last() != Some(&last) && points.iter().all(|x| (1..=last).contains(x))
        };
        let mut shorter = lists.filter(|points| points.len() < longest).peekable();
        shorter.peek().is_some() && shorter.all(is_complete)
    }

    /// Takes ragged lists in brackets to be as GAP's `ListPerm` gives them. Any others stay an error.
    pub fn allow_ragged_lists(&mut self) {
        if !self.has_bare_lists || self.degree.is_some() || !self.is_ragged() {
            return;
        }
        for (_, written) in &mut self.generators {
            if let Written::Images(list) = written {
                *written = Written::PermList(std::mem::take(list));
            }
        }
    }

    /// Reads a stated degree, which must agree with any earlier one.
    pub fn read_degree(&mut self, cursor: &mut Cursor<'a>) -> Result<usize> {
        let start = *cursor.skip();
        let degree = cursor.degree()?;
        self.state_degree(start, degree).map(|()| degree)
    }

    /// Reads a stated number of generators.
    pub fn read_count(&mut self, cursor: &mut Cursor<'a>) -> Result<()> {
        let start = *cursor.skip_in_line();
        let count = cursor.number();
        let count = count.ok_or_else(|| start.unexpected("the number of generators"))?;
        self.count = Some((start, count as usize));
        Ok(())
    }

    pub fn state_degree(&mut self, start: Cursor<'a>, degree: usize) -> Result<()> {
        match self.degree.get_or_insert((start, degree)) {
            (first, other) if *other != degree => Err(start.error(format!(
                "different degrees are stated: {degree} here, and {other} in line {}",
                first.line()
            ))),
            _ => Ok(()),
        }
    }
}

pub(super) fn check_generators(count: usize, cursor: &Cursor) -> Result<()> {
    if count > MAX_GENERATORS {
        let cause = format!("there are more generators than the limit of {MAX_GENERATORS}");
        return Err(cursor.limit(cause));
    }
    Ok(())
}
