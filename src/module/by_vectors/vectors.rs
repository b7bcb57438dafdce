//! The permutations of a finite matrix group on the orbits of some basis vectors.
//!
//! The orbits are listed modulo a prime, and lifted. With their vectors as the rows of Φ, the exact
//! identities P(g) Φ = Φ g prove the group finite, and map the permutation module onto the given one.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::arith::number::real;
use crate::arith::{Cyclotomic, Echelon, Embedding, Matrix, Width, lift};
use crate::base::{Bound, Control, Error, Result};
use crate::group::{Group, Permutation};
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

/// How a vector was met: as a basis vector, or as the image of an earlier one.
enum Edge {
    Start(usize),
    Image(usize, usize),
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
        g.entries()
            .iter()
            .filter(|&&place| g.values()[place as usize] == one)
            .count()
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
            let Some(residues) = generators
                .iter()
                .map(|g| g.residues(&at))
                .collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            if let Some(index) = residues.iter().position(|g| g.rank(at.field) < size) {
                singular = index + 1;
                continue;
            }
            for (number, g) in (1..).zip(generators) {
                check_trace(g, &format!("generator {number}"))?;
            }
            let (images, edges, spanning) = list(&residues, size, &at, control)?;
            let follow = |at: &Embedding| {
                let Some(residues) = generators
                    .iter()
                    .map(|g| g.residues(at))
                    .collect::<Option<Vec<_>>>()
                else {
                    return Ok(None);
                };
                let columns: Vec<Matrix> = residues.iter().map(Matrix::transpose).collect();
                let mut entries: Vec<u64> = Vec::with_capacity(edges.len() * size);
                for edge in &edges {
                    control.check()?;
                    match *edge {
                        Edge::Start(i) => entries.extend((0..size).map(|j| u64::from(i == j))),
                        Edge::Image(from, g) => entries
                            .extend(columns[g].apply(at.field, &entries[from * size..][..size])),
                    }
                }
                Ok(Some(entries))
            };
            let permutations = images
                .into_iter()
                .map(Permutation::new)
                .collect::<Result<_>>()?;
            let orbits = Self {
                group: Group::new(edges.len(), permutations)?,
                vectors: PackedMatrix::new(
                    size,
                    &lift(&field, Width::Word, control, follow)?,
                    control,
                )?,
                spanning,
            };
            let pairs = orbits.group.generators().iter().zip(generators);
            if pairs
                .map(|(p, g)| orbits.is_moved_by(p, g, control))
                .collect::<Result<Vec<_>>>()?
                .contains(&false)
            {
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
        let (size, rows) = (g.shape()[0], self.vectors.entries());
        let mut moved = Builder::new(size, control);
        let places = p
            .images()
            .iter()
            .flat_map(|&x| &rows[x as usize * size..][..size]);
        moved.push(self.vectors.values(), places.copied())?;
        let identity = PackedMatrix::identity(size, control)?;
        products_agree([&self.vectors, g, &moved.finish(), &identity], control)
    }

    /// The permutations of the vectors by the `elements`.
    pub fn permutations(&self, elements: &[PackedMatrix], control: &Control) -> Result<Group> {
        let conductor = field_of(elements.iter().chain([&self.vectors]), control)?.conductor();
        let at = embeddings(conductor)?.last().expect("there are primes");
        let vectors = self
            .vectors
            .residues(&at)
            .ok_or(Error::Failed("a prime divided a denominator".into()))?;
        let places: FxHashMap<&[u64], u32> = vectors.rows().zip(0..).collect();
        let permutation = |(number, g): (usize, &PackedMatrix)| {
            let stranger = || Error::Input(format!("element {number} is not in the group"));
            let moved = product(
                at.field,
                &vectors,
                &g.residues(&at).ok_or_else(stranger)?,
                control,
            )?;
            let images: Option<_> = moved.rows().map(|row| places.get(row).copied()).collect();
            let p = images
                .and_then(|images| Permutation::new(images).ok())
                .ok_or_else(stranger)?;
            self.is_moved_by(&p, g, control)?
                .then_some(p)
                .ok_or_else(stranger)
        };
        Group::new(
            self.group.degree(),
            (1..)
                .zip(elements)
                .map(permutation)
                .collect::<Result<_>>()?,
        )
    }
}

/// For each generator the images of the points, how each was met, and some that span.
type Listing = (Vec<Vec<u32>>, Vec<Edge>, Vec<u32>);

fn list(generators: &[Matrix], size: usize, at: &Embedding, control: &Control) -> Result<Listing> {
    let limit = control.limits().output_entries;
    let work = limit.saturating_mul(WORK_FOR_AN_ENTRY) / (size * size * generators.len().max(1));
    let most = (limit / size.max(ENTRIES_FOR_A_VECTOR)).min(work).max(size);
    let columns: Vec<Matrix> = generators.iter().map(Matrix::transpose).collect();
    let (mut vectors, mut places) = (Vec::<Vec<u64>>::new(), FxHashMap::default());
    let (mut images, mut edges) = (vec![Vec::new(); generators.len()], Vec::new());
    let (mut span, mut spanning) = (Echelon::new(at.field, size), Vec::new());
    for start in 0..size {
        let unit: Vec<u64> = (0..size).map(|j| u64::from(j == start)).collect();
        if !span.insert(unit.clone()) {
            continue;
        }
        let mut done = vectors.len();
        spanning.push(done as u32);
        places.insert(unit.clone(), done as u32);
        vectors.push(unit);
        edges.push(Edge::Start(start));
        while done < vectors.len() {
            control.report("orbits of the basis", done, 0)?;
            let batch = vectors[done..vectors.len().min(done + 256)]
                .par_iter()
                .with_min_len(16);
            let moved: Vec<Vec<_>> = batch
                .map(|v| columns.iter().map(|g| g.apply(at.field, v)).collect())
                .collect();
            for moved in moved {
                for (g, image) in moved.into_iter().enumerate() {
                    images[g].push(*places.entry(image).or_insert_with_key(|image| {
                        if span.rank() < size && span.insert(image.clone()) {
                            spanning.push(vectors.len() as u32);
                        }
                        vectors.push(image.clone());
                        edges.push(Edge::Image(done, g));
                        vectors.len() as u32 - 1
                    }));
                }
                done += 1;
            }
            if vectors.len() > most {
                return Err(Bound::OutputEntries.exceeded(format!(
                    "the group is infinite or too large: the basis vectors have more images than the limit of {most}"
                )));
            }
        }
    }
    Ok((images, edges, spanning))
}
