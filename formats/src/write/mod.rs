//! Writes parsed references in each output format.
//!
//! A [`next::Renderer`] turns one [`next::Item`] into bytes. It keeps no state, so any thread can
//! do that. A [`next::Writer`] then puts the rendered items in a file, with what goes before,
//! between and after them.
//!
//! To add a format, describe it with a `Definition` in a file of its own, and give it a row in the
//! table in `format.rs`.

mod atomic;
mod bibtex;
mod citation_key;
mod csl_json;
mod csv;
mod definition;
mod format;
mod item;
mod jats;
mod labels;
mod latex;
#[path = "grobid.rs"]
mod next_grobid;
mod options;
mod renderer;
mod ris;
mod style;
mod styled;
mod table;
mod tei;
#[cfg(test)]
mod tests;
mod text;
mod writer;
mod xml;

pub use self::atomic::AtomicFile;
pub use self::style::{Style, StyleError};
pub use self::text::printable;

// SHIM
mod shim;
pub use self::shim::{Format, Item, LINK_COLUMNS, ORIGIN_COLUMNS, Writer, grobid};

/// SHIM: these move up to `write` once nothing uses the items of the same names there.
pub mod next {
    pub use super::format::{Format, UnknownFormat};
    pub use super::item::Item;
    pub use super::options::LeadingColumns;
    pub use super::renderer::Renderer;
    pub use super::style::{Style, StyleError};
    pub use super::writer::Writer;
    pub use crate::csl::{Extras, FieldCandidate, LinkOutput, SpanUnit};

    /// TEI and BibTeX as GROBID's routes give them.
    pub mod grobid {
        pub use super::super::next_grobid::*;
    }
}
