//! Automorphisms of a graph with labelled edges, by individualization and refinement (McKay).
//!
//! One path leads to a partition in which every row has its own cell. From its end upwards, each other
//! choice that the generators so far do not explain is followed down to a like partition.

use std::collections::VecDeque;

use super::graph::Graph;
use super::mix;
use super::symmetry::{Checker, Signed, Symmetry, orbits};
use crate::base::{Control, Error, Result};

/// The steps that a search may take: so many, and more for each end of an edge.
const BUDGET: (usize, usize) = (300_000_000, 400);

/// An ordered partition. A cell is named by the place at which it starts.
#[derive(Clone)]
struct Partition {
    order: Vec<u32>,
    places: Vec<u32>,
    cells: Vec<u32>,
    /// At the start of each cell, its end.
    ends: Vec<u32>,
    /// A hash of all that refining it has met. An automorphism keeps it.
    trace: u64,
}

impl Partition {
    fn cell(&self, start: u32) -> &[u32] {
        &self.order[start as usize..self.ends[start as usize] as usize]
    }

    fn put(&mut self, vertex: u32, place: u32) {
        let (old, other) = (self.places[vertex as usize], self.order[place as usize]);
        self.order.swap(old as usize, place as usize);
        (self.places[other as usize], self.places[vertex as usize]) = (old, place);
    }

    /// Cuts new cells from the end of the cell at `start`: one for each value that `sums` has on the
    /// `marked` vertices. Gives the starts of all its parts.
    fn split(&mut self, start: u32, marked: &[u32], sums: &[u64]) -> Vec<u32> {
        let mut at = self.ends[start as usize] - marked.len() as u32;
        let mut starts = Vec::from_iter((at > start).then_some(start));
        self.ends[start as usize] = at;
        for run in marked.chunk_by(|a, b| sums[*a as usize] == sums[*b as usize]) {
            let first = at;
            for &vertex in run {
                self.put(vertex, at);
                self.cells[vertex as usize] = first;
                at += 1;
            }
            self.ends[first as usize] = at;
            self.trace = mix(&[self.trace, first.into(), sums[run[0] as usize]]);
            starts.push(first);
        }
        starts
    }
}

/// A symmetry, after its action on the vertices of the rows.
type Found = (Vec<(u32, bool)>, Symmetry);

struct GraphSearch<'a> {
    graph: &'a Graph,
    checker: &'a Checker<'a>,
    /// The partitions of the first path, each but the last with the vertex that was chosen next.
    path: Vec<(Partition, u32)>,
    steps_left: usize,
    sums: Vec<u64>,
    is_waiting: Vec<bool>,
    control: &'a Control,
}

impl GraphSearch<'_> {
    fn spend(&mut self, steps: usize) -> Result<()> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.ok_or_else(|| Error::Limit("the budget is spent".into()))?;
        self.control.check()
    }

    /// Makes the partition equitable. The largest part of a cell that has split others is not needed
    /// again (Hopcroft).
    fn refine(&mut self, partition: &mut Partition, waiting: Vec<u32>) -> Result<()> {
        for &start in &waiting {
            self.is_waiting[start as usize] = true;
        }
        let (mut waiting, mut marked) = (VecDeque::from(waiting), Vec::new());
        while let Some(splitter) = waiting.pop_front() {
            self.is_waiting[splitter as usize] = false;
            let mut steps = 1;
            for &vertex in partition.cell(splitter) {
                let neighbours = &self.graph.neighbours[vertex as usize];
                steps += neighbours.len();
                for &(other, label) in neighbours {
                    let sum = &mut self.sums[other as usize];
                    let cell = partition.cells[other as usize];
                    if partition.ends[cell as usize] > cell + 1 {
                        marked.extend((*sum == 0).then_some(other));
                        *sum += label >> 28 | 1;
                    }
                }
            }
            marked.sort_unstable_by_key(|&v| (partition.cells[v as usize], self.sums[v as usize]));
            let mut rest = &marked[..];
            while let Some(&first) = rest.first() {
                let start = partition.cells[first as usize];
                let is_inside = |vertex: &&u32| partition.cells[**vertex as usize] == start;
                let own;
                (own, rest) = rest.split_at(rest.iter().take_while(is_inside).count());
                let parts = partition.split(start, own, &self.sums);
                let size = |part: &u32| partition.cell(*part).len();
                let skipped = match self.is_waiting[start as usize] {
                    true => Some(start),
                    false => parts.iter().copied().max_by_key(size),
                };
                for part in parts.into_iter().filter(|&part| Some(part) != skipped) {
                    self.is_waiting[part as usize] = true;
                    waiting.push_back(part);
                }
            }
            steps += 4 * marked.len();
            for vertex in marked.drain(..) {
                self.sums[vertex as usize] = 0;
            }
            self.spend(steps)?;
        }
        Ok(())
    }

    fn individualized(&mut self, parent: &Partition, vertex: u32) -> Result<Partition> {
        self.spend(4 * parent.order.len())?;
        let mut partition = parent.clone();
        let parts = partition.split(partition.cells[vertex as usize], &[vertex], &self.sums);
        self.refine(&mut partition, vec![parts[1]])?;
        Ok(partition)
    }

    fn first_path(&mut self) -> Result<()> {
        let (colours, rows) = (&self.graph.colours, self.graph.rows.len());
        let all = Vec::from_iter(0..colours.len() as u32);
        let mut partition = Partition {
            order: all.clone(),
            places: all.clone(),
            cells: vec![0; all.len()],
            ends: vec![all.len() as u32; all.len()],
            trace: 0,
        };
        let mut sorted = all;
        sorted.sort_by_key(|&vertex| colours[vertex as usize]);
        let cells = partition.split(0, &sorted, colours);
        self.refine(&mut partition, cells)?;
        loop {
            let size = |vertex: &u32| partition.cell(partition.cells[*vertex as usize]).len();
            let chosen = (0..rows as u32).rev().max_by_key(size);
            let Some(vertex) = chosen.filter(|vertex| size(vertex) > 1) else {
                self.path.push((partition, 0));
                return Ok(());
            };
            let next = self.individualized(&partition, vertex)?;
            self.path.push((partition, vertex));
            partition = next;
        }
    }

    /// The symmetry that takes the first path's partition at `level` to `partition`, if they differ only
    /// in their single rows. It fixes the others.
    fn matching(&mut self, level: usize, partition: &Partition) -> Result<Option<Found>> {
        let (first, rows, mut images) = (&self.path[level].0, &self.graph.rows, Vec::new());
        for (vertex, &cell) in first.cells[..rows.len()].iter().enumerate() {
            let image = match first.cell(cell) {
                [_] => partition.order[cell as usize],
                _ => vertex as u32,
            };
            if partition.cells[image as usize] != cell || image as usize >= rows.len() {
                return Ok(None);
            }
            images.push((image, false));
        }
        let positive = rows.iter().zip(&images).filter(|(row, _)| !row.1);
        let moved = Vec::from_iter(positive.map(|(_, image)| rows[image.0 as usize]));
        let mut is_hit = vec![false; moved.len()];
        let is_repeated = |row: &Signed| std::mem::replace(&mut is_hit[row.0 as usize], true);
        if moved.iter().any(is_repeated) {
            return Ok(None);
        }
        let items = self.checker.program.constraints() + moved.len();
        self.spend(8 * items + self.checker.exceptions.len())?;
        match self.checker.check(moved, self.control) {
            Err(Error::Input(_)) => Ok(None),
            outcome => outcome.map(|symmetry| Some((images, symmetry))),
        }
    }

    /// A symmetry that fixes the choices above `level`, and takes the next to `vertex`.
    fn follow(&mut self, level: usize, vertex: u32) -> Result<Option<Found>> {
        let mut stack = vec![(self.path[level].0.clone(), vec![vertex])];
        while let Some((parent, choices)) = stack.last_mut() {
            let Some(choice) = choices.pop() else {
                stack.pop();
                continue;
            };
            let (partition, depth) = (self.individualized(parent, choice)?, level + stack.len());
            if partition.trace != self.path[depth].0.trace {
                continue;
            }
            if let Some(found) = self.matching(depth, &partition)? {
                return Ok(Some(found));
            }
            let (first, next) = &self.path[depth];
            let cell = first.cells[*next as usize];
            if depth + 1 < self.path.len()
                && partition.ends[cell as usize] == first.ends[cell as usize]
            {
                let mut choices = partition.cell(cell).to_vec();
                choices.sort_by_key(|choice| choice == next);
                stack.push((partition, choices));
            }
        }
        Ok(None)
    }

    fn run(&mut self, found: &mut Vec<Symmetry>) -> Result<()> {
        self.first_path()?;
        let (count, levels) = (self.graph.rows.len(), self.path.len() - 1);
        let mut leaders = Vec::from_iter((0..count as u32).map(|vertex| (vertex, false)));
        for level in (0..levels).rev() {
            self.control
                .report("symmetry", levels - 1 - level, levels)?;
            let (partition, chosen) = &self.path[level];
            let candidates = partition.cell(partition.cells[*chosen as usize]).to_vec();
            let mut tried = vec![*chosen];
            for vertex in candidates {
                self.spend(tried.len())?;
                let leader = |vertex: &u32| leaders[*vertex as usize];
                if tried.iter().any(|other| leader(other) == leader(&vertex)) {
                    continue;
                }
                match self.follow(level, vertex)? {
                    Some((images, symmetry)) => {
                        let joined = orbits(count, &[&leaders, &images]);
                        leaders = joined.into_iter().flatten().collect();
                        found.push(symmetry);
                    }
                    None => tried.push(vertex),
                }
            }
        }
        Ok(())
    }
}

/// Generators of the symmetry, and whether the search ended within its budget. Otherwise they generate
/// a subgroup.
pub(super) fn symmetries(checker: &Checker, control: &Control) -> Result<(Vec<Symmetry>, bool)> {
    control.report("symmetry", 0, 0)?;
    let graph = Graph::new(checker);
    let vertices = graph.colours.len();
    let ends = graph.neighbours.iter().map(Vec::len).sum::<usize>();
    let mut search = GraphSearch {
        graph: &graph,
        checker,
        path: Vec::new(),
        steps_left: BUDGET.0 + BUDGET.1 * ends.min(4_000_000),
        sums: vec![0; vertices],
        is_waiting: vec![false; vertices],
        control,
    };
    let mut found = Vec::new();
    let is_complete = match search.run(&mut found) {
        Err(Error::Limit(_)) => false,
        outcome => outcome.map(|()| true)?,
    };
    let is_moved = |(row, image): (u32, &Signed)| *image != (row, false);
    found.retain(|symmetry| (0..).zip(&symmetry.rows).any(is_moved));
    Ok((found, is_complete))
}
