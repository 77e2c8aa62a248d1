//! Labelled references: importers for public corpora, the labelling rules, splits and a generator.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

mod error;
mod files;
pub mod generate;
pub mod import;
pub mod records;
mod scheme;
pub mod split;

pub use error::DatasetError;
pub use files::read_text;
