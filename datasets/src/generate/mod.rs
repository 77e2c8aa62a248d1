//! Generates labelled references: records rendered in CSL styles and in the conventions of many
//! languages, with the damage that PDFs and typists do.
//!
//! A reference is made in three steps: `invent` makes a record, `csl` or `write` renders it, and
//! `damage` may spoil it.
//!
//! | To add | Edit |
//! |---|---|
//! | a way of citing, a field of a kind, or words to invent from | a line in `datasets/conventions/` |
//! | a language | a new file there |
//! | a kind of work | a row in `work_kinds.rs`, and its lines in `conventions/en/` |
//! | a kind of damage | `Harm` in `damage.rs` |

mod cleaning;
mod conventions;
mod csl;
mod damage;
mod generator;
mod invent;
mod pool;
mod random;
mod splice;
#[cfg(test)]
mod tests;
mod word_lists;
mod work_kinds;
mod write;

pub use damage::damage;
pub use generator::{DOCUMENT_LENGTH, Generator, GeneratorSettings, languages};
pub use word_lists::WordLists;
