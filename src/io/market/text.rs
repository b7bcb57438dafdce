//! The Matrix Market format: coordinates or arrays, with any field and symmetry.

use std::io::{self, Write};

use num_complex::Complex64;

use crate::base::{Control, Error, Result};
use crate::io::lines::Lines;
use crate::linalg::{Entries, FloatMatrix};

/// An entry and its opposite may differ by this much of themselves.
const SAME: f64 = 1e-10;

pub(super) fn write(matrix: &FloatMatrix, out: &mut dyn Write) -> io::Result<()> {
    let ([height, width], is_real) = (matrix.shape(), matrix.is_real());
    let field = if is_real { "real" } else { "complex" };
    writeln!(out, "%%MatrixMarket matrix coordinate {field} general")?;
    writeln!(out, "{height} {width} {}", matrix.count())?;
    let (mut integer, mut float, mut line) = (itoa::Buffer::new(), zmij::Buffer::new(), Vec::new());
    for (i, j, x) in matrix.entries() {
        line.clear();
        for index in [i, j] {
            line.extend(integer.format(index + 1).bytes().chain([b' ']));
        }
        line.extend(float.format(x.re).bytes());
        if !is_real {
            line.extend([b' '].into_iter().chain(float.format(x.im).bytes()));
        }
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}

/// What the `symmetry` says of the entry opposite to `x`.
fn mirror(symmetry: &str, x: Complex64) -> Option<Complex64> {
    match symmetry {
        "symmetric" => Some(x),
        "skew-symmetric" => Some(-x),
        "hermitian" => Some(x.conj()),
        _ => None,
    }
}

/// The `stored` entries with their opposites. The format asks for one triangle, but files hold either or both.
fn completed(stored: &FloatMatrix, symmetry: &str, control: &Control) -> Result<FloatMatrix> {
    let mut entries = Entries::with_capacity(2 * stored.count());
    for (i, j, x) in stored.entries() {
        control.check()?;
        entries.push((i as u32, j as u32, x));
        let opposite = mirror(symmetry, x).expect("the matrix has a symmetry");
        match stored.get(j, i as u32) {
            None => entries.push((j as u32, i as u32, opposite)),
            Some(y) if (y - opposite).l1_norm() <= SAME * x.l1_norm() => {}
            Some(_) => {
                return Err(Error::Input(format!(
                    "the banner says {symmetry}, but the entries ({0}, {1}) and ({1}, {0}) are not so",
                    i + 1,
                    j + 1
                )));
            }
        }
    }
    FloatMatrix::narrowest(stored.shape(), &[entries], control)
}

pub(super) fn read(text: &[u8], most: usize, control: &Control) -> Result<FloatMatrix> {
    let length = memchr::memchr2(b'\r', b'\n', text).unwrap_or(text.len());
    let banner = String::from_utf8_lossy(&text[..length.min(200)]).to_lowercase();
    let [
        "%%matrixmarket",
        "matrix",
        layout @ ("coordinate" | "array"),
        field @ ("real" | "double" | "integer" | "unsigned-integer" | "complex" | "pattern"),
        symmetry @ ("general" | "symmetric" | "skew-symmetric" | "hermitian"),
    ] = Vec::from_iter(banner.split_whitespace())[..]
    else {
        let example = "%%MatrixMarket matrix coordinate real general";
        let cause = format!("line 1: expected a banner such as `{example}`");
        return Err(Error::Input(cause));
    };
    let mut lines = Lines::new(text, b"%", b"", control);
    lines.expect("the size of the matrix")?;
    let height = lines.count("the number of rows")?;
    let width = lines.count("the number of columns")?;
    if height.max(width) > most {
        let cause = format!("the matrix is {height} x {width}, but the group has degree {most}");
        return Err(lines.error(cause));
    }
    if symmetry != "general" && height != width {
        return Err(lines.error(format!("a {symmetry} matrix must be square")));
    }
    let top = |j: usize| match symmetry {
        "general" => 0,
        "skew-symmetric" => j + 1,
        _ => j,
    };
    let mut places = (0..width).flat_map(|j| (top(j)..height).map(move |i| (i, j)));
    let count = match layout {
        "array" => (0..width).map(|j| height - top(j)).sum(),
        _ => lines.count("the number of entries")?,
    };
    lines.end()?;
    let mut entries = Vec::new();
    for _ in 0..count {
        lines.expect("an entry")?;
        let mut index = |what, last| lines.index(what, last);
        let (i, j) = match layout {
            "array" => places.next().expect("they were counted"),
            _ => (index("the row", height)?, index("the column", width)?),
        };
        let mut x = Complex64::ONE;
        if field != "pattern" {
            x.re = lines.float("the entry")?;
        }
        if field == "complex" {
            x.im = lines.float("the imaginary part")?;
        }
        lines.end()?;
        if i == j && mirror(symmetry, x).is_some_and(|y| (y - x).l1_norm() > SAME * x.l1_norm()) {
            let cause = format!("a {symmetry} matrix cannot have this entry on its diagonal");
            return Err(lines.error(cause));
        }
        if x != Complex64::ZERO {
            entries.push((i as u32, j as u32, x));
        }
    }
    if lines.advance()? {
        let cause = format!("there are more than the {count} entries that were announced");
        return Err(lines.error(cause));
    }
    let stored = FloatMatrix::narrowest([height, width], &[entries], control)?;
    match symmetry {
        "general" => Ok(stored),
        _ => completed(&stored, symmetry, control),
    }
}
