//! Splits a list of names into people and organisations.
//!
//! Tokens are joined into words, and the words are cut at the list's separators into chunks. A
//! chunk is a whole name ("K. Orr", "Orr K") or half of one ("Orr" and "Karin"). Each reading of a
//! chunk has a cost, which the table of words helps to set, and the cheapest reading of the whole
//! list wins.

mod capitals;
mod chunk;
mod chunking;
mod classify;
mod costs;
mod ditto;
mod east_asian;
mod et_al;
mod extent;
mod joining;
mod list;
mod name;
mod order;
mod organisation;
mod person;
mod pinyin;
mod separator;
mod signs;
#[cfg(test)]
mod tests;
mod vocabulary;
mod word;

pub use ditto::ditto;
pub(crate) use et_al::{et_al_length, is_cut};
pub(crate) use extent::extent;
pub use list::split;
pub(crate) use list::split_tokens;
pub use name::Name;
pub(crate) use order::OrderLean;
pub(crate) use signs::NameSigns;
