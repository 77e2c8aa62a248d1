//! Splits a list of names into people and organisations.
//!
//! Tokens are joined into words, and the words are cut at the list's separators into chunks. A
//! chunk is a whole name ("K. Orr", "Orr K") or half of one ("Orr" and "Karin"). Each reading of a
//! chunk has a cost, and the cheapest reading of the whole list wins.

mod chunk;
mod chunking;
mod classify;
mod costs;
mod ditto;
mod given;
mod joining;
mod list;
mod name;
mod person;
#[cfg(test)]
mod tests;
mod word;

pub use ditto::ditto;
pub use list::split;
pub(crate) use list::split_tokens;
pub use name::Name;
