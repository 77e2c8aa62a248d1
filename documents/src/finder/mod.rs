//! Labels the lines of a document, and makes references of them.
//!
//! A linear model reads each line's words. Boosted trees then weigh that against the layout and
//! the lines around, and answer three questions: is the line in a list, does it start a reference
//! there, and does it cite in a note. A CRF cuts the references out of the notes.

pub(crate) mod context;
pub(crate) mod geometry;
pub(crate) mod hashing;
mod headings;
mod hyphens;
pub(crate) mod labels;
mod lists;
pub(crate) mod model;
pub(crate) mod notes;
mod repeats;
pub(crate) mod search;
pub(crate) mod wording;

pub use model::Finder;
