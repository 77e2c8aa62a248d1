//! Reads references from files as people save them, and writes parsed references out.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

pub mod csl;
#[cfg(feature = "files")]
pub mod labels;
#[cfg(feature = "files")]
pub mod read;
#[cfg(feature = "files")]
pub mod write;

/// The other columns of the row that a reference came from, in order.
pub type Columns = Vec<(String, serde_json::Value)>;
