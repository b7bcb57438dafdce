//! SDPA's sparse format for programs, and CSDP's for their solutions.

use std::io::{self, Write};

use super::{Entry, Precision, Program};
use crate::base::{Control, Error, Result};
use crate::io::{Lines, decode};

/// The most rows in all blocks together.
const MAX_ROWS: u64 = 10_000_000;

/// The dual variables y, and the matrices Z = Σ y_i A_i - C and X.
pub(super) struct Solution {
    pub dual: Vec<f64>,
    pub matrices: [Vec<Entry>; 2],
}

fn lines<'a>(text: &'a [u8], control: &'a Control) -> Lines<'a> {
    Lines::new(text, b"\"*#%", b",(){}=", control)
}

/// `count` numbers, which begin a line and may go on in others. Text may follow them.
fn list<'a, T>(
    lines: &mut Lines<'a>,
    count: usize,
    what: &str,
    read: impl Fn(&mut Lines<'a>, &str) -> Result<T>,
) -> Result<Vec<T>> {
    if count > lines.bytes_left() {
        let cause =
            format!("the header promises {count} times {what}, more than the file can hold");
        return Err(lines.error(cause));
    }
    let mut list = Vec::new();
    for place in 0..count {
        if place == 0 || lines.is_done() {
            lines.expect(what)?;
        }
        list.push(read(lines, what)?);
    }
    if count > 0 && lines.has_number() {
        let cause = format!("the line goes on with numbers, though it has {count} times {what}");
        return Err(lines.error(cause));
    }
    Ok(list)
}

/// The sections that SCIP-SDP hides in comments, and what each asks for.
const EXTENSIONS: [(&str, &str); 2] = [
    ("INTEGER", "integer variables"),
    ("RANK1", "blocks of rank 1"),
];

/// A program with such a section is not convex, and an optimum need not be invariant.
fn refuse_extensions(text: &[u8]) -> Result<()> {
    let is_line_end = |byte: &u8| b"\r\n".contains(byte);
    for at in memchr::memchr_iter(b'*', text) {
        let before = text[..at].iter().rfind(|byte| !b" \t".contains(byte));
        if !before.is_none_or(is_line_end) {
            continue;
        }
        let lines = text[at..].split(is_line_end);
        let mut lines = lines.filter(|line| !line.is_empty()).map(|line| {
            let comment = line.trim_ascii().strip_prefix(b"*").unwrap_or_default();
            comment.strip_suffix(b"*").unwrap_or(comment).trim_ascii()
        });
        let title = lines.next().unwrap_or_default();
        let is_named = |(name, _): &&(&str, _)| title.eq_ignore_ascii_case(name.as_bytes());
        let known = EXTENSIONS.iter().find(is_named);
        let has_member = matches!(lines.next(), Some([b'0'..=b'9', ..]));
        if let (Some((title, what)), true) = (known, has_member) {
            return Err(Error::Input(format!(
                "the section *{title} asks for {what}, and a reduction keeps the optimum only without them; \
                 remove the section to reduce the relaxation"
            )));
        }
    }
    Ok(())
}

/// The `entries` of a matrix, each with its line and whether that had it below the diagonal, by place and without
/// zeros. One that is given in both triangles counts once, and `mirrored` gets its line.
fn settle(
    mut entries: Vec<(Entry, usize, bool)>,
    mirrored: &mut Option<usize>,
) -> Result<Vec<Entry>> {
    let key = |entry: Entry| Precision::TwelveDigits.key(entry.value);
    entries.sort_by_key(|given| given.0.place);
    let mut settled = Vec::with_capacity(entries.len());
    for run in entries.chunk_by(|a, b| a.0.place == b.0.place) {
        let (first, line, _) = run[0];
        for (count, &(other, later, is_below)) in run.iter().enumerate().skip(1) {
            if key(other) != key(first) {
                return Err(Error::Input(format!(
                    "line {later}: this entry is {}, but line {line} gave it as {}",
                    other.value, first.value
                )));
            } else if first.value == 0.0 {
                continue;
            } else if let Some(twin) = run[..count].iter().find(|given| given.2 == is_below) {
                return Err(Error::Input(format!(
                    "line {later}: line {} has this entry too; some solvers add the two and some do not, so give it once",
                    twin.1
                )));
            }
            *mirrored = Some(mirrored.map_or(later, |known| known.min(later)));
        }
        settled.extend((first.value != 0.0).then_some(first));
    }
    Ok(settled)
}

impl Program {
    /// Reads SDPA's sparse format, which may be gzipped. Messages call the file `name`.
    ///
    /// # Errors
    /// [`Error::Input`] gives the line and the cause. It is [`Error::Limit`] above 10,000,000 rows.
    pub fn read(name: &str, bytes: &[u8], control: &Control) -> Result<Self> {
        control.report("reading", 0, 0)?;
        Self::parse(&decode(name, bytes, control)?, control).map_err(|error| error.in_file(name))
    }

    fn parse(text: &[u8], control: &Control) -> Result<Self> {
        refuse_extensions(text)?;
        let lines = &mut lines(text, control);
        let mut number = |what| lines.expect(what).and_then(|()| lines.count(what));
        let constraints = number("the number of constraints")?;
        let blocks = number("the number of blocks")?;
        let sizes = list(lines, blocks, "the size of a block", Lines::integer)?;
        if sizes.is_empty() || sizes.contains(&0) {
            return Err(lines.error("there must be a block, and none of size 0"));
        }
        let lengths = sizes.iter().map(|size| size.unsigned_abs());
        let rows = lengths.fold(0, u64::saturating_add);
        if rows > MAX_ROWS {
            return Err(Error::Limit(format!(
                "line {}: the blocks have {rows} rows, above the limit of {MAX_ROWS}",
                lines.number
            )));
        }
        let right_sides = list(lines, constraints, "a right side", Lines::float)?;
        let mut program = Self::new(sizes, right_sides);
        let mut mirrored = None;
        program.matrices = program.entries(lines, 0..constraints + 1, &mut mirrored)?;
        program.notes.extend(mirrored.map(|line| {
            format!("line {line} gives an entry again in the other triangle; each such pair counts once, and is not added")
        }));
        program.notes.extend(lines.rounded.map(|line| {
            format!("line {line} has a number that a double cannot hold; the program is rounded to doubles, of about 16 digits")
        }));
        Ok(program)
    }

    /// The remaining lines, as the entries of the matrices with these `numbers`.
    fn entries(
        &self,
        lines: &mut Lines,
        numbers: std::ops::Range<usize>,
        mirrored: &mut Option<usize>,
    ) -> Result<Vec<Vec<Entry>>> {
        let mut matrices = vec![Vec::new(); numbers.len()];
        while lines.advance()? {
            let matrix = lines.count("the number of a matrix")?;
            if !numbers.contains(&matrix) {
                let range = format!("from {} to {}", numbers.start, numbers.end - 1);
                return Err(lines.error(format!("the matrix is {matrix}, and not {range}")));
            }
            let block = lines.index("the block", self.sizes.len())?;
            let size = self.range(block).len();
            let i = lines.index("the row", size)? as u32;
            let j = lines.index("the column", size)? as u32;
            let (value, offset) = (lines.float("the entry")?, self.offsets[block]);
            lines.end()?;
            if i != j && self.sizes[block] < 0 {
                let cause = "is diagonal, but this entry is off its diagonal";
                return Err(lines.error(format!("block {} {cause}", block + 1)));
            }
            let place = [offset + i.min(j), offset + i.max(j)];
            matrices[matrix - numbers.start].push((Entry { place, value }, lines.number, i > j));
        }
        let settle = |entries| settle(entries, mirrored);
        matrices.into_iter().map(settle).collect()
    }

    /// Writes SDPA's sparse format.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let sizes = Vec::from_iter(self.sizes.iter().map(i64::to_string));
        writeln!(out, "{}\n{}", self.constraints(), sizes.len())?;
        writeln!(out, "{}", sizes.join(" "))?;
        self.write_numbers(&self.right_sides, (0..).zip(&self.matrices), out)
    }

    pub(super) fn write_numbers<'a>(
        &self,
        vector: &[f64],
        matrices: impl Iterator<Item = (usize, &'a Vec<Entry>)>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut float = zmij::Buffer::new();
        let words = Vec::from_iter(vector.iter().map(|&x| float.format(x).to_owned()));
        writeln!(out, "{}", words.join(" "))?;
        for (number, entries) in matrices {
            for entry in entries {
                let (block, [i, j]) = self.position(entry.place);
                let value = float.format(entry.value);
                writeln!(out, "{number} {block} {i} {j} {value}")?;
            }
        }
        Ok(())
    }

    pub(super) fn read_solution(&self, text: &[u8], control: &Control) -> Result<Solution> {
        let lines = &mut lines(text, control);
        lines.expect("the dual variables")?;
        let mut dual = Vec::new();
        while !lines.is_done() {
            dual.push(lines.float("a dual variable")?);
        }
        if dual.len() != self.constraints() {
            return Err(lines.error(format!(
                "there are {} dual variables, but the reduced program has {} constraints",
                dual.len(),
                self.constraints()
            )));
        }
        let matrices = self.entries(lines, 1..3, &mut None)?;
        let matrices = matrices.try_into().expect("two were asked for");
        Ok(Solution { dual, matrices })
    }
}
