//! The paper's formulas, in plain text or in LaTeX, as words between which a line may break.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use crate::arith::{Cyclotomic, Surd, surds, totient};
use crate::centralizer::{Component, NumberField, Projector};
use crate::module::Isotypic;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Text,
    Latex,
}

/// A formula, cut where a line may break.
type Words = Vec<String>;

/// A rational times a product of symbols.
type Term = (BigRational, Vec<String>);

/// One name for each component: its dimension, and letters where several share that.
pub(super) fn names(summands: &[(BigUint, usize)]) -> Vec<String> {
    let groups = summands.chunk_by(|a, b| a.0 == b.0);
    let name = |group: &[(BigUint, usize)], i: usize| {
        let (mut letters, mut rest) = (String::new(), if group.len() > 1 { i + 1 } else { 0 });
        while rest > 0 {
            letters.insert(0, char::from(b'a' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        format!("{}{letters}", group[i].0)
    };
    let names = groups.flat_map(|group| (0..group.len()).map(move |i| name(group, i)));
    names.collect()
}

/// The projectors onto the copies, numbered from 1. That of a single copy is the central one, and is left out.
pub(super) fn copies(component: &Component) -> impl Iterator<Item = (usize, &Projector)> {
    let numbered = (1..).zip(&component.projectors);
    numbered.filter(|_| component.multiplicity > 1)
}

/// The type of an irreducible with this Frobenius-Schur indicator.
pub(super) fn kind(indicator: i8) -> &'static str {
    ["quaternionic", "complex", "real"][(indicator + 1) as usize]
}

/// The radicands of square roots that generate the same field as the `numbers`, if some do.
fn independent_radicands<'a>(numbers: impl Iterator<Item = &'a Cyclotomic>) -> Option<Vec<i64>> {
    let irrational = numbers.filter(|x| x.conductor() > 1);
    let all = irrational.map(surds).collect::<Option<Vec<_>>>()?;
    let mut radicands: Vec<i64> = all.iter().flatten().map(|surd| surd.radicand).collect();
    radicands.sort_by_key(|m| (m.abs(), *m < 0));
    let mut reached = vec![1];
    radicands.retain(|&m| {
        let is_new = !reached.contains(&m);
        if is_new {
            let products = reached.iter().map(|n: &i64| n * m / n.gcd(&m).pow(2));
            reached.extend(Vec::from_iter(products));
        }
        is_new
    });
    Some(radicands)
}

/// The `words` of a sum, which may be empty.
fn or_zero(mut words: Words) -> Words {
    words.extend(words.is_empty().then(|| "0".into()));
    words
}

/// Fills lines up to `width`, as `measure` counts the words.
pub(super) fn wrap(words: &[String], width: usize, measure: impl Fn(&str) -> usize) -> Vec<String> {
    let (mut lines, mut used): (Vec<String>, _) = (Vec::new(), 0);
    for word in words {
        used += 1 + measure(word);
        match lines.last_mut().filter(|_| used <= width) {
            Some(line) => line.extend([" ", word]),
            None => {
                lines.push(word.clone());
                used = measure(word);
            }
        }
    }
    lines
}

/// How coefficients were spelt in one notation. The elements of a split have the same ones many times.
#[derive(Default)]
pub(super) struct Spellings {
    is_surd: FxHashMap<Cyclotomic, bool>,
    /// By the number, its divisor, and whether it is in square roots. The orbital is left out at the end.
    words: FxHashMap<(Cyclotomic, Cyclotomic, bool), Words>,
}

impl Spellings {
    /// The sum of the `numbers` times the orbitals, over the rational `divisor`.
    fn sum(&mut self, notation: Notation, numbers: &[Cyclotomic], divisor: Cyclotomic) -> Words {
        let known = &mut self.is_surd;
        let mut is_surd = |x: &Cyclotomic| {
            x.conductor() == 1 || *known.entry(x.clone()).or_insert_with(|| surds(x).is_some())
        };
        let (in_surds, mut words) = (numbers.iter().all(&mut is_surd), Vec::new());
        if self.words.len() > 1 << 16 {
            *self = Self::default();
        }
        for (r, x) in numbers.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            let spell = || notation.coefficient(x, &divisor, in_surds);
            let key = (x.clone(), divisor.clone(), in_surds);
            let own = self.words.entry(key).or_insert_with(spell);
            let start = words.len();
            words.extend_from_slice(own);
            if start > 0 {
                match words[start].starts_with('-') {
                    true => words[start].insert(1, ' '),
                    false => words[start].insert_str(0, "+ "),
                }
            }
            words[start + own.len() - 1] += &notation.orbital(r);
        }
        words
    }
}

impl Notation {
    fn choose<T>(self, text: T, latex: T) -> T {
        if self == Self::Text { text } else { latex }
    }

    fn rational(self, c: &BigRational) -> String {
        if self == Self::Text || c.is_integer() {
            return c.to_string();
        }
        format!("\\frac{{{}}}{{{}}}", c.numer(), c.denom())
    }

    /// `x` over the rational `divisor`, up to where its orbital is to follow.
    fn coefficient(self, x: &Cyclotomic, divisor: &Cyclotomic, in_surds: bool) -> Words {
        let surds = (in_surds && x.conductor() > 1).then(|| self.as_surds(x));
        let terms = surds.flatten().unwrap_or_else(|| self.as_roots(x));
        let divisor = divisor.to_rational().expect("it is rational");
        let terms = terms.into_iter().map(|(c, own)| (c / &divisor, own));
        self.sum([(terms.collect(), vec![String::new()])])
    }

    fn power(self, base: String, exponent: u64) -> Vec<String> {
        match (exponent, self) {
            (0, _) => Vec::new(),
            (1, _) => vec![base],
            (_, Self::Text) => vec![format!("{base}^{exponent}")],
            (_, Self::Latex) => vec![format!("{base}^{{{exponent}}}")],
        }
    }

    fn root_of_unity(self, n: u64) -> String {
        self.choose(format!("E({n})"), format!("\\zeta_{{{n}}}"))
    }

    fn square_root(self, radicand: i64) -> Vec<String> {
        let m = radicand.abs();
        let unit = (radicand < 0).then(|| self.choose("i", "\\mathrm{i}").to_owned());
        let root = (m > 1).then(|| self.choose(format!("sqrt({m})"), format!("\\sqrt{{{m}}}")));
        unit.into_iter().chain(root).collect()
    }

    /// A letter with an index, such as a generator.
    pub fn indexed(self, letter: &str, index: impl std::fmt::Display) -> String {
        self.choose(format!("{letter}{index}"), format!("{letter}_{{{index}}}"))
    }

    /// A letter with a label in brackets, such as the block of a component.
    pub fn labelled(self, letter: &str, label: &str) -> String {
        self.choose(format!("{letter}[{label}]"), self.indexed(letter, label))
    }

    pub fn inverse(self, letter: &str) -> String {
        self.choose(format!("{letter}^-1"), format!("{letter}^{{-1}}"))
    }

    pub fn component(self, name: &str) -> String {
        self.choose(name.into(), format!("\\mathbf{{{name}}}"))
    }

    /// One number, in square roots if it can be.
    pub fn number(self, x: &Cyclotomic) -> String {
        let terms = self.terms(std::slice::from_ref(x)).into_iter();
        let terms: Vec<Term> = terms.flatten().collect();
        // Only a common denominator is worth brackets.
        let words = if terms.iter().all(|term| term.0.is_integer()) {
            self.plain_sum(terms)
        } else {
            self.sum([(terms, Vec::new())])
        };
        let text = or_zero(words).join(" ");
        text.replace("\\Bigl", "").replace("\\Bigr", "")
    }

    /// A number in floating point, to 10 places.
    pub fn float(self, parts: [f64; 2]) -> String {
        let [re, im] = parts.map(|part| {
            let text = format!("{part:.10}");
            let text = text.trim_end_matches('0');
            if text == "-0." { "0." } else { text }.to_owned()
        });
        let unit = self.choose("*i", "\\,\\mathrm{i}");
        match (&*re, &*im, im.strip_prefix('-')) {
            (_, "0.", _) => re,
            ("0.", ..) => format!("{im}{unit}"),
            (_, _, Some(size)) => format!("{re} - {size}{unit}"),
            _ => format!("{re} + {im}{unit}"),
        }
    }

    /// The vector with these entries, as a sum of the basis vectors e_j.
    pub fn vector(self, entries: impl Iterator<Item = (usize, Cyclotomic)>) -> Words {
        let (places, numbers): (Vec<_>, Vec<_>) = entries.unzip();
        let symbols = places.iter().map(|j| vec![self.indexed("e", j + 1)]);
        or_zero(self.sum(self.terms(&numbers).into_iter().zip(symbols)))
    }

    pub fn orbital(self, r: usize) -> String {
        self.indexed(self.choose("A", "\\mathcal{A}"), r + 1)
    }

    /// The positive `c` times the `symbols`.
    fn product(self, c: &BigRational, symbols: &[String]) -> String {
        let number = (!c.is_one() || symbols.is_empty()).then(|| self.rational(c));
        let factors: Vec<_> = number.into_iter().chain(symbols.iter().cloned()).collect();
        factors.join(self.choose("*", " "))
    }

    /// The terms of each number: surds if all the numbers are such, and otherwise roots of unity.
    fn terms(self, numbers: &[Cyclotomic]) -> Vec<Vec<Term>> {
        let irrational = numbers.iter().any(|x| x.conductor() > 1);
        let in_surds = || numbers.iter().map(|x| self.as_surds(x)).collect();
        let found: Option<_> = irrational.then(in_surds).flatten();
        found.unwrap_or_else(|| numbers.iter().map(|x| self.as_roots(x)).collect())
    }

    fn as_surds(self, x: &Cyclotomic) -> Option<Vec<Term>> {
        let surd = |surd: Surd| (surd.coefficient, self.square_root(surd.radicand));
        Some(surds(x)?.into_iter().map(surd).collect())
    }

    fn as_roots(self, x: &Cyclotomic) -> Vec<Term> {
        let monomial = x.as_monomial();
        let terms = monomial.map_or_else(|| x.terms().collect(), |term| vec![term]);
        let term = |(e, c)| (c, self.power(self.root_of_unity(x.conductor()), e));
        terms.into_iter().map(term).collect()
    }

    /// The sum of the `terms`, with nothing factored out.
    fn plain_sum(self, terms: Vec<Term>) -> Words {
        self.sum(terms.into_iter().map(|term| (vec![term], Vec::new())))
    }

    /// The sum of each coefficient times its symbols, with the rational content of each in front.
    fn sum(self, summands: impl IntoIterator<Item = (Vec<Term>, Vec<String>)>) -> Words {
        let mut words = Vec::new();
        for (terms, symbols) in summands.into_iter().filter(|summand| !summand.0.is_empty()) {
            let first = words.is_empty();
            let sign = |c: &BigRational| if first { ["", "-"] } else { ["+ ", "- "] }[usize::from(c.is_negative())];
            if let [(c, own)] = &terms[..] {
                let product = self.product(&c.abs(), &[own.as_slice(), &symbols].concat());
                words.push(format!("{}{product}", sign(c)));
                continue;
            }
            let coefficients = || terms.iter().map(|term| &term.0);
            let above = coefficients().fold(BigInt::zero(), |g, c| g.gcd(c.numer()));
            let below = coefficients().fold(BigInt::one(), |m, c| m.lcm(c.denom()));
            let content = BigRational::new(above, below) * terms[0].0.signum();
            let terms = terms.into_iter().map(|(c, own)| (c / &content, own));
            let inner = self.plain_sum(terms.collect());
            let mut inner = self.bracketed(&content.abs(), inner, &symbols);
            inner[0].insert_str(0, sign(&content));
            // A line breaks only inside a long coefficient.
            match inner.len() {
                ..=3 => words.push(inner.join(" ")),
                _ => words.extend(inner),
            }
        }
        words
    }

    /// The positive `factor`, times the sum that `words` spell, times the `symbols`.
    fn bracketed(self, factor: &BigRational, mut words: Words, symbols: &[String]) -> Words {
        let (open, close) = self.choose(("(", ")"), ("\\Bigl(", "\\Bigr)"));
        words[0] = self.product(factor, &[format!("{open}{}", words[0])]);
        let last = words.len() - 1;
        let closed = [format!("{}{close}", words[last])];
        words[last] = self.product(&One::one(), &[&closed, symbols].concat());
        words
    }

    /// The sum of t^i times the element `powers[i]`. Its first coefficient, which is d/N for an
    /// irreducible of a transitive group, is factored out.
    pub fn element(self, powers: &[Vec<Cyclotomic>], known: &mut Spellings) -> Words {
        let (rank, numbers) = (powers[0].len(), powers.concat());
        let first = numbers.iter().find(|x| !x.is_zero());
        let first = first.filter(|x| x.to_rational().is_some_and(|c| c.is_positive()));
        let first = first.cloned().unwrap_or_else(|| 1.into());
        let factor = first.to_rational().expect("it is rational");
        let words = if powers.len() == 1 && rank > 3 && numbers.iter().all(|x| *x == numbers[0]) {
            let dots = self.choose("+ ...", "+ \\dots").to_owned();
            let plus = |r| format!("+ {}", self.orbital(r));
            vec![self.orbital(0), plus(1), dots, plus(rank - 1)]
        } else if powers.len() == 1 {
            known.sum(self, &numbers, first)
        } else {
            let mut coefficients = vec![Vec::new(); rank];
            for (index, terms) in self.terms(&numbers).into_iter().enumerate() {
                let t = self.power("t".into(), (index / rank) as u64);
                let term = |(c, own): Term| (c / &factor, [own, t.clone()].concat());
                coefficients[index % rank].extend(terms.into_iter().map(term));
            }
            let orbitals = (0..).map(|r| vec![self.orbital(r)]);
            self.sum(coefficients.into_iter().zip(orbitals))
        };
        if factor.is_one() {
            or_zero(words)
        } else {
            self.bracketed(&factor, words, &[])
        }
    }

    /// A polynomial in t, from the leading term down.
    pub fn polynomial(self, coefficients: &[Cyclotomic]) -> Words {
        let terms = self.terms(coefficients).into_iter().enumerate().rev();
        self.sum(terms.map(|(i, terms)| (terms, self.power("t".into(), i as u64))))
    }

    /// The character field. A quadratic one is imaginary just if the character is complex.
    pub fn character_field(self, summary: &Isotypic) -> String {
        let field = summary.character_field;
        let n = field.conductor as i64;
        let size = if n % 4 == 0 { n / 4 } else { n };
        let radicand = if summary.indicator == 0 { -size } else { size };
        self.field_name(field, (field.degree == 2).then(|| vec![radicand]))
    }

    fn field_name(self, field: NumberField, radicands: Option<Vec<i64>>) -> String {
        let q = self.choose("Q", "\\mathbb{Q}");
        let root = self.root_of_unity(field.conductor);
        if field.degree == 1 {
            return q.into();
        }
        if let Some(radicands) = radicands {
            let root = |&m: &i64| self.product(&One::one(), &self.square_root(m));
            let roots = Vec::from_iter(radicands.iter().map(root));
            return format!("{q}({})", roots.join(", "));
        }
        if field.degree as u64 == totient(field.conductor) {
            return format!("{q}({root})");
        }
        let part = self.prose(&format!("a subfield of degree {} of ", field.degree));
        format!("{part}{q}({root})")
    }

    pub fn prose(self, words: &str) -> String {
        self.choose(words.into(), format!("\\text{{{words}}}"))
    }

    /// The component's type, and the fields that it needs.
    pub fn description(self, component: &Component) -> String {
        let count = component.multiplicity;
        let start = format!("multiplicity {count}, {}, over ", kind(component.indicator));
        let mut text = self.prose(&start);
        let character_field = || {
            let radicands = independent_radicands(component.central.iter());
            self.field_name(component.character_field, radicands)
        };
        if component.projectors.is_empty() {
            return text + &character_field();
        }
        if component.needs_extension() {
            text += &self.prose("an extension of ");
        }
        let numbers = component.projectors.iter().flat_map(Projector::numbers);
        text += &self.field_name(component.field, independent_radicands(numbers));
        if component.needs_extension() || component.field != component.character_field {
            text += &self.prose("; character field ");
            text += &character_field();
        }
        text
    }
}
