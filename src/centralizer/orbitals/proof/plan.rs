//! The choice of a few colours whose invariance implies that every colour is invariant.
//!
//! If Γ and U are invariant, the number of z with (y, z) in Γ and (base, z) in U depends only on
//! the orbital of (base, y). So does whether (y, base) is in U. These counts tell most colours
//! apart once one or two short ones are given; those that remain are given too, shortest first.

use rayon::prelude::*;

use super::classes::{Classes, Count};
use crate::base::{Control, Result};
use crate::centralizer::orbitals::colouring::{Colour, Colouring};
use crate::centralizer::orbitals::partition::Members;
use crate::group::{CHUNK, apply};

/// The counts that are kept. Beyond them the plan goes on by direct checks alone.
const MAX_COUNTS: u64 = 1 << 25;

struct Planner<'a> {
    colouring: Colouring<'a>,
    colours: &'a [Colour],
    classes: Classes<'a>,
    /// For each orbit, the colours that end in it and were not settled when last looked at.
    open: Vec<Vec<u32>>,
    /// The cells of the row that was used last.
    members: Option<(usize, Members)>,
    counts: u64,
    control: &'a Control,
}

/// The colours to check directly, or `None` if they and the plan would take more look-ups than
/// `budget`. Checking one takes `work`.
pub(super) fn premises(
    colouring: Colouring,
    colours: &[Colour],
    work: impl Fn(&Colour) -> u64,
    mut budget: u64,
    control: &Control,
) -> Result<Option<Vec<usize>>> {
    let mut planner = Planner::new(colouring, colours, control)?;
    let mut by_size: Vec<usize> = (0..colours.len()).collect();
    by_size.sort_by_key(|&colour| colours[colour].size);
    let mut premises = Vec::new();
    for colour in by_size {
        control.check()?;
        // Counting may spare this check, so it gets to try for as long as the check would take.
        let work = work(&colours[colour]);
        budget -= planner.count_until_settled(colour, work.min(budget))?;
        if planner.classes.is_settled(colour) {
            continue;
        }
        if work > budget {
            return Ok(None);
        }
        premises.push(colour);
        planner.classes.assume(colour, control)?;
        budget -= work;
        let class = [colour as u32];
        if let Some(work) = planner.work_to_count(&class).filter(|&work| work <= budget) {
            budget -= work;
            planner.count_along(&class)?;
        }
    }
    Ok(Some(premises))
}

impl<'a> Planner<'a> {
    fn new(colouring: Colouring<'a>, colours: &'a [Colour], control: &'a Control) -> Result<Self> {
        let is_diagonal = |colour: &Colour| colour.least == colouring.orbits[colour.source].base;
        let mut classes = Classes::new(colours, |c| (c.source, c.target, is_diagonal(c)));
        let (mut open, mut transposes) = (vec![Vec::new(); colouring.orbits.len()], Vec::new());
        for (index, colour) in colours.iter().enumerate() {
            if !classes.is_settled(index) {
                open[colour.target].push(index as u32);
                transposes.push(Count {
                    of: index as u32,
                    counted: colour.transpose as u32,
                    count: 1,
                });
            }
        }
        classes.add_relation(&transposes, control)?;
        Ok(Self {
            colouring,
            colours,
            classes,
            open,
            members: None,
            counts: 0,
            control,
        })
    }

    /// Counts along new classes, shortest first, until `colour` is settled or the next would pass
    /// `allowance`. Returns the work done.
    fn count_until_settled(&mut self, colour: usize, allowance: u64) -> Result<u64> {
        let mut spent = 0;
        while !self.classes.is_settled(colour) {
            self.control.check()?;
            let Some(class) = self.classes.shortest_new().map(<[u32]>::to_vec) else {
                break;
            };
            let work = self.work_to_count(&class);
            if work.is_some_and(|work| work > allowance - spent) {
                break;
            }
            self.classes.pass_shortest();
            if let Some(work) = work {
                spent += work;
                self.count_along(&class)?;
            }
        }
        Ok(spent)
    }

    /// The look-ups that `count_along` takes, or `None` where it is not worth trying.
    fn work_to_count(&self, class: &[u32]) -> Option<u64> {
        let first = self.colours[class[0] as usize];
        let length = |&colour: &u32| u64::from(self.colours[colour as usize].length);
        let length: u64 = class.iter().map(length).sum();
        let open = self.open[first.source].len() as u64;
        let [source, target] = [first.source, first.target].map(|i| self.colouring.orbits[i]);
        // The diagonal tells nothing, and a class of over half an orbit no more than the rest.
        let idle = first.least == source.base || 2 * length > u64::from(target.length);
        let most_counts = open * length.min(self.colours.len() as u64);
        let wanted = !idle && open > 0 && self.counts + most_counts <= MAX_COUNTS;
        wanted.then(|| open * (length + 8) * (self.colouring.tree.depth() as u64 + 8))
    }

    /// Refines the classes by the counts of the graph Γ that `class` defines.
    fn count_along(&mut self, class: &[u32]) -> Result<()> {
        let (colouring, control) = (self.colouring, self.control);
        let orbit = self.colours[class[0] as usize].source;
        let members = match self.members.take() {
            Some((held, members)) if held == orbit => members,
            _ => colouring.rows.partitions[orbit].members(control)?,
        };
        let cell = |&colour: &u32| members.of(colour as usize - colouring.rows.offsets[orbit]);
        let neighbours = Vec::from_iter(class.iter().map(cell)).concat();
        self.members = Some((orbit, members));
        self.open[orbit].retain(|&colour| !self.classes.is_settled(colour as usize));
        let counts_of = |&of: &u32| {
            let colour = &self.colours[of as usize];
            let mut points = neighbours.clone();
            for letter in colouring.tree.word_from_base(colour.least) {
                apply(&mut points, colouring.tree.images(letter), control)?;
            }
            let mut counts = Vec::new();
            for points in points.chunks_mut(16 * CHUNK) {
                control.check()?;
                points
                    .iter_mut()
                    .for_each(|z| *z = colouring.in_row(colour.source, *z) as u32);
                points.sort_unstable();
                counts.extend(points.chunk_by(u32::eq).map(|run| Count {
                    of,
                    counted: run[0],
                    count: run.len() as u32,
                }));
            }
            Ok(counts)
        };
        let lot = 1024usize.div_ceil(neighbours.len());
        let open = self.open[orbit].par_iter().with_min_len(lot);
        let counts = open.map(counts_of).collect::<Result<Vec<_>>>()?.concat();
        self.counts += counts.len() as u64;
        self.classes.add_relation(&counts, control)
    }
}
