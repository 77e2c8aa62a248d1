//! The normalisers, which turn the text of a span into a value. All parsers share them.
//!
//! The field table says which normaliser each field has.

pub(crate) mod date;
pub(crate) mod edition;
pub(crate) mod identifier;
pub(crate) mod pages;
pub(crate) mod prose;

pub use date::Date;
pub use prose::tidy;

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
