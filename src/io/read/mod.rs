//! Reads groups in the forms that people bring. The form is chosen by content, never by name.
//!
//! `decode` gives text, `form` picks its reader, and each reader fills in a `Contents`. The
//! [`Reader`] checks those, and settles the degree and the first point when it has seen all files.

mod ambiguity;
mod checked;
mod contents;
mod cursor;
mod cycles;
mod dialects;
mod digits;
mod expression;
mod finite;
mod form;
mod images;
mod input;
mod input_form;
mod json;
mod matrix;
mod meataxe;
mod relations;
mod rows;
mod scheme;
mod statements;
mod title;
mod wrapping;

use rayon::prelude::*;

use self::checked::{Checked, Generator};
use self::contents::{FiniteMatrix, Written, check_generators};
use self::cursor::Cursor;
use self::cycles::Joined;
pub(crate) use self::finite::read_vector;
pub(crate) use self::input::InputReading;
pub use self::input::Reading;
pub(crate) use self::input_form::InputForm;
use super::decode::decode;
use crate::base::{Control, Error, Result, max_degree};
use crate::centralizer::Scheme;
use crate::group::Group;

/// Below this many bytes of text, starting threads costs more than it saves.
const PARALLEL_BYTES: usize = 1 << 18;

/// Reads `bytes` as a group, short of making a group of a huge degree.
#[cfg(fuzzing)]
pub(crate) fn fuzz_groups(bytes: &[u8]) {
    let read = |bytes: &[u8], zero_based| {
        let mut reader = Reader::new(&Control::default());
        reader.zero_based = zero_based;
        reader.add("input", bytes)?;
        if reader.settled_degree()? >= 1 << 16 {
            return Err(Error::Input("too large to write and read again".into()));
        }
        reader.finish()
    };
    // The first byte may name a form, and any input may be a scheme or matrices.
    let mut reader = Reader::new(&Control::default());
    let forms = &InputForm::ALL;
    let named = bytes.first().and_then(|&b| forms.get(usize::from(b)));
    reader.form = named.map(|form| form.0);
    let text = &bytes[usize::from(named.is_some())..];
    if reader.add("input", text).is_ok() && reader.settled_degree().is_ok_and(|n| n < 1 << 16) {
        drop(reader.finish_input());
    }
    for zero_based in [false, true] {
        match read(bytes, zero_based) {
            Ok(Reading { group, .. }) => {
                let lists: Vec<_> = group.generators().iter().map(|g| g.images()).collect();
                let json = serde_json::json!({"degree": group.degree(), "generators": lists});
                let again = read(json.to_string().as_bytes(), false).unwrap();
                assert_eq!(again.group, group);
            }
            Err(error) => assert!(!error.to_string().contains(char::is_control)),
        }
    }
}

/// Reads one group from any number of files: cycles, images, JSON, or what GAP, Sage, Magma, Maple,
/// Mathematica, SymPy, Oscar, nauty, bliss or the MeatAxe print.
///
/// ```
/// use permsplit::{Control, Reader};
///
/// let mut reader = Reader::new(&Control::default());
/// reader.add("rotation.g", b"Group([ (1,2,3,4) ])")?;
/// reader.add("reflection.txt", b"1 4 3 2")?;
/// let square = reader.finish()?.group;
/// assert_eq!(square.generators()[0].images(), [1, 2, 3, 0]);
/// # Ok::<(), permsplit::Error>(())
/// ```
pub struct Reader {
    control: Control,
    /// The degree that overrides what the files say.
    degree: Option<usize>,
    zero_based: bool,
    form: Option<InputForm>,
    /// Whether this only tries one of two readings.
    is_comparing: bool,
    closure: bool,
    /// Whether the action is one of matrices over a finite field.
    wants_finite: bool,
    scheme: Option<Scheme>,
    finite: Vec<FiniteMatrix>,
    /// The degree that the files state or imply by a full list of images, and who said so first.
    stated: Option<(usize, String)>,
    /// The first generator that counts from 0, and the first that counts from 1.
    origins: [Option<String>; 2],
    /// The number of points that the generators need, and which of them needs that many.
    needed: (usize, String),
    generators: Vec<Generator>,
    /// The first generator that has phases or is a matrix, and which of these.
    no_permutation: Option<String>,
    files: Vec<String>,
    name: Option<String>,
    notes: Vec<String>,
}

impl Reader {
    /// A reader that has seen nothing yet.
    pub fn new(control: &Control) -> Self {
        Self {
            control: control.clone(),
            degree: None,
            zero_based: false,
            form: None,
            is_comparing: false,
            closure: false,
            wants_finite: false,
            scheme: None,
            finite: Vec::new(),
            stated: None,
            origins: [None, None],
            needed: (0, String::new()),
            generators: Vec::new(),
            no_permutation: None,
            files: Vec::new(),
            name: None,
            notes: Vec::new(),
        }
    }

    /// Overrides the degree. Points that the files do not mention are fixed.
    ///
    /// # Errors
    /// [`Error::Input`] for 0, and [`Error::Limit`] above the limit on the degree.
    pub fn set_degree(&mut self, degree: usize) -> Result<()> {
        Group::new(degree, Vec::new())?;
        self.degree = Some(degree);
        Ok(())
    }

    /// Makes the cycles of the files that follow count from 0. Lists of images show it themselves.
    pub fn set_zero_based(&mut self) {
        self.zero_based = true;
    }

    /// Reads the files that follow in the form of this `name`, such as `images` or `sympy`, in place of
    /// detection.
    ///
    /// # Errors
    /// [`Error::Input`] lists the forms, if there is none of that name.
    pub fn set_form(&mut self, name: &str) -> Result<()> {
        self.form = Some(InputForm::from_name(name)?);
        Ok(())
    }

    /// Reads a graph or matrices, and takes their coherent closure.
    pub(crate) fn set_closure(&mut self) {
        (self.closure, self.form) = (true, Some(InputForm::Relations));
    }

    /// Makes the MeatAxe's permutation matrices count as matrices, even if there are no others.
    pub(crate) fn set_finite(&mut self) {
        self.wants_finite = true;
    }

    /// Adds the generators in `bytes`, which may be gzipped. Messages call the file `name`.
    ///
    /// # Errors
    /// [`Error::Input`] and [`Error::Limit`] give the name, the line and the cause.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.control.report("reading", 0, 0)?;
        let text = decode(name, bytes, &self.control)?;
        let start = Cursor::new(name, &text);
        matrix::refuse_side_by_side(start)?;
        let is_first = self.files.is_empty() && self.form.is_none();
        let outcome = self.add_text(start);
        if !is_first || !matches!(outcome, Err(Error::Input(_))) {
            return outcome;
        }
        // A square matrix whose rows are no permutations may be the relations of a scheme.
        let mut notes = Vec::new();
        let scheme = relations::read(start, &mut notes, &self.control).ok();
        let Some(scheme) = scheme.filter(Scheme::separates_the_diagonal) else {
            return outcome;
        };
        notes.push(format!(
            "{name}: the rows are no permutations, so they were read as the relations of a scheme"
        ));
        *self = Self {
            scheme: Some(scheme),
            files: vec![name.into()],
            notes,
            ..Self::new(&self.control)
        };
        Ok(())
    }

    fn add_text(&mut self, start: Cursor) -> Result<()> {
        let name = start.name;
        let mut contents = form::read(start, self.form, &self.control)?;
        if self.scheme.is_some() || contents.scheme.is_some() && !self.files.is_empty() {
            let cause = format!("{name}: an algebra with no group must be the only input");
            return Err(Error::Input(cause));
        }
        if self.form.is_none() && !self.zero_based && ambiguity::are_images_from_zero(&contents) {
            contents = form::read(start, Some(InputForm::Images), &self.control)?;
            contents.notes.push(format!(
                "{name}: read each tuple as a list of images; if they are cycles, say --zero-based"
            ));
        }
        if self.form.is_none() && !self.is_comparing {
            self.notes.extend(ambiguity::note(self, &contents));
        }
        contents.allow_ragged_lists();
        let zero_based = self.zero_based || contents.are_cycles_from_zero();
        self.scheme = contents.scheme;
        self.finite.extend(contents.finite);
        self.files.push(name.into());
        self.name = self.name.take().or(contents.name);
        self.notes.extend(contents.notes);
        if let Some((cursor, degree)) = contents.degree {
            self.state_degree(degree, &cursor, "the stated degree is")?;
        }

        // A list of the wrong length is reported as that, and not by one of its entries.
        for (index, (start, written)) in contents.generators.iter().enumerate() {
            check_generators(self.generators.len() + index + 1, start)?;
            let degree = match written {
                Written::Images(images) => images.points.len(),
                Written::Matrix(matrix) => matrix.size(),
                Written::PermList(_) | Written::Cycles(_) => continue,
            };
            let subject = format!("generator {} has degree", index + 1);
            self.state_degree(degree, start, &subject)?;
        }
        let control = &self.control;
        let check = |(index, (start, written)): (usize, (Cursor, Written))| {
            control.check()?;
            Checked::new(written, start, index + 1, u32::from(!zero_based))
        };
        let written = contents.generators;
        let checked: Vec<Result<Checked>> = if start.text().len() < PARALLEL_BYTES {
            written.into_iter().enumerate().map(check).collect()
        } else {
            written.into_par_iter().enumerate().map(check).collect()
        };
        let mut checked = checked.into_iter();
        checked.try_for_each(|checked| self.keep(checked?))
    }

    fn state_degree(&mut self, degree: usize, cursor: &Cursor, subject: &str) -> Result<()> {
        let claim = || format!("{subject} {degree}");
        let first = || (degree, format!("{} ({})", claim(), cursor.place()));
        match self.stated.get_or_insert_with(first) {
            (other, earlier) if *other != degree => {
                Err(cursor.error(format!("different degrees: {}, but {earlier}", claim())))
            }
            _ => Ok(()),
        }
    }

    fn keep(&mut self, checked: Checked) -> Result<()> {
        let Checked { place, number, .. } = checked;
        if let Generator::Cycles { cycles, .. } = &checked.generator
            && cycles.joined != Joined::No
        {
            let mut note =
                format!("{place}: joined the lines of generator {number}, as GAP wraps them");
            if cycles.joined == Joined::Probably {
                note += "; if they are several, write a list, or for one a line say --input-form cycles";
            }
            self.notes.push(note);
        }
        let other = match checked.generator {
            Generator::Images(_, Some(_)) => Some("has signs or phases"),
            Generator::Matrix(_) => Some("is a matrix"),
            _ => None,
        };
        if let Some(other) = other {
            (self.no_permutation)
                .get_or_insert_with(|| format!("{place}: generator {number} {other}"));
        }
        if let Some(origin) = checked.origin
            && self.origins[origin].is_none()
        {
            if let Some(other) = &self.origins[1 - origin] {
                return Err(Error::Input(format!(
                    "{place}: generator {number} is {origin}-based, but {other} is {}-based",
                    1 - origin
                )));
            }
            self.origins[origin] = Some(format!("generator {number} ({place})"));
            if origin == 0 {
                let note =
                    format!("{place}: the points are 0-based; the output counts them from 1");
                self.notes.push(note);
            }
        }
        if checked.points > self.needed.0 {
            let point = checked.points - 1 + checked.origin.unwrap_or(1);
            let culprit = format!("{place}: generator {number} has the point {point}");
            self.needed = (checked.points, culprit);
        }
        self.generators.push(checked.generator);
        Ok(())
    }

    fn settled_degree(&self) -> Result<usize> {
        let (needed, culprit) = &self.needed;
        let file = self.files.first().map_or("the input", String::as_str);
        let limit = max_degree();
        let stated = self.stated.as_ref().map(|(degree, _)| *degree);
        match self.degree.or(stated) {
            Some(degree) if degree < *needed => Err(Error::Input(format!(
                "{culprit}, beyond the degree {degree}"
            ))),
            Some(degree) => Ok(degree),
            None if *needed > limit => Err(Error::Limit(format!(
                "{culprit}, above the limit of {limit} on the degree"
            ))),
            None if *needed == 0 => Err(Error::Input(format!(
                "{file}: no generator names a point, so the degree must be given"
            ))),
            None => Ok(*needed),
        }
    }
}
