//! Exact answers from computations modulo primes.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use super::modular::{Embedding, Width, height, lift, vanishes};
use super::number::{AbelianField, Cyclotomic};
use crate::base::{Control, Error, Result, require};

/// The numbers of `field` whose images `compute` gives, with proof.
///
/// The caller knows that their [`height`] is at most `bits`. The lift is only a guess, but its
/// difference from the truth then has bounded height, so enough primes show it to be zero.
pub(crate) fn exactly(
    field: &AbelianField,
    bits: u64,
    control: &Control,
    compute: impl Fn(&Embedding) -> Result<Option<Vec<u64>>> + Sync,
) -> Result<Vec<Cyclotomic>> {
    let guess = lift(field, Width::Word, control, &compute)?;
    let agrees = |embedding: &Embedding| {
        let both = compute(embedding)?.zip(embedding.values(&guess));
        Ok(both.map(|(truth, guess)| truth == guess))
    };
    let holds = vanishes(field, bits + height(&guess) + 1, control, agrees)?;
    require(holds, "numbers lifted from their residues")?;
    Ok(guess)
}

/// The bits that a sum of `count` numbers over one denominator adds to their height.
pub(crate) fn sum_bits(count: usize) -> u64 {
    u64::from(count.ilog2()) + 1
}

/// What is built under an embedding, or `None` at an unlucky prime.
type Built<T> = Result<Option<Arc<T>>>;
type Slot<T> = Arc<OnceLock<Built<T>>>;

/// Something costly that several lifts need, built once for each embedding.
pub(crate) struct Memo<T>(Mutex<HashMap<[u64; 3], Slot<T>>>);

impl<T> Memo<T> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// Other threads wait for `build`, so it must not hand work to the thread pool.
    pub fn get(&self, at: &Embedding, build: impl FnOnce() -> Result<Option<T>>) -> Built<T> {
        let mut slots = self.0.lock().expect("no panic holds the map");
        let slot = slots.entry(at.key()).or_default().clone();
        drop(slots);
        slot.get_or_init(|| Ok(build()?.map(Arc::new))).clone()
    }
}

/// The largest degree of the field in which a caller's own numbers are computed with.
const MAX_FIELD_DEGREE: usize = 4096;

/// The field that a caller's numbers generate, if it is small enough to compute in.
pub(crate) fn common_field<'a>(
    numbers: impl IntoIterator<Item = &'a Cyclotomic>,
    control: &Control,
) -> Result<AbelianField> {
    let mut field = AbelianField::rationals();
    let mut seen = std::collections::HashSet::new();
    for x in numbers.into_iter().filter(|x| x.conductor() > 1) {
        if !seen.contains(x) {
            let (own, conjugates) =
                AbelianField::with_conjugates(std::slice::from_ref(x), control)?;
            seen.extend(conjugates.into_iter().flatten());
            field = field.join(&own)?;
        }
        if field.degree() > MAX_FIELD_DEGREE {
            return Err(Error::Limit(format!(
                "these numbers generate a field of degree {} or more, above the limit of \
                 {MAX_FIELD_DEGREE}; compute with one component at a time",
                field.degree()
            )));
        }
    }
    Ok(field)
}
