//! What a split gives: the components, their projectors, and the trace of the search.

use num_bigint::BigUint;

use crate::arith::{AbelianField, Cyclotomic};
use crate::base::{Bound, Control, Result};
use crate::centralizer::algebra::Algebra;

/// How the components are found. The methods give the same projectors.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The Gröbner search on every block that is small enough, and minimal polynomials elsewhere.
    #[default]
    Auto,
    /// The Gröbner search, on the blocks that linear equations cut out.
    Groebner,
    /// Minimal polynomials alone.
    Spectral,
    /// The Gröbner search as Kornyak prints it, on the whole algebra and for d = 1, 2, ...
    Literal,
}

impl Method {
    pub(crate) const ALL: [Self; 4] = [Self::Auto, Self::Groebner, Self::Spectral, Self::Literal];

    /// The name on the command line and in documents.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Groebner => "groebner",
            Self::Spectral => "spectral",
            Self::Literal => "literal",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.name() == name)
    }
}

/// A permutation representation, split into irreducibles and checked exactly.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Decomposition {
    pub(crate) components: Vec<Component>,
    pub(crate) method: Method,
    pub(crate) trace: Vec<Step>,
}

impl Decomposition {
    /// One for each complex irreducible that occurs, in ascending dimension, the trivial one first.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// The method that did the work: [`Method::Auto`] only if two shared it.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The steps of the Gröbner search, in ascending dimension.
    pub fn trace(&self) -> &[Step] {
        &self.trace
    }

    fn numbers(&self) -> impl Iterator<Item = &Cyclotomic> {
        self.components.iter().flat_map(|component| {
            let projectors = component.projectors.iter().flat_map(Projector::numbers);
            component.central.iter().chain(projectors)
        })
    }

    /// Refuses to write the whole of it if its numbers have too many terms.
    pub(crate) fn check_output_size(&self, control: &Control) -> Result<()> {
        let terms: usize = self.numbers().map(|x| x.numerator().len().max(1)).sum();
        let limit = control.limits().output_entries;
        if terms > limit {
            let cause = format!("the result has {terms} entries, above the limit of {limit}");
            let instead = "the daemon gives one component at a time";
            return Err(Bound::OutputEntries.exceeded_or(cause, instead));
        }
        Ok(())
    }

    /// The memory that this holds.
    pub(crate) fn bytes(&self) -> usize {
        let text = self.trace.iter().flat_map(|step| &step.basis);
        self.numbers().map(Cyclotomic::bytes).sum::<usize>() + text.map(String::len).sum::<usize>()
    }
}

/// An isotypic component: all the copies of one irreducible.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// The dimension d of the irreducible.
    pub dimension: usize,
    /// The number k of its copies.
    pub multiplicity: usize,
    /// The projector onto the whole component, as coefficients of the orbital matrices.
    pub central: Vec<Cyclotomic>,
    /// Hermitian, mutually orthogonal projectors onto the copies. They sum to `central`.
    pub projectors: Vec<Projector>,
    /// The Frobenius-Schur indicator: 1 if real, 0 if complex, -1 if quaternionic.
    pub indicator: i8,
    /// The field of the character's values, which is that of `central`.
    pub character_field: NumberField,
    /// The field of the cyclotomic numbers in `projectors`. It contains the character field.
    pub field: NumberField,
    /// The first of the components that are Galois conjugates of this one.
    pub galois_leader: usize,
}

impl Component {
    /// Its dimension in `algebra`, even where `dimension` cannot hold it.
    pub(crate) fn exact_dimension(&self, algebra: &Algebra) -> BigUint {
        let shape = (self.dimension, self.multiplicity);
        algebra.exact_dimension(shape, &self.central).into_parts().1
    }

    /// Whether a projector needs a number that is not cyclotomic.
    pub fn needs_extension(&self) -> bool {
        self.projectors.iter().any(|e| e.extension.is_some())
    }
}

/// The size of a subfield of a cyclotomic field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct NumberField {
    /// The least n such that the field of the n-th roots of unity contains it.
    pub conductor: u64,
    /// Its degree over the rationals.
    pub degree: usize,
}

impl NumberField {
    pub(super) fn of(field: &AbelianField) -> Self {
        Self {
            conductor: field.conductor(),
            degree: field.degree(),
        }
    }
}

/// The orthogonal projector onto one irreducible subspace.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Projector {
    /// The projector is the sum of t^i times the element `powers[i]`. Without an `extension`
    /// there is just one element.
    pub powers: Vec<Vec<Cyclotomic>>,
    /// The number t, where no cyclotomic splitting was found.
    pub extension: Option<Extension>,
}

impl Projector {
    pub(crate) fn cyclotomic(coefficients: Vec<Cyclotomic>) -> Self {
        Self {
            powers: vec![coefficients],
            extension: None,
        }
    }

    /// The coefficients of the orbital matrices, unless there is an `extension`.
    pub fn coefficients(&self) -> Option<&[Cyclotomic]> {
        self.extension.is_none().then(|| &self.powers[0][..])
    }

    /// Every cyclotomic that describes the projector.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = &Cyclotomic> + Clone {
        let polynomial = self.extension.iter().flat_map(|t| &t.polynomial);
        self.powers.iter().flatten().chain(polynomial)
    }
}

/// A real algebraic number.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Extension {
    /// A monic polynomial that it is a root of, constant term first.
    pub polynomial: Vec<Cyclotomic>,
    /// Its value to 30 digits or more: no other root is within a unit of the last.
    pub root: String,
}

/// One Gröbner basis of the search.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The dimension d that was tried.
    pub dimension: usize,
    /// The orbitals whose coefficients were unknown; linear equations give the others.
    pub unknowns: Vec<usize>,
    /// The prime that `basis` is written modulo, unless it is over the rationals.
    pub modulus: Option<u64>,
    /// The reduced basis. The coefficient of the first orbital is `x1`.
    pub basis: Vec<String>,
    /// The dimension of the set of solutions, unless that is empty.
    pub hilbert_dimension: Option<usize>,
    /// The number of solutions that were taken.
    pub solutions: usize,
    /// What the step means.
    pub note: String,
}
