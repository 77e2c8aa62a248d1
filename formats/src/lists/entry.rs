//! One reference of the input, before it is parsed.

use std::sync::Arc;

use parsrec_reference::{MAX_REFERENCE_BYTES, ParseError};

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
pub struct Entry {
    /// The reference as it is written.
    pub text: String,
    /// The line or row that it starts on, from 1.
    pub line: usize,
    /// The `document` key of a JSON line, which names the list that it belongs to.
    pub document: Option<String>,
    /// Whether it is known to form a list with its neighbours of the same `document`.
    pub is_in_list: bool,
    /// The other columns of its row.
    pub columns: Columns,
    /// Where it was found, if it came from a document.
    pub origin: Option<Origin>,
    /// If it starts with a ditto mark, the reference above it in its list that names the authors.
    pub antecedent: Option<Arc<str>>,
    /// Why it cannot be parsed. Such an entry is still given out, so that results stay in step with
    /// the input.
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
