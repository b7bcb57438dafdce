//! The proof of a row from the order of the group, which is proved or taken on trust.
//!
//! If a few elements of the base's stabilizer generate a group of the stabilizer's order, they
//! generate all of it, and cells that they keep are suborbits. Their action on the shortest cells
//! is nearly always faithful, so the order is counted there, at a small degree.

use fastrand::Rng;
use num_bigint::BigUint;

use crate::base::{Control, Error, Result};
use crate::centralizer::orbitals::partition::Partition;
use crate::group::{Chain, ProductReplacement, apply_word, copy};

/// The attempts: how many elements each takes, and at least how many points they act on.
pub(crate) const ATTEMPTS: [(usize, usize); 3] = [(4, 1 << 8), (8, 1 << 12), (24, 1 << 16)];

/// The array look-ups after which an attempt is given up.
const MAX_WORK: u64 = 1 << 29;

/// A chain counts as complete when this many elements in a row have added nothing to it.
const QUIET_SIFTS: usize = 24;

/// Whether the products of `words` generate a group of order `order` on the shortest cells of
/// `partition`, as many as hold `points` points. Words that leave those cells do not.
///
/// # Errors
/// [`Error::Input`] if they generate a larger group.
pub(crate) fn reach_order(
    words: &[Vec<&[u32]>],
    partition: &Partition,
    points: usize,
    order: &BigUint,
    control: &Control,
) -> Result<bool> {
    let domain = shortest_cells(partition, points, control)?;
    if (domain.len() * words.len()) as u64 > MAX_WORK / 32 {
        return Ok(false);
    }
    let mut slots = Vec::new();
    for word in words {
        let Some(slot) = restricted(word, &domain, control)? else {
            return Ok(false);
        };
        slots.push(slot);
    }
    let (mut shuffle, mut chain) = (ProductReplacement { slots }, Chain::default());
    let rng = &mut Rng::with_seed(0);
    shuffle.step(10 * words.len(), rng, control)?;
    // Sifting goes on after the order is reached, so that too small an order shows.
    let mut quiet = 0;
    while quiet < QUIET_SIFTS && chain.work < MAX_WORK && !chain.is_full() {
        control.report("proof by the group order", 0, 0)?;
        let slot = shuffle.step(3, rng, control)?;
        let changed = chain.sift(copy(&shuffle.slots[slot], control)?, control)?;
        quiet = if changed { 0 } else { quiet + 1 };
    }
    let reached = chain.order();
    if reached > *order {
        return Err(Error::Input(format!(
            "the given group order is wrong: it leaves {order} for a point's stabilizer, which has \
             at least {reached} elements"
        )));
    }
    Ok(reached == *order && quiet == QUIET_SIFTS)
}

/// The points, ascending, of the shortest cells that are no fixed points, until there are `least`.
fn shortest_cells(partition: &Partition, least: usize, control: &Control) -> Result<Vec<u32>> {
    let length = |&cell: &usize| partition.lengths[cell] as usize;
    let mut cells: Vec<usize> = (0..partition.cells()).filter(|c| length(c) > 1).collect();
    cells.sort_by_key(length);
    let (members, mut points) = (partition.members(control)?, Vec::new());
    for cell in cells {
        // One long cell is not worth its cost while there are short ones to try.
        if points.len() >= least || !points.is_empty() && length(&cell) > 16 * least {
            break;
        }
        points.extend(members.of(cell));
    }
    points.sort();
    Ok(points)
}

/// The product of `word` as a permutation of the places in `domain`, if it keeps `domain`.
fn restricted(word: &[&[u32]], domain: &[u32], control: &Control) -> Result<Option<Vec<u32>>> {
    let mut images = copy(domain, control)?;
    apply_word(&mut images, word, control)?;
    for image in &mut images {
        control.check()?;
        let Ok(place) = domain.binary_search(image) else {
            return Ok(None);
        };
        *image = place as u32;
    }
    Ok(Some(images))
}
