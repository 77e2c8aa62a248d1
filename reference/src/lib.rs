//! The vocabulary that every part of parsrec shares.
//!
//! A [`Parser`] marks spans of an [`Input`], giving a [`Labelling`]. The normalisers turn the spans
//! into the values of a [`Reference`]. [`labels`] holds the right answers that parsers learn from
//! and are judged by.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

mod assemble;
mod bit_set;
mod field;
mod item_type;
pub mod known;
mod labelling;
pub mod labels;
mod limits;
pub mod link;
pub mod names;
pub mod normalize;
mod parser;
pub mod plain;
mod readings;
mod reference;
pub mod text;
pub mod tokens;
mod value;
#[doc(hidden)]
pub mod word_table;

pub use field::{Field, ValueKind};
pub use item_type::ItemType;
pub use labelling::Labelling;
pub use limits::MAX_REFERENCE_BYTES;
pub use names::Name;
pub use normalize::Date;
pub use parser::{Input, ParseError, Parser};
pub use readings::{Decodable, Hints, Novelty, Readings};
pub use reference::Reference;
pub use value::{Choice, Value};
