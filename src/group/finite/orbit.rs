//! The orbit of a vector. All threads map and look up; one numbers the new vectors, so that their
//! order is that of a plain breadth-first search.
//!
//! `OrbitSearch` has neither the flat storage nor the prefetched, parallel look-ups that tens of
//! millions of vectors need.

use rayon::prelude::*;

use super::packed::LinearMap;
use crate::base::{Control, Error, Result, max_degree, prefetch, zeroed};

/// The vectors whose images are looked up before any is numbered.
const BATCH: usize = 1 << 14;
/// Those of one task.
const LOT: usize = 256;
const NEW: u32 = u32::MAX;

pub(super) struct PackedOrbit {
    words: usize,
    vectors: Vec<u64>,
    /// An open hash table. A slot holds a vector's hash above its place from 1, or else 0.
    slots: Vec<u64>,
}

fn hash(vector: &[u64]) -> u32 {
    let mix = |sum: u64, &word: &u64| {
        let product = u128::from(sum ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    (mix(vector.iter().fold(0x2545_f491_4f6c_dd1d, mix), &0) >> 32) as u32
}

impl PackedOrbit {
    /// The orbit of `start`, and the images of its places under each of the `maps`.
    pub fn new(
        start: Vec<u64>,
        maps: &[LinearMap],
        control: &Control,
    ) -> Result<(Self, Vec<Vec<u32>>)> {
        let words = start.len();
        let mut orbit = Self {
            words,
            vectors: Vec::new(),
            slots: vec![0; 1 << 10],
        };
        orbit.number(&start, hash(&start));
        let limit = max_degree().min(max_degree() * 64 / (8 * words + 4 * maps.len() + 24));
        let (mut images, mut done) = (vec![Vec::new(); maps.len()], 0);
        while done < orbit.len() {
            control.report("listing the orbit", done, 0)?;
            let batch = &orbit.vectors[done * words..orbit.len().min(done + BATCH) * words];
            let lots = batch.par_chunks(LOT * words);
            let lots: Vec<_> = lots.map(|lot| orbit.look_up(lot, maps)).collect();
            done += batch.len() / words;
            for (moved, found) in lots {
                for &(hash, _) in found.iter().filter(|x| x.1 == NEW) {
                    prefetch(&orbit.slots[orbit.first_slot(hash)]);
                }
                for (i, (vector, (hash, mut place))) in moved.chunks(words).zip(found).enumerate() {
                    if place == NEW {
                        place = orbit.number(vector, hash);
                    }
                    images[i % maps.len()].push(place);
                }
            }
            if orbit.len() > limit {
                return Err(Error::Limit(format!(
                    "the orbit has more points than the limit of {limit}, which memory sets"
                )));
            }
        }
        images.iter_mut().for_each(Vec::shrink_to_fit);
        Ok((orbit, images))
    }

    pub fn len(&self) -> usize {
        self.vectors.len() / self.words
    }

    pub fn vector(&self, place: usize) -> &[u64] {
        &self.vectors[place * self.words..][..self.words]
    }

    fn first_slot(&self, hash: u32) -> usize {
        (hash >> (32 - self.slots.len().ilog2())) as usize
    }

    /// The slots that `hash` leads to, up to the first that is empty.
    fn probe(&self, hash: u32) -> impl Iterator<Item = (usize, u64)> {
        let places = (self.first_slot(hash)..).map(|place| place & (self.slots.len() - 1));
        places.map(|place| (place, self.slots[place]))
    }

    /// The place of `vector`, or else the slot for it.
    fn find(&self, vector: &[u64], hash: u32) -> std::result::Result<u32, usize> {
        let is_it = |slot: u64| {
            (slot >> 32) as u32 == hash && self.vector(slot as u32 as usize - 1).iter().eq(vector)
        };
        let ends = |&(_, slot): &(usize, u64)| slot == 0 || is_it(slot);
        match self.probe(hash).find(ends).expect("a slot is empty") {
            (place, 0) => Err(place),
            (_, slot) => Ok(slot as u32 - 1),
        }
    }

    /// The images of the `vectors`, each under all the `maps` in turn, with their hashes and places.
    fn look_up(&self, vectors: &[u64], maps: &[LinearMap]) -> (Vec<u64>, Vec<(u32, u32)>) {
        let (mut moved, mut hashes) = (vec![0; vectors.len() * maps.len()], Vec::new());
        for (i, image) in moved.chunks_mut(self.words).enumerate() {
            maps[i % maps.len()]
                .apply(&vectors[i / maps.len() * self.words..][..self.words], image);
            hashes.push(hash(image));
            prefetch(&self.slots[self.first_slot(hashes[i])]);
        }
        for &hash in &hashes {
            let slots = self.probe(hash).map(|entry| entry.1);
            let mut filled = slots.take_while(|&slot| slot != 0);
            if let Some(slot) = filled.find(|slot| (slot >> 32) as u32 == hash) {
                prefetch(&self.vector(slot as u32 as usize - 1)[0]);
            }
        }
        let place = |(image, hash)| (hash, self.find(image, hash).unwrap_or(NEW));
        let places = moved.chunks(self.words).zip(hashes).map(place).collect();
        (moved, places)
    }

    /// The place of `vector`, which is added if it is new.
    fn number(&mut self, vector: &[u64], hash: u32) -> u32 {
        let free = match self.find(vector, hash) {
            Ok(place) => return place,
            Err(free) => free,
        };
        self.vectors.extend_from_slice(vector);
        self.slots[free] = u64::from(hash) << 32 | self.len() as u64;
        if 10 * self.len() > 7 * self.slots.len() {
            let larger = zeroed(2 * self.slots.len());
            let old = std::mem::replace(&mut self.slots, larger);
            for slot in old.into_iter().filter(|&slot| slot != 0) {
                let free = self.probe((slot >> 32) as u32).find(|entry| entry.1 == 0);
                self.slots[free.expect("a slot is empty").0] = slot;
            }
        }
        self.len() as u32 - 1
    }

    /// The images of the places under the element at `index`.
    pub fn images(&self, map: &LinearMap, index: usize, control: &Control) -> Result<Vec<u32>> {
        let lot = |lot: &[u64]| {
            control.check()?;
            let places = self.look_up(lot, std::slice::from_ref(map)).1;
            Ok(Vec::from_iter(places.iter().map(|found| found.1)))
        };
        let lots = self.vectors.par_chunks(LOT * self.words).map(lot);
        let images = lots.collect::<Result<Vec<_>>>()?.concat();
        if images.contains(&NEW) {
            return Err(Error::Input(format!(
                "element {} is not in the group: it leaves the orbit",
                index + 1
            )));
        }
        Ok(images)
    }
}
