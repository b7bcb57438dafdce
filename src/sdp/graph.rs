//! The coloured graph whose automorphisms are the symmetries of a program.
//!
//! A row has a vertex for each sign, and so has a constraint. An entry joins them through a vertex of
//! its own. A constraint with one entry is just a label on an edge.

use rustc_hash::FxHashMap;

use super::symmetry::{Checker, Signed};
use super::{Entry, Precision, Program, mix, sign};

#[derive(Default)]
pub(super) struct Graph {
    /// The first vertices stand for these rows.
    pub rows: Vec<Signed>,
    pub colours: Vec<u64>,
    /// The neighbours of each vertex, with the labels of the edges.
    pub neighbours: Vec<Vec<(u32, u64)>>,
}

/// What a colour or a label describes.
#[derive(Clone, Copy)]
enum Role {
    Row,
    Opposite,
    Block,
    Objective,
    Fixed,
    Constraint,
    Term,
}

fn label(checker: &Checker, role: Role, values: &[f64]) -> u64 {
    let precision = match role {
        Role::Row | Role::Objective => checker.objective,
        _ => checker.constraints,
    };
    let keys = values.iter().map(|&value| precision.key(value));
    keys.fold(mix(&[role as u64]), |hash, key| mix(&[hash, key]))
}

/// For each row, the number of earlier scalars that have the same entry in every matrix. Exchanging such
/// twins is a symmetry that gains nothing, and thousands of them would use up the search's budget.
fn earlier_twins(program: &Program) -> Vec<u64> {
    let mut hashes = vec![0; program.rows()];
    for (index, entries) in (0..).zip(&program.matrices) {
        for entry in entries {
            let hash = &mut hashes[entry.place[0] as usize];
            *hash = mix(&[*hash, index, Precision::TwelveDigits.key(entry.value)]);
        }
    }
    let (mut counts, mut twins) = (FxHashMap::default(), vec![0; hashes.len()]);
    for row in program.scalar_rows() {
        let count = counts.entry(hashes[row as usize]).or_insert(0);
        twins[row as usize] = *count;
        *count += 1;
    }
    twins
}

impl Graph {
    fn vertex(&mut self, colour: u64) -> u32 {
        self.colours.push(colour);
        self.neighbours.push(Vec::new());
        self.colours.len() as u32 - 1
    }

    fn join(&mut self, a: u32, b: u32, label: u64) {
        self.neighbours[a as usize].push((b, label));
        self.neighbours[b as usize].push((a, label));
    }

    pub fn new(checker: &Checker) -> Self {
        let program = checker.program;
        let mut graph = Self::default();
        let label = |role, values: &[f64]| label(checker, role, values);
        let (mut vertices, opposite) = (Vec::new(), label(Role::Opposite, &[]));
        let twins = earlier_twins(program);
        for block in 0..program.sizes.len() {
            let is_signed = !program.is_scalar(block) && checker.backgrounds[block] == 0.0;
            let size = program.sizes[block].max(1) as f64;
            let colour = label(Role::Row, &[size, checker.backgrounds[block]]);
            for row in program.range(block) {
                let first = graph.vertex(colour.wrapping_add(twins[row as usize]));
                graph.rows.push((row, false));
                if is_signed {
                    let second = graph.vertex(colour);
                    graph.rows.push((row, true));
                    graph.join(first, second, opposite);
                }
                vertices.push(first..graph.rows.len() as u32);
            }
        }
        for block in (0..program.sizes.len()).filter(|&block| !program.is_scalar(block)) {
            let hub = graph.vertex(label(Role::Block, &[]));
            let rows = program.range(block);
            for vertex in rows.flat_map(|row| vertices[row as usize].clone()) {
                graph.join(hub, vertex, label(Role::Block, &[]));
            }
        }
        // The pairs of vertices at an entry, each with the sign that they give it.
        let ends = |entry: &Entry| {
            let [first, second] = entry.place.map(|row| vertices[row as usize].clone());
            let (origins, is_diagonal) = ([first.start, second.start], first == second);
            let pairs = first.flat_map(move |a| second.clone().map(move |b| (a, b)));
            let pairs = pairs.filter(move |(a, b)| !is_diagonal || a == b);
            pairs.map(move |(a, b)| (a, b, sign(a - origins[0] != b - origins[1])))
        };
        for entry in &checker.exceptions {
            ends(entry)
                .for_each(|(a, b, s)| graph.join(a, b, label(Role::Objective, &[s * entry.value])));
        }
        for index in (0..program.constraints()).filter(|&index| !checker.is_repeat(index)) {
            let entries = &program.matrices[index + 1];
            let right_side = program.right_sides[index];
            if let [entry] = &entries[..] {
                let value = entry.value;
                for (a, b, s) in ends(entry) {
                    let values = [value.abs(), s * value.signum() * right_side];
                    graph.join(a, b, label(Role::Fixed, &values));
                }
                continue;
            }
            let sides =
                [right_side, -right_side].map(|b| graph.vertex(label(Role::Constraint, &[b])));
            graph.join(sides[0], sides[1], opposite);
            for entry in entries {
                for (a, b, s) in ends(entry) {
                    let side = sides[usize::from(s * entry.value < 0.0)];
                    let size = label(Role::Term, &[entry.value.abs()]);
                    if a == b {
                        graph.join(side, a, size);
                    } else {
                        let term = graph.vertex(size);
                        for end in [side, a, b] {
                            graph.join(term, end, size);
                        }
                    }
                }
            }
        }
        graph
    }
}
