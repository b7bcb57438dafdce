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

mod api;
mod arith;
mod base;
mod centralizer;
#[doc(hidden)]
pub mod cli;
mod daemon;
mod forms;
mod group;
mod io;
mod linalg;
mod module;
mod sdp;
#[cfg(test)]
mod testing;

pub use api::{Constituent, ExactMatrix, Invariant, Module, SplitModule};
pub use arith::{Cyclotomic, Engine};
pub use base::{Control, Error, Limits, Progress, Result};
pub use centralizer::{
    Algebra, Component, Decomposition, Extension, Method, NumberField, Orbital, OrbitalOptions,
    Orbitals, Projector, Proof, RationalComponent, SplitOptions, Step, Variety, split,
};
#[cfg(fuzzing)]
pub use daemon::fuzz_framing;
pub use forms::{Adapted, BasisKind, RealComponent, Shape};
pub use group::{Group, MatrixGroup, Monomial, Permutation, Representation};
pub use io::{Reader, Reading};
pub use linalg::FloatMatrix;
#[cfg(fuzzing)]
pub use sdp::fuzz_reader;
pub use sdp::{LiftedSolution, Program, ReducedProgram};
