//! One matrix as a file for another program: MeatAxe text, or Matrix Market.

use std::fmt::Write;

use crate::arith::{Cyclotomic, PrimeField, factors};
use crate::base::{Control, Error, Result, check_size, size};
use crate::centralizer::{Certainty, FloatBlocks};
use crate::forms::{Answer, Matrix};
use crate::linalg::PackedMatrix;

/// The MeatAxe has no larger field.
const MAX_PRIME: u64 = 65521;
/// The most characters in a line of MeatAxe text.
const LINE: usize = 80;

pub(crate) fn check_prime(prime: u64) -> Result<()> {
    if prime > MAX_PRIME || !machine_prime::is_prime(prime) {
        return Err(Error::Input(format!(
            "the MeatAxe needs a prime below 65536, not {prime}"
        )));
    }
    Ok(())
}

/// The matrices that `answer` holds in some other shape. Refuses an answer that is no matrices.
pub(crate) fn made_of(answer: &Answer, control: &Control) -> Result<Vec<Matrix>> {
    let table = |rows: &[Vec<Cyclotomic>]| {
        let matrix = PackedMatrix::new(rows[0].len(), &rows.concat(), control)?;
        Ok(vec![Matrix::Dense(matrix)])
    };
    let refuse = |cause| {
        Err(Error::Input(format!(
            "{cause}; choose json, text, latex or gap"
        )))
    };
    match answer {
        Answer::Characters(rows) => table(rows),
        Answer::Projection(_, vector) if vector.extension.is_none() => table(&vector.powers),
        Answer::Units(_, units, _) if units.matrices.is_empty() => table(&units.coefficients),
        Answer::OrthonormalBlocks(all) => Ok(all.iter().flat_map(FloatBlocks::matrices).collect()),
        Answer::Projection(..) | Answer::Projector(_, _, Some(_)) => {
            refuse("the entries are not cyclotomic")
        }
        Answer::Element(x) if x.matrices.is_empty() => table(&x.coefficients),
        Answer::Spectrum(_) | Answer::Rational(_) | Answer::Real(_) => {
            refuse("this answer is no matrix")
        }
        _ => Ok(Vec::new()),
    }
}

/// `x` in the prime field, where E(n) goes to the power (p - 1) / n of the `generator`, as it does
/// in GAP's Brauer characters.
fn reduce(x: &Cyclotomic, field: PrimeField, generator: u64) -> Result<u64> {
    let (p, n) = (field.prime(), x.conductor());
    if (p - 1) % n != 0 {
        return Err(Error::Input(format!(
            "an entry needs roots of unity of order {n}; choose a prime that is 1 modulo {n}"
        )));
    }
    let Some(inverse) = field.inverse(field.big(x.denominator())) else {
        return Err(Error::Input(format!(
            "an entry has a denominator that {p} divides; choose another prime, or an integral basis"
        )));
    };
    let root = field.pow(generator, (p - 1) / n);
    let terms = x.numerator().iter();
    let terms = terms.map(|(e, c)| field.mul(field.big(c), field.pow(root, *e)));
    Ok(field.mul(terms.fold(0, |sum, term| field.add(sum, term)), inverse))
}

fn least_primitive_root(field: PrimeField) -> u64 {
    let (order, primes) = (field.prime() - 1, factors(field.prime() - 1));
    let generates = |g: &u64| primes.iter().all(|(q, _)| field.pow(*g, order / q) != 1);
    (1..=order).find(generates).expect("the group is cyclic")
}

fn integer(x: &Cyclotomic) -> Option<String> {
    let rational = x.to_rational()?;
    rational.is_integer().then(|| rational.to_string())
}

/// The `matrix` modulo the `prime`, or else over the integers.
pub(crate) fn meataxe(matrix: &Matrix, prime: Option<u64>, control: &Control) -> Result<String> {
    let Some(values) = matrix.exact_values() else {
        let cause = "the MeatAxe takes no floating-point numbers";
        return Err(Error::Input(cause.into()));
    };
    let (height, width) = matrix.shape();
    let instead = "Matrix Market keeps it sparse";
    check_size("the matrix", size([height, width]), instead, control)?;
    let (mut out, texts, blank) = match prime {
        Some(prime) => {
            let field = PrimeField::new(prime);
            let generator = least_primitive_root(field);
            let residue = |x| Ok(reduce(x, field, generator)?.to_string());
            let residues = values.iter().map(residue).collect::<Result<Vec<_>>>()?;
            let (mode, blank) = if prime < 10 { (1, "") } else { (6, " ") };
            let header = format!("{mode:2} {prime:5} {height:5} {width:5}\n");
            (header, residues, blank)
        }
        None => {
            let integers = values.iter().map(integer).collect::<Option<_>>();
            let cause =
                "not all entries are whole numbers; give a prime, or choose an integral basis";
            let header = format!("integer matrix rows={height} cols={width}\n");
            (header, integers.ok_or(Error::Input(cause.into()))?, " ")
        }
    };
    for i in 0..height {
        control.check()?;
        let mut start = out.len();
        for entry in matrix.row(i).iter().map(|&place| &texts[place as usize]) {
            if out.len() - start + blank.len() + entry.len() > LINE && out.len() > start {
                out.push('\n');
                start = out.len();
            } else if out.len() > start {
                out.push_str(blank);
            }
            out.push_str(entry);
        }
        out.push('\n');
    }
    Ok(out)
}

/// Whole numbers stay exact if a word holds them. Any other matrix is rounded, and says so.
pub(crate) fn market(matrix: &Matrix, certainty: &Certainty, control: &Control) -> Result<String> {
    let word = |x| integer(x).filter(|digits| digits.parse::<i64>().is_ok());
    let exact = matrix.exact_values();
    let integers = exact.and_then(|values| values.iter().map(word).collect::<Option<Vec<_>>>());
    let floats = matrix.float_values(control)?;
    let is_real = floats.iter().all(|[_, im]| *im == 0.0);
    let (field, rounding) = match integers {
        Some(_) => ("integer", ""),
        None if is_real => ("real", "; entries in floating point"),
        None => ("complex", "; entries in floating point"),
    };
    let float = |[re, im]: &[f64; 2]| match is_real {
        true => format!("{re:?}"),
        false => format!("{re:?} {im:?}"),
    };
    let texts = integers.unwrap_or_else(|| floats.iter().map(float).collect());
    if floats.iter().flatten().any(|part| !part.is_finite()) {
        let cause = "an entry is too large for floating point; choose an exact format";
        return Err(Error::Limit(cause.into()));
    }
    let (height, width) = matrix.shape();
    let (mut body, mut count) = (String::new(), 0);
    for i in 0..height {
        control.check()?;
        for (j, place) in matrix.support(i) {
            count += 1;
            writeln!(body, "{} {} {}", i + 1, j + 1, texts[place as usize])
                .expect("a string takes any text");
        }
    }
    Ok(format!(
        "%%MatrixMarket matrix coordinate {field} general\n% permsplit: orbitals {certainty}{rounding}\n{height} {width} {count}\n{body}"
    ))
}
