//! The generators that matter, and their orbits on points.
//!
//! These passes need no tree, so they keep one bit for a point and avoid the branch at each edge,
//! which `OrbitSearch` cannot.

use std::collections::HashMap;

use super::passes::PointSet;
use super::permutation::Group;
use crate::base::{Bound, Control, Result, zeroed};

/// An orbit on points.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Orbit {
    /// Its least point.
    pub base: u32,
    pub length: u32,
}

/// The images of the generators, without the identity and without repeats.
pub(crate) fn distinct_generators<'a>(
    group: &'a Group,
    control: &Control,
) -> Result<Vec<&'a [u32]>> {
    let mut distinct = Vec::new();
    let mut by_first_move: HashMap<_, Vec<&[u32]>> = HashMap::new();
    for generator in group.generators() {
        control.check()?;
        let images = generator.images();
        let Some(first) = images.iter().zip(0..).position(|(&image, x)| image != x) else {
            continue;
        };
        let start = &images[first..images.len().min(first + 32)];
        let alike = by_first_move.entry((first, start)).or_default();
        // A repeat that is missed only costs time, so a few comparisons are enough.
        if !alike.iter().take(8).any(|&other| other == images) {
            alike.push(images);
            distinct.push(images);
        }
    }
    Ok(distinct)
}

/// A breadth-first search for orbits.
struct Explorer<'a> {
    generators: &'a [&'a [u32]],
    seen: PointSet,
    queue: Vec<u32>,
    control: &'a Control,
}

impl<'a> Explorer<'a> {
    fn new(degree: usize, generators: &'a [&'a [u32]], control: &'a Control) -> Self {
        Self {
            generators,
            seen: PointSet::new(degree),
            queue: Vec::new(),
            control,
        }
    }

    /// The length of the orbit of `base`, or a bound on it once that reaches `enough`. It is 0 for
    /// a point that was seen before.
    fn length(&mut self, base: u32, enough: usize) -> Result<usize> {
        const BATCH: usize = 1024;
        let Self { seen, queue, .. } = self;
        if !seen.insert(base) {
            return Ok(0);
        }
        if queue.len() < enough + BATCH {
            *queue = zeroed(enough + BATCH);
        }
        queue[0] = base;
        let (mut next, mut length) = (0, 1);
        while next < length {
            let batch = next..length.min(next + BATCH);
            next = batch.end;
            self.control.check()?;
            for images in self.generators {
                if length >= enough {
                    return Ok(length);
                }
                for index in batch.clone() {
                    // Written first and kept only if new, which avoids an unpredictable branch.
                    let image = images[queue[index] as usize];
                    queue[length] = image;
                    length += usize::from(seen.insert(image));
                }
            }
        }
        Ok(length)
    }

    /// Gives `take` the points of each orbit in turn, the least one first.
    fn each_orbit(mut self, degree: usize, mut take: impl FnMut(&[u32])) -> Result<()> {
        let mut unseen = degree;
        for base in 0..degree as u32 {
            if unseen == 0 {
                break;
            }
            let length = self.length(base, unseen)?;
            if length > 0 {
                unseen -= length;
                take(&self.queue[..length]);
            }
        }
        Ok(())
    }
}

/// Whether the first point's orbit holds a fair share of the points. This looks at no more.
pub(crate) fn first_is_long(
    degree: usize,
    generators: &[&[u32]],
    control: &Control,
) -> Result<bool> {
    let share = degree.div_ceil(64);
    Ok(Explorer::new(degree, generators, control).length(0, share)? >= share)
}

/// Whether the orbit of point 0 has fewer than `most` points, and is not all the points. It takes
/// a bit for each point, and a queue of about `most`.
pub(crate) fn has_short_orbit(group: &Group, most: usize, control: &Control) -> Result<bool> {
    let most = most.min(group.degree());
    Ok(Explorer::new(group.degree(), &group.images(), control).length(0, most)? < most)
}

/// The orbits of `group` that have at most `most` points, shortest first.
pub(crate) fn short_orbits(group: &Group, most: usize, control: &Control) -> Result<Vec<Vec<u32>>> {
    let generators = distinct_generators(group, control)?;
    let mut orbits = Vec::new();
    Explorer::new(group.degree(), &generators, control).each_orbit(group.degree(), |points| {
        if points.len() <= most {
            orbits.push(points.to_vec());
        }
    })?;
    orbits.sort_by_key(Vec::len);
    Ok(orbits)
}

/// The length of each orbit of `group`.
pub(crate) fn orbit_lengths(group: &Group, control: &Control) -> Result<Vec<usize>> {
    let generators = distinct_generators(group, control)?;
    let mut lengths = Vec::new();
    Explorer::new(group.degree(), &generators, control)
        .each_orbit(group.degree(), |points| lengths.push(points.len()))?;
    Ok(lengths)
}

/// The orbits, by least point.
///
/// # Errors
/// Each pair of orbits holds an orbital, so too many orbits pass the limit on the rank.
pub(crate) fn orbits(
    degree: usize,
    generators: &[&[u32]],
    control: &Control,
) -> Result<Vec<Orbit>> {
    let mut orbits = Vec::new();
    let mut count = 0u64;
    Explorer::new(degree, generators, control).each_orbit(degree, |points| {
        count += 1;
        if count * count <= control.limits().rank as u64 {
            let base = points[0];
            let length = points.len() as u32;
            orbits.push(Orbit { base, length });
        }
    })?;
    let rank = count * count;
    let limit = control.limits().rank;
    if rank > limit as u64 {
        return Err(Bound::Rank.exceeded(format!(
            "the rank is at least {rank} (there are {count} orbits), above the limit of {limit}"
        )));
    }
    Ok(orbits)
}
