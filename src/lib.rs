//! Splits a permutation representation into irreducible components, exactly.
//!
//! A [`Reader`] gives a [`Group`]. [`Orbitals`] finds its orbits on pairs of points, whose matrices
//! span the centralizer [`Algebra`], and [`split()`] writes the identity of that algebra as a sum of
//! primitive Hermitian projectors. Each step takes a [`Control`] for progress, cancellation and
//! limits. Points and orbitals count from 0.
//!
//! ```
//! use permsplit::{Control, OrbitalOptions, Orbitals, Reader, SplitOptions, split};
//!
//! let control = Control::default();
//! let mut reader = Reader::new(&control);
//! reader.add("the square", b"(1,2,3,4)\n(1,3)")?;
//! let group = reader.finish()?.group;
//!
//! let algebra = Orbitals::new(&group, &OrbitalOptions::default(), &control)?.algebra(&control)?;
//! let decomposition = split(&algebra, &SplitOptions::default(), &control)?;
//! let dimensions: Vec<_> = decomposition.components().iter().map(|c| c.dimension).collect();
//! assert_eq!(dimensions, [1, 1, 2]);
//! # Ok::<(), permsplit::Error>(())
//! ```
//!
//! That way lists all the orbitals. A [`Module`] takes any input at any rank: signs, matrices, actions by
//! description, and algebras with no group. Its [`SplitModule`] gives characters, matrices, bases and
//! blocks. A semidefinite [`Program`] is reduced by its own symmetry.

#![warn(missing_docs)]

#[cfg(not(unix))]
compile_error!("permsplit needs a POSIX system, such as Linux or macOS. On Windows, use WSL.");

mod action;
mod adapt;
mod algebra;
mod answer;
mod bases;
#[doc(hidden)]
pub mod cli;
mod control;
mod daemon;
mod derived;
mod document;
mod error;
mod finite;
mod glue;
mod groebner;
mod library;
mod linear;
mod lines;
mod market;
mod matrix_group;
mod memory;
mod modular;
mod number;
mod once;
mod orbitals;
mod output;
mod pages;
mod permutation;
mod piece;
mod problem;
mod read;
mod real;
mod representation;
mod rounding;
mod scheme;
mod sdp;
mod solved;
mod sparse;
mod split;
mod temporary;
#[cfg(test)]
mod testing;
mod write;

pub use adapt::{Adapted, FloatMatrix, Shape};
pub use algebra::ideal::Variety;
pub use algebra::{Algebra, Orbital};
pub use bases::BasisKind;
pub use control::{Control, Limits, Progress};
#[cfg(fuzzing)]
pub use daemon::fuzz_framing;
pub use error::{Error, Result};
pub use groebner::Engine;
pub use library::{Constituent, ExactMatrix, Module, SplitModule};
pub use number::Cyclotomic;
pub use orbitals::{OrbitalOptions, Orbitals, Proof};
pub use permutation::{Group, Permutation};
#[cfg(fuzzing)]
pub use read::fuzz_reader;
pub use read::{Reader, Reading};
pub use representation::{MatrixGroup, Monomial, Representation};
pub use sdp::{LiftedSolution, Program, ReducedProgram};
pub use split::{
    Component, Decomposition, Extension, Method, NumberField, Projector, SplitOptions, Step, split,
};
