//! The native parsers: rules and CRFs, with their trainers and weights.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

pub mod archive;
pub mod crf;
pub mod features;
mod index;
mod lattice;
pub mod lexicon;
mod rules;
pub mod shipped;
pub mod trained;
#[cfg(feature = "train")]
pub mod training;

pub use rules::RuleParser;
