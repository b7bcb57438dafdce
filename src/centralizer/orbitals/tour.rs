//! A short walk through an orbit that stops once in each wanted cell of a row.
//!
//! Every step of the walk costs a pass over all points, and any point of a cell will do, so it
//! pays to look hard for the nearest one.

use super::partition::Partition;
use super::tree::{Letter, Tree};
use crate::base::{Control, Result};

/// A point at which the walk stops.
pub(super) struct Stop {
    pub point: u32,
    /// The word that leads here from the stop before, or `None` to start anew from the base.
    pub word: Option<Vec<Letter>>,
}

/// A point that the search has reached, from the node `from` by `letter`.
struct Node {
    point: u32,
    from: usize,
    letter: Letter,
}

/// Stops in the orbit of `base`. `wanted` lists cells of `partition` in that orbit, each with a
/// twin that may stand in for it, and that has it as its twin in turn.
pub(super) fn tour(
    tree: &Tree,
    base: u32,
    partition: &Partition,
    wanted: &[(usize, usize)],
    control: &Control,
) -> Result<Vec<Stop>> {
    let mut twins = vec![None; partition.cells()];
    for &(cell, twin) in wanted {
        twins[cell] = Some(twin);
    }
    let (mut stops, mut here) = (Vec::new(), base);
    for &(cell, _) in wanted {
        while twins[cell].is_some() {
            control.check()?;
            let is_wanted = |point| twins[partition.cell_of(point)].is_some();
            let stop = nearest(tree, here, is_wanted).unwrap_or(Stop {
                point: partition.least[cell],
                word: None,
            });
            here = stop.point;
            if let Some(twin) = twins[partition.cell_of(here)].take() {
                twins[twin] = None;
            }
            stops.push(stop);
        }
    }
    Ok(stops)
}

/// A wanted point that is nearer to `start` than the tree is deep. The search gives up before
/// it costs much of a pass.
fn nearest(tree: &Tree, start: u32, is_wanted: impl Fn(u32) -> bool) -> Option<Stop> {
    let most_nodes = (tree.degree() / 64).clamp(64, 1 << 16);
    let mut nodes = vec![Node {
        point: start,
        from: 0,
        letter: Letter::MAX,
    }];
    let mut level = 0..1;
    for _ in 0..tree.depth() {
        if let Some(mut index) = level.clone().find(|&index| is_wanted(nodes[index].point)) {
            let (point, mut word) = (nodes[index].point, Vec::new());
            while index > 0 {
                word.insert(0, nodes[index].letter);
                index = nodes[index].from;
            }
            return Some(Stop {
                point,
                word: Some(word),
            });
        }
        for from in level.clone() {
            if nodes.len() > most_nodes {
                break;
            }
            let (point, back) = (nodes[from].point as usize, nodes[from].letter ^ 1);
            let letters = (0..tree.alphabet()).filter(|&letter| letter != back);
            nodes.extend(letters.map(|letter| Node {
                point: tree.images(letter)[point],
                from,
                letter,
            }));
        }
        level = level.end..nodes.len();
    }
    None
}
