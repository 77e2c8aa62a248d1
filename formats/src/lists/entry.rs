//! One reference of the input, before it is parsed.

use std::borrow::Cow;
use std::sync::Arc;

use parsrec_reference::{MAX_REFERENCE_BYTES, ParseError};
use serde_json::Value;

use crate::decode::error::ReadError;
use crate::origin::{Columns, Origin};

/// How much of a reference that is too long is kept, to show which one it was.
pub(super) const EXCERPT_BYTES: usize = 200;
/// The longest line that is read whole. JSON escapes take up to six bytes for one, a row has other
/// columns, and a paragraph holds many references.
pub(super) const MAX_LINE_BYTES: usize = 10 * MAX_REFERENCE_BYTES;

/// The references of a file, read as they are asked for.
pub type Entries = Box<dyn Iterator<Item = Result<Entry, ReadError>> + Send>;

/// One reference of the input, and where it came from.
#[derive(Clone, Debug, Default, PartialEq)]
// SHIM: the fields become `pub(super)` once other crates use the methods.
pub struct Entry {
    #[doc(hidden)]
    pub text: String,
    #[doc(hidden)]
    pub line: usize,
    #[doc(hidden)]
    pub document: Option<String>,
    #[doc(hidden)]
    pub columns: Columns,
    #[doc(hidden)]
    pub origin: Option<Origin>,
    #[doc(hidden)]
    pub antecedent: Option<Arc<str>>,
    #[doc(hidden)]
    pub problem: Option<ParseError>,
}

impl Entry {
    /// A reference that starts on `line`, counted from 1. If it is too long to parse, only its
    /// start is kept, and it has a [`problem`](Entry::problem).
    pub fn new(text: impl Into<String>, line: usize) -> Entry {
        let entry = Entry {
            text: text.into(),
            line,
            ..Entry::default()
        };
        if entry.text.len() > MAX_REFERENCE_BYTES {
            return entry.with_problem(ParseError::TooLong);
        }
        entry
    }

    /// The reference as it is written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line or row that it starts on, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The name of the list that it belongs to, such as the `document` key of a JSON line.
    pub fn document(&self) -> Option<&str> {
        self.document.as_deref()
    }

    /// The names and values of the other columns of its row, in order. A JSON value that is not a
    /// string is given as JSON.
    pub fn columns(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        self.columns
            .iter()
            .map(|(name, value)| (name.as_str(), value_text(value)))
    }

    /// The other columns with their JSON types, for the writers.
    #[doc(hidden)]
    pub fn json_columns(&self) -> &[(String, Value)] {
        &self.columns
    }

    /// Where it was found, if it came from a document.
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// If it starts with a ditto mark, the reference above it in its list that names the authors.
    pub fn antecedent(&self) -> Option<&str> {
        self.antecedent.as_deref()
    }

    /// Why it cannot be parsed. Such an entry is still given out, so that results stay in step with
    /// the input.
    pub fn problem(&self) -> Option<&ParseError> {
        self.problem.as_ref()
    }

    /// Sets the line or row that it starts on, from 1.
    #[must_use]
    pub fn with_line(mut self, line: usize) -> Entry {
        self.line = line;
        self
    }

    /// Sets the name of the list that it belongs to.
    #[must_use]
    pub fn with_document(mut self, document: impl Into<String>) -> Entry {
        self.document = Some(document.into());
        self
    }

    /// Adds a column, which is carried through to the output.
    #[must_use]
    pub fn with_column(mut self, name: impl Into<String>, value: impl Into<String>) -> Entry {
        self.columns
            .push((name.into(), Value::String(value.into())));
        self
    }

    /// Sets where it was found.
    #[must_use]
    pub fn with_origin(mut self, origin: Origin) -> Entry {
        self.origin = Some(origin);
        self
    }

    pub(super) fn with_problem(mut self, problem: ParseError) -> Entry {
        if self.text.len() > MAX_REFERENCE_BYTES {
            let end = self.text.floor_char_boundary(EXCERPT_BYTES);
            // A copy, so that the memory of the long text is freed.
            self.text = self.text[..end].to_owned();
        }
        self.problem = Some(problem);
        self
    }
}

/// A string without its quotes, and any other value as JSON.
pub(super) fn value_text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::String(text) => Cow::Borrowed(text),
        other => Cow::Owned(other.to_string()),
    }
}
