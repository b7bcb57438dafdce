//! The order of a group of small degree: a quick lower bound, and its proof.

use fastrand::Rng;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::chain::Chain;
use super::passes::copy;
use super::product_replacement::ProductReplacement;
use crate::base::{Control, Result};

/// The array look-ups after which the bound is left as it is.
const MAX_WORK: u64 = 1 << 28;
/// So it is when this many elements in a row have not raised it.
const QUIET_SIFTS: usize = 24;

/// It is left as it is once `is_enough` holds.
fn random_chain(
    generators: &[&[u32]],
    is_enough: impl Fn(&Chain) -> bool,
    control: &Control,
) -> Result<Chain> {
    if generators.is_empty() {
        return Ok(Chain::default());
    }
    let rng = &mut Rng::with_seed(0);
    let mut elements = ProductReplacement::new(generators, rng, control)?;
    (0..generators.len().min(16)).try_for_each(|_| elements.add_slot(generators, rng, control))?;
    let (mut chain, mut quiet) = (Chain::default(), 0);
    while quiet < QUIET_SIFTS && chain.work < MAX_WORK && !chain.is_full() && !is_enough(&chain) {
        let slot = elements.step(3, rng, control)?;
        let changed = chain.sift(copy(&elements.slots[slot], control)?, control)?;
        quiet = if changed { 0 } else { quiet + 1 };
    }
    Ok(chain)
}

/// Nearly always the order itself, but it stops once it is above `enough`.
pub(crate) fn order_at_least(
    generators: &[&[u32]],
    enough: usize,
    control: &Control,
) -> Result<usize> {
    let chain = random_chain(generators, |chain| chain.order() > enough.into(), control)?;
    Ok(chain.order().to_usize().unwrap_or(usize::MAX))
}

/// The order, if about `budget` look-ups prove it. Only the identity may fix all the points of `base`.
pub(crate) fn proved_order(
    generators: &[&[u32]],
    base: &[u32],
    budget: u64,
    control: &Control,
) -> Result<Option<BigUint>> {
    let is_dear =
        |chain: &Chain| chain.work + chain.work_to_verify(generators.len(), base.len()) > budget;
    let chain = random_chain(generators, is_dear, control)?;
    let is_proved = !is_dear(&chain) && chain.is_complete(generators, base, control)?;
    Ok(is_proved.then(|| chain.order()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::corpus;

    #[test]
    fn only_a_complete_chain_is_proved() {
        let control = &Control::default();
        for (name, order) in [
            ("m22-770", 443520u32),
            ("j1-1045", 175560),
            ("q8-8", 8),
            ("trivial-3", 1),
        ] {
            let group = corpus(name);
            let generators = group.images();
            let all = Vec::from_iter(0..group.degree() as u32);
            let proved = |budget| proved_order(&generators, &all, budget, control).unwrap();
            assert_eq!(proved(u64::MAX), Some(order.into()), "{name}");
            assert!(order == 1 || proved(10).is_none(), "{name}");
            for least in (0..order.ilog2()).map(|bits| BigUint::from(1u32 << bits)) {
                let chain =
                    random_chain(&generators, |chain| chain.order() >= least, control).unwrap();
                let is_complete = chain.is_complete(&generators, &all, control).unwrap();
                assert_eq!(is_complete, chain.order() == order.into(), "{name}");
            }
        }
    }
}
