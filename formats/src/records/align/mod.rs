//! Finds a record's values in the text of a reference.

mod alignment;
mod dates;
mod names;
mod search;

pub use alignment::Alignment;
