//! The built-in engine: Faugère's F4, which reduces all S-polynomials of one degree as one matrix.
//!
//! The given polynomials wait their turn by degree, like the pairs. So the linear equations are
//! solved first, and the next matrix substitutes them into the quadrics.

use std::borrow::Cow;

use super::matrix::{Matrix, Row};
use super::meter::{Meter, check_memory};
use super::monomials::{Id, Monomials, ONE, check_degree};
use super::pairs::{Pair, Pairs};
use super::polynomial::Polynomial;
use crate::base::Result;

/// The work units charged for looking up one word of a monomial.
const LOOKUP_WORK: usize = 8;

/// A non-zero polynomial, with its monomials in descending order.
struct Packed {
    monomials: Vec<Id>,
    coefficients: Vec<u32>,
}

impl Packed {
    fn lead(&self) -> Id {
        self.monomials[0]
    }

    fn bytes(&self) -> usize {
        2 * size_of_val(&*self.monomials)
    }
}

/// The reduced basis of `system`, by ascending leading monomial.
pub(super) fn reduced_basis(
    variables: usize,
    prime: u32,
    system: &[Polynomial<u32>],
    meter: &mut Meter,
) -> Result<Vec<Polynomial<u32>>> {
    let mut state = State {
        prime,
        table: Monomials::new(variables),
        basis: Vec::new(),
        pairs: Pairs::default(),
        waiting: Vec::with_capacity(system.len()),
    };
    for polynomial in system {
        meter.spend(LOOKUP_WORK * state.table.stride() * polynomial.terms.len())?;
        state.enqueue(polynomial)?;
    }
    while let Some(degree) = state.least_degree() {
        let found = state.reduce_degree(degree, meter)?;
        if found.first().is_some_and(|least| least.lead() == ONE) {
            return Ok(vec![state.unpack(&found[0])]);
        }
        for polynomial in found {
            state.add(polynomial, meter)?;
        }
    }
    let basis = state.reduce_tails(meter)?;
    check_memory(basis.iter().map(|p| p.monomials.len()).sum::<usize>() * (variables + 40))?;
    let unpack = |polynomial: &Packed| {
        meter.spend(4 * LOOKUP_WORK * polynomial.monomials.len())?;
        Ok(state.unpack(polynomial))
    };
    basis.iter().map(unpack).collect()
}

struct State {
    prime: u32,
    table: Monomials,
    /// Monic, and numbered as in `pairs`.
    basis: Vec<Packed>,
    pairs: Pairs,
    /// Members of the ideal that are still to be reduced by the basis.
    waiting: Vec<Packed>,
}

impl State {
    fn enqueue(&mut self, polynomial: &Polynomial<u32>) -> Result<()> {
        debug_assert!(polynomial.terms.is_sorted_by(|a, b| a.0 > b.0));
        let mut monomials = Vec::with_capacity(polynomial.terms.len());
        let mut coefficients = Vec::with_capacity(polynomial.terms.len());
        for (monomial, coefficient) in &polynomial.terms {
            if coefficient % self.prime != 0 {
                monomials.push(self.table.pack(monomial)?);
                coefficients.push(coefficient % self.prime);
            }
        }
        if !monomials.is_empty() {
            self.waiting.push(Packed {
                monomials,
                coefficients,
            });
        }
        Ok(())
    }

    fn unpack(&self, polynomial: &Packed) -> Polynomial<u32> {
        let monomials = polynomial.monomials.iter().map(|&m| self.table.unpack(m));
        let terms = monomials.zip(polynomial.coefficients.iter().copied());
        Polynomial {
            terms: terms.collect(),
        }
    }

    fn least_degree(&self) -> Option<usize> {
        let degrees = self.waiting.iter().map(|p| self.table.degree(p.lead()));
        degrees.chain(self.pairs.least_degree()).min()
    }

    /// Where the degree falls, one new leading monomial can divide another. That polynomial is
    /// cheaper to reduce again than to pair with the whole basis.
    fn add(&mut self, polynomial: Packed, meter: &mut Meter) -> Result<()> {
        meter.spend(self.pairs.minimal().len())?;
        if self.pairs.divisor(&self.table, polynomial.lead()).is_some() {
            self.waiting.push(polynomial);
        } else {
            self.pairs.add(&mut self.table, polynomial.lead(), meter)?;
            self.basis.push(polynomial);
        }
        Ok(())
    }

    /// Reduces the pairs and waiting polynomials of one degree. Returns what is left of them,
    /// in reduced echelon form, by ascending leading monomial.
    fn reduce_degree(&mut self, degree: usize, meter: &mut Meter) -> Result<Vec<Packed>> {
        check_degree(degree)?;
        let bytes = self.polynomial_bytes();
        let is_due = |p: &mut Packed| self.table.degree(p.lead()) == degree;
        let due: Vec<_> = self.waiting.extract_if(.., is_due).collect();
        let halves = |pair: Pair| pair.elements.map(|element| (pair.lcm, element));
        let mut halves: Vec<_> = self.pairs.take(degree).flat_map(halves).collect();
        halves.sort_unstable();
        halves.dedup();

        let mut builder = Builder::new(&mut self.table, bytes);
        let mut rows = Vec::with_capacity(due.len() + halves.len());
        for polynomial in &due {
            rows.push(builder.multiple(polynomial, polynomial.lead(), meter)?);
        }
        // Any one multiple with this leading monomial is its pivot, and the others differ from
        // it by S-polynomials.
        for group in halves.chunk_by(|a, b| a.0 == b.0) {
            let (&(lcm, pivot), others) = group.split_last().expect("groups are not empty");
            builder.add_reducer(&self.basis[pivot], lcm, meter)?;
            for &(_, element) in others {
                rows.push(builder.multiple(&self.basis[element], lcm, meter)?);
            }
        }
        builder.add_all_reducers(&self.basis, &self.pairs, meter)?;
        let (mut matrix, monomials) = builder.finish(self.prime, &mut rows, meter)?;
        rows.sort_by_key(|row| std::cmp::Reverse(row.columns[0]));
        let unit = (monomials.last() == Some(&ONE)).then(|| monomials.len() - 1);
        let found = matrix.extend(&rows, unit, meter)?;
        Ok(polynomials(matrix.into_reduced(found, meter)?, &monomials))
    }

    /// The minimal elements, each reduced by the others.
    fn reduce_tails(&mut self, meter: &mut Meter) -> Result<Vec<Packed>> {
        let bytes = self.polynomial_bytes();
        let mut builder = Builder::new(&mut self.table, bytes);
        let mut leads = Vec::new();
        for &element in self.pairs.minimal() {
            let polynomial = &self.basis[element];
            builder.add_reducer(polynomial, polynomial.lead(), meter)?;
            leads.push(polynomial.lead());
        }
        builder.add_all_reducers(&self.basis, &self.pairs, meter)?;
        let (matrix, monomials) = builder.finish(self.prime, &mut [], meter)?;
        leads.sort_unstable();
        let is_lead = |&column: &usize| leads.binary_search(&monomials[column]).is_ok();
        let columns = (0..monomials.len()).filter(is_lead).collect();
        let rows = matrix.into_reduced(columns, meter)?;
        Ok(polynomials(rows, &monomials))
    }

    fn polynomial_bytes(&self) -> usize {
        let all = self.basis.iter().chain(&self.waiting);
        all.map(Packed::bytes).sum()
    }
}

/// Reads rows as polynomials, given the monomial of each column.
fn polynomials(rows: Vec<Row>, monomials: &[Id]) -> Vec<Packed> {
    let monomial = |column: u32| monomials[column as usize];
    let read = |row: Row| Packed {
        monomials: row.columns.into_iter().map(monomial).collect(),
        coefficients: row.coefficients.into_owned(),
    };
    rows.into_iter().map(read).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Absent,
    Present,
    Pivot,
}

/// Symbolic preprocessing. Until [`Self::finish`], the columns of a row are monomials.
struct Builder<'a> {
    table: &'a mut Monomials,
    marks: Vec<Mark>,
    monomials: Vec<Id>,
    reducers: Vec<Row<'a>>,
    bytes: usize,
}

impl<'a> Builder<'a> {
    fn new(table: &'a mut Monomials, bytes: usize) -> Self {
        Self {
            monomials: Vec::with_capacity(table.len()),
            table,
            marks: Vec::new(),
            reducers: Vec::new(),
            bytes,
        }
    }

    /// The multiple of `polynomial` that starts with `lead`.
    fn multiple(&mut self, polynomial: &'a Packed, lead: Id, meter: &mut Meter) -> Result<Row<'a>> {
        let length = polynomial.monomials.len();
        meter.spend(LOOKUP_WORK * self.table.stride() * (length + 8))?;
        self.bytes += length * size_of::<Id>() + size_of::<Row>();
        check_memory(self.bytes + self.table.bytes())?;

        let factor = self.table.quotient(lead, polynomial.lead());
        let mut columns = Vec::with_capacity(length);
        self.table
            .multiply(factor, &polynomial.monomials, &mut columns);
        self.marks.resize(self.table.len(), Mark::Absent);
        for &monomial in &columns {
            if self.marks[monomial as usize] == Mark::Absent {
                self.marks[monomial as usize] = Mark::Present;
                self.monomials.push(monomial);
            }
        }
        Ok(Row {
            columns,
            coefficients: Cow::Borrowed(&polynomial.coefficients),
        })
    }

    fn add_reducer(&mut self, polynomial: &'a Packed, lead: Id, meter: &mut Meter) -> Result<()> {
        let row = self.multiple(polynomial, lead, meter)?;
        self.marks[lead as usize] = Mark::Pivot;
        self.reducers.push(row);
        Ok(())
    }

    /// Gives a pivot to every monomial that the basis can reduce, those of the pivots included.
    fn add_all_reducers(
        &mut self,
        basis: &'a [Packed],
        pairs: &Pairs,
        meter: &mut Meter,
    ) -> Result<()> {
        let mut next = 0;
        while let Some(&monomial) = self.monomials.get(next) {
            next += 1;
            meter.spend(2 * pairs.minimal().len())?;
            if self.marks[monomial as usize] != Mark::Pivot
                && let Some(element) = pairs.divisor(self.table, monomial)
            {
                self.add_reducer(&basis[element], monomial, meter)?;
            }
        }
        Ok(())
    }

    /// Numbers the columns by descending monomial, in the reducers and in `rows`. Returns the
    /// matrix of the reducers and the monomial of each column.
    fn finish(
        mut self,
        prime: u32,
        rows: &mut [Row<'a>],
        meter: &mut Meter,
    ) -> Result<(Matrix<'a>, Vec<Id>)> {
        let width = self.monomials.len();
        meter.spend(8 * LOOKUP_WORK * width)?;
        self.monomials
            .sort_unstable_by(|&a, &b| self.table.compare(b, a));
        let mut column_of = vec![0; self.table.len()];
        for (column, &monomial) in self.monomials.iter().enumerate() {
            column_of[monomial as usize] = column as u32;
        }
        for row in self.reducers.iter_mut().chain(rows) {
            meter.spend(row.columns.len())?;
            for entry in &mut row.columns {
                *entry = column_of[*entry as usize];
            }
        }
        let bytes = self.bytes + self.table.bytes();
        let matrix = Matrix::new(prime, width, self.reducers, bytes);
        Ok((matrix, self.monomials))
    }
}
