//! Reads references from files as people save them, and writes parsed references out.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.
//!
//! | Module | Feature | Job |
//! |---|---|---|
//! | `decode` | `decode` | bytes to text: encodings, gzip and line ends |
//! | `lists` | `lists` | text, tables, JSON Lines and LaTeX to reference strings |
//! | `records` | `records` | BibTeX, CSL-JSON, JATS and TEI to records |
//! | `write` | `write` | parsed references to any output format or citation style |
//! | `labels` | `write` | labelled references, in and out |
//! | `csl` | none | a parsed reference to CSL-JSON |

pub mod csl;
#[cfg(feature = "decode")]
pub mod decode;
pub mod folder;
pub mod json;
#[cfg(feature = "write")]
pub mod labels;
#[cfg(feature = "lists")]
pub mod lists;
pub mod origin;
#[cfg(feature = "records")]
pub mod records;
#[cfg(feature = "write")]
pub mod write;

pub use self::origin::{Columns, Origin};
