//! A place in a text, and the tokens that all forms share: blanks, comments, numbers and words.

use std::fmt::Display;

use super::digits::{leading_number, with_digit};
use crate::base::{Error, MAX_NESTING, Result, max_degree};

/// The most bytes of the input that a message quotes.
const EXCERPT: usize = 24;

/// An opening bracket and its closing one.
pub(super) type Brackets = [&'static str; 2];

pub(super) const ROUND: Brackets = ["(", ")"];
pub(super) const SQUARE: Brackets = ["[", "]"];
pub(super) const CURLY: Brackets = ["{", "}"];

/// A place in a named text. A copy serves to look ahead, or to come back for a message.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub name: &'a str,
    text: &'a [u8],
    at: usize,
    line: usize,
    line_start: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(name: &'a str, text: &'a [u8]) -> Self {
        Self {
            name,
            text,
            at: 0,
            line: 1,
            line_start: 0,
        }
    }

    pub fn line(&self) -> usize {
        self.line
    }

    /// The number of bytes before this place in its line.
    pub fn column(&self) -> usize {
        self.at - self.line_start
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The whole text.
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// The bytes from here on, as long as they are digits or among the `others`.
    pub fn digits_and(&self, others: &[u8]) -> &'a [u8] {
        let fits = |byte: &&u8| byte.is_ascii_digit() || others.contains(byte);
        &self.rest()[..self.rest().iter().take_while(fits).count()]
    }

    /// Passes the first `mark` among the next `bytes` of this line, if there is one.
    pub fn pass_mark(&mut self, mark: u8, bytes: usize) {
        let place = memchr::memchr(mark, self.line_within(bytes));
        self.advance(place.map_or(0, |at| at + 1));
    }

    /// Passes the rest of this line, and its end.
    pub fn pass_line(&mut self) {
        self.at += self.rest_of_line().len();
        self.line_break();
    }

    /// What is left of this line, without its end.
    pub fn rest_of_line(&self) -> &'a [u8] {
        self.line_within(usize::MAX)
    }

    /// At most so many `bytes` of the line. A line may hold any number of statements, so none of
    /// them may look through all of it.
    pub fn line_within(&self, bytes: usize) -> &'a [u8] {
        let rest = &self.rest()[..self.rest().len().min(bytes)];
        &rest[..memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())]
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    pub fn at(&self, token: &str) -> bool {
        self.rest().starts_with(token.as_bytes())
    }

    pub fn at_digit(&self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_digit())
    }

    pub fn at_end_of_line(&self) -> bool {
        matches!(self.peek(), None | Some(b'\n' | b'\r'))
    }

    /// Passes `token`, which holds no line break, if it is next.
    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        let found = match token.as_bytes() {
            // A bracket is not worth a call to compare memory.
            &[byte] => self.peek() == Some(byte),
            bytes => self.rest().starts_with(bytes),
        };
        if found {
            self.at += token.len();
        }
        found
    }

    pub fn eat_any(&mut self, tokens: &[&str]) -> bool {
        tokens.iter().any(|token| self.eat(token))
    }

    /// Passes the words of `phrase`, with any blanks between them, if they are next.
    pub fn eat_phrase(&mut self, phrase: &str) -> bool {
        let mut ahead = *self;
        let found = phrase.split(' ').all(|word| ahead.skip().eat(word));
        if found {
            *self = ahead;
        }
        found
    }

    /// Passes blanks and then `token`, or fails.
    #[inline]
    pub fn expect(&mut self, token: &str) -> Result<()> {
        if self.skip().eat(token) {
            return Ok(());
        }
        Err(self.unexpected(&format!("`{token}`")))
    }

    /// Passes a list between `brackets`, of which `member` reads each. Commas may be left out.
    pub fn list(
        &mut self,
        [open, close]: Brackets,
        mut member: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.expect(open)?;
        while !self.skip().eat(close) {
            member(self)?;
            self.skip().eat(",");
        }
        Ok(())
    }

    /// Passes `length` bytes of any kind.
    pub fn advance(&mut self, length: usize) {
        let passed = &self.rest()[..length];
        let newline = memchr::memchr(b'\n', passed).map_or(b'\r', |_| b'\n');
        if let Some(last) = memchr::memrchr(newline, passed) {
            self.line += memchr::memchr_iter(newline, passed).count();
            self.line_start = self.at + last + 1;
        }
        self.at += length;
    }

    fn line_break(&mut self) -> bool {
        self.at += match self.rest() {
            [b'\r', b'\n', ..] => 2,
            [b'\n' | b'\r', ..] => 1,
            _ => return false,
        };
        self.line += 1;
        self.line_start = self.at;
        true
    }

    /// Passes what is not there at all, even inside a number: a backslash with the line break
    /// after it, or a character of no width.
    fn invisible(&mut self) -> bool {
        match self.rest() {
            [b'\\', b'\n' | b'\r', ..] => {
                self.at += 1;
                self.line_break()
            }
            [0xef, 0xbb, 0xbf, ..] | [0xe2, 0x80, 0x8b..=0x8f, ..] | [0xe2, 0x81, 0xa0, ..] => {
                self.at += 3;
                true
            }
            _ => false,
        }
    }

    /// Passes blanks and comments, up to the end of the line.
    #[inline]
    pub fn skip_in_line(&mut self) -> &mut Self {
        while self.peek() == Some(b' ') {
            self.at += 1;
        }
        if !matches!(self.peek(), Some(b'0'..=b'9' | b',' | b'(' | b')' | b'\n')) {
            self.skip_rare_blanks();
        }
        self
    }

    fn skip_rare_blanks(&mut self) {
        loop {
            match self.rest() {
                rest if blank_length(rest) > 0 => self.at += blank_length(rest),
                [b'/', b'*', comment @ ..] => match memchr::memmem::find(comment, b"*/") {
                    Some(length) => self.advance(length + 4),
                    None => return,
                },
                rest if begins_comment(rest) => self.at += self.rest_of_line().len(),
                _ if self.invisible() => {}
                _ => return,
            }
        }
    }

    /// Passes blanks, comments and line breaks.
    #[inline]
    pub fn skip(&mut self) -> &mut Self {
        while self.skip_in_line().line_break() {}
        self
    }

    /// Passes a number. One that is too large for the type is given as its maximum.
    #[inline]
    pub fn number(&mut self) -> Option<u32> {
        let (value, length) = leading_number(self.rest())?;
        self.at += length;
        if matches!(self.peek(), Some(b'\\' | 0xe2 | 0xef)) {
            return Some(self.rest_of_number(value));
        }
        Some(value)
    }

    #[cold]
    fn rest_of_number(&mut self, mut value: u32) -> u32 {
        loop {
            if let Some(digit @ b'0'..=b'9') = self.peek() {
                value = with_digit(value, digit);
                self.at += 1;
            } else if !self.invisible() {
                return value;
            }
        }
    }

    /// Passes a name, which may hold dots as in `G.1`.
    pub fn word(&mut self) -> Option<String> {
        self.peek()
            .filter(|&byte| byte.is_ascii_alphabetic() || byte == b'_')?;
        let mut word = String::new();
        loop {
            match self.peek() {
                Some(byte) if byte.is_ascii_alphanumeric() || b"_.".contains(&byte) => {
                    word.push(byte.into());
                    self.at += 1;
                }
                _ if self.invisible() => {}
                _ => return Some(word),
            }
        }
    }

    /// Passes `name :=`, `name =` or `name:` if it is next. Magma's `G<x,y> :=` counts as `G :=`.
    pub fn target(&mut self) -> Option<(String, &'static str)> {
        let mut ahead = *self;
        let name = ahead.word()?;
        if ahead.skip_in_line().eat("<") {
            while ahead.skip().word().is_some() && ahead.skip().eat(",") {}
            ahead.eat(">").then_some(())?;
        }
        let sign = ahead.assignment()?;
        *self = ahead;
        Some((name, sign))
    }

    /// Passes a sign of assignment.
    pub fn assignment(&mut self) -> Option<&'static str> {
        self.skip_in_line();
        [":=", "=", ":"].into_iter().find(|sign| self.eat(sign))
    }

    /// Passes a stated degree.
    pub fn degree(&mut self) -> Result<usize> {
        let start = *self.skip();
        let degree = self.number().filter(|_| !self.at_fraction());
        match degree.map(|degree| degree as usize) {
            None => Err(start.unexpected("the degree, a whole number")),
            Some(0) => Err(start.error("the degree must be at least 1")),
            Some(degree) if degree <= max_degree() => Ok(degree),
            Some(_) => Err(start.above_limit("the degree", "")),
        }
    }

    /// Whether a float goes on here, after its first digits.
    #[inline]
    pub fn at_fraction(&self) -> bool {
        matches!(self.peek(), Some(b'.' | b'e' | b'E'))
    }

    /// The error for the number here, which is `what`, and is above the limit on the degree.
    pub fn above_limit(&self, what: &str, ending: &str) -> Error {
        let cause = format!("{what} {} is above the limit of", self.digits());
        self.limit(format!("{cause} {}{ending}", max_degree()))
    }

    /// Fails if a bracket here would open a level above the limit.
    pub fn check_depth(&self, depth: usize) -> Result<()> {
        if depth >= MAX_NESTING {
            let cause = format!("the nesting is deeper than the limit of {MAX_NESTING}");
            return Err(self.limit(cause));
        }
        Ok(())
    }

    /// The number here as it is written, for a message: its value may have been cut off.
    pub fn digits(&self) -> String {
        let mut end = *self;
        end.number();
        let written = self.text[self.at..end.at].iter().copied();
        let digits = written.filter(u8::is_ascii_digit).take(EXCERPT + 1);
        excerpt(&Vec::from_iter(digits))
    }

    pub fn place(&self) -> String {
        self.place_of_line(self.line)
    }

    pub fn place_of_line(&self, line: usize) -> String {
        format!("{}, line {line}", self.name)
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::Input(format!("{}: {cause}", self.place()))
    }

    pub fn limit(&self, cause: impl Display) -> Error {
        Error::Limit(format!("{}: {cause}", self.place()))
    }

    /// The error for finding here something else than what was `expected`.
    pub fn unexpected(&self, expected: &str) -> Error {
        let mut end = *self;
        if end.skip().peek().is_none() {
            return self.truncated(&format!("expected {expected}"));
        }
        match self.rest_of_line() {
            [] => self.error(format!("expected {expected}, but the line ends")),
            [b'[', b'.', b'.', b'.', b']', ..] => {
                self.error("GAP has shortened this permutation for display; save it with PrintTo")
            }
            [b'/', b'*', ..] => self.error("this comment never ends; is the file truncated?"),
            found => {
                let found = excerpt(found);
                self.error(format!("expected {expected}, but found `{found}`"))
            }
        }
    }

    /// The error for a text that ends too soon. It names the last line that is not blank.
    pub fn truncated(&self, lack: &str) -> Error {
        let mut last = Self::new(self.name, self.text);
        last.advance(self.text.trim_ascii_end().len());
        last.error(format!("{lack}, but the input ends; is it truncated?"))
    }
}

/// The bytes of the blank that `text` begins with, or 0.
fn blank_length(text: &[u8]) -> usize {
    match text {
        // 0x1a ends a DOS file, and 0xa0 is the non-breaking space of Latin-1.
        [b' ' | b'\t' | 0x0b | 0x0c | 0x1a | 0xa0, ..] => 1,
        [0xc2, 0xa0, ..] => 2,
        [0xe2, 0x80, 0x80..=0x8a | 0xaf, ..] | [0xe3, 0x80, 0x80, ..] => 3,
        _ => 0,
    }
}

/// `text` with a space for each blank.
pub(super) fn with_plain_blanks(mut text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len());
    while let Some(&byte) = text.first() {
        let length = blank_length(text);
        plain.push(if length > 0 { b' ' } else { byte });
        text = &text[length.max(1)..];
    }
    plain
}

/// Whether `text` begins with a comment, or with Markdown's fence around code. A spreadsheet's
/// error in the first cell of a row is none: the row would be lost.
pub(super) fn begins_comment(text: &[u8]) -> bool {
    const FAILED_CELLS: [&str; 7] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"];
    match text {
        [b'#', rest @ ..] => !FAILED_CELLS.iter().any(|c| rest.starts_with(c.as_bytes())),
        [b'%', ..] | [b'/', b'/' | b'*', ..] => true,
        [b'`', b'`', b'`', rest @ ..] => {
            let after = rest.iter().find(|byte| !byte.is_ascii_alphabetic());
            matches!(after, None | Some(b'\r' | b'\n'))
        }
        _ => false,
    }
}

/// The beginning of `text`, fit to be printed on a terminal.
pub(super) fn excerpt(text: &[u8]) -> String {
    let shown = String::from_utf8_lossy(&text[..text.len().min(EXCERPT)]);
    let more = if text.len() > EXCERPT { "..." } else { "" };
    let shown = shown.replace('\t', " ");
    shown.replace(char::is_control, "\u{fffd}") + more
}

pub(super) fn has(text: &[u8], mark: &str) -> bool {
    memchr::memmem::find(text, mark.as_bytes()).is_some()
}
