//! What is written with a reference besides its fields.

use std::ops::Range;
use std::sync::Arc;

use parsrec_reference::Field;

use super::link::LinkOutput;
use crate::origin::Origin;

/// What is known of a reference besides its fields.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras<'a> {
    /// The other columns of its row in the input, by name.
    pub columns: &'a [(String, serde_json::Value)],
    /// Where in a document it was found.
    pub origin: Option<&'a Origin>,
    /// The search for the cited work.
    pub link: Option<LinkOutput<'a>>,
    /// What each parser proposed. Only CSL-JSON shows it.
    pub candidates: Option<&'a [FieldCandidate]>,
}

/// What one parser proposed for one field.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldCandidate {
    /// The field.
    pub field: Field,
    /// The name of the parser.
    pub parser: Arc<str>,
    /// The estimated probability that the parser is right.
    pub probability: f32,
    /// Bytes of the reference's raw text, or `None` if the parser says that the field is absent.
    pub span: Option<Range<usize>>,
}

/// What the offsets of a span count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SpanUnit {
    /// Bytes of UTF-8.
    #[default]
    Bytes,
    /// Unicode code points, as Python's strings do.
    Characters,
}

impl SpanUnit {
    /// The start and the end of `bytes` of `text`, in this unit.
    pub(super) fn offsets(self, text: &str, bytes: &Range<usize>) -> [usize; 2] {
        let offset = |byte: usize| match self {
            SpanUnit::Bytes => byte,
            SpanUnit::Characters => text[..byte].chars().count(),
        };
        [offset(bytes.start), offset(bytes.end)]
    }
}
