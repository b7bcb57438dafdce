//! The tensor, symmetric and exterior powers of matrices.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::description::Action;
use super::lists::{ListType, Lists};
use crate::arith::Cyclotomic;
use crate::base::{Control, Error, MAX_ENTRIES, Result};
use crate::group::representation::MatrixGroup;

/// The non-zero coefficients of a product of linear forms, by their lists of points.
type Product = BTreeMap<Vec<u32>, Cyclotomic>;

pub(super) fn direct_sum(
    action: &Action,
    given: &MatrixGroup,
    summands: &[Lists],
    control: &Control,
) -> Result<MatrixGroup> {
    let degree: usize = summands.iter().map(|lists| lists.count).sum();
    let count = given.generators().len();
    if degree.saturating_mul(degree).saturating_mul(count) > MAX_ENTRIES {
        return Err(Error::Limit(format!(
            "the action {action} would have {count} matrices of degree {degree}, with more entries \
             than the limit of {MAX_ENTRIES}"
        )));
    }
    let mut generators = Vec::new();
    for (done, matrix) in given.generators().iter().enumerate() {
        control.report("listing", done, count)?;
        let (mut entries, mut offset) = (vec![Cyclotomic::from(0); degree * degree], 0);
        for lists in summands {
            let rows = entries[offset * degree..].par_chunks_mut(degree);
            let rows = rows.take(lists.count).enumerate();
            rows.try_for_each(|(i, row)| {
                for (mut list, value) in image(lists, &lists.at(i), matrix, control)? {
                    row[offset + lists.place(&mut list).0] = value;
                }
                Ok::<_, Error>(())
            })?;
            offset += lists.count;
        }
        generators.push(entries);
    }
    MatrixGroup::new(degree, generators)
}

/// The product of the rows of `matrix` that `list` names.
fn image(lists: &Lists, list: &[u32], matrix: &[Cyclotomic], control: &Control) -> Result<Product> {
    let mut product = Product::from([(Vec::new(), 1.into())]);
    for &point in list {
        let row = &matrix[point as usize * lists.points..][..lists.points];
        let mut terms = BTreeMap::<_, Vec<(i64, Cyclotomic)>>::new();
        for (factors, coefficient) in &product {
            control.check()?;
            for (x, entry) in (0..).zip(row).filter(|term| !term.1.is_zero()) {
                let position = match lists.ty {
                    ListType::Tuples => factors.len(),
                    _ => factors.partition_point(|&y| y <= x),
                };
                let is_wedge = lists.ty == ListType::Wedge;
                if is_wedge && factors.contains(&x) {
                    continue;
                }
                let is_odd = is_wedge && (factors.len() - position) % 2 == 1;
                let mut longer = factors.clone();
                longer.insert(position, x);
                let term = (if is_odd { -1 } else { 1 }, coefficient * entry);
                terms.entry(longer).or_default().push(term);
            }
        }
        let sum = |terms: Vec<_>| Cyclotomic::combination(terms.iter().map(|(s, x)| (*s, x)));
        product = terms.into_iter().map(|(list, x)| (list, sum(x))).collect();
        product.retain(|_, value| !value.is_zero());
    }
    Ok(product)
}
