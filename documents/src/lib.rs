//! Finds the references in a document.
//!
//! [`read`] turns a file into [`Line`]s with their places on the page. A [`Finder`] labels the lines, joins those of
//! a list into references, and cuts the references out of footnotes.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

mod document;
mod error;
mod finder;
mod furniture;
pub mod read;
#[cfg(feature = "train")]
pub mod train;

pub use document::{Document, Line};
pub use error::DocumentError;
#[cfg(feature = "transformer")]
pub use finder::transformer;
pub use finder::{Finder, Found};
