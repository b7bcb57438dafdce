//! An orbit of a program's blocks: the first block stands for all, and its stabilizer splits it.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::check::Origin;
use super::means::Mean;
use super::symmetry::{Signed, Symmetry, apply};
use super::{Entry, Program};
use crate::base::{Bound, Control, Result, each};
use crate::centralizer::{Certainty, OrbitalOptions};
use crate::forms::{Adapted, BaseRows};
use crate::group::{Arrival, Group, Monomial, OrbitSearch, Permutation};
use crate::module::Decomposed;

pub(super) struct BlockOrbit {
    /// For each block, where an element of the group takes the rows of the first.
    pub copies: Vec<Vec<Signed>>,
    /// Generators of the first one's stabilizer, on its own rows.
    pub stabilizer: Vec<Vec<Signed>>,
    /// There is none if the stabilizer is trivial.
    pub adapted: Option<Adapted>,
    /// The first row of each of its blocks in the reduced program.
    pub targets: Vec<u32>,
}

impl BlockOrbit {
    /// Schreier's generators. `places` gets the place of each block in its orbit.
    pub fn new(
        program: &Program,
        first: usize,
        symmetries: &[Symmetry],
        places: &mut [Option<usize>],
        control: &Control,
    ) -> Result<Self> {
        let identity = Vec::from_iter(program.range(first).map(|row| (row, false)));
        let mut copies = vec![identity];
        let mut stabilizer = BTreeSet::new();
        let mut blocks = OrbitSearch::new([first], symmetries.len(), FxHashMap::default());
        let moved = |row: Signed, g: usize| apply(&symmetries[g].rows, row);
        let act = |&block: &usize, g| program.block_of(moved((program.offsets[block], false), g).0);
        places[first] = Some(0);
        while let Some(Arrival {
            edge,
            place,
            is_new,
        }) = blocks.step(act)
        {
            control.check()?;
            let rows = copies[edge.from as usize].iter();
            let image = Vec::from_iter(rows.map(|&row| moved(row, edge.generator as usize)));
            let known = place as usize;
            let block = blocks.points[known];
            if is_new {
                places[block] = Some(known);
                copies.push(image);
                continue;
            }
            let offset = program.offsets[block];
            let mut back = image.clone();
            for (local, &(row, is_negative)) in (0..).zip(&copies[known]) {
                back[(row - offset) as usize] = (local, is_negative);
            }
            let local = |&(row, is_negative): &Signed| apply(&back, (row - offset, is_negative));
            let element = Vec::from_iter(image.iter().map(local));
            let is_moved = |(row, &image)| image != (row, element[0].1);
            if (0..).zip(&element).any(is_moved) {
                stabilizer.insert(element);
            }
        }
        Ok(Self {
            copies,
            stabilizer: Vec::from_iter(stabilizer),
            adapted: None,
            targets: Vec::new(),
        })
    }

    pub fn split(&mut self, options: &OrbitalOptions, control: &Control) -> Result<Certainty> {
        if self.stabilizer.is_empty() {
            return Ok(Certainty::PROVED);
        }
        let generators = self.stabilizer.iter();
        let permutation =
            |g: &Vec<Signed>| Permutation::new(g.iter().map(|image| image.0).collect());
        let permutations = generators.clone().map(permutation).collect::<Result<_>>()?;
        let group = Group::new(self.copies[0].len(), permutations)?;
        let phases = generators.map(|g| g.iter().map(|image| image.1.into()).collect());
        let monomial = Monomial::new(group, 2, phases.collect())?;
        let decomposed = Decomposed::by_orbits(&monomial, options, control)?;
        self.adapted = Some(Adapted::new(&decomposed, true, control)?);
        Ok(decomposed.certainty())
    }

    pub fn offset(&self) -> u32 {
        self.copies[0][0].0
    }

    pub fn sizes(&self) -> Vec<usize> {
        match &self.adapted {
            Some(adapted) => adapted
                .shapes()
                .iter()
                .map(|shape| shape.block_size)
                .collect(),
            None => vec![self.copies[0].len()],
        }
    }

    /// Adds this orbit's part of each of the `means` to the reduced `matrices`, and gives the `origins` of its rows.
    pub fn reduce(
        &self,
        means: &[Mean],
        matrices: &mut [Vec<Entry>],
        origins: &mut [Origin],
        control: &Control,
    ) -> Result<()> {
        let (offset, count) = (self.offset(), self.copies.len() as f64);
        let within = |mean: &[Entry], row: u32| mean.partition_point(|entry| entry.place[0] < row);
        let own = means.iter().map(|Mean { entries: mean, .. }| {
            &mean[within(mean, offset)..within(mean, offset + self.copies[0].len() as u32)]
        });
        let own = Vec::from_iter(own.enumerate().filter(|(_, entries)| !entries.is_empty()));
        let Some(adapted) = &self.adapted else {
            let origins = &mut origins[self.targets[0] as usize..];
            for (origin, &(row, _)) in origins.iter_mut().zip(&self.copies[0]) {
                *origin = Origin { row, count };
            }
            for (index, entries) in own {
                let moved = |row: u32| row - offset + self.targets[0];
                let moved = |entry: &Entry| Entry::new(entry.place.map(moved), count * entry.value);
                matrices[index].extend(entries.iter().map(moved));
            }
            return Ok(());
        };
        let mut rows = BaseRows::default();
        for (_, entries) in &own {
            let local = |e: &Entry| (e.place[0] - offset, e.place[1] - offset, e.value.into());
            rows.push(adapted, entries.iter().map(local));
        }
        let components = Vec::from_iter(0..self.targets.len());
        let limit = control.limits().table_entries;
        let parts = each("blocks", &components, control, |&component| {
            let copies = adapted.copies(component, &control.clone().without_progress())?;
            let map = copies.block_map(adapted, &rows, control)?;
            let target = self.targets[component];
            let entries: usize = (0..own.len()).map(|place| map.entries(place)).sum();
            if entries > limit {
                return Err(Bound::TableEntries.exceeded(format!(
                    "a reduced block has {entries} entries, above the limit of {limit}"
                )));
            }
            let (scale, mut entries) = (count * copies.shape.repeats as f64, Vec::new());
            for (place, (index, _)) in own.iter().enumerate() {
                map.visit(place, control, |i, j, x| {
                    let entry = Entry::new([target + i, target + j], scale * x.re);
                    entries.extend((i <= j).then_some((*index, entry)));
                })?;
            }
            Ok((entries, map.starts, scale))
        })?;
        let layout = adapted.layout().expect("there is a group");
        for ((entries, starts, count), &target) in parts.into_iter().zip(&self.targets) {
            for (orbit, ends) in starts.windows(2).enumerate() {
                let row = offset + layout.orbit(orbit)[0];
                origins[target as usize..][ends[0] as usize..ends[1] as usize]
                    .fill(Origin { row, count });
            }
            for (index, entry) in entries {
                matrices[index].push(entry);
            }
        }
        Ok(())
    }
}
