//! The readers and the command line, used as people use them.

mod commands;
mod derived;
mod edges;
mod engines;
mod forms;
mod inputs;
mod limits;
mod output;
mod printouts;
mod properties;
mod refusals;
mod spaces;
mod support;
mod verify;
