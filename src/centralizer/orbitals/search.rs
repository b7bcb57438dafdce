//! From a tree to finished rows: sample, check, prove, and sample again after any failed check.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigUint;

use super::colouring::{Colour, Colouring, Rows, closed_under_transposition};
use super::confirmation::Witnesses;
use super::numbering::Numbering;
use super::partition::Partition;
use super::proof::{self, Verdict, by_order};
use super::sampling::{Sampler, thorough_cells};
use super::tree::Tree;
use super::union_find::UnionFind;
use super::{limits, table};
use crate::base::{Control, Error, Result, TABLE_RANK};
use crate::centralizer::algebra::Algebra;
use crate::group::Orbit;

/// How much is to be proved.
#[derive(Clone, Copy)]
pub(super) enum Demand<'a> {
    /// A proof where that is cheap, and else a bound on the error where that is affordable.
    Guarantee,
    Always,
    /// Always, and where that is not cheap by this order of the group, if it can be reached.
    Trusting(&'a BigUint),
    /// The same, but by the order even where that is not needed.
    Testing(&'a BigUint),
}

/// What finished rows rest on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Evidence {
    Proof,
    /// A proof, if this is the order of the group.
    Order(BigUint),
    /// A certificate with so many error bits.
    Certificate(u32),
    Samples,
}

/// The outcome of a check of the rows.
pub(super) enum Finding {
    Right(Evidence),
    /// The row of this orbit was too fine; the forest has fewer cells.
    Merged(usize, UnionFind),
}

/// The search for the suborbits of every base.
pub(super) struct SuborbitSearch<'a> {
    generators: &'a [&'a [u32]],
    tree: &'a Tree,
    orbits: &'a [Orbit],
    sampler: Sampler<'a>,
    /// The table of the rows that were checked last, if a certificate needed it.
    pub algebra: Option<Algebra>,
    /// An order that the group cannot pass, until it was not reached.
    pub proved_order: Option<BigUint>,
    /// The certificates that were tried. Each was a chance for wrong rows to pass.
    attempts: u32,
    control: &'a Control,
}

impl<'a> SuborbitSearch<'a> {
    pub fn new(
        generators: &'a [&'a [u32]],
        tree: &'a Tree,
        orbits: &'a [Orbit],
        rng: Rng,
        control: &'a Control,
    ) -> Self {
        Self {
            generators,
            tree,
            orbits,
            sampler: Sampler::new(generators, tree, rng, control),
            algebra: None,
            proved_order: None,
            attempts: 0,
            control,
        }
    }

    /// A sampled row for each orbit. Gives up as soon as those so far pass a limit.
    pub fn sample(&mut self) -> Result<Vec<Arc<Partition>>> {
        let (degree, count, control) = (self.tree.degree(), self.orbits.len(), self.control);
        let mut moving = self.orbits.iter().filter(|orbit| orbit.length > 1).count();
        limits::check_row_bytes(moving.saturating_mul(degree), control)?;
        let mut partitions: Vec<Arc<Partition>> = Vec::with_capacity(count);
        let mut fixed_row: Option<Arc<Partition>> = None;
        // Each row that is still to come has a cell in every orbit.
        let (mut rank, mut bytes) = (count * count, 0);
        for (index, orbit) in self.orbits.iter().enumerate() {
            if let Some(row) = fixed_row.as_ref().filter(|_| orbit.length == 1) {
                partitions.push(row.clone());
                continue;
            }
            let mut forest = UnionFind::discrete(degree, control)?;
            self.settle(&mut forest, index)?;
            let cells = forest.roots().len();
            if cells > thorough_cells(control) {
                limits::check_sampled_rank(rank.max(cells.div_ceil(2)), control)?;
            }
            rank += cells - count;
            if index + 1 < count {
                limits::check_sampled_rank(rank, control)?;
            }
            let partition = Arc::new(forest.into_partition(control)?);
            if orbit.length == 1 {
                fixed_row = Some(partition.clone());
            } else {
                moving -= 1;
            }
            bytes += partition.bytes();
            limits::check_row_bytes(bytes + moving * degree, control)?;
            partitions.push(partition);
        }
        Ok(partitions)
    }

    /// Merges cells until the rows pass every check, and as much of a proof as is demanded.
    pub fn finish(
        &mut self,
        mut partitions: Vec<Arc<Partition>>,
        demand: Demand,
    ) -> Result<(Rows, Vec<Colour>, Evidence)> {
        loop {
            let rows = Rows::new(partitions);
            let colours = self.colouring(&rows).colours(self.control)?;
            let mut restart = None;
            if closed_under_transposition(&colours) {
                match self.check(&rows, &colours, demand)? {
                    Finding::Right(evidence) => return Ok((rows, colours, evidence)),
                    Finding::Merged(orbit, forest) => restart = Some((orbit, forest)),
                }
            }
            partitions = self.resample(&rows, restart)?;
        }
    }

    fn colouring<'r>(&self, rows: &'r Rows) -> Colouring<'r>
    where
        'a: 'r,
    {
        Colouring {
            tree: self.tree,
            orbits: self.orbits,
            rows,
        }
    }

    pub fn check(&mut self, rows: &Rows, colours: &[Colour], demand: Demand) -> Result<Finding> {
        let (degree, rank, control) = (self.tree.degree(), colours.len(), self.control);
        let budget = match demand {
            Demand::Always if self.proved_order.is_none() => u64::MAX,
            _ => proof::cheap_work(degree, rank),
        };
        self.algebra = None;
        if let Demand::Testing(order) = demand {
            let is_open = |index: usize| rows.partitions[index].cells() > self.fewest_cells(index);
            let finding = match (0..self.orbits.len()).any(is_open) {
                true => self.check_by_order(rows, order)?,
                false => None,
            };
            return finding.map_or_else(|| self.check(rows, colours, Demand::Always), Ok);
        }
        let colouring = self.colouring(rows);
        let mut verdict = proof::prove(colouring, colours, self.generators, budget, control)?;
        if let (Verdict::TooCostly, Some(order)) = (&verdict, self.proved_order.clone()) {
            match self.check_by_order(rows, &order)? {
                Some(Finding::Right(_)) => return Ok(Finding::Right(Evidence::Proof)),
                Some(merged) => return Ok(merged),
                None => self.proved_order = None,
            }
            return self.check(rows, colours, demand);
        }
        if matches!((&verdict, demand), (Verdict::TooCostly, Demand::Guarantee)) {
            verdict = self.guarantee(rows, colours)?;
        }
        match (verdict, demand) {
            (Verdict::Proved, _) => Ok(Finding::Right(Evidence::Proof)),
            (Verdict::Likely(bits), _) => Ok(Finding::Right(Evidence::Certificate(bits))),
            (Verdict::TooFine { orbit, word }, _) => {
                let word = word.permutations(self.tree, self.generators);
                merged(rows, orbit, &word, control)
            }
            // The direct check stops at the first fault, which samples may find sooner.
            (Verdict::Refuted, _) => match self.check_by_sample(rows)? {
                Finding::Right(_) => self.check(rows, colours, Demand::Always),
                merged => Ok(merged),
            },
            (Verdict::TooCostly, Demand::Trusting(order)) => {
                match self.check_by_order(rows, order)? {
                    Some(finding) => Ok(finding),
                    None => self.check(rows, colours, Demand::Always),
                }
            }
            (Verdict::TooCostly, _) => self.check_by_sample(rows),
        }
    }

    /// At a high rank there are short cells, and a proof. At a low one the table helps.
    pub fn guarantee(&mut self, rows: &Rows, colours: &[Colour]) -> Result<Verdict> {
        let (degree, colouring, control) = (self.tree.degree(), self.colouring(rows), self.control);
        let budget = proof::affordable_work(degree, colours.len());
        let by_cells = || proof::prove(colouring, colours, self.generators, budget, control);
        if colours.len() > TABLE_RANK {
            return by_cells();
        }
        let numbering = Numbering::new(colours, self.orbits);
        let table = match table::table(colouring, &numbering, control) {
            Err(Error::Limit(_)) => return by_cells(),
            table => table?,
        };
        if !table::counts_triangles_alike(&numbering.list, &table, control)? {
            return Ok(Verdict::Refuted);
        }
        let algebra = Algebra::from_table(degree, numbering.list.clone(), table);
        let algebra = &*self.algebra.insert(algebra);
        self.attempts += 1;
        let verdict = proof::certify(
            (colouring, colours),
            (algebra, &numbering),
            self.generators,
            budget,
            control,
        )?;
        Ok(match verdict {
            Verdict::Likely(bits) => {
                Verdict::Likely(bits - self.attempts.next_power_of_two().ilog2())
            }
            other => other,
        })
    }

    /// Tries new and heavier samples on each row.
    fn check_by_sample(&mut self, rows: &Rows) -> Result<Finding> {
        let is_open = |&index: &usize| {
            self.orbits[index].length > 1
                && rows.partitions[index].cells() > self.fewest_cells(index)
        };
        let open: Vec<usize> = (0..self.orbits.len()).filter(is_open).collect();
        if let Some(cells) = open.iter().map(|&i| rows.partitions[i].cells()).max() {
            let (rng, control) = (&mut self.sampler.fork(), self.control);
            let witnesses = Witnesses::new(self.generators, cells, rng, control)?;
            for index in open {
                let (orbit, row) = (self.orbits[index], &rows.partitions[index]);
                if let Some(forest) = witnesses.merged(self.tree, orbit, row, rng, control)? {
                    return Ok(Finding::Merged(index, forest));
                }
            }
        }
        Ok(Finding::Right(Evidence::Samples))
    }

    /// `None` if the samples of some stabilizer fall short of its share of `order`.
    pub fn check_by_order(&mut self, rows: &Rows, order: &BigUint) -> Result<Option<Finding>> {
        let (rng, control) = (&mut self.sampler.fork(), self.control);
        'rows: for (index, orbit) in self.orbits.iter().enumerate() {
            let (partition, share) = (&rows.partitions[index], order / orbit.length);
            if partition.cells() == self.fewest_cells(index) {
                continue;
            }
            for (count, points) in by_order::ATTEMPTS {
                let sample = |_| self.sampler.sample(orbit.base, 0, rng);
                let words: Vec<_> = (0..count).map(sample).collect();
                if by_order::reach_order(&words, partition, points, &share, control)? {
                    for word in &words {
                        if !partition.is_kept_by(word, control)? {
                            return merged(rows, index, word, control).map(Some);
                        }
                    }
                    continue 'rows;
                }
            }
            return Ok(None);
        }
        Ok(Some(Finding::Right(Evidence::Order(order.clone()))))
    }

    /// Samples every row again, with better mixed elements; one row may have a new start.
    fn resample(
        &mut self,
        rows: &Rows,
        mut restart: Option<(usize, UnionFind)>,
    ) -> Result<Vec<Arc<Partition>>> {
        self.sampler.step(32)?;
        let mut partitions = rows.partitions.clone();
        for (index, partition) in partitions.iter_mut().enumerate() {
            let mut forest = match restart.take_if(|(orbit, _)| *orbit == index) {
                Some((_, forest)) => forest,
                None => UnionFind::of(partition, self.tree.degree(), self.control)?,
            };
            self.settle(&mut forest, index)?;
            if forest.roots().len() < partition.cells() {
                *partition = Arc::new(forest.into_partition(self.control)?);
            }
        }
        Ok(partitions)
    }

    fn settle(&mut self, forest: &mut UnionFind, orbit: usize) -> Result<()> {
        let fewest = self.fewest_cells(orbit);
        self.sampler.settle(forest, self.orbits[orbit].base, fewest)
    }

    /// No cell of a row meets two orbits, and the base is a cell of its own.
    fn fewest_cells(&self, orbit: usize) -> usize {
        self.orbits.len() + usize::from(self.orbits[orbit].length > 1)
    }
}

/// The row of `orbit`, with every point joined to its image under the product of `word`.
fn merged(rows: &Rows, orbit: usize, word: &[&[u32]], control: &Control) -> Result<Finding> {
    let partition = &rows.partitions[orbit];
    let degree = partition.lengths.iter().sum::<u32>() as usize;
    let points = crate::group::tabulate(degree, control, |point| point as u32)?;
    let mut forest = UnionFind::of(partition, degree, control)?;
    forest.merge(Some(&points), word, control)?;
    Ok(Finding::Merged(orbit, forest))
}
