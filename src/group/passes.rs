//! Parallel, cancellable passes over arrays with one entry for each point.

use rayon::prelude::*;

use crate::base::{Control, Result, zeroed};

/// The entries that one task handles between two looks at the cancellation flag.
pub(crate) const CHUNK: usize = 1 << 14;

/// Calls `work` on each chunk of `values`, with the index of the chunk's first entry.
pub(crate) fn for_chunks<T: Send>(
    values: &mut [T],
    control: &Control,
    work: impl Fn(usize, &mut [T]) + Sync,
) -> Result<()> {
    let task = |(index, chunk): (usize, &mut [T])| {
        work(index * CHUNK, chunk);
        control.check()
    };
    if values.len() <= CHUNK {
        return task((0, values));
    }
    values.par_chunks_mut(CHUNK).enumerate().try_for_each(task)
}

/// The array of `entry(i)` for each i below `length`.
pub(crate) fn tabulate<T: Copy + Default + Send>(
    length: usize,
    control: &Control,
    entry: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>> {
    let mut values = zeroed(length);
    for_chunks(&mut values, control, |start, chunk| {
        for (value, index) in chunk.iter_mut().zip(start..) {
            *value = entry(index);
        }
    })?;
    Ok(values)
}

/// A copy of `values`.
pub(crate) fn copy(values: &[u32], control: &Control) -> Result<Vec<u32>> {
    tabulate(values.len(), control, |index| values[index])
}

/// Replaces each of `points` by its image.
pub(crate) fn apply(points: &mut [u32], images: &[u32], control: &Control) -> Result<()> {
    for_chunks(points, control, |_, chunk| map(chunk, images))
}

/// Replaces each of `points` by its image under the product of `word`.
///
/// Many points go letter by letter, which keeps one letter in the cache. Few points are shared out
/// in small lots, each of which goes through the whole word.
pub(crate) fn apply_word(points: &mut [u32], word: &[&[u32]], control: &Control) -> Result<()> {
    const LOT: usize = 64;
    let walk = |lot: &mut [u32]| (word.iter()).try_for_each(|images| apply(lot, images, control));
    let degree = word.first().map_or(0, |images| images.len());
    if points.len() > CHUNK || degree <= CHUNK {
        return walk(points);
    }
    points.par_chunks_mut(LOT).try_for_each(walk)
}

/// [`apply`] on this thread, for few points.
#[inline]
pub(crate) fn map(points: &mut [u32], images: &[u32]) {
    for point in points {
        *point = images[*point as usize];
    }
}

/// Sets `out[i]` to `table[indices[i]]`.
pub(crate) fn gather<T: Copy + Send + Sync>(
    out: &mut [T],
    table: &[T],
    indices: &[u32],
    control: &Control,
) -> Result<()> {
    for_chunks(out, control, |start, chunk| {
        for (value, &index) in chunk.iter_mut().zip(&indices[start..]) {
            *value = table[index as usize];
        }
    })
}

/// The inverse permutation, on one thread: two would fight over the cache lines they write.
pub(crate) fn invert(images: &[u32], control: &Control) -> Result<Vec<u32>> {
    let mut inverse = zeroed(images.len());
    for (index, chunk) in images.chunks(CHUNK / 16).enumerate() {
        control.check()?;
        for (&image, point) in chunk.iter().zip((index * (CHUNK / 16)) as u32..) {
            inverse[image as usize] = point;
        }
    }
    Ok(inverse)
}

/// A set of points, one bit each.
#[derive(Clone)]
pub(crate) struct PointSet(pub Vec<u64>);

impl PointSet {
    pub fn new(degree: usize) -> Self {
        Self(vec![0; degree.div_ceil(64)])
    }

    #[inline]
    pub fn contains(&self, point: u32) -> bool {
        self.0[point as usize / 64] >> (point % 64) & 1 == 1
    }

    /// Adds `point`, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, point: u32) -> bool {
        let new = !self.contains(point);
        self.0[point as usize / 64] |= 1 << (point % 64);
        new
    }
}
