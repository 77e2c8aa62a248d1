//! Generates labelled references: records rendered in CSL styles and in the conventions of many
//! languages, with the damage that PDFs and typists do.
//!
//! A reference is made in three steps: `invent` makes a record, `csl` or `conventions` renders it,
//! and `damage` may spoil it.
//!
//! | To add | Edit |
//! |---|---|
//! | a way of citing, or words to invent from | a line of `datasets/conventions/LANGUAGE.txt` |
//! | a language | a new file there, and `FILES` in `conventions/convention.rs` |
//! | a kind of work | an entry in `work_kinds.rs`, and its templates in `en.txt` |
//! | a field | a `Fill` for each kind in `work_kinds.rs` that has it, and `{name}` in templates |
//! | a kind of damage | `Harm` in `damage.rs` |
//!
//! The shipped models learned from this output. One random number more or fewer changes all the
//! references after it in a document, so no draw may depend on the order or number of the fields.

mod conventions;
mod csl;
mod damage;
mod generator;
mod invent;
mod random;
mod splice;
#[cfg(test)]
mod tests;
mod work_kinds;

pub use damage::damage;
pub use generator::{DOCUMENT_LENGTH, Generator, GeneratorSettings, languages};
