//! A guarantee at a low rank, where the table is at hand: short cells and small components, the
//! cheapest first, until products in the table tell all the colours apart.

use fastrand::Rng;

use super::subspace::{ERROR_BITS, Idempotent, PRIME_BITS};
use super::{Verdict, check_cells, invariance};
use crate::arith::modular::univariate;
use crate::arith::{PrimeField, krylov};
use crate::base::{Control, Result};
use crate::centralizer::algebra::{Algebra, OrbitalClasses, Reduction};
use crate::centralizer::orbitals::colouring::{Colour, Colouring};
use crate::centralizer::orbitals::numbering::Numbering;

/// The primes at which components are looked for. One shows where its field splits.
const PRIMES: usize = 3;
/// They are 1 modulo this, which splits the most common fields.
const MODULUS: u64 = 16 * 9 * 5 * 7 * 11 * 13;

enum Witness {
    Cell(usize),
    Component(Idempotent),
}

/// The projectors onto the eigenspaces of a random element, whose ranks are dimensions of components.
fn idempotents(
    algebra: &Algebra,
    numbering: &Numbering,
    rng: &mut Rng,
    control: &Control,
) -> Result<Vec<Idempotent>> {
    let steps = (1 << (PRIME_BITS - 1)) / MODULUS + 1..(1 << PRIME_BITS) / MODULUS;
    let mut numbers = std::iter::repeat_with(|| rng.u64(steps.clone()) * MODULUS + 1);
    let prime = numbers.find(|&p| machine_prime::is_prime(p));
    let field = PrimeField::new(prime.expect("they go on"));
    let reduction = Reduction::new(algebra, field, control);
    let x = reduction.left_matrix(&field.random_vector(algebra.rank(), rng))?;
    let (f, powers) = krylov(field, reduction.one(), |y| x.apply(field, y), control)?;
    let idempotent = |&root: &u64| {
        let weights = univariate::lagrange(field, &f, root)?;
        let e = field.combine(algebra.rank(), &weights, &powers);
        let entry = |&r: &u32| [e[r as usize], e[algebra.orbitals()[r as usize].transpose]];
        Some(Idempotent {
            field,
            rank: Some(reduction.trace(&e) as usize)
                .filter(|d| (2..algebra.degree()).contains(d))?,
            orbit: (0..algebra.orbits()).find(|&r| e[r] != 0)?,
            entries: numbering.orbital.iter().map(entry).collect(),
        })
    };
    let roots = univariate::roots(field, &f, control)?;
    Ok(roots.iter().filter_map(idempotent).collect())
}

/// Checks what `budget` look-ups allow. The `algebra` is that of the colours, right or wrong.
pub(crate) fn certify(
    (colouring, colours): (Colouring, &[Colour]),
    (algebra, numbering): (&Algebra, &Numbering),
    generators: &[&[u32]],
    mut budget: u64,
    control: &Control,
) -> Result<Verdict> {
    let (rng, list) = (&mut Rng::with_seed(0), algebra.orbitals());
    let mut candidates = Vec::new();
    for (index, colour) in colours.iter().enumerate() {
        let work = invariance::work(colouring, colour, generators.len());
        candidates.push((work, Witness::Cell(index)));
    }
    for _ in 0..PRIMES {
        for e in idempotents(algebra, numbering, rng, control)? {
            let work = e.work(algebra.degree(), generators.len());
            candidates.push((work, Witness::Component(e)));
        }
    }
    candidates.sort_by_key(|candidate| candidate.0);
    let reduction = Reduction::new(algebra, PrimeField::random(2, 1, rng), control);
    let mut classes = OrbitalClasses::by_orbits(algebra);
    let mut cells = Vec::new();
    let mut components = Vec::new();
    for (work, witness) in candidates {
        if classes.is_discrete() || work > budget {
            break;
        }
        let mut finer = classes.clone();
        match witness {
            Witness::Cell(colour) if finer.refine(|r| numbering.colour[r] as usize == colour) => {
                cells.push(colour)
            }
            Witness::Component(e) => {
                let entry = |r: usize| {
                    (list[r].source == e.orbit).then(|| e.entries[numbering.colour[r] as usize])
                };
                if !finer.refine(entry) {
                    continue;
                }
                let Some(spin) = e.spin(colouring, control)? else {
                    continue;
                };
                components.push((e, spin));
            }
            Witness::Cell(_) => continue,
        }
        finer.close(&reduction, rng)?;
        (classes, budget) = (finer, budget - work);
    }
    let verdict = check_cells(colouring, colours, cells, generators, control)?;
    if !matches!(verdict, Verdict::Proved) {
        return Ok(verdict);
    }
    for (e, spin) in &components {
        if !e.holds(spin, colouring, generators, control)? {
            return Ok(Verdict::Refuted);
        }
    }
    // A wrong colouring has a false witness among these, which were chosen before the tests.
    Ok(match (classes.is_discrete(), components.is_empty()) {
        (false, _) => Verdict::TooCostly,
        (true, true) => Verdict::Proved,
        (true, false) => Verdict::Likely(ERROR_BITS),
    })
}
