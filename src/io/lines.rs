//! Lines of numbers, as numerical programs write them. Every error names its line.

use std::fmt::Display;

use crate::base::{Control, Error, Result};

/// The most digits with which programs commonly print a double.
const PRINTED_DIGITS: usize = 19;

pub(crate) struct Lines<'a> {
    rest: &'a [u8],
    /// What is left of the current line.
    line: &'a [u8],
    pub number: usize,
    /// The first line that had a number with more digits than a double holds.
    pub rounded: Option<usize>,
    /// A line that begins with one of these is skipped.
    comments: &'a [u8],
    is_blank: [bool; 256],
    control: &'a Control,
}

impl<'a> Lines<'a> {
    /// The `separators` count as blanks.
    pub fn new(
        text: &'a [u8],
        comments: &'a [u8],
        separators: &[u8],
        control: &'a Control,
    ) -> Self {
        let is_blank = std::array::from_fn(|byte| {
            (byte as u8).is_ascii_whitespace() || separators.contains(&(byte as u8))
        });
        Self {
            rest: text,
            line: &[],
            number: 0,
            rounded: None,
            comments,
            is_blank,
            control,
        }
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::Input(format!("line {}: {cause}", self.number.max(1)))
    }

    /// The bytes that follow the current line.
    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// How many blanks the line goes on with, or how many other bytes.
    #[inline]
    fn leading(&self, are_blanks: bool) -> usize {
        let fits = |byte: &&u8| self.is_blank[usize::from(**byte)] == are_blanks;
        self.line.iter().take_while(fits).count()
    }

    /// Whether the current line has no word left.
    pub fn is_done(&mut self) -> bool {
        self.line = &self.line[self.leading(true)..];
        self.line.is_empty()
    }

    /// Goes to the next line that says something, if there is one.
    pub fn advance(&mut self) -> Result<bool> {
        while !self.rest.is_empty() {
            let end = match memchr::memchr2(b'\r', b'\n', self.rest) {
                Some(at) if self.rest[at..].starts_with(b"\r\n") => at + 2,
                Some(at) => at + 1,
                None => self.rest.len(),
            };
            (self.line, self.rest) = self.rest.split_at(end);
            self.number += 1;
            self.control.check()?;
            if !self.is_done() && !self.comments.contains(&self.line[0]) {
                return Ok(true);
            }
        }
        self.line = &[];
        Ok(false)
    }

    /// Goes to the next line, which is to hold `what`.
    pub fn expect(&mut self, what: &str) -> Result<()> {
        match self.advance()? {
            true => Ok(()),
            false => Err(self.error(format!("the file ends where {what} was expected"))),
        }
    }

    /// Refuses anything more in the line, but for a comment.
    pub fn end(&mut self) -> Result<()> {
        match self.is_done() || self.comments.contains(&self.line[0]) {
            true => Ok(()),
            false => self.parse("the end of the line", |_| None),
        }
    }

    /// Whether a number begins here.
    pub fn has_number(&mut self) -> bool {
        !self.is_done() && (self.line[0].is_ascii_digit() || b"+-.".contains(&self.line[0]))
    }

    #[inline]
    fn parse<T>(&mut self, what: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        self.is_done();
        let length = self.leading(false);
        let word;
        (word, self.line) = self.line.split_at(length);
        let value = str::from_utf8(word).ok().and_then(parse);
        let found = || String::from_utf8_lossy(&word[..length.min(40)]);
        value.ok_or_else(|| match word {
            [] => self.error(format!("the line ends where {what} was expected")),
            _ => self.error(format!("expected {what}, but found {:?}", found())),
        })
    }

    pub fn integer(&mut self, what: &str) -> Result<i64> {
        self.parse(what, |word| word.parse().ok())
    }

    pub fn count(&mut self, what: &str) -> Result<usize> {
        self.parse(what, |word| word.parse().ok())
    }

    /// The index, from 0, of a number from 1 to `last`.
    pub fn index(&mut self, what: &str, last: usize) -> Result<usize> {
        match self.count(what)? {
            number if (1..=last).contains(&number) => Ok(number - 1),
            number => Err(self.error(format!("{what} is {number}, and not from 1 to {last}"))),
        }
    }

    /// A finite number. Fortran's `D` may stand for the `E`.
    pub fn float(&mut self, what: &str) -> Result<f64> {
        let mut is_cut = false;
        let is_watched = self.rounded.is_none();
        let number = self.parse(what, |word| {
            let in_fortran = |_| word.replace(['d', 'D'], "e").parse();
            let number = word.parse::<f64>().or_else(in_fortran);
            let number = number.ok().filter(|x| x.is_finite())?;
            is_cut = is_watched && loses_digits(word, number);
            Some(number)
        });
        if is_cut {
            self.rounded = Some(self.number);
        }
        number
    }
}

/// Whether `word` says more than the double `x` that it was rounded to. A double printed at length does not.
fn loses_digits(word: &str, x: f64) -> bool {
    let mantissa = || word.bytes().take_while(|byte| !byte.is_ascii_alphabetic());
    if x == 0.0 {
        return mantissa().any(|byte| (b'1'..=b'9').contains(&byte));
    }
    let is_long_integer = x.abs() >= 9e15 && !word.contains(['.', 'e', 'E', 'd', 'D']);
    let is_short = || {
        word.len() <= PRINTED_DIGITS
            || mantissa().filter(u8::is_ascii_digit).count() <= PRINTED_DIGITS
    };
    if x.is_normal() && !is_long_integer && is_short() {
        return false;
    }
    let digits = |text: &str| {
        let mantissa = text.split(['e', 'E', 'd', 'D']).next().unwrap_or_default();
        let digits = mantissa.replace(['+', '-', '.'], "");
        digits.trim_matches('0').to_owned()
    };
    let own = digits(word);
    own != digits(&format!("{x:.*e}", own.len().min(800) - 1))
}
