//! The native parsers: rules, CRFs and neural taggers, with their trainers and weights.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

pub mod academic;
pub mod crf;
mod decode;
mod embeddings;
pub mod features;
mod index;
pub mod item_type;
pub mod lexicon;
pub mod neural;
mod rules;
mod schema;
mod seen;
pub mod shipped;
pub mod trained;
#[cfg(feature = "train")]
pub mod training;
#[cfg(feature = "transformer")]
pub mod transformer;

pub use rules::RuleParser;

#[cfg(all(test, feature = "train"))]
mod tests;
