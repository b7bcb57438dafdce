//! A few relations that generate the algebra. An axiom that holds for a subalgebra need only be
//! checked for those.

use crate::arith::{Echelon, PrimeField};
use crate::base::{Control, Result};

/// Left multiplication by a relation g, modulo a prime: (q, t, c) where A_g A_q holds c times A_t.
pub(super) type Multiplier = Vec<(usize, usize, u64)>;

/// Calls `take` on `candidates` in turn, until the products of those taken with the `known`
/// elements span all `rank` dimensions. One that lies in the span already is passed over.
///
/// Vectors that span modulo a prime span over the rationals, so no luck is involved.
pub(super) fn generate(
    (field, rank): (PrimeField, usize),
    known: Vec<Vec<u64>>,
    candidates: &[usize],
    control: &Control,
    mut take: impl FnMut(usize) -> Result<Multiplier>,
) -> Result<()> {
    let (mut span, mut multipliers) = (Echelon::new(field, rank), Vec::new());
    // Each element, with the number of multipliers that it has met.
    let mut elements: Vec<(Vec<u64>, usize)> = known.into_iter().map(|x| (x, 0)).collect();
    elements.retain(|(x, _)| span.insert(x.clone()));
    for &g in candidates {
        control.report("axioms", span.rank(), rank)?;
        let mut rest: Vec<u64> = (0..rank).map(|r| u64::from(r == g)).collect();
        span.reduce(&mut rest);
        if rest.iter().all(|&c| c == 0) {
            continue;
        }
        multipliers.push(take(g)?);
        let mut next = 0;
        while next < elements.len() && span.rank() < rank {
            let met = std::mem::replace(&mut elements[next].1, multipliers.len());
            for multiplier in &multipliers[met..] {
                control.check()?;
                let mut product = vec![0; rank];
                for &(q, t, count) in multiplier {
                    product[t] = field.add(product[t], field.mul(elements[next].0[q], count));
                }
                if span.insert(product.clone()) {
                    elements.push((product, 0));
                }
            }
            next += 1;
        }
    }
    Ok(())
}
