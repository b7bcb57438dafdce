//! Reads an algebra with no group, from JSON or from plain rows.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::base::{Control, Error, Result};
use crate::centralizer::{Labels, Matrices, Presentation, Scheme, check_entries, saturated};

/// No count has more digits.
const MAX_DIGITS: usize = 10_000;

/// A JSON object with one of these keys is an algebra with no group.
pub(crate) const KEYS: [&str; 5] = [
    "relations",
    "edges",
    "collapsed_adjacency",
    "intersection_matrices",
    "intersection_array",
];

#[derive(Deserialize)]
struct Written<'a> {
    #[serde(borrow)]
    relations: Option<&'a RawValue>,
    edges: Option<Vec<[u32; 2]>>,
    degree: Option<Count>,
    #[serde(default)]
    directed: bool,
    #[serde(default)]
    closure: bool,
    collapsed_adjacency: Option<Vec<Vec<Vec<Count>>>>,
    intersection_matrices: Option<Vec<Vec<Vec<Count>>>>,
    intersection_array: Option<[Vec<Count>; 2]>,
}

/// A count of any size, as a JSON number or as a string of digits.
struct Count(BigInt);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let json = <&RawValue>::deserialize(deserializer)?;
        let text = json.get().trim_matches('"');
        let is_plain = text.len() <= MAX_DIGITS && text.bytes().all(|b| b.is_ascii_digit());
        let count = is_plain.then(|| text.parse().ok()).flatten();
        let cause = "is no count: it must be whole and not negative";
        let refusal = || de::Error::custom(format!("`{}` {cause}", shown(text)));
        count.map(Self).ok_or_else(refusal)
    }
}

/// The beginning of a `word`, for a message.
fn shown(word: &str) -> String {
    word.chars().take(20).flat_map(char::escape_debug).collect()
}

/// Gathers the rows of a matrix of labels.
#[derive(Default)]
struct Rows {
    numbers: FxHashMap<i64, u32>,
    words: FxHashMap<String, u32>,
    names: Vec<String>,
    entries: Vec<u32>,
    /// Where each row ends.
    ends: Vec<usize>,
}

impl Rows {
    fn number(&mut self, label: i64) {
        let place = self.numbers.entry(label).or_insert_with(|| {
            self.names.push(label.to_string());
            self.names.len() as u32 - 1
        });
        self.entries.push(*place);
    }

    fn word(&mut self, label: &str) {
        let place = self.words.entry(label.into()).or_insert_with(|| {
            self.names
                .push(format!("{:?}", label.chars().take(40).collect::<String>()));
            self.names.len() as u32 - 1
        });
        self.entries.push(*place);
    }

    fn finish(self, control: &Control) -> Result<Labels> {
        let degree = self.ends.len();
        check_entries("the matrix", self.entries.len(), control)?;
        if let Some(i) = (0..degree).find(|&i| self.ends[i] != (i + 1) * degree) {
            return Err(Error::Input(format!(
                "the relations must be a square matrix, but row {} of {degree} has {} entries",
                i + 1,
                self.ends[i] - i * degree
            )));
        }
        if degree == 0 {
            return Err(Error::Input("the matrix of relations is empty".into()));
        }
        Ok(Labels {
            degree,
            entries: self.entries,
            names: self.names,
        })
    }
}

/// Reads a matrix at depth 2, a row at depth 1 and a label at depth 0.
struct Nested<'r>(&'r mut Rows, u8);

impl<'de> DeserializeSeed<'de> for Nested<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> std::result::Result<(), D::Error> {
        match self.1 {
            0 => from.deserialize_any(self),
            _ => from.deserialize_seq(self),
        }
    }
}

impl<'de> Visitor<'de> for Nested<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self.1 {
            0 => "a whole number or a string",
            1 => "a row of labels",
            _ => "a list of rows",
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<(), A::Error> {
        let Some(depth) = self.1.checked_sub(1) else {
            return Err(de::Error::invalid_type(de::Unexpected::Seq, &self));
        };
        while list.next_element_seed(Nested(self.0, depth))?.is_some() {}
        if depth == 0 {
            self.0.ends.push(self.0.entries.len());
        }
        Ok(())
    }

    fn visit_i64<E>(self, label: i64) -> std::result::Result<(), E> {
        self.0.number(label);
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, label: u64) -> std::result::Result<(), E> {
        match i64::try_from(label) {
            Ok(label) => self.visit_i64(label),
            Err(_) => self.visit_str(&label.to_string()),
        }
    }

    fn visit_f64<E: de::Error>(self, label: f64) -> std::result::Result<(), E> {
        match integer(label) {
            Some(label) => self.visit_i64(label),
            None => Err(E::invalid_type(de::Unexpected::Float(label), &self)),
        }
    }

    fn visit_bool<E: de::Error>(self, label: bool) -> std::result::Result<(), E> {
        self.visit_i64(label.into())
    }

    fn visit_str<E>(self, label: &str) -> std::result::Result<(), E> {
        self.0.word(label);
        Ok(())
    }
}

/// A float that can only have been this whole number, as NumPy writes them.
fn integer(x: f64) -> Option<i64> {
    (x.fract() == 0.0 && x.abs() < 1e15).then_some(x as i64)
}

/// A matrix of labels, or a list of them: a pair's label is then the list of its labels.
fn relations(json: &RawValue, control: &Control) -> Result<Labels> {
    let bad = |cause: serde_json::Error| Error::Input(format!("in \"relations\": {cause}"));
    let brackets = json.get().bytes().filter(|b| !b.is_ascii_whitespace());
    let matrices: Vec<&RawValue> = match brackets.take_while(|&byte| byte == b'[').count() {
        3 => serde_json::from_str(json.get()).map_err(bad)?,
        _ => vec![json],
    };
    let matrix = |json: &RawValue| {
        let mut rows = Rows::default();
        Nested(&mut rows, 2).deserialize(json).map_err(bad)?;
        rows.finish(control)
    };
    let mut labels = matrix(matrices[0])?;
    for other in &matrices[1..] {
        control.check()?;
        let (other, mut places) = (matrix(other)?, FxHashMap::default());
        if other.degree != labels.degree {
            let sizes = format!("{} and {}", labels.degree, other.degree);
            return Err(Error::Input(format!("the matrices have {sizes} rows")));
        }
        let names = std::mem::take(&mut labels.names);
        for (a, b) in labels.entries.iter_mut().zip(other.entries) {
            *a = *places.entry((*a, b)).or_insert_with(|| {
                let name = format!("{}/{}", names[*a as usize], other.names[b as usize]);
                labels.names.push(name);
                labels.names.len() as u32 - 1
            });
        }
    }
    Ok(labels)
}

/// The points, the edges and the other pairs of a graph.
fn graph(edges: &[[u32; 2]], written: &Written, control: &Control) -> Result<Labels> {
    let last = *edges.iter().flatten().max().unwrap_or(&0) as usize;
    let stated = written.degree.as_ref();
    let degree = stated.map_or(last, |degree| saturated(&degree.0));
    let is_outside = |edge: &&[u32; 2]| edge.iter().any(|&x| x == 0 || x as usize > degree);
    if let Some([i, j]) = edges.iter().find(is_outside) {
        return Err(Error::Input(format!(
            "the edge [{i}, {j}] is not between two of the points 1 to {degree}"
        )));
    }
    check_entries("the matrix", degree.saturating_mul(degree), control)?;
    let mut adjacent = vec![false; degree * degree];
    for edge in edges {
        let [i, j] = edge.map(|point| point as usize - 1);
        adjacent[i * degree + j] = true;
        adjacent[j * degree + i] |= !written.directed;
    }
    let mut rows = Rows::default();
    for i in 0..degree {
        control.check()?;
        for j in 0..degree {
            let [forth, back] = [i * degree + j, j * degree + i].map(|place| adjacent[place]);
            rows.number(i64::from(forth) + 2 * i64::from(back) + 4 * i64::from(i == j));
        }
        rows.ends.push(rows.entries.len());
    }
    for (&label, &place) in &rows.numbers {
        let name = match label {
            0..=4 => ["non-edge", "arc", "reversed arc", "edge", "point"][label as usize],
            _ => "loop",
        };
        rows.names[place as usize] = format!("\"{name}\"");
    }
    rows.finish(control)
}

fn square(key: &str, matrices: Vec<Vec<Vec<Count>>>) -> Result<Matrices> {
    let rank = matrices.len();
    let fits =
        |matrix: &Vec<Vec<_>>| matrix.len() == rank && matrix.iter().all(|x| x.len() == rank);
    if rank == 0 || !matrices.iter().all(fits) {
        return Err(Error::Input(format!(
            "\"{key}\" must list one R x R matrix for each of the R relations, the identity \
             included; it lists {rank}"
        )));
    }
    let matrix = |rows: Vec<_>| rows.into_iter().map(counts).collect();
    Ok(matrices.into_iter().map(matrix).collect())
}

fn counts(row: Vec<Count>) -> Vec<BigInt> {
    row.into_iter().map(|count| count.0).collect()
}

impl Scheme {
    fn new(form: Presentation) -> Self {
        Self {
            form: Arc::new(form),
            closure: false,
        }
    }

    /// The scheme of a JSON object. Messages call the text `name`.
    pub fn from_json(name: &str, json: &[u8], control: &Control) -> Result<Self> {
        Self::of_object(json, control).map_err(|error| error.in_file(name))
    }

    fn of_object(json: &[u8], control: &Control) -> Result<Self> {
        let written = serde_json::from_slice::<Written>(json);
        let written = written.map_err(|cause| Error::Input(format!("bad JSON: {cause}")))?;
        let mut forms = Vec::new();
        if let Some(json) = written.relations {
            forms.push(Presentation::Relations(relations(json, control)?));
        }
        if let Some(edges) = &written.edges {
            forms.push(Presentation::Relations(graph(edges, &written, control)?));
        }
        if let Some(matrices) = written.collapsed_adjacency {
            forms.push(Presentation::CollapsedAdjacency(square(KEYS[2], matrices)?));
        }
        if let Some(matrices) = written.intersection_matrices {
            let matrices = square(KEYS[3], matrices)?;
            forms.push(Presentation::IntersectionMatrices(matrices));
        }
        if let Some(array) = written.intersection_array {
            if array[0].len() != array[1].len() {
                let cause = "an intersection array is [[b_0, ..., b_(D-1)], [c_1, ..., c_D]]";
                return Err(Error::Input(cause.into()));
            }
            forms.push(Presentation::IntersectionArray(array.map(counts)));
        }
        let Ok([form]) = <[Presentation; 1]>::try_from(forms) else {
            return Err(Error::Input(format!(
                "an algebra with no group has just one of the keys {}",
                KEYS.join(", ")
            )));
        };
        match written.closure {
            true => Self::new(form).with_closure(),
            false => Ok(Self::new(form)),
        }
    }

    /// The relations of a matrix: in JSON, as a list of rows, or with a row on each line.
    pub fn from_text(name: &str, text: &[u8], control: &Control) -> Result<Self> {
        match text.trim_ascii_start().first() {
            Some(b'{') => Self::from_json(name, text, control),
            Some(b'[') if serde_json::from_slice::<&RawValue>(text).is_ok() => {
                Self::from_json(name, &[b"{\"relations\":", text, b"}"].concat(), control)
            }
            _ => Self::from_rows(name, text, control),
        }
    }

    /// Whether these are relations of which none has pairs both on the diagonal and off it. A matrix
    /// without that is hardly meant as a scheme.
    pub fn separates_the_diagonal(&self) -> bool {
        let Presentation::Relations(labels) = &*self.form else {
            return false;
        };
        let places = || labels.entries.iter().map(|&label| label as usize);
        let mut is_diagonal = vec![false; labels.names.len()];
        for label in places().step_by(labels.degree + 1) {
            is_diagonal[label] = true;
        }
        labels.degree > 2 && places().filter(|&label| is_diagonal[label]).count() == labels.degree
    }

    fn from_rows(name: &str, text: &[u8], control: &Control) -> Result<Self> {
        let mut rows = Rows::default();
        let text = String::from_utf8_lossy(text);
        for (number, line) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
            control.check()?;
            let line = line.split('#').next().unwrap_or_default();
            let words = line.split(|c: char| c.is_whitespace() || ",;[]\"".contains(c));
            for word in words.filter(|word| !word.is_empty()) {
                let label = word.parse().ok().or_else(|| integer(word.parse().ok()?));
                let Some(label) = label else {
                    let cause = format!("`{}` is no whole number", shown(word));
                    return Err(Error::Input(format!("{name}, line {number}: {cause}")));
                };
                rows.number(label);
            }
            if rows.entries.len() > rows.ends.last().copied().unwrap_or(0) {
                rows.ends.push(rows.entries.len());
            }
        }
        let labels = rows.finish(control).map_err(|error| error.in_file(name))?;
        Ok(Self::new(Presentation::Relations(labels)))
    }
}
