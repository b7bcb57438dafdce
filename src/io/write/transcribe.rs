//! JSON of a result or an answer as a GAP expression: objects become records, and exact numbers
//! become cyclotomics.

use std::fmt::{self, Write};

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::base::Control;

/// The keys whose strings are text. Every other string is a rational number.
const TEXT_KEYS: [&str; 7] = ["format", "method", "proof", "kind", "root", "name", "basis"];

/// A string literal in which every byte but the plain ones is an octal escape.
pub(super) fn string(text: &str) -> String {
    let byte = |b: u8| match b {
        b' '..=b'~' if b != b'"' && b != b'\\' => char::from(b).to_string(),
        _ => format!("\\{b:03o}"),
    };
    format!("\"{}\"", text.bytes().map(byte).collect::<String>())
}

/// Appends the value that it is given to `out`.
pub(super) struct Transcriber<'a> {
    pub out: &'a mut String,
    pub control: &'a Control,
    /// The key of the innermost member that holds the value.
    pub key: &'a str,
    /// The number of lists and records around the value.
    pub depth: usize,
}

impl Transcriber<'_> {
    fn inner<'b>(&'b mut self, key: &'b str) -> Transcriber<'b> {
        Transcriber {
            out: self.out,
            control: self.control,
            key,
            depth: self.depth + 1,
        }
    }

    fn put<E>(self, text: impl fmt::Display) -> Result<(), E> {
        write!(self.out, "{text}").expect("a string takes any text");
        Ok(())
    }

    /// Adds a comma, and a new line if the last item was a list or a record. Gives the end of that item.
    fn end_item(&mut self) -> usize {
        let end = self.out.len();
        match self.out.ends_with(" ]") || self.out.ends_with(" )") {
            true => *self.out += &format!(",\n{:1$}", "", 2 * self.depth + 2),
            false => *self.out += ", ",
        }
        end
    }
}

impl<'de> DeserializeSeed<'de> for Transcriber<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.control.check().map_err(de::Error::custom)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Transcriber<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.put("fail")
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.put(value)
    }

    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.put(value)
    }

    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.put(value)
    }

    /// GAP takes only a number with a point for a float.
    fn visit_f64<E>(self, value: f64) -> Result<(), E> {
        let text = format!("{value:?}");
        match text.contains('.') {
            true => self.put(text),
            false => self.put(text.replace('e', ".e")),
        }
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        let is_rational = |byte: u8| byte.is_ascii_digit() || b"-/".contains(&byte);
        if TEXT_KEYS.contains(&self.key) || text.is_empty() || !text.bytes().all(is_rational) {
            return self.put(string(text));
        }
        self.put(text)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        let key = self.key;
        self.out.push_str("[ ");
        let mut end = self.out.len();
        while items.next_element_seed(self.inner(key))?.is_some() {
            end = self.end_item();
        }
        self.out.truncate(end);
        self.put(" ]")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let (start, mut conductor) = (self.out.len(), 1);
        self.out.push_str("rec( ");
        let mut end = self.out.len();
        while let Some(key) = members.next_key::<&str>()? {
            if key == "terms" {
                self.out.truncate(start);
                return self.put(cyclotomic(conductor, &members.next_value::<Vec<_>>()?));
            }
            write!(self.out, "{key} := ").expect("a string takes any text");
            if key == "conductor" {
                conductor = members.next_value()?;
                self.inner(key).put::<A::Error>(conductor)?;
            } else {
                members.next_value_seed(self.inner(key))?;
            }
            end = self.end_item();
        }
        self.out.truncate(end);
        self.put(" )")
    }
}

fn cyclotomic(conductor: u64, terms: &[(u64, &str)]) -> String {
    let mut sum = String::new();
    for &(exponent, coefficient) in terms {
        if !sum.is_empty() && !coefficient.starts_with('-') {
            sum.push('+');
        }
        sum += &match coefficient {
            "1" | "-1" => format!("{}E({conductor})", coefficient.trim_end_matches('1')),
            _ => format!("{coefficient}*E({conductor})"),
        };
        if exponent != 1 {
            sum += &format!("^{exponent}");
        }
    }
    sum
}
