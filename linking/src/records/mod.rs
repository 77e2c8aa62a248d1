//! Streams the works of a file: CSL-JSON, BibTeX, or a dump of Crossref or OpenAlex, packed or not.

mod bibtex;
mod json;
mod lines;
mod objects;
mod piece;
mod read;
mod unpack;

pub use piece::{Fault, Malformed};
pub use read::read;
