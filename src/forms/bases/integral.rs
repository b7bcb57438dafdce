//! A basis in which the matrices have algebraic integers for entries.
//!
//! Over a field other than the rationals, the lattice is found over the integers first. Its short
//! vectors are then taken for a basis over the field, whose index Euclid's algorithm lowers. That can
//! fail: the lattice need not be free.

use num_integer::Integer;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::lattice::Lattice;
use crate::arith::{AbelianField, Cyclotomic, complex, rational_part};
use crate::base::{Control, Error, Result, check_size, size};
use crate::group::OrbitSearch;
use crate::linalg::{PackedMatrix, field_of};

/// The most exchanges in Euclid's algorithm, for each dimension.
const EXCHANGES: usize = 40;

/// A T for which each T M T^-1 is integral.
pub(super) fn change(
    generators: &[PackedMatrix],
    gram: &PackedMatrix,
    control: &Control,
) -> Result<PackedMatrix> {
    let field = field_of(generators.iter().chain([gram]), control)?;
    let d = gram.shape()[0];
    if field.degree() == 1 {
        return Ok(Lattice::spanned(generators, gram, control)?.basis);
    }
    if d == 1 {
        return PackedMatrix::identity(1, control);
    }
    let n = field.degree();
    let entries = size([d, n, d, n, 16]);
    let instead = "the default basis needs none";
    check_size("the lattice over the integers", entries, instead, control)?;
    let integers = integral_basis(&field, control)?;
    // The space has the rational basis ω_a e_i. The mean of the conjugates of a form is a form on it.
    let restricted = |form: &PackedMatrix| {
        PackedMatrix::from_fn([d * n; 2], control, |i, j| {
            let entry = form.at(i / n, j / n);
            rational_part(&(&(&integers[i % n] * entry) * &integers[j % n].conjugate()))
        })
    };
    let form = restricted(gram)?;
    let identity = restricted(&PackedMatrix::identity(d, control)?)?.inverse(control)?;
    let rational = |g: &PackedMatrix| restricted(g)?.times(&identity, control);
    let generators = generators
        .iter()
        .map(rational)
        .collect::<Result<Vec<_>>>()?;
    let lattice = Lattice::spanned(&generators, &form, control)?.basis;
    let entry = |i: usize, j: usize| {
        Cyclotomic::sum(&Vec::from_iter(
            (0..n).map(|a| lattice.at(i, j * n + a) * &integers[a]),
        ))
    };
    let lengths = lattice
        .times(&form, control)?
        .times(&lattice.adjoint(control)?, control)?;
    let mut order = Vec::from_iter(0..d * n);
    order.sort_by_key(|&i| lengths.at(i, i).to_rational());
    let vectors = PackedMatrix::from_fn([d * n, d], control, |i, j| entry(order[i], j))?;
    free_basis(&vectors, &field, control)?.ok_or_else(|| {
        Error::Limit("no basis was found in which the entries are algebraic integers, and there may be none; the other bases always exist".into())
    })
}

/// A basis of the field's integers. The traces of the roots of unity to each subfield generate them.
fn integral_basis(field: &AbelianField, control: &Control) -> Result<Vec<Cyclotomic>> {
    let (conductor, kernel, mut periods) = (field.conductor(), field.kernel(), Vec::new());
    for e in 0..conductor {
        control.check()?;
        let mut orbit = OrbitSearch::new([e], kernel.len(), FxHashMap::default());
        orbit.finish(|x, a| kernel[a] * x % conductor, |_, _| (), control)?;
        if orbit.points.iter().all(|&other| other >= e) {
            let root = |&e: &u64| Cyclotomic::root_of_unity(conductor, e);
            periods.push(Cyclotomic::sum(&Vec::from_iter(
                orbit.points.iter().map(root),
            )));
        }
    }
    let degree = Cyclotomic::from(field.degree() as i64);
    let trace = |x: &Cyclotomic, y: &Cyclotomic| &rational_part(&(x * &y.conjugate())) * &degree;
    let gram = PackedMatrix::from_fn([periods.len(); 2], control, |i, j| {
        trace(&periods[i], &periods[j])
    })?;
    let whole = |i: usize| {
        let entry = |j| gram.at(i, j).to_rational().unwrap_or_default().to_integer();
        Vec::from_iter((0..periods.len()).map(entry))
    };
    let reduced = crate::arith::reduce(&Vec::from_iter((0..periods.len()).map(whole)), control)?;
    let reduced = reduced.ok_or(Error::Limit(
        "the field is too large for an integral basis".into(),
    ))?;
    let n = field.degree();
    let chosen = gram.independent_rows(field.degree(), control)?;
    let own = PackedMatrix::from_fn([n, n], control, |i, j| {
        gram.at(chosen[i], chosen[j]).clone()
    })?;
    let weights = own.solve(
        &PackedMatrix::from_fn([n, n], control, |i, j| {
            Cyclotomic::fraction(reduced[j][chosen[i]].clone(), 1)
        })?,
        control,
    )?;
    Ok((0..n)
        .map(|j| {
            let terms = (0..n).map(|i| weights.at(i, j) * &periods[chosen[i]]);
            Cyclotomic::sum(&Vec::from_iter(terms))
        })
        .collect())
}

/// `x` less the algebraic integer that rounding its coefficients gives.
fn remainder(x: &Cyclotomic) -> Cyclotomic {
    let rest = |(e, c): (u64, BigRational)| (e, &c - c.round());
    Cyclotomic::from_rational_terms(x.conductor(), &Vec::from_iter(x.terms().map(rest)))
}

/// A basis of the module that the `vectors` generate, which are sorted by length.
fn free_basis(
    vectors: &PackedMatrix,
    field: &AbelianField,
    control: &Control,
) -> Result<Option<PackedMatrix>> {
    let ([count, d], conductor) = (vectors.shape(), field.conductor());
    let norm = |x: &Cyclotomic| {
        let lifted = |&a: &u64| {
            let mut lifts = (0..).map(|t| a + t * conductor);
            lifts.find(|a| a.gcd(&x.conductor()) == 1).unwrap_or(a)
        };
        let images = field
            .automorphisms()
            .iter()
            .map(|a| complex(&x.galois(lifted(a))));
        images.map(|[re, im]| re.hypot(im)).product::<f64>()
    };
    let mut basis = vectors.select_rows(&vectors.independent_rows(d, control)?, control)?;
    for _ in 0..EXCHANGES * d {
        control.report("integral basis", 0, 0)?;
        let coordinates = vectors.times(&basis.inverse(control)?, control)?;
        if coordinates.is_integral() {
            return Ok(Some(basis));
        }
        // A vector with a coordinate of norm below 1 spans more than the basis vector that it replaces.
        let rests = coordinates.map(remainder);
        let mut best = (0.999, None);
        for (i, j) in (0..count)
            .flat_map(|i| (0..d).map(move |j| (i, j)))
            .filter(|&(i, j)| !rests.at(i, j).is_zero())
        {
            control.check()?;
            for source in [&coordinates, &rests] {
                let size = norm(source.at(i, j));
                if size < best.0 * 0.999 {
                    best = (size, Some((source, i, j)));
                }
            }
        }
        let Some((source, row, place)) = best.1 else {
            return Ok(None);
        };
        let exchange = |i: usize, j: usize| {
            if i == place {
                source.at(row, j).clone()
            } else {
                i64::from(i == j).into()
            }
        };
        basis = PackedMatrix::from_fn([d, d], control, exchange)?.times(&basis, control)?;
    }
    Ok(None)
}
