//! The library's way to all that the command line and the daemon can do.

mod derived;
mod matrix;

use std::ops::Range;

use num_bigint::BigUint;

pub use self::matrix::{ExactMatrix, Invariant};
use crate::base::{Control, Result};
use crate::centralizer::{NumberField, OrbitalOptions, Proof, SplitOptions};
use crate::group::Representation;
use crate::io::{Reader, read_vector};
use crate::module::{Decomposed, Input, Isotypic, Options, Problem};

/// What is to be split: a representation of any kind, or an algebra with no group.
///
/// ```
/// use permsplit::{Control, Module, Reader};
///
/// let control = Control::default();
/// let mut reader = Reader::new(&control);
/// reader.add("the Petersen graph", br#"{"intersection_array": [[3, 2], [1, 1]]}"#)?;
/// let split = Module::read(reader, None, &control)?.split(&Default::default(), &Default::default(), &control)?;
/// let dimensions: Vec<_> = split.constituents().iter().map(|c| c.dimension.to_string()).collect();
/// assert_eq!(dimensions, ["1", "4", "5"]);
/// # Ok::<(), permsplit::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Module(Problem);

impl Module {
    /// The `representation`, or the action that is made from it `on` a description such as `subsets:2`.
    ///
    /// # Errors
    /// If there is no such description, or it passes a limit.
    pub fn new(
        representation: Representation,
        on: Option<&str>,
        control: &Control,
    ) -> Result<Self> {
        Self::of(Input::Representation(representation), on, control)
    }

    fn of(input: Input, on: Option<&str>, control: &Control) -> Result<Self> {
        let action = on.map(str::parse).transpose()?;
        Problem::new(input, action, read_vector, control).map(Self)
    }

    /// The same for whatever `reader` has read.
    ///
    /// # Errors
    /// As [`Self::new`] and [`Reader::finish`].
    pub fn read(reader: Reader, on: Option<&str>, control: &Control) -> Result<Self> {
        Self::of(reader.finish_input()?.input, on, control)
    }

    /// What the basis vectors at these places stand for, in an action that was made from a description.
    ///
    /// # Errors
    /// If it was not, or a place does not exist.
    pub fn labels(&self, places: Range<usize>, control: &Control) -> Result<Vec<Vec<i64>>> {
        self.0.labels(places, control)
    }

    /// Splits as far as the central projectors. The rest is computed when it is asked for.
    ///
    /// # Errors
    /// If the input is no finite group or algebra, or a limit is reached.
    pub fn split(
        self,
        orbitals: &OrbitalOptions,
        options: &SplitOptions,
        control: &Control,
    ) -> Result<SplitModule> {
        let options = Options {
            orbitals: orbitals.clone(),
            split: options.clone(),
        };
        Ok(SplitModule {
            split: self.0.decompose(&options, None, control)?,
            problem: self.0,
        })
    }

    /// The split in a result `document` of either format, if it is exactly right.
    ///
    /// # Errors
    /// [`Error::Wrong`](crate::base::Error::Wrong) if it is not.
    pub fn restore(self, document: &[u8], control: &Control) -> Result<SplitModule> {
        Ok(SplitModule {
            split: self.0.restore(document, &Options::default(), control)?,
            problem: self.0,
        })
    }
}

/// A complex irreducible that occurs.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constituent {
    /// It can be of any size for a table.
    pub dimension: BigUint,
    /// The number of its copies.
    pub multiplicity: usize,
    /// The Frobenius-Schur indicator.
    pub indicator: i8,
    /// The field of the character's values.
    pub character_field: NumberField,
}

/// A verified split. Vectors are rows, and components, copies and points count from 0.
///
/// Every method fails with [`Error::Input`](crate::base::Error::Input) for a component or a copy that does not
/// exist, or if it needs a group or points that the input lacks; and with
/// [`Error::Limit`](crate::base::Error::Limit) if its answer is too large.
///
/// ```
/// use permsplit::{BasisKind, Control, FloatMatrix, Group, Module, Permutation};
///
/// // A ring of four spins.
/// let control = Control::default();
/// let ring = Group::new(4, vec![Permutation::new(vec![1, 2, 3, 0])?])?;
/// let spins = Module::new(ring.into(), Some("words:2"), &control)?;
/// let split = spins.split(&Default::default(), &Default::default(), &control)?;
/// let copies: Vec<_> = split.constituents().iter().map(|c| c.multiplicity).collect();
/// assert_eq!(copies, [6, 4, 3, 3]);
///
/// // Over the reals, the generator turns a plane.
/// let turn = &split.matrices(2, BasisKind::Integral, true, None, &control)?[0];
/// assert_eq!(turn.shape(), [2, 2]);
///
/// let identity = FloatMatrix::new([16, 16], (0..16).map(|i| (i, i, 1.0)))?;
/// let blocks = split.adapt(true, &control)?.blocks(&identity, &control)?;
/// assert_eq!(blocks.iter().map(|block| block.shape()[0]).collect::<Vec<_>>(), [6, 4, 6]);
/// # Ok::<(), permsplit::Error>(())
/// ```
pub struct SplitModule {
    problem: Problem,
    split: Decomposed,
}

impl SplitModule {
    /// In ascending dimension.
    pub fn constituents(&self) -> Vec<Constituent> {
        let constituent = |c: &Isotypic| Constituent {
            dimension: c.exact_dimension.clone(),
            multiplicity: c.multiplicity,
            indicator: c.indicator,
            character_field: c.character_field,
        };
        self.split.components.iter().map(constituent).collect()
    }

    /// How sure the orbitals are, and the error bits of probable ones that have a guarantee.
    pub fn proof(&self) -> (Proof, Option<u32>) {
        let certainty = self.split.certainty();
        (certainty.proof(), certainty.error_bits())
    }

    /// The way that was chosen and why, in words for people.
    pub fn plan(&self) -> String {
        self.split.plan.to_string()
    }

    /// The result document in JSON. With `central` it stops at the central projectors.
    pub fn document(&self, central: bool, control: &Control) -> Result<String> {
        let document = self.split.document(central, control)?;
        Ok(serde_json::to_string(&document).expect("every key is a string"))
    }
}
