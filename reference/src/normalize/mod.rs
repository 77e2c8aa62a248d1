//! The normalisers, which turn the text of a span into a value. All parsers share them.
//!
//! The field table says which normaliser each field has.

pub(crate) mod date;
pub(crate) mod edition;
pub(crate) mod identifier;
pub(crate) mod pages;
pub(crate) mod prose;
mod span;

pub use date::Date;
pub(crate) use prose::leftover;
pub use prose::tidy;
pub(crate) use span::adjust_span;

// SHIM: use `Field::normalize`.
#[doc(hidden)]
pub fn value(field: crate::field::Field, written: &str) -> Option<String> {
    field.normalize(written)
}

// SHIM: use `Field::comparison_key`.
#[doc(hidden)]
pub fn comparison_key(field: crate::field::Field, written: &str) -> u64 {
    field.comparison_key(written)
}
