//! Readers of input, result documents, and writers of text.

mod document;
mod lines;
pub(crate) mod market;
pub(crate) mod read;
pub(crate) mod write;

pub(crate) use self::document::{
    Count, Document, FORMAT, Folder, Lazy, Number, Packing, SECOND_FORMAT, WireAnswer,
    WireCertainty, WireComponent, WireExtension, WireField, WireFloats, WireProjector,
    WireRepresentation, WireShape, WireStep, WithCertainty, block_values, numbers, read_matrix,
    values,
};
pub(crate) use self::lines::Lines;
pub(crate) use self::market::Format;
#[cfg(fuzzing)]
pub use self::read::fuzz_reader;
pub(crate) use self::read::{InputForm, InputReading, decode, load, read_vector};
pub use self::read::{Reader, Reading};
pub(crate) use self::write::{Dialect, Style, export, render};
