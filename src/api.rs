//! The library's way to all that the command line and the daemon can do.

use num_bigint::BigUint;

use crate::arith::Cyclotomic;
use crate::base::{Control, Result};
use crate::centralizer::{NumberField, OrbitalOptions, Proof, SplitOptions};
use crate::forms::{Adapted, Bases, BasisChoice, BasisKind, Matrix};
use crate::group::Representation;
use crate::io::Reader;
use crate::linalg::SparseMatrix;
use crate::module::{Decomposed, Problem};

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
        Problem::new(
            crate::module::Input::Representation(representation),
            on.map(str::parse).transpose()?,
            control,
        )
        .map(Self)
    }

    /// The same for whatever `reader` has read.
    ///
    /// # Errors
    /// As [`Self::new`] and [`Reader::finish`].
    pub fn read(reader: Reader, on: Option<&str>, control: &Control) -> Result<Self> {
        Problem::new(
            reader.finish_input()?.input,
            on.map(str::parse).transpose()?,
            control,
        )
        .map(Self)
    }

    /// What the basis vectors at these places stand for, in an action that was made from a description.
    ///
    /// # Errors
    /// If it was not, or a place does not exist.
    pub fn labels(
        &self,
        places: std::ops::Range<usize>,
        control: &Control,
    ) -> Result<Vec<Vec<i64>>> {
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
        Ok(SplitModule {
            decomposed: self.0.solve(orbitals, options, control)?,
            problem: self.0,
        })
    }

    /// The split in a result `document` of either format, if it is exactly right.
    ///
    /// # Errors
    /// [`Error::Wrong`](crate::base::Error::Wrong) if it is not.
    pub fn restore(self, document: &[u8], control: &Control) -> Result<SplitModule> {
        let decomposed = self.0.restore(
            document,
            &OrbitalOptions::default(),
            &SplitOptions::default(),
            control,
        )?;
        Ok(SplitModule {
            decomposed,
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

/// An exact matrix, which may be sparse.
#[derive(Debug)]
pub struct ExactMatrix(Matrix);

impl ExactMatrix {
    /// The numbers of rows and of columns.
    pub fn shape(&self) -> [usize; 2] {
        self.0.shape().into()
    }

    /// The column and the value of each entry of row `i` that is not 0.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, &Cyclotomic)> {
        let values = self.0.exact_values().unwrap_or_default();
        self.0
            .support(i)
            .into_iter()
            .map(|(j, place)| (j as usize, &values[place as usize]))
    }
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
    decomposed: Decomposed,
}

impl SplitModule {
    /// In ascending dimension.
    pub fn constituents(&self) -> Vec<Constituent> {
        let summaries = self.decomposed.space().summaries().into_iter();
        summaries
            .map(|c| Constituent {
                dimension: c.dimension,
                multiplicity: c.multiplicity,
                indicator: c.indicator,
                character_field: c.character_field,
            })
            .collect()
    }

    /// How sure the orbitals are, and the error bits of probable ones that have a guarantee.
    pub fn proof(&self) -> (Proof, Option<u32>) {
        let certainty = self.decomposed.space().certainty();
        (certainty.proof(), certainty.error_bits())
    }

    /// The result document in JSON. With `central` it stops at the central projectors.
    pub fn document(&self, central: bool, control: &Control) -> Result<String> {
        Ok(
            serde_json::to_string(&self.decomposed.document(central, control)?)
                .expect("every key is a string"),
        )
    }

    fn carried(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Option<Representation>> {
        elements
            .map(|given| {
                self.problem.carry(
                    &crate::module::Input::Representation(given.clone()),
                    control,
                )
            })
            .transpose()
    }

    /// For each component, its character at the `elements` or the generators. Elements are written as the
    /// generators were, before any description.
    pub fn characters(
        &self,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        self.decomposed
            .space()
            .characters(self.carried(elements, control)?.as_ref(), control)
    }

    fn bases<'a>(
        &'a self,
        component: usize,
        kind: BasisKind,
        is_real: bool,
        control: &'a Control,
    ) -> Result<Bases<'a>> {
        Bases::new(
            &self.decomposed,
            component,
            BasisChoice {
                kind,
                is_real,
                is_unitary: false,
            },
            control,
        )
    }

    /// The matrices M(g) of the `elements` or the generators, which all copies share; `real` gives the real form.
    pub fn matrices(
        &self,
        component: usize,
        kind: BasisKind,
        real: bool,
        elements: Option<&Representation>,
        control: &Control,
    ) -> Result<Vec<ExactMatrix>> {
        let matrices = self
            .bases(component, kind, real, control)?
            .matrices(self.carried(elements, control)?.as_ref())?;
        Ok(matrices.into_iter().map(ExactMatrix).collect())
    }

    /// The rows B of one `copy`, with B P(g) = M(g) B, or those of all copies in turn.
    pub fn basis(
        &self,
        component: usize,
        copy: Option<usize>,
        kind: BasisKind,
        real: bool,
        control: &Control,
    ) -> Result<ExactMatrix> {
        self.bases(component, kind, real, control)?
            .basis(copy)
            .map(ExactMatrix)
    }

    /// The `rows` of the projector onto one `copy`, or onto the whole component.
    pub fn projector(
        &self,
        component: usize,
        copy: Option<usize>,
        rows: &[u32],
        control: &Control,
    ) -> Result<ExactMatrix> {
        match &self
            .decomposed
            .space()
            .projector_rows(component, copy, rows, control)?
            .powers[..]
        {
            [rows] => Matrix::sparse(rows, control).map(ExactMatrix),
            _ => Err(crate::base::Error::Limit(
                "this projector is not cyclotomic; the result document holds it".into(),
            )),
        }
    }

    /// The exact block in each component of the invariant matrix with these `rows`, each a list of
    /// columns and values.
    pub fn blocks(
        &self,
        rows: &[Vec<(u32, Cyclotomic)>],
        control: &Control,
    ) -> Result<Vec<ExactMatrix>> {
        let mut matrix = SparseMatrix::new(rows.len());
        for row in rows {
            if !row.is_sorted_by(|a, b| a.0 < b.0)
                || row
                    .last()
                    .is_some_and(|entry| entry.0 as usize >= rows.len())
            {
                return Err(crate::base::Error::Input(
                    "the columns of a row must ascend within the matrix".into(),
                ));
            }
            matrix.push_row(row.iter().cloned());
        }
        let blocks = self.decomposed.space().matrix_blocks(&matrix, control)?;
        blocks
            .iter()
            .map(|block| Matrix::sparse(block, control).map(ExactMatrix))
            .collect()
    }

    /// The character table of the centralizer algebra, where its orbitals are listed.
    pub fn character_table(&self, control: &Control) -> Result<ExactMatrix> {
        Ok(ExactMatrix(Matrix::Dense(
            self.decomposed
                .whole(control)?
                .wedderburn(control)
                .character_table()?,
        )))
    }

    /// The orthonormal symmetry-adapted basis, over the complex numbers or the `real` ones.
    pub fn adapt(&self, real: bool, control: &Control) -> Result<Adapted> {
        Adapted::new(&self.decomposed, real, control)
    }
}
