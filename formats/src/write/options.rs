//! The choices that change how a format is rendered.

use crate::csl::SpanUnit;

/// What a format is told besides the item. Each format reads only what concerns it.
#[derive(Clone, Debug, Default)]
pub(super) struct RenderOptions {
    pub columns: LeadingColumns,
    pub has_colours: bool,
    pub span_unit: SpanUnit,
}

/// The columns of a CSV that stand before the fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LeadingColumns {
    /// The names of the input's other columns, in order.
    pub input: Vec<String>,
    /// Whether to add the file and the page where each reference was found.
    pub has_origins: bool,
    /// Whether to add the outcome of linking.
    pub has_links: bool,
}
