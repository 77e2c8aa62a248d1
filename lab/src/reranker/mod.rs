//! Fits the linker's reranker, on references to the works of a catalogue.

mod blend;
mod cases;
mod fit;
mod inputs;
mod pairs;

pub use fit::run;
