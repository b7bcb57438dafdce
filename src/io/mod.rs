//! Readers of input, result documents, and writers of text.

mod decode;
mod document;
mod file;
mod lines;
pub(crate) mod market;
mod read;
pub(crate) mod write;

pub(crate) use self::decode::decode;
pub(crate) use self::document::{
    Count, Document, FORMAT, Folder, Lazy, Number, Packing, SECOND_FORMAT, WireAnswer,
    WireCertainty, WireComponent, WireExtension, WireField, WireFloats, WireProjector,
    WireRepresentation, WireShape, WireStep, WithCertainty, block_values, numbers, read_matrix,
    values,
};
pub(crate) use self::file::{load, load_stream};
pub(crate) use self::lines::Lines;
pub(crate) use self::market::Format;
#[cfg(fuzzing)]
pub(crate) use self::read::fuzz_groups;
pub(crate) use self::read::{InputForm, InputReading, read_vector};
pub use self::read::{Reader, Reading};
pub(crate) use self::write::{Dialect, Style, export, render};
