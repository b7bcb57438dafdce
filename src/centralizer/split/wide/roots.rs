//! The rational and the cyclotomic roots of a monic, squarefree polynomial with long coefficients.
//!
//! Roots modulo one prime are lifted by Hensel's lemma until their size is passed. Polynomials have
//! their constant term first.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::arith::modular::univariate;
use crate::arith::{AbelianField, Cyclotomic, PrimeField, Width, unit_generators};
use crate::base::{Control, Result};
use crate::centralizer::split::recognize::add_ramified;

/// The largest order of the roots of unity that are tried.
pub(super) const MAX_CONDUCTOR: u64 = 1 << 20;
/// A polynomial that does not split over a field splits at half of its primes at most.
const SPLITTING_PRIMES: usize = 30;

fn residues(f: &[BigInt], field: PrimeField) -> Vec<u64> {
    f.iter().map(|c| field.big(c)).collect()
}

/// The primes that are `residue` modulo `modulus` and keep `f` squarefree, each with `f` there.
fn good_primes(
    f: &[BigInt],
    modulus: u64,
    residue: u64,
) -> impl Iterator<Item = (PrimeField, Vec<u64>)> {
    let reduced = PrimeField::all(Width::Word, modulus, residue).map(|p| (p, residues(f, p)));
    reduced.filter(|(field, f)| univariate::is_squarefree(*field, f))
}

/// Every root is below 2 to this power, by Fujiwara's bound.
fn root_bits(f: &[BigInt]) -> u64 {
    let terms = f.iter().rev().zip(0..).skip(1);
    terms.map(|(c, i)| c.bits().div_ceil(i)).max().unwrap_or(0) + 1
}

/// The integer of least absolute value in the class of `x`.
fn signed(x: &BigInt, modulus: &BigInt) -> BigInt {
    let x = x.mod_floor(modulus);
    if &x * 2 > *modulus { x - modulus } else { x }
}

/// The least power of the prime above 2^`bits`.
fn precision(field: PrimeField, bits: u64) -> BigInt {
    let digits = bits / u64::from(field.prime().ilog2()) + 1;
    BigInt::from(field.prime()).pow(digits as u32)
}

/// The root of `f` modulo `modulus`, a power of the prime, that a simple `root` lifts to.
fn hensel(f: &[BigInt], field: PrimeField, root: u64, modulus: &BigInt) -> BigInt {
    let slope = univariate::derivative(field, &residues(f, field));
    let slope = field.invert(univariate::evaluate(field, &slope, root));
    let (mut x, mut power) = (BigInt::from(root), BigInt::from(field.prime()));
    while power < *modulus {
        let next = &power * field.prime();
        let value = (f.iter().rev()).fold(BigInt::zero(), |sum, c| (sum * &x + c) % &next);
        x += &power * field.neg(field.mul(field.big(&(value / &power)), slope));
        power = next;
    }
    x
}

/// The rational roots of `f`, and the factor that is left. That is scaled to be integral: its roots
/// are those of `f` only if `f` was integral.
pub(super) fn rational(
    f: &[BigRational],
    control: &Control,
) -> Result<(Vec<BigRational>, Vec<BigInt>)> {
    let scale = (f.iter()).fold(BigInt::one(), |multiple, c| multiple.lcm(c.denom()));
    let scaled = |(c, i): (&BigRational, u32)| c.numer() * scale.pow(i) / c.denom();
    let mut f: Vec<BigInt> = f.iter().rev().zip(0..).map(scaled).collect();
    f.reverse();
    let (field, reduced) = good_primes(&f, 1, 0).next().expect("it is squarefree");
    let (modulus, mut found) = (precision(field, root_bits(&f) + 1), Vec::new());
    for root in univariate::roots(field, &reduced, control)? {
        control.check()?;
        let root = signed(&hensel(&f, field, root, &modulus), &modulus);
        let mut quotient = f.clone();
        for i in (0..f.len() - 1).rev() {
            quotient[i] = &f[i] + &quotient[i + 1] * &root;
        }
        if quotient.remove(0).is_zero() {
            found.push(BigRational::new(root, scale.clone()));
            f = quotient;
        }
    }
    Ok((found, f))
}

/// One root from each Galois orbit, if all are cyclotomic. Every prime that ramifies in the field
/// of a root must divide `ramified`.
pub(super) fn cyclotomic(
    f: &[BigInt],
    ramified: &BigInt,
    control: &Control,
) -> Result<Option<Vec<Cyclotomic>>> {
    if f.len() == 1 {
        return Ok(Some(Vec::new()));
    }
    'conductors: for n in conductors(f, ramified.clone(), control)? {
        for (field, f) in good_primes(f, n, 1).take(SPLITTING_PRIMES) {
            if univariate::linear_part(field, &f, control)?.len() < f.len() {
                continue 'conductors;
            }
        }
        if let Some(roots) = among_roots_of_unity(f, n, control)? {
            return Ok(Some(roots));
        }
    }
    Ok(None)
}

/// The conductors that the splitting field can have, ascending. A ramified prime divides the
/// discriminant, and its exponent is bounded through the degree.
fn conductors(f: &[BigInt], mut ramified: BigInt, control: &Control) -> Result<Vec<u64>> {
    let mut all = vec![1];
    for p in (2..=MAX_CONDUCTOR).filter(|&p| machine_prime::is_prime(p)) {
        control.check()?;
        if ramified.is_one() {
            break;
        }
        if !(&ramified % p).is_zero() {
            continue;
        }
        while (&ramified % p).is_zero() {
            ramified /= p;
        }
        let field = PrimeField::new(p);
        if !univariate::is_squarefree(field, &residues(f, field)) {
            add_ramified(&mut all, p, (f.len() as u64 - 1).ilog(p), MAX_CONDUCTOR);
        }
    }
    all.sort_unstable();
    Ok(all.split_off(1))
}

/// The polynomial Σ σ(θ) f / (t - θ) over the roots θ, for the automorphism σ: ζ -> ζ^a. It has
/// whole coefficients, and modulo a prime q in the class of a it is t^q f'.
fn automorphism(f: &[BigInt], n: u64, a: u64, control: &Control) -> Result<Vec<BigInt>> {
    let bits = f.len() as u64 * (root_bits(f) + 2);
    let (mut known, mut modulus) = (vec![BigInt::zero(); f.len() - 1], BigInt::one());
    for (field, f) in good_primes(f, n, a) {
        let image = univariate::frobenius(field, &f, control)?;
        let slope = univariate::derivative(field, &f);
        let mut product = univariate::product_mod(field, &image, &slope, &f);
        product.resize(known.len(), 0);
        let inverse = field.invert(field.big(&modulus));
        for (c, residue) in known.iter_mut().zip(product) {
            *c += &modulus * field.mul(field.sub(residue, field.big(c)), inverse);
        }
        modulus *= field.prime();
        if modulus.bits() > bits {
            break;
        }
    }
    Ok(known.iter().map(|c| signed(c, &modulus)).collect())
}

/// One root from each Galois orbit, unless the units modulo `n` are seen not to act on the roots.
fn among_roots_of_unity(
    f: &[BigInt],
    n: u64,
    control: &Control,
) -> Result<Option<Vec<Cyclotomic>>> {
    let (field, reduced) = good_primes(f, n, 1).next().expect("it is squarefree");
    let roots = univariate::roots(field, &reduced, control)?;
    let (slope, mut actions) = (univariate::derivative(field, &reduced), Vec::new());
    for a in unit_generators(n) {
        let h = residues(&automorphism(f, n, a, control)?, field);
        let image = |&root: &u64| {
            let [h, slope] = [&h, &slope].map(|g| univariate::evaluate(field, g, root));
            roots.binary_search(&field.mul(h, field.invert(slope))).ok()
        };
        let Some(action) = roots.iter().map(image).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        actions.push(action);
    }
    let modulus = precision(field, root_bits(f) + u64::from(n.ilog2()) + 2);
    // Teichmüller's lift of a root of unity.
    let zeta = BigInt::from(field.root_of_unity(n)).modpow(&(&modulus / field.prime()), &modulus);
    let powers = std::iter::successors(Some(BigInt::one()), |x| Some(x * &zeta % &modulus));
    let powers: Vec<BigInt> = powers.take(n as usize).collect();
    let (mut seen, mut found) = (vec![false; roots.len()], Vec::new());
    while let Some(first) = seen.iter().position(|&seen| !seen) {
        let orbit = AbelianField::from_orbit(n, first, |&j, i, _| Ok(actions[i][j]))?;
        let Some((abelian, order)) = orbit else {
            return Ok(None);
        };
        order.iter().for_each(|&j| seen[j] = true);
        let conjugates = order.iter().map(|&j| hensel(f, field, roots[j], &modulus));
        let conjugates: Vec<_> = conjugates.collect();
        let root = from_conjugates(&abelian, &conjugates, (&powers, &modulus), control)?;
        found.push(root);
    }
    Ok(Some(found))
}

/// The algebraic integer x with these `conjugates`, where ζ has these `powers`. By Fourier
/// inversion n x is the sum of Tr(x ζ^-j) ζ^j, and those traces are sums over Gauss's periods.
fn from_conjugates(
    abelian: &AbelianField,
    conjugates: &[BigInt],
    (powers, modulus): (&[BigInt], &BigInt),
    control: &Control,
) -> Result<Cyclotomic> {
    let (n, kernel) = (abelian.conductor(), abelian.kernel());
    let (mut class, mut periods) = (vec![usize::MAX; n as usize], Vec::new());
    for j in 0..n {
        if class[j as usize] == usize::MAX {
            control.check()?;
            let members = kernel.iter().map(|h| (h * j % n) as usize);
            members.clone().for_each(|e| class[e] = periods.len());
            periods.push((j, members.map(|e| &powers[e]).sum::<BigInt>()));
        }
    }
    let trace = |(j, _): &(u64, BigInt)| {
        let period = |a: &u64| &periods[class[((n - j) * a % n) as usize]].1;
        let terms = abelian.automorphisms().iter().zip(conjugates);
        let sum = terms.map(|(a, x)| x * period(a)).sum();
        control.check().map(|()| signed(&sum, modulus))
    };
    let traces = periods.iter().map(trace).collect::<Result<Vec<_>>>()?;
    let terms = (0..).zip(class.iter().map(|&class| traces[class].clone()));
    Ok(Cyclotomic::from_terms(n, terms.collect(), n.into()))
}
