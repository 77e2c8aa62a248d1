//! Importers: each reads one corpus format into the labelling scheme.
//!
//! To add a format, write its importer in a file of its own, let `format.rs` recognise it, and call
//! it from `read.rs`.

mod chunked;
mod conll;
mod documents;
mod excite;
mod footnotes;
mod format;
mod item_types;
mod jats;
mod jats_separators;
pub mod name_lists;
pub mod paired;
mod prose;
mod read;
mod tagged_lines;
mod tei;
#[cfg(test)]
mod tests;

pub use documents::name_documents;
pub use format::Format;
pub use read::read;
