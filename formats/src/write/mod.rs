//! Writes parsed references in each output format.
//!
//! A [`Renderer`] turns one [`Item`] into bytes. It keeps no state, so any thread can do that. A
//! [`Writer`] then puts the rendered items in a file, with what goes before, between and after
//! them.
//!
//! To add a format, describe it with a `Definition` in a module of its own, and give it a row in
//! the table in `format.rs`. `labels.rs` is the shortest example.

mod atomic;
mod bibtex;
mod citation_key;
mod csl_json;
mod csv;
mod definition;
mod format;
pub mod grobid;
mod item;
mod jats;
mod kinds;
mod labels;
mod latex;
mod options;
mod remark;
mod renderer;
mod ris;
mod style;
mod style_names;
mod styled;
mod table;
mod tei;
#[cfg(test)]
mod tests;
mod text;
mod writer;
mod xml;

pub use self::atomic::AtomicFile;
pub use self::format::{Format, UnknownFormat};
pub use self::item::Item;
pub use self::options::LeadingColumns;
pub use self::renderer::Renderer;
pub use self::style::{Style, StyleError};
pub use self::text::printable;
pub use self::writer::Writer;
pub use crate::csl::{Extras, FieldCandidate, LinkOutput, SpanUnit};
