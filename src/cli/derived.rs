//! The commands for what follows from a split.

use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::{Args, Subcommand, ValueHint};

use super::choices::{Basis, Component, Copies, Elements, Invariant, index, range, rational};
use super::formats::Formatting;
use super::job::{Common, Destination, Job, Source};
use crate::arith::Cyclotomic;
use crate::base::{Error, Result};
use crate::forms::{Element, Question};
use crate::io::block_values;
use crate::io::write::dot;
use crate::module::Decomposed;

#[derive(Subcommand)]
pub(super) enum Command {
    /// Write a basis of an irreducible subspace or an isotypic component, as rows
    #[command(
        after_help = "Example:\n  permsplit basis m22-770.json --dimension 55 --copy 2 --packed"
    )]
    Basis {
        #[command(flatten)]
        at: Copies,

        #[command(flatten)]
        basis: Basis,

        #[command(flatten)]
        split: Split,
    },

    /// Write the N x N projector onto an irreducible subspace or an isotypic component
    #[command(
        after_help = "Example:\n  permsplit projector '(1,2,3)' --on tuples:2 -c 2 --rows 1-3 --sparse"
    )]
    Projector {
        #[command(flatten)]
        at: Copies,
        /// Only these rows, from 1
        #[arg(long, value_name = "I-J,...", value_delimiter = ',', value_parser = range)]
        rows: Vec<Range<usize>>,
        #[command(flatten)]
        split: Split,
    },

    /// Write the part of a vector in an irreducible subspace or an isotypic component
    #[command(after_help = "Example:\n  permsplit project '(1,2,3)' -c 1 --vector 1,-1/2,0")]
    Project {
        #[command(flatten)]
        at: Copies,
        /// The rational entries of the vector
        #[arg(long, required = true, value_name = "X,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = rational)]
        vector: Vec<Cyclotomic>,
        #[command(flatten)]
        split: Split,
    },

    /// Write the d x d matrices of group elements on an irreducible subspace
    #[command(
        after_help = "Example:\n  permsplit matrices '(1,2,3,4)' '(1,2)' --dimension 3 --element '(1,3)'"
    )]
    Matrices {
        #[command(flatten)]
        component: Component,

        #[command(flatten)]
        elements: Elements,

        #[command(flatten)]
        basis: Basis,
        #[command(flatten)]
        split: Split,
    },

    /// Write the character of each component at group elements
    #[command(
        after_help = "Example:\n  permsplit characters '(1,2,3,4)' '(1,2)' --element '(), (1,2)(3,4)'"
    )]
    Characters {
        #[command(flatten)]
        elements: Elements,
        #[command(flatten)]
        split: Split,
    },

    /// Write the N x N matrix that makes the group block diagonal, and its inverse
    #[command(after_help = "Example:\n  permsplit change-of-basis '(1,2,3)' '(1,2)'")]
    ChangeOfBasis(Split),

    /// Write the k x k matrix units of a component, and their Gram scalars
    #[command(after_help = "Example:\n  permsplit units m22-770.json --dimension 55")]
    Units {
        #[command(flatten)]
        component: Component,
        #[command(flatten)]
        split: Split,
    },

    /// Write the k x k blocks of an invariant matrix, exactly or as orthonormal floats
    #[command(after_help = "\
Examples:
  permsplit blocks m22-770.json --orbital 2
  permsplit blocks m22-770.json --orthonormal    # of every orbital, for a solver")]
    Blocks {
        #[command(flatten)]
        element: Invariant,

        /// Write floating-point blocks that respect transposes; by default those of all orbitals
        #[arg(long, required_unless_present = "element")]
        orthonormal: bool,

        /// Write real blocks: one for each conjugate pair, and twice the size unless the indicator is 1
        #[arg(long)]
        real: bool,
        #[command(flatten)]
        split: Split,
    },

    /// Write the invariant matrix that has the given blocks
    #[command(
        after_help = "Example:\n  echo '[[[2]], [[-1]]]' | permsplit from-blocks '(1,2,3)' '(1,2)' --blocks -"
    )]
    FromBlocks {
        /// A JSON list of the k x k block in each component, each as rows
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        blocks: PathBuf,
        #[command(flatten)]
        split: Split,
    },

    /// Write the characteristic polynomial of an invariant matrix on each component
    #[command(
        mut_group("element", |group| group.required(true)),
        after_help = "Example:\n  permsplit spectrum '(1,2,3,4,5)' '(2,5)(3,4)' --coefficients 2,-1,0"
    )]
    Spectrum {
        #[command(flatten)]
        element: Invariant,
        #[command(flatten)]
        split: Split,
    },

    /// Write the character table of the centralizer algebra
    #[command(after_help = "Example:\n  permsplit character-table m22-770.json")]
    CharacterTable(Split),

    /// Write the eigenmatrices P and Q of a commutative association scheme
    #[command(after_help = "Example:\n  permsplit eigenmatrices '(1,2,3,4)' '(1,3)'")]
    Eigenmatrices(Split),

    /// Write the Krein parameters of a commutative association scheme
    #[command(after_help = "Example:\n  permsplit krein '(1,2,3,4)' '(1,3)'")]
    Krein(Split),

    /// Write the decomposition over the rationals
    #[command(after_help = "Example:\n  permsplit rational '(1,2,3,4,5,6)'")]
    Rational(Split),

    /// Write the decomposition over the reals
    #[command(after_help = "Example:\n  permsplit real '(1,2,3,4,5)' --format text")]
    Real(Split),

    /// Write the diagram of an orbital graph for Graphviz
    #[command(after_help = "Example:\n  permsplit diagram m22-770.json --orbital 2 -o m22.dot")]
    Diagram {
        /// The orbital whose pairs are the edges, from 1
        #[arg(long, value_name = "R", value_parser = index)]
        orbital: usize,
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        destination: Destination,
    },
}

/// The split that is asked, and where and how its answer is written.
#[derive(Args)]
pub(super) struct Split {
    #[command(flatten)]
    formatting: Formatting,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    destination: Destination,
}

impl Split {
    /// Reads the group. The command will also read the files `others`.
    fn start(&self, others: &[&Path]) -> Result<Job> {
        self.formatting.check()?;
        let file = self
            .destination
            .path()
            .filter(|path| !self.formatting.fills(path));
        self.source.start(file, others)
    }

    /// Splits the group of `job`, and writes the answer to the `question`.
    fn finish(
        &self,
        job: &Job,
        question: impl FnOnce(&Decomposed) -> Result<Question>,
    ) -> Result<()> {
        let decomposed = self.source.solve(job)?;
        let answer = question(&decomposed)?.ask(&decomposed, job.control())?;
        self.formatting
            .write(&answer, &decomposed, job, self.destination.path())
    }

    /// The same for a `question` about the matrix that the flags give, if they give one.
    fn ask_about(
        &self,
        element: &Invariant,
        question: impl FnOnce(Option<Element>) -> Question,
    ) -> Result<()> {
        let job = self.start(&Vec::from_iter(element.matrix.as_deref()))?;
        let given = element.read(&job)?;
        self.finish(&job, |split| {
            Ok(question(element.orbitals(split, &job)?.or(given)))
        })
    }

    fn ask(&self, question: impl FnOnce(&Decomposed, &Job) -> Result<Question>) -> Result<()> {
        let job = self.start(&[])?;
        self.finish(&job, |decomposed| question(decomposed, &job))
    }
}

/// The points in the `ranges`, or all of them if there is none.
fn points(ranges: &[Range<usize>], degree: usize) -> Result<Vec<u32>> {
    if let Some(range) = ranges.iter().find(|range| range.end > degree) {
        return Err(Error::Input(format!(
            "there is no row {}: the degree is {degree}",
            range.end
        )));
    }
    let all = ranges.is_empty().then_some(0..degree);
    let points = ranges.iter().cloned().chain(all).flatten();
    Ok(points.map(|point| point as u32).collect())
}

impl Command {
    pub fn run(&self) -> Result<()> {
        const REQUIRED: &str = "the parser requires an element";
        match self {
            Self::Basis { at, basis, split } => {
                split.ask(|all, _| Ok(Question::Basis(at.subspace(all)?, basis.form())))
            }
            Self::Projector { at, rows, split } => split.ask(|all, job| {
                let points = points(rows, job.problem.points()?)?;
                Ok(Question::Projector(at.subspace(all)?, points))
            }),
            Self::Project { at, vector, split } => {
                split.ask(|all, _| Ok(Question::Projection(at.subspace(all)?, vector.clone())))
            }
            Self::Matrices {
                component,
                elements,
                basis,
                split,
            } => {
                let job = split.start(&elements.paths())?;
                let elements = elements.read(&job)?;
                let question = |index| Question::Matrices(index, elements, basis.form());
                split.finish(&job, |all| component.index(all).map(question))
            }
            Self::Characters { elements, split } => {
                let job = split.start(&elements.paths())?;
                let elements = elements.read(&job)?;
                split.finish(&job, |_| Ok(Question::Characters(elements)))
            }
            Self::ChangeOfBasis(split) => split.ask(|_, _| Ok(Question::ChangeOfBasis)),
            Self::Units { component, split } => {
                split.ask(|all, _| component.index(all).map(Question::Units))
            }
            Self::Blocks {
                element,
                orthonormal,
                real,
                split,
            } => split.ask_about(element, |x| match orthonormal {
                true => Question::OrthonormalBlocks(x.map(|x| vec![x]), *real),
                false => Question::Blocks(x.expect(REQUIRED), *real),
            }),
            Self::FromBlocks { blocks, split } => {
                let job = split.start(&[blocks])?;
                let bad = |cause| Error::Input(format!("not a list of exact blocks: {cause}"));
                let blocks =
                    job.read_file(blocks, |json| serde_json::from_slice(json).map_err(bad))?;
                split.finish(&job, |_| Ok(Question::Element(block_values(blocks))))
            }
            Self::Spectrum { element, split } => {
                split.ask_about(element, |x| Question::Spectrum(x.expect(REQUIRED)))
            }
            Self::CharacterTable(split) => split.ask(|_, _| Ok(Question::CharacterTable)),
            Self::Eigenmatrices(split) => split.ask(|_, _| Ok(Question::Eigenmatrices)),
            Self::Krein(split) => split.ask(|_, _| Ok(Question::Krein)),
            Self::Rational(split) => split.ask(|_, _| Ok(Question::Rational)),
            Self::Real(split) => split.ask(|_, _| Ok(Question::Real)),
            Self::Diagram {
                orbital,
                common,
                destination,
            } => {
                let job = Job::start(common, destination.path(), &[])?;
                let algebra = job.orbitals()?.algebra(job.control())?;
                let name = job.name.as_deref();
                job.write_text(&dot::diagram(&algebra, *orbital, name, job.control())?)
            }
        }
    }
}
