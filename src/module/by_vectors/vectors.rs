//! The permutations of a finite matrix group on the orbits of some basis vectors.
//!
//! The orbits are listed modulo a prime, and lifted. With their vectors as the rows of Φ, the exact
//! identities P(g) Φ = Φ g prove the group finite, and map the permutation module onto the given one.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::arith::number::real;
use crate::arith::{Cyclotomic, Echelon, Embedding, Matrix, Width, lift};
use crate::base::{Bound, Control, Error, Result};
use crate::group::{Edge, Group, OrbitSearch, Permutation, SchreierVector};
use crate::linalg::exact::product;
use crate::linalg::{Builder, PackedMatrix, embeddings, field_of, products_agree};

/// With the default limits, the most vectors are a 250th of the entries of an answer, and the most
/// multiplications in listing them 100 times those.
const ENTRIES_FOR_A_VECTOR: usize = 250;
const WORK_FOR_AN_ENTRY: usize = 100;

pub(super) struct VectorOrbits {
    pub group: Group,
    /// Φ.
    pub vectors: PackedMatrix,
    /// Points whose vectors are a basis.
    pub spanning: Vec<u32>,
}

/// The orbits of some basis vectors, modulo a prime.
struct Listing {
    degree: usize,
    /// For each generator, the images of the points.
    images: Vec<Vec<u32>>,
    tree: SchreierVector,
    /// The basis vector at each root of the `tree`.
    roots: Vec<usize>,
    spanning: Vec<u32>,
}

fn residues(generators: &[PackedMatrix], at: &Embedding) -> Option<Vec<Matrix>> {
    generators.iter().map(|g| g.residues(at)).collect()
}

/// The trace of an element of finite order is a sum of roots of unity.
fn check_trace(g: &PackedMatrix, name: &str) -> Result<()> {
    let size = g.shape()[0];
    let trace = Cyclotomic::sum((0..size).map(|i| g.at(i, i)));
    let [re, im] = real::to_floats(&trace);
    if *trace.denominator() != 1.into() || re.hypot(im) > size as f64 + 0.5 {
        return Err(Error::Input(format!(
            "the group is infinite: {name} has a trace that no matrix of finite order has"
        )));
    }
    Ok(())
}

/// Whether the matrices hold only 0 and 1, and one is no permutation matrix. Its order is then not finite.
fn could_be_adjacency(generators: &[PackedMatrix]) -> bool {
    let one = Cyclotomic::from(1);
    let ones = |g: &PackedMatrix| {
        let is_one = |&&place: &&u32| g.values()[place as usize] == one;
        g.entries().iter().filter(is_one).count()
    };
    let mut values = generators.iter().flat_map(PackedMatrix::values);
    values.all(|x| x.is_zero() || *x == one) && generators.iter().any(|g| ones(g) != g.shape()[0])
}

impl VectorOrbits {
    pub fn new(generators: &[PackedMatrix], size: usize, control: &Control) -> Result<Self> {
        let hint = "; if these are the adjacency matrices of a graph or a scheme, say --closure";
        Self::of_finite_group(generators, size, control).map_err(|error| match error {
            Error::Input(cause) if could_be_adjacency(generators) => Error::Input(cause + hint),
            Error::Limit(cause) if could_be_adjacency(generators) => Error::Limit(cause + hint),
            other => other,
        })
    }

    fn of_finite_group(
        generators: &[PackedMatrix],
        size: usize,
        control: &Control,
    ) -> Result<Self> {
        let field = field_of(generators, control)?;
        let mut singular = 0;
        for at in embeddings(field.conductor())? {
            let Some(matrices) = residues(generators, &at) else {
                continue;
            };
            if let Some(index) = matrices.iter().position(|g| g.rank(at.field) < size) {
                singular = index + 1;
                continue;
            }
            for (number, g) in (1..).zip(generators) {
                check_trace(g, &format!("generator {number}"))?;
            }
            let listing = Listing::new(&matrices, size, &at, control)?;
            let follow = |at: &Embedding| {
                let vectors = |matrices: Vec<_>| listing.vectors(&matrices, size, at, control);
                residues(generators, at).map(vectors).transpose()
            };
            let entries = lift(&field, Width::Word, control, follow)?;
            let orbits = Self {
                group: Group::from_images(listing.degree, listing.images)?,
                vectors: PackedMatrix::new(size, &entries, control)?,
                spanning: listing.spanning,
            };
            let pairs = orbits.group.generators().iter().zip(generators);
            let checks = pairs.map(|(p, g)| orbits.is_moved_by(p, g, control));
            if checks.collect::<Result<Vec<_>>>()?.contains(&false) {
                return Err(Error::Input(
                    "the group is infinite: it is finite only modulo a prime".into(),
                ));
            }
            return Ok(orbits);
        }
        Err(Error::Input(match singular {
            0 => "the entries have denominators that no finite group needs".into(),
            number => format!("generator {number} is a singular matrix"),
        }))
    }

    /// Whether P Φ = Φ g.
    fn is_moved_by(&self, p: &Permutation, g: &PackedMatrix, control: &Control) -> Result<bool> {
        let size = g.shape()[0];
        let rows = self.vectors.entries();
        let mut moved = Builder::new(size, control);
        let row = |&x: &u32| rows[x as usize * size..][..size].iter().copied();
        moved.push(self.vectors.values(), p.images().iter().flat_map(row))?;
        let identity = PackedMatrix::identity(size, control)?;
        products_agree([&self.vectors, g, &moved.finish(), &identity], control)
    }

    /// The permutations of the vectors by the `elements`.
    pub fn permutations(&self, elements: &[PackedMatrix], control: &Control) -> Result<Group> {
        let conductor = field_of(elements.iter().chain([&self.vectors]), control)?.conductor();
        let at = embeddings(conductor)?.last().expect("there are primes");
        let vectors = self.vectors.residues(&at);
        let vectors = vectors.ok_or(Error::Failed("a prime divided a denominator".into()))?;
        let places: FxHashMap<&[u64], u32> = vectors.rows().zip(0..).collect();
        let permutation = |(number, g): (usize, &PackedMatrix)| {
            let stranger = || Error::Input(format!("element {number} is not in the group"));
            let matrix = g.residues(&at).ok_or_else(stranger)?;
            let moved = product(at.field, &vectors, &matrix, control)?;
            let images: Option<_> = moved.rows().map(|row| places.get(row).copied()).collect();
            match images.map(Permutation::new) {
                Some(Ok(p)) if self.is_moved_by(&p, g, control)? => Ok(p),
                _ => Err(stranger()),
            }
        };
        let permutations = (1..).zip(elements).map(permutation);
        Group::new(self.group.degree(), permutations.collect::<Result<_>>()?)
    }
}

fn unit(size: usize, i: usize) -> Vec<u64> {
    (0..size).map(|j| u64::from(i == j)).collect()
}

impl Listing {
    fn new(generators: &[Matrix], size: usize, at: &Embedding, control: &Control) -> Result<Self> {
        let limit = control.limits().output_entries;
        let work =
            limit.saturating_mul(WORK_FOR_AN_ENTRY) / (size * size * generators.len().max(1));
        let most = (limit / size.max(ENTRIES_FOR_A_VECTOR)).min(work).max(size);
        let columns: Vec<Matrix> = generators.iter().map(Matrix::transpose).collect();
        let moved = |v: &Vec<u64>| Vec::from_iter(columns.iter().map(|g| g.apply(at.field, v)));
        let mut orbits = OrbitSearch::new([], generators.len(), FxHashMap::default());
        let mut images = vec![Vec::new(); generators.len()];
        let mut span = Echelon::new(at.field, size);
        let mut roots = Vec::new();
        let mut spanning = Vec::new();
        for start in 0..size {
            if !span.insert(unit(size, start)) {
                continue;
            }
            roots.push(start);
            spanning.push(orbits.points.len() as u32);
            orbits.add_root(unit(size, start));
            while !orbits.pending().is_empty() {
                control.report("orbits of the basis", images[0].len(), 0)?;
                let batch = orbits.pending().par_iter().take(256).with_min_len(16);
                for image in batch.map(moved).collect::<Vec<_>>().into_iter().flatten() {
                    let arrival = orbits.step(|_, _| image).expect("its point is pending");
                    images[arrival.edge.generator as usize].push(arrival.place);
                    let vector = &orbits.points[arrival.place as usize];
                    if arrival.is_new && span.rank() < size && span.insert(vector.clone()) {
                        spanning.push(arrival.place);
                    }
                }
                if orbits.points.len() > most {
                    return Err(Bound::OutputEntries.exceeded(format!(
                        "the group is infinite or too large: the basis vectors have more images \
                         than the limit of {most}"
                    )));
                }
            }
        }
        Ok(Self {
            degree: orbits.points.len(),
            images,
            tree: orbits.tree,
            roots,
            spanning,
        })
    }

    /// The vectors, one after the other, for the `generators` under any embedding.
    fn vectors(
        &self,
        generators: &[Matrix],
        size: usize,
        at: &Embedding,
        control: &Control,
    ) -> Result<Vec<u64>> {
        let columns: Vec<Matrix> = generators.iter().map(Matrix::transpose).collect();
        let mut entries = Vec::with_capacity(self.degree * size);
        let mut roots = self.roots.iter();
        for place in 0..self.degree as u32 {
            control.check()?;
            entries.extend(match self.tree.edge_to(place) {
                None => unit(size, *roots.next().expect("each root is listed")),
                Some(Edge { from, generator }) => {
                    let before = &entries[from as usize * size..][..size];
                    columns[generator as usize].apply(at.field, before)
                }
            });
        }
        Ok(entries)
    }
}
