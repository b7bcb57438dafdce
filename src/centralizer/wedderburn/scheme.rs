//! The parameters of the association scheme, or coherent configuration, of the orbitals.

use num_integer::Integer;

use super::Wedderburn;
use super::galois::{GaloisAction, GaloisOrbit};
use crate::arith::{AbelianField, Cyclotomic, Embedding, exactly, height, scaled, sum_bits};
use crate::base::{Error, Result, size};
use crate::linalg::{Builder, PackedMatrix};

/// A_r is the sum of `first[i][r]` E_i, and N E_i is the sum of `second[r][i]` A_r.
#[derive(Debug)]
pub(crate) struct Eigenmatrices {
    pub first: PackedMatrix,
    pub second: PackedMatrix,
}

impl Wedderburn<'_> {
    /// The trace of the block of each A_r in one component: tr(A_r E) / d, for its central E.
    fn block_traces(self, component: usize) -> Result<Vec<Cyclotomic>> {
        let component = &self.components()[component];
        let dimension = component.exact_dimension(self.algebra);
        let trace = |(r, orbital): (usize, &crate::centralizer::algebra::Orbital)| {
            self.control.check()?;
            let weight = Cyclotomic::fraction(self.algebra.exact_size(r), dimension.clone());
            Ok(&component.central[orbital.transpose] * &weight)
        };
        self.orbitals.list().iter().enumerate().map(trace).collect()
    }

    /// One row for each component, from `row` for one member of each Galois orbit.
    fn table(self, row: impl Fn(usize) -> Result<Vec<Cyclotomic>> + Sync) -> Result<PackedMatrix> {
        let rows = self.by_family("character table", &self.central_families()?, |family| {
            let first = row(family.source())?;
            let mut galois_action = GaloisAction::new(self.control);
            let members = family.members.iter();
            members
                .map(|&(_, a)| galois_action.numbers(&first, a))
                .collect()
        })?;
        let mut builder = Builder::new(self.algebra.rank(), self.control);
        for row in rows {
            builder.push(&row, 0..row.len() as u32)?;
        }
        Ok(builder.finish())
    }

    /// The irreducible characters of the algebra: a row for each component, a column for each orbital.
    pub fn character_table(self) -> Result<PackedMatrix> {
        let entries = size([self.components().len(), self.algebra.rank()]);
        let instead = "ask for the spectrum of one element";
        self.check_size("the character table", entries, instead)?;
        self.table(|component| self.block_traces(component))
    }

    fn require_commutative(self, what: &str) -> Result<()> {
        let mut components = (1..).zip(self.components());
        match components.find(|entry| entry.1.multiplicity > 1) {
            None => Ok(()),
            Some((number, component)) => Err(Error::Input(format!(
                "{what} need a commutative algebra, but component {number} has multiplicity {}; \
                 ask for the algebra's character table instead",
                component.multiplicity
            ))),
        }
    }

    /// P and Q of a commutative algebra.
    pub fn eigenmatrices(self) -> Result<Eigenmatrices> {
        self.require_commutative("the eigenmatrices")?;
        let rank = self.algebra.rank();
        let degree = Cyclotomic::fraction(self.algebra.exact_degree(), 1);
        let entries = size([2, rank, rank]);
        let instead = "ask for the spectrum of one element";
        self.check_size("the eigenmatrices", entries, instead)?;
        let column = |i: usize| scaled(&self.components()[i].central, &degree, self.control);
        Ok(Eigenmatrices {
            first: self.character_table()?,
            second: self.table(column)?.transposed(self.control)?,
        })
    }

    /// For each i, the matrix q of a commutative algebra with N E_i ∘ E_j = Σ_k q[j][k] E_k.
    pub fn krein(self) -> Result<Vec<PackedMatrix>> {
        self.require_commutative("the Krein parameters")?;
        let rank = self.algebra.rank();
        let entries = size([rank, rank, rank]);
        let instead = "each is a short sum over the eigenmatrices";
        self.check_size("the Krein parameters", entries, instead)?;
        let (families, table) = (self.central_families()?, self.character_table()?);
        let mut fields: Vec<(&AbelianField, Vec<usize>)> = Vec::new();
        for family in &families {
            let members = family.members.iter().map(|member| member.0);
            match fields.iter_mut().find(|known| *known.0 == family.field) {
                Some(known) => known.1.extend(members),
                None => fields.push((&family.field, members.collect())),
            }
        }
        self.by_family("Krein parameters", &families, |family| {
            let mut first = vec![Cyclotomic::from(0); rank * rank];
            // Three fields at a time: that of all the components can be far larger.
            for (row_field, rows) in &fields {
                for (column_field, columns) in &fields {
                    let field = family.field.join(row_field)?.join(column_field)?;
                    let part = self.krein_part(&field, &table, family.source(), rows, columns)?;
                    let places = rows
                        .iter()
                        .flat_map(|j| columns.iter().map(move |k| j * rank + k));
                    places.zip(part).for_each(|(place, q)| first[place] = q);
                }
            }
            let first = PackedMatrix::new(rank, &first, self.control)?;
            let mut galois_action = GaloisAction::new(self.control);
            let conjugate = |&(_, a): &(usize, u64)| {
                let (a, sources) = preimages(&families, a, family.field.conductor());
                let places = sources
                    .iter()
                    .flat_map(|j| sources.iter().map(move |k| j * rank + k));
                let mut builder = Builder::new(rank, self.control);
                let values = galois_action.numbers(first.values(), a)?;
                builder.push(&values, places.map(|place| first.entries()[place]))?;
                Ok(builder.finish())
            };
            family.members.iter().map(conjugate).collect()
        })
    }

    /// q_ij^k = N Σ_r E_i[r] E_j[r] P[k][r], for j in `rows` and k in `columns`.
    fn krein_part(
        self,
        field: &AbelianField,
        table: &PackedMatrix,
        i: usize,
        rows: &[usize],
        columns: &[usize],
    ) -> Result<Vec<Cyclotomic>> {
        let (rank, degree) = (self.algebra.rank(), self.algebra.exact_degree());
        let central = |j: &usize| &self.components()[*j].central;
        let left: Vec<_> = rows.iter().flat_map(central).cloned().collect();
        let row = |&k: &usize| (0..rank).map(move |r| table.at(k, r).clone());
        let right: Vec<_> = columns.iter().flat_map(row).collect();
        let bits = height(central(&i)) + height(&left) + height(&right);
        let bits = bits + sum_bits(rank) + degree.bits() + 1;
        exactly(field, bits, self.control, |embedding: &Embedding| {
            let residues = [central(&i), &left, &right].map(|x| embedding.values(x));
            let ([Some(own), Some(left), Some(right)], field) = (residues, embedding.field) else {
                return Ok(None);
            };
            let (own, mut part) = (field.scaled(field.big(&degree), &own), Vec::new());
            for other in left.chunks(rank) {
                self.control.check()?;
                let product = own.iter().zip(other).map(|(&a, &b)| field.mul(a, b));
                let product: Vec<u64> = product.collect();
                part.extend(right.chunks(rank).map(|row| field.dot(&product, row)));
            }
            Ok(Some(part))
        })
    }
}

/// Extends ζ -> ζ^a from the n-th roots of unity to all the character fields. Returns the new a,
/// and for each component the one that is taken to it.
fn preimages(families: &[GaloisOrbit], mut a: u64, n: u64) -> (u64, Vec<usize>) {
    while families.iter().any(|f| a.gcd(&f.field.conductor()) > 1) {
        a += n;
    }
    let mut sources = vec![0; families.iter().map(|f| f.members.len()).sum()];
    for family in families {
        for (position, member) in family.members.iter().enumerate() {
            sources[family.members[family.field.compose(position, a)].0] = member.0;
        }
    }
    (a, sources)
}
