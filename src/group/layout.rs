//! The orbits of a monomial representation, sorted into types of isomorphic ones.
//!
//! Write v_x for the basis vector of the point x, ω for exp(2πi / root) and η for
//! exp(2πi / sheets). In each orbit the vectors u_l = ω^gauge v_x, for the point x with the local
//! number l, move as those of its type do. The point l + a * length of the type's cover stands for
//! η^a u_l. The local point 0 has the gauge 0.

use std::sync::Arc;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::isomorphism::{Scaled, SchreierGraph};
use super::permutation::{Group, Permutation};
use super::representation::Monomial;
use super::schreier::{Arrival, OrbitSearch, Places, UNSEEN, place_in};
use crate::base::{Control, Error, Result};

/// The graph of a longer orbit is not kept to recognize equal ones: there are few such orbits.
const REMEMBERED_LENGTH: usize = 1 << 16;

/// A transitive representation that one orbit or more afford.
#[derive(Debug)]
pub(crate) struct OrbitType {
    pub length: usize,
    /// The number of phases that the stabilizer of a point gives it.
    pub sheets: usize,
    /// The generators on the `length * sheets` vectors η^a u_l. It is transitive.
    pub cover: Arc<Group>,
    /// The number of orbits of this type.
    pub count: usize,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct PlacedOrbit {
    /// Its type.
    pub ty: u32,
    /// Where its points begin in [`Layout::points`].
    pub start: u32,
}

/// Where a point lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Location {
    pub orbit: usize,
    pub ty: usize,
    pub local: u32,
}

#[derive(Debug)]
pub(crate) struct Layout {
    /// The order of ω.
    pub root: u32,
    /// In the order of their first orbits.
    pub types: Arc<[OrbitType]>,
    /// For each type its orbits, ascending. The points of the first ascend with their local numbers.
    pub members: Vec<Vec<u32>>,
    /// In the order of their least points.
    pub orbits: Vec<PlacedOrbit>,
    /// All the points: orbit by orbit, and in each by local number.
    pub points: Vec<u32>,
    /// For each point, its orbit and its local number.
    places: Vec<[u32; 2]>,
    /// For each point, its gauge. It is empty for permutations.
    gauges: Vec<u32>,
}

/// How the orbits with one Schreier graph are laid out.
struct Pattern {
    ty: u32,
    /// For each local number, the graph's point and its scale.
    order: Vec<Scaled>,
}

/// The search keeps a point's place where its local number will be, which saves an array.
impl Places<u32> for Vec<[u32; 2]> {
    #[inline]
    fn place(&mut self, point: u32, points: &mut Vec<u32>) -> u32 {
        place_in(&mut self[point as usize][1], point, points)
    }
}

type Search = OrbitSearch<u32, Vec<[u32; 2]>>;

/// The types met so far.
#[derive(Default)]
struct Catalogue {
    types: Vec<OrbitType>,
    /// For each type, the graph of its first orbit and the local number of each of its points.
    graphs: Vec<(SchreierGraph, Vec<u32>)>,
    by_fingerprint: FxHashMap<u64, Vec<u32>>,
    patterns: FxHashMap<SchreierGraph, Arc<Pattern>>,
}

impl Layout {
    /// It takes a few steps for each point and generator, however many orbits there are.
    pub fn new(monomial: &Monomial, control: &Control) -> Result<Self> {
        let (degree, root) = (monomial.group().degree(), monomial.root());
        let mut layout = Self {
            root,
            types: Arc::default(),
            members: Vec::new(),
            orbits: Vec::new(),
            points: Vec::with_capacity(degree),
            places: Vec::new(),
            gauges: vec![0; if root > 1 { degree } else { 0 }],
        };
        let mut catalogue = Catalogue::default();
        let mut graph = SchreierGraph {
            generators: monomial.group().generators().len(),
            ..SchreierGraph::default()
        };
        let mut search = Search::new([], graph.generators, vec![[0, UNSEEN]; degree]);
        for base in 0..degree as u32 {
            if search.places[base as usize][1] != UNSEEN {
                continue;
            }
            if layout.orbits.len().is_multiple_of(256) {
                control.report("orbits", layout.points.len(), degree)?;
            }
            search.restart(base);
            layout.explore(monomial, &mut search, &mut graph, control)?;
            let pattern = catalogue.pattern(&graph, &search.points, root, control)?;
            catalogue.types[pattern.ty as usize].count += 1;
            layout.members.resize_with(catalogue.types.len(), Vec::new);
            layout.members[pattern.ty as usize].push(layout.orbits.len() as u32);
            layout.place(&pattern, &mut search);
        }
        layout.places = search.places;
        layout.types = catalogue.types.into();
        Ok(layout)
    }

    /// Finishes the `search` of one orbit, and fills in its `graph`.
    fn explore(
        &mut self,
        monomial: &Monomial,
        search: &mut Search,
        graph: &mut SchreierGraph,
        control: &Control,
    ) -> Result<()> {
        let generators = monomial.group().generators();
        let root = self.root;
        graph.images.clear();
        graph.phases.clear();
        let act = |&x: &u32, g: usize| generators[g].images()[x as usize];
        let visit = |point: &u32, arrival: Arrival| {
            graph.images.push(arrival.place);
            if root > 1 {
                let index = arrival.edge.generator as usize;
                let phase = self.gauges[*point as usize] + monomial.phase(index, *point);
                let gauge = &mut self.gauges[act(point, index) as usize];
                if arrival.is_new {
                    *gauge = phase % root;
                }
                graph.phases.push((phase + root - *gauge) % root);
            }
        };
        search.finish(act, visit, control)?;
        graph.length = search.points.len();
        Ok(())
    }

    fn place(&mut self, pattern: &Pattern, search: &mut Search) {
        let met = &search.points;
        let orbit = self.orbits.len() as u32;
        self.orbits.push(PlacedOrbit {
            ty: pattern.ty,
            start: self.points.len() as u32,
        });
        let (base, base_scale) = pattern.order[0];
        let base_gauge = (self.gauge(met[base as usize]) + base_scale) % self.root;
        for (local, &(index, scale)) in (0..).zip(&pattern.order) {
            let point = met[index as usize];
            self.points.push(point);
            search.places[point as usize] = [orbit, local];
            if let Some(gauge) = self.gauges.get_mut(point as usize) {
                *gauge = (*gauge + scale + self.root - base_gauge) % self.root;
            }
        }
    }

    pub fn degree(&self) -> usize {
        self.points.len()
    }

    /// The points of an orbit, by local number.
    pub fn orbit(&self, orbit: usize) -> &[u32] {
        let PlacedOrbit { ty, start } = self.orbits[orbit];
        &self.points[start as usize..][..self.types[ty as usize].length]
    }

    /// The least point in the orbits of a type.
    pub fn least_point(&self, ty: usize) -> u32 {
        self.orbit(self.members[ty][0] as usize)[0]
    }

    #[inline]
    pub fn locate(&self, point: u32) -> Location {
        let [orbit, local] = self.places[point as usize];
        Location {
            orbit: orbit as usize,
            ty: self.orbits[orbit as usize].ty as usize,
            local,
        }
    }

    #[inline]
    pub fn gauge(&self, point: u32) -> u32 {
        self.gauges.get(point as usize).copied().unwrap_or(0)
    }

    /// The memory that this holds.
    pub fn bytes(&self) -> usize {
        let cover = |t: &OrbitType| t.cover.degree() * t.cover.generators().len();
        let covers: usize = self.types.iter().map(cover).sum();
        4 * (3 * self.degree() + self.gauges.len() + 3 * self.orbits.len() + covers)
    }
}

impl Catalogue {
    fn pattern(
        &mut self,
        graph: &SchreierGraph,
        met: &[u32],
        root: u32,
        control: &Control,
    ) -> Result<Arc<Pattern>> {
        if let Some(pattern) = self.patterns.get(graph) {
            return Ok(pattern.clone());
        }
        let pattern = Arc::new(self.classify(graph, met, root, control)?);
        if graph.length <= REMEMBERED_LENGTH {
            self.patterns.insert(graph.clone(), pattern.clone());
        }
        Ok(pattern)
    }

    fn classify(
        &mut self,
        graph: &SchreierGraph,
        met: &[u32],
        root: u32,
        control: &Control,
    ) -> Result<Pattern> {
        let alike = self.by_fingerprint.entry(graph.fingerprint(control)?);
        let (alike, mut order) = (alike.or_default(), vec![(0, 0); graph.length]);
        for &ty in alike.iter() {
            let (known, locals) = &self.graphs[ty as usize];
            if known.length == graph.length
                && let Some(map) = known.isomorphism(graph, root, control)?
            {
                for (&local, image) in locals.iter().zip(map) {
                    order[local as usize] = image;
                }
                return Ok(Pattern { ty, order });
            }
        }
        let mut ascending: Vec<(u32, u32)> = met.iter().copied().zip(0..).collect();
        ascending.sort_unstable();
        let mut locals = vec![0; graph.length];
        for (local, (_, index)) in ascending.into_iter().enumerate() {
            locals[index as usize] = local as u32;
            order[local].0 = index;
        }
        let ty = self.types.len() as u32;
        alike.push(ty);
        self.types.push(new_type(graph, &locals, root, control)?);
        self.graphs.push((graph.clone(), locals));
        Ok(Pattern { ty, order })
    }
}

fn new_type(
    graph: &SchreierGraph,
    locals: &[u32],
    root: u32,
    control: &Control,
) -> Result<OrbitType> {
    let step = graph.phases.iter().fold(root, |gcd, phase| gcd.gcd(phase));
    let (length, sheets) = (graph.length, (root / step) as usize);
    if sheets > 1 && length * sheets > control.limits().table_entries.min(i32::MAX as usize) {
        return Err(Error::Limit(format!(
            "an orbit of {length} points with {sheets} phases at each is too large to split"
        )));
    }
    let generator = |g: usize| {
        control.check()?;
        let mut images = vec![0; length * sheets];
        for (point, &local) in (0..).zip(locals) {
            let image = locals[graph.image(point, g) as usize] as usize;
            let shift = (graph.phase(point, g) / step) as usize;
            for sheet in 0..sheets {
                let target = (sheet + shift) % sheets * length + image;
                images[sheet * length + local as usize] = target as u32;
            }
        }
        Permutation::new(images)
    };
    let generators: Result<_> = (0..graph.generators).map(generator).collect();
    Ok(OrbitType {
        length,
        sheets,
        cover: Arc::new(Group::new(length * sheets, generators?)?),
        count: 0,
    })
}
