//! The diagram of an orbital graph, as Graphviz DOT: the suborbits of a base point, and how many
//! neighbours a point of each has in each other.

use std::collections::BTreeMap;

use super::one_line;
use crate::base::{Control, Error, Result};
use crate::centralizer::Algebra;

/// `text` as a DOT string that is shown as it is.
fn quoted(text: &str) -> String {
    let characters: Vec<char> = one_line(text).chars().collect();
    // Graphviz reads only so much between two quotes.
    let parts = characters.chunks(1000).map(|part| {
        let part = String::from_iter(part).replace('\\', "\\\\");
        part.replace('"', "\\\"").replace('&', "&amp;")
    });
    format!("\"{}\"", parts.collect::<Vec<_>>().join("\" + \""))
}

/// For suborbits s and t of the base point: at (s, t), how many arcs lead from a point of s into t,
/// and how many into a point of t from s.
type Arcs = BTreeMap<(usize, usize), [u32; 2]>;

fn arcs(algebra: &Algebra, r: usize, suborbits: &[usize], control: &Control) -> Result<Arcs> {
    let (list, mut arcs) = (algebra.orbitals(), Arcs::new());
    for &t in suborbits {
        control.check()?;
        for (s, _, count) in algebra.intersection_numbers(t).filter(|c| c.1 == r) {
            let total = u64::from(count) * u64::from(list[t].length);
            arcs.insert((s, t), [(total / u64::from(list[s].length)) as u32, count]);
        }
    }
    Ok(arcs)
}

/// The suborbits by their distance from `start`, with the arcs taken both ways. Those that cannot
/// be reached are left out.
fn layers(arcs: &Arcs, start: usize, rank: usize) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); rank];
    for &(s, t) in arcs.keys() {
        neighbours[s].push(t);
        neighbours[t].push(s);
    }
    let (mut seen, mut layers, mut layer) = (vec![false; rank], Vec::new(), vec![start]);
    seen[start] = true;
    while !layer.is_empty() {
        let mut next = Vec::from_iter(layer.iter().flat_map(|&s| &neighbours[s]).copied());
        next.retain(|&t| !std::mem::replace(&mut seen[t], true));
        next.sort_unstable();
        layers.push(std::mem::replace(&mut layer, next));
    }
    layers
}

/// The diagram of the graph of `orbital`, seen from the least point that has an arc.
///
/// Node `sN` is the suborbit of orbital N, and shows its length. The number at each end of an edge
/// counts the arcs along it that meet one point of the suborbit there.
pub(crate) fn diagram(
    algebra: &Algebra,
    orbital: usize,
    name: Option<&str>,
    control: &Control,
) -> Result<String> {
    let (list, number) = (algebra.orbitals(), orbital.saturating_add(1));
    let Some(own) = list.get(orbital) else {
        let cause = format!("there is no orbital {number}: the rank is {}", list.len());
        return Err(Error::Input(cause));
    };
    let is_shown = |&s: &usize| {
        list[s].source == own.source && [own.source, own.target].contains(&list[s].target)
    };
    let suborbits: Vec<usize> = (0..list.len()).filter(is_shown).collect();
    let arcs = arcs(algebra, orbital, &suborbits, control)?;
    let is_symmetric = own.transpose == orbital;
    let graph = if is_symmetric { "graph" } else { "digraph" };
    let edge = if is_symmetric { "--" } else { "->" };
    let name = name.map_or_else(String::new, |name| format!("{name}: "));
    let title = quoted(&format!("{name}orbital {number}, valency {}", own.length));
    let mut out = format!(
        "{graph} orbital{number} {{\n  label={title};\n  rankdir=LR;\n  nodesep=0.8;\n  \
         ranksep=1.4;\n  node [shape=circle];\n  edge [fontsize=10, labeldistance=1.8];\n"
    );
    for &s in &suborbits {
        let (node, length) = (s + 1, list[s].length);
        out += &format!("  s{node} [label=\"{length}\", tooltip=\"orbital {node}\"];\n");
    }
    let mut distance = vec![0; list.len()];
    for (steps, layer) in layers(&arcs, own.source, list.len()).iter().enumerate() {
        layer.iter().for_each(|&s| distance[s] = steps);
        let nodes: String = layer.iter().map(|s| format!(" s{};", s + 1)).collect();
        out += &format!("  {{ rank=same;{nodes} }}\n");
    }
    for (&(s, t), [leaving, entering]) in &arcs {
        control.check()?;
        // Graphviz lays edges out from left to right, so those that lead back get no say.
        let leads_back = (distance[t], t) < (distance[s], s);
        let ends = format!("taillabel=\"{leaving}\", headlabel=\"{entering}\"");
        let labels = match leads_back {
            _ if s == t => format!("label=\"{leaving}\""),
            true if is_symmetric => continue,
            true => ends + ", constraint=false",
            false => ends,
        };
        out += &format!("  s{} {edge} s{} [{labels}];\n", s + 1, t + 1);
    }
    Ok(out + "}\n")
}
