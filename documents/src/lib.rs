//! Finds the references in a document.
//!
//! [`read`] turns a file into [`Line`]s with their places on the page. A [`Finder`] labels the
//! lines, joins those of a list into references, and cuts the references out of footnotes.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

mod document;
mod error;
mod finder;
mod found;
mod furniture;
mod lexicon;
pub mod read;
#[cfg(feature = "train")]
pub mod train;
#[cfg(feature = "transformer")]
pub mod transformer;

pub use document::{Document, Line};
pub use error::DocumentError;
pub use finder::Finder;
pub use found::Found;
pub use lexicon::RoleLexicon;
