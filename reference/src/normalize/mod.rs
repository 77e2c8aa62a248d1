//! The normalisers, which turn the text of a span into a value. All parsers share them.
//!
//! The field table says which normaliser each field has.

pub(crate) mod date;
pub(crate) mod edition;
mod hyphen;
pub(crate) mod identifier;
pub(crate) mod pages;
pub(crate) mod prose;

pub use date::Date;
pub use prose::tidy;
