//! Where a reference came from: its place in a document, or the rest of its row in a table.

use std::sync::Arc;

use serde::Serialize;

/// The other columns of the row that a reference came from, in order, each with its name.
pub type Columns = Vec<(String, serde_json::Value)>;

/// Where in a document a reference was found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Origin {
    /// The name of the document.
    pub file: Arc<str>,
    /// The page, from 1, if the document has pages.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<u32>,
    /// Whether the reference is in a footnote or endnote, and not in a list.
    #[serde(rename = "in-note", skip_serializing_if = "std::ops::Not::not")]
    pub is_in_note: bool,
    /// The short form, such as "ibid.", that the document has in place of the full reference.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub written: Option<String>,
}
