//! Polynomials as the flat arrays that msolve takes, and their passage through a worker's pipes.
//!
//! A request is one [`Arrays`]. A reply is a tag and then [`Arrays`] or a message. A new worker
//! sends one reply unasked, to say whether it has loaded the library. Both ends are the same
//! program on the same machine, so the format is private, and its words are in native byte order.

use std::io::{self, Read, Write};

use crate::arith::groebner::polynomial::{Monomial, Polynomial};
use crate::base::{Control, Error, Result};

const ANSWER: u32 = u32::from_be_bytes(*b"psA1");
const REFUSAL: u32 = u32::from_be_bytes(*b"psR1");

/// An answer, or the reason why there will be none.
pub(super) type Reply = std::result::Result<Arrays, String>;

#[derive(Debug, Default)]
pub(super) struct Arrays {
    pub variables: u32,
    pub prime: u32,
    /// The number of terms of each polynomial.
    pub lengths: Vec<u32>,
    /// `variables` exponents for each term.
    pub exponents: Vec<u32>,
    pub coefficients: Vec<u32>,
}

pub(super) fn malformed() -> Error {
    Error::Failed("the msolve worker gave a malformed answer".into())
}

impl Arrays {
    /// Leaves out zero coefficients and zero polynomials, on which msolve loops or exits.
    pub fn new(variables: usize, prime: u32, system: &[Polynomial<u32>]) -> Self {
        let mut arrays = Self {
            variables: variables as u32,
            prime,
            ..Self::default()
        };
        for polynomial in system {
            let start = arrays.coefficients.len();
            for (monomial, coefficient) in &polynomial.terms {
                assert_eq!(monomial.0.len(), variables);
                if coefficient % prime != 0 {
                    let exponents = monomial.0.iter().map(|&e| u32::from(e));
                    arrays.exponents.extend(exponents);
                    arrays.coefficients.push(coefficient % prime);
                }
            }
            let length = (arrays.coefficients.len() - start) as u32;
            arrays.lengths.extend((length > 0).then_some(length));
        }
        arrays
    }

    /// Whether the arrays are as long as the `lengths` say, for so many `variables`.
    pub fn fits(&self, variables: usize) -> bool {
        let terms: usize = self.lengths.iter().map(|&length| length as usize).sum();
        self.coefficients.len() == terms && self.exponents.len() == terms * variables
    }

    /// Checks that these are monic polynomials in the given ring, and sorts them.
    pub fn into_basis(
        self,
        variables: usize,
        prime: u32,
        control: &Control,
    ) -> Result<Vec<Polynomial<u32>>> {
        if !self.fits(variables) {
            return Err(malformed());
        }
        let term = |(i, &c): (usize, &u32)| {
            let exponents = self.exponents[i * variables..][..variables].iter();
            let exponents: Option<_> = exponents.map(|&e| u8::try_from(e).ok()).collect();
            (1..prime).contains(&c).then_some((Monomial(exponents?), c))
        };
        let mut all_terms = self.coefficients.iter().enumerate().map(term);
        let mut basis = Vec::new();
        for &length in &self.lengths {
            control.check()?;
            let terms: Option<Vec<_>> = all_terms.by_ref().take(length as usize).collect();
            let terms = terms.ok_or_else(malformed)?;
            if !terms.is_sorted_by(|a, b| a.0 > b.0) || terms.first().is_none_or(|t| t.1 != 1) {
                return Err(malformed());
            }
            basis.push(Polynomial { terms });
        }
        basis.sort_by(|f, g| f.terms[0].0.cmp(&g.terms[0].0));
        Ok(basis)
    }

    pub fn write(&self, output: &mut impl Write) -> io::Result<()> {
        let mut bytes = [self.variables, self.prime].map(u32::to_ne_bytes).concat();
        for list in [&self.lengths, &self.exponents, &self.coefficients] {
            bytes.extend((size_of_val(&**list) as u64).to_ne_bytes());
            bytes.extend_from_slice(bytemuck::cast_slice(list));
        }
        output.write_all(&bytes)
    }

    pub fn read(input: &mut impl Read) -> io::Result<Self> {
        Ok(Self {
            variables: u32::from_ne_bytes(read_array(input)?),
            prime: u32::from_ne_bytes(read_array(input)?),
            lengths: read_words(input)?,
            exponents: read_words(input)?,
            coefficients: read_words(input)?,
        })
    }
}

pub(super) fn write_reply(output: &mut impl Write, reply: &Reply) -> io::Result<()> {
    match reply {
        Ok(arrays) => {
            output.write_all(&ANSWER.to_ne_bytes())?;
            arrays.write(output)?;
        }
        Err(message) => {
            output.write_all(&REFUSAL.to_ne_bytes())?;
            output.write_all(&(message.len() as u64).to_ne_bytes())?;
            output.write_all(message.as_bytes())?;
        }
    }
    output.flush()
}

pub(super) fn read_reply(input: &mut impl Read) -> io::Result<Reply> {
    match u32::from_ne_bytes(read_array(input)?) {
        ANSWER => Arrays::read(input).map(Ok),
        REFUSAL => Ok(Err(String::from_utf8_lossy(&read_bytes(input)?).into())),
        _ => Err(io::ErrorKind::InvalidData.into()),
    }
}

fn read_array<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}

/// Memory is taken as the bytes arrive, never on the word of their stated length.
fn read_bytes(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let length = u64::from_ne_bytes(read_array(input)?);
    let mut bytes = Vec::new();
    if (input.take(length).read_to_end(&mut bytes)? as u64) < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(bytes)
}

fn read_words(input: &mut impl Read) -> io::Result<Vec<u32>> {
    let bytes = read_bytes(input)?;
    Ok(bytemuck::pod_collect_to_vec(bytes.as_chunks::<4>().0))
}
