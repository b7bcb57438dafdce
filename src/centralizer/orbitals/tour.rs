//! A short walk through an orbit that stops once in each wanted cell of a row.
//!
//! Every step of the walk costs a pass over all points, and any point of a cell will do, so it
//! pays to look hard for the nearest one.

use super::partition::Partition;
use super::tree::{Letter, Tree};
use crate::base::{Control, Result};
use crate::group::{Edge, SchreierVector};

/// A point at which the walk stops.
pub(super) struct Stop {
    pub point: u32,
    /// The word that leads here from the stop before, or `None` to start anew from the base.
    pub word: Option<Vec<Letter>>,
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
/// it costs much of a pass. It lists reduced words, and keeps no record of the points met.
fn nearest(tree: &Tree, start: u32, is_wanted: impl Fn(u32) -> bool) -> Option<Stop> {
    let most_nodes = (tree.degree() / 64).clamp(64, 1 << 16);
    let mut points = vec![start];
    let mut words = SchreierVector::default();
    words.push(None);
    let mut level = 0..1;
    for _ in 0..tree.depth() {
        if let Some(place) = level.clone().find(|&i| is_wanted(points[i as usize])) {
            let word = words.word(place).into_iter().map(|g| g as Letter);
            return Some(Stop {
                point: points[place as usize],
                word: Some(word.collect()),
            });
        }
        for from in level.clone() {
            if points.len() > most_nodes {
                break;
            }
            let back = words.edge_to(from).map(|edge| edge.generator ^ 1);
            for generator in (0..tree.alphabet().into()).filter(|&g| Some(g) != back) {
                points.push(tree.images(generator as Letter)[points[from as usize] as usize]);
                words.push(Some(Edge { from, generator }));
            }
        }
        level = level.end..points.len() as u32;
    }
    None
}
