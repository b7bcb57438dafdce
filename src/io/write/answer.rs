//! What is derived from a split, for people: titles, formulas and tables, in either notation.

use super::formula::{Notation, names};
use super::table::{Item, Table};
use super::{latex, text};
use crate::arith::Cyclotomic;
use crate::base::{Control, Result};
use crate::centralizer::{Extension, FloatBlocks, RationalComponent};
use crate::forms::{Answer, Elements, Matrix, RealComponent};
use crate::linalg::PackedMatrix;
use crate::module::{Decomposed, Subspace};

/// A sparse matrix with more columns than this is written row by row, as sums of basis vectors.
const TABLE_COLUMNS: usize = 40;

pub(crate) fn plain(answer: &Answer, decomposed: &Decomposed, control: &Control) -> Result<String> {
    let items = Page::items(answer, decomposed, Notation::Text, control)?;
    Ok(text::answer(&items, &decomposed.certainty()))
}

/// A whole document.
pub(crate) fn latex(answer: &Answer, decomposed: &Decomposed, control: &Control) -> Result<String> {
    let items = Page::items(answer, decomposed, Notation::Latex, control)?;
    Ok(latex::answer(&items, &decomposed.certainty()))
}

struct Page<'a> {
    notation: Notation,
    /// The name of each component, as in the text of the split.
    names: Vec<String>,
    items: Vec<Item>,
    control: &'a Control,
}

impl<'a> Page<'a> {
    fn items(
        answer: &Answer,
        decomposed: &Decomposed,
        notation: Notation,
        control: &'a Control,
    ) -> Result<Vec<Item>> {
        let mut page = Self {
            notation,
            names: names(&super::report::summands(decomposed)),
            items: Vec::new(),
            control,
        };
        page.write(answer)?;
        Ok(page.items)
    }

    fn write(&mut self, answer: &Answer) -> Result<()> {
        let notation = self.notation;
        match answer {
            Answer::Basis(at, basis) => {
                self.title(format!("Basis of {}, as rows", self.subspace(*at)));
                self.matrix("B".into(), basis)?;
            }
            Answer::Projector(at, powers, extension) => {
                self.title(format!("Rows of the projector onto {}", self.subspace(*at)));
                self.powers("E", powers, extension.as_ref())?;
            }
            Answer::Projection(at, vector) => {
                self.title(format!("Projection onto {}", self.subspace(*at)));
                let row = |x: &Vec<Cyclotomic>| {
                    PackedMatrix::new(x.len(), x, self.control).map(Matrix::Dense)
                };
                let powers = vector.powers.iter().map(row).collect::<Result<Vec<_>>>()?;
                self.powers("v", &powers, vector.extension.as_ref())?;
            }
            Answer::Matrices(component, matrices) => {
                self.title(format!("Matrices of component {}", self.names[*component]));
                for (i, matrix) in (1..).zip(matrices) {
                    self.matrix(format!("M({})", notation.indexed("g", i)), matrix)?;
                }
            }
            Answer::Characters(values) => {
                self.title("Characters".into());
                let columns = (0..=values[0].len()).map(|i| match i {
                    0 => String::new(),
                    _ => notation.indexed("g", i),
                });
                let mut table = Table::with_header(columns.collect());
                for (name, row) in self.labels().into_iter().zip(values) {
                    self.control.check()?;
                    table.push_row(name, row.iter().map(|x| notation.number(x)).collect());
                }
                self.items.push(Item::Table(None, table));
            }
            Answer::ChangeOfBasis([matrix, inverse]) => {
                self.title(
                    "The matrix that makes the group block diagonal, and its inverse".into(),
                );
                self.matrix("T".into(), matrix)?;
                self.matrix(notation.inverse("T"), inverse)?;
            }
            Answer::Units(component, units, gram) => self.units(*component, units, gram)?,
            Answer::Blocks(components, blocks) => {
                self.title("Blocks".into());
                let labels = self.labels();
                for (&component, block) in components.iter().zip(blocks) {
                    self.matrix(notation.labelled("X", &labels[component]), block)?;
                }
            }
            Answer::Element(x) => self.elements(x, |_| "X".into())?,
            Answer::OrthonormalBlocks(components) => self.float_blocks(components)?,
            Answer::Spectrum(factors) => {
                self.title(
                    "Characteristic polynomials of the blocks; each counts as often as the \
                     dimension of its component"
                        .into(),
                );
                for (name, factor) in self.labels().iter().zip(factors) {
                    let words = notation.polynomial(&factor.polynomial);
                    (self.items).push(Item::Formula(notation.labelled("p", name), words));
                }
            }
            Answer::CharacterTable(table) => {
                self.title("Character table of the centralizer algebra".into());
                let orbitals = (0..).map(|r| notation.orbital(r)).take(table.shape().1);
                let table = self.table(table)?.labelled(self.labels(), orbitals);
                self.items.push(Item::Table(None, table));
            }
            Answer::Eigenmatrices([first, second]) => {
                self.title("Eigenmatrices".into());
                let orbitals = || (0..first.shape().1).map(|r| notation.orbital(r));
                let p = self.table(first)?.labelled(self.labels(), orbitals());
                let q =
                    (self.table(second)?).labelled(orbitals().collect(), self.labels().into_iter());
                self.items.push(Item::Table(Some("P".into()), p));
                self.items.push(Item::Table(Some("Q".into()), q));
            }
            Answer::Krein(parameters) => {
                self.title(
                    "Krein parameters: q(i, j, k) is in row j and column k of table i".into(),
                );
                for (name, matrix) in self.labels().iter().zip(parameters) {
                    let table = self.table(matrix)?;
                    let table = table.labelled(self.labels(), self.labels().into_iter());
                    (self.items).push(Item::Table(Some(notation.labelled("q", name)), table));
                }
            }
            Answer::Rational(components) => self.rational(components)?,
            Answer::Real(components) => self.real(components)?,
        }
        Ok(())
    }

    fn title(&mut self, title: String) {
        self.items.push(Item::Title(title));
    }

    fn labels(&self) -> Vec<String> {
        let names = self.names.iter();
        names.map(|name| self.notation.component(name)).collect()
    }

    fn subspace(&self, at: Subspace) -> String {
        let name = &self.names[at.component];
        match at.copy {
            Some(copy) => format!("copy {} of component {name}", copy + 1),
            None => format!("component {name}"),
        }
    }

    fn table(&self, matrix: &Matrix) -> Result<Table> {
        let exact = |x| self.control.check().map(|()| self.notation.number(x));
        let texts = match matrix.exact_values() {
            Some(values) => values.iter().map(exact).collect::<Result<_>>()?,
            None => {
                let floats = matrix.float_values(self.control)?;
                floats.iter().map(|&x| self.notation.float(x)).collect()
            }
        };
        let (height, width) = matrix.shape();
        let cells = (0..height).flat_map(|i| matrix.row(i).into_owned());
        Ok(Table::matrix(width, texts, cells.collect()))
    }

    fn matrix(&mut self, name: String, matrix: &Matrix) -> Result<()> {
        let (height, width) = matrix.shape();
        match matrix {
            Matrix::Sparse { values, .. } if width > TABLE_COLUMNS => {
                for i in 0..height {
                    self.control.check()?;
                    let entries = matrix.support(i).into_iter();
                    let entries = entries.map(|(j, at)| (j as usize, values[at as usize].clone()));
                    let left = format!("{} {name}", self.notation.indexed("e", i + 1));
                    (self.items).push(Item::Formula(left, self.notation.vector(entries)));
                }
            }
            _ => self
                .items
                .push(Item::Table(Some(name), self.table(matrix)?)),
        }
        Ok(())
    }

    /// The sum of t^i times the matrix `powers[i]`.
    fn powers(&mut self, name: &str, powers: &[Matrix], t: Option<&Extension>) -> Result<()> {
        let Some(t) = t else {
            return self.matrix(name.into(), &powers[0]);
        };
        self.title(format!(
            "It is the sum of t^i {name}i, where t = {}... is a root of p",
            t.root
        ));
        let polynomial = self.notation.polynomial(&t.polynomial);
        self.items.push(Item::Formula("p".into(), polynomial));
        for (i, matrix) in powers.iter().enumerate() {
            self.matrix(self.notation.indexed(name, i), matrix)?;
        }
        Ok(())
    }

    fn element(&mut self, left: String, x: &Vec<Cyclotomic>) -> Result<()> {
        let words = self
            .notation
            .element(std::slice::from_ref(x), &mut Default::default());
        self.items.push(Item::Formula(left, words));
        self.control.check()
    }

    fn elements(&mut self, all: &Elements, name: impl Fn(usize) -> String) -> Result<()> {
        for (place, x) in all.coefficients.iter().enumerate() {
            self.element(name(place), x)?;
        }
        let mut matrices = all.matrices.iter().enumerate();
        matrices.try_for_each(|(place, x)| self.matrix(name(place), x))
    }

    fn units(&mut self, component: usize, units: &Elements, gram: &[Cyclotomic]) -> Result<()> {
        let notation = self.notation;
        let k = gram.len();
        self.title(format!(
            "Matrix units of component {}",
            self.names[component]
        ));
        let indices = |place: usize| format!("{}, {}", place / k + 1, place % k + 1);
        self.elements(units, |place| notation.labelled("e", &indices(place)))?;
        self.title("Gram scalars".into());
        for (i, scalar) in (1..).zip(gram) {
            let words = vec![notation.number(scalar)];
            (self.items).push(Item::Formula(notation.indexed("c", i), words));
        }
        Ok(())
    }

    fn float_blocks(&mut self, components: &[FloatBlocks]) -> Result<()> {
        self.title("Orthonormal blocks, in floating point".into());
        let labels = self.labels();
        for blocks in components {
            let name = &labels[blocks.component];
            for (i, block) in (1..).zip(blocks.matrices()) {
                self.control.check()?;
                self.matrix(self.notation.labelled("X", &format!("{name}, {i}")), &block)?;
            }
        }
        Ok(())
    }

    fn real(&mut self, components: &[RealComponent]) -> Result<()> {
        let (notation, labels) = (self.notation, self.labels());
        self.title("Decomposition over the reals".into());
        let titles = ["", "dimension", "multiplicity", "type", "made of"];
        let mut table = Table::with_header(titles.map(|title| notation.prose(title)).into());
        table.align_left([2, 3]);
        for (number, component) in (1..).zip(components) {
            let kind = super::formula::kind(component.indicator);
            let members = Vec::from_iter(component.members.iter().map(|&i| &*labels[i]));
            let cells = vec![
                component.dimension.to_string(),
                component.multiplicity.to_string(),
                notation.prose(kind),
                members.join(", "),
            ];
            table.push_row(notation.indexed("R", number), cells);
        }
        self.items.push(Item::Table(None, table));
        let projectors = components.iter().map(|c| (&c.central, &c.projectors[..]));
        self.projectors("R", projectors)
    }

    /// The central projector and the primitive ones of each component, if they are known.
    fn projectors<'b>(
        &mut self,
        letter: &str,
        components: impl Iterator<Item = (&'b Vec<Cyclotomic>, &'b [Vec<Cyclotomic>])>,
    ) -> Result<()> {
        for (number, (central, copies)) in (1..).zip(components.filter(|c| !c.0.is_empty())) {
            if number == 1 {
                self.title("Projectors".into());
            }
            let name = self.notation.indexed(letter, number);
            self.element(self.notation.labelled("B", &name), central)?;
            if copies.len() > 1 {
                for (copy, x) in (1..).zip(copies) {
                    self.element(self.notation.labelled("B", &format!("{name}, {copy}")), x)?;
                }
            }
        }
        Ok(())
    }

    fn rational(&mut self, components: &[RationalComponent]) -> Result<()> {
        let (notation, labels) = (self.notation, self.labels());
        self.title("Decomposition over the rationals".into());
        let titles = [
            "",
            "dimension",
            "multiplicity",
            "Schur index",
            "proved",
            "made of",
        ];
        let mut table = Table::with_header(titles.map(|title| notation.prose(title)).into());
        table.align_left([3, 4]);
        for (number, component) in (1..).zip(components) {
            let members = Vec::from_iter(component.members.iter().map(|&i| &*labels[i]));
            let members = match &members[..] {
                [first, _, _, _, .., last]
                    if component.members.is_sorted_by(|a, b| a + 1 == *b) =>
                {
                    format!("{first}{}{last}", notation.prose(" to "))
                }
                _ => members.join(", "),
            };
            let cells = vec![
                component.dimension.to_string(),
                component.multiplicity.to_string(),
                component.schur_index.to_string(),
                notation.prose(if component.proved { "yes" } else { "no" }),
                members,
            ];
            table.push_row(notation.indexed("Q", number), cells);
        }
        self.items.push(Item::Table(None, table));
        self.projectors(
            "Q",
            components
                .iter()
                .map(|c| (&c.central, c.projectors.as_deref().unwrap_or_default())),
        )
    }
}
