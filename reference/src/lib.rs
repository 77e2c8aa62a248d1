//! The vocabulary that every part of parsrec shares.
//!
//! A [`Parser`] marks spans of an [`Input`], giving a [`Labelling`]. The normalisers turn the spans into the
//! values of a [`Reference`]. [`labels`] holds the right answers that parsers learn from and are judged by.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

mod field;
mod item_type;
pub mod labels;
pub mod link;
pub mod names;
pub mod normalize;
mod parser;
pub mod plain;
mod reference;
pub mod text;
pub mod tokens;

pub use field::Field;
pub use item_type::ItemType;
pub use names::Name;
pub use normalize::Date;
pub use parser::{Input, Labelling, MAX_REFERENCE_BYTES, ParseError, Parser};
pub use reference::{Choice, Reference, Value};
