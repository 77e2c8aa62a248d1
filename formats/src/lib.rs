//! Reads references from files as people save them, and writes parsed references out.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

pub mod csl;
#[cfg(feature = "files")]
pub mod decode;
#[cfg(feature = "files")]
pub mod labels;
#[cfg(feature = "files")]
pub mod lists;
#[cfg(feature = "records")]
pub mod records;
#[cfg(feature = "files")]
pub mod write;

/// The other columns of the row that a reference came from, in order.
pub type Columns = Vec<(String, serde_json::Value)>;

/// Where in a document a reference was found.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Origin {
    pub file: std::sync::Arc<str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u32>,
    #[serde(rename = "in-note", skip_serializing_if = "std::ops::Not::not")]
    pub is_in_note: bool,
    /// The "ibid." or the like that stands there for the reference.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written: Option<String>,
}

/// What is known of a reference besides its fields.
#[derive(Clone, Copy, Default)]
pub struct Extras<'a> {
    /// The other columns of its row in the input.
    pub columns: &'a [(String, serde_json::Value)],
    pub origin: Option<&'a Origin>,
    pub link: Option<&'a serde_json::Value>,
    /// What each parser proposed.
    pub candidates: Option<&'a serde_json::Value>,
    /// Whether the spans of CSL-JSON count characters, and not bytes.
    pub counts_characters: bool,
}
