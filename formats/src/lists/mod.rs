//! From bytes to references.

mod bibitem;
mod delimited;
mod json_lines;
mod lines;
mod rows;
mod source;
pub mod split;
mod windows;
mod xlsx;

use std::io::{self, Read};
use std::sync::Arc;

pub use encoding_rs::Encoding;
use parsrec_reference::{MAX_REFERENCE_BYTES, ParseError, names};

pub use self::json_lines::json_cause;
pub use self::lines::read_text;
use self::lines::{Line, Lines};
use self::source::Source;
use self::windows::Windows;
use crate::{Columns, Origin};

/// How much of a reference that is too long is kept, to show which one it was.
const EXCERPT_BYTES: usize = 200;

/// One reference of the input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    pub text: String,
    /// The line or row that it starts on, from 1.
    pub line: usize,
    /// The `document` key of a JSON line.
    pub document: Option<String>,
    pub columns: Columns,
    pub origin: Option<Origin>,
    /// For a reference in a list that starts with a ditto mark, the one above that names the authors.
    pub antecedent: Option<Arc<str>>,
    /// Why it cannot be parsed. It still gives an item, so that results stay in step with the input.
    pub problem: Option<ParseError>,
}

impl Entry {
    pub fn new(text: String, line: usize) -> Entry {
        let entry = Entry {
            text,
            line,
            ..Entry::default()
        };
        if entry.text.len() > MAX_REFERENCE_BYTES {
            entry.failed(ParseError::TooLong)
        } else {
            entry
        }
    }

    fn failed(mut self, problem: ParseError) -> Entry {
        if self.text.len() > MAX_REFERENCE_BYTES {
            self.text = self.text[..self.text.floor_char_boundary(EXCERPT_BYTES)].to_owned();
        }
        Entry {
            problem: Some(problem),
            ..self
        }
    }
}

/// Why a file gives no more references.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The message says what the file is, and what to do.
    #[error("{0}")]
    Unsuitable(String),
}

/// How text is cut into references.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Split {
    #[default]
    Auto,
    Lines,
}

/// Told what was guessed or passed over, for the user to check.
pub type Notify = Arc<dyn Fn(String) + Send + Sync>;

/// How to read a file.
#[derive(Clone)]
pub struct Options {
    pub encoding: Option<&'static Encoding>,
    pub split: Split,
    /// A heading or key, or a number from 1.
    pub column: Option<String>,
    /// Whether the source may pause, as a pipe or a terminal does. What has come is then answered at once.
    pub may_pause: bool,
    pub notify: Notify,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            encoding: None,
            split: Split::Auto,
            column: None,
            may_pause: false,
            notify: Arc::new(drop),
        }
    }
}

pub type Entries = Box<dyn Iterator<Item = Result<Entry, ReadError>> + Send>;

/// The references of a file. Its content decides how it is read; `name` only tells a table from text.
pub fn read(
    bytes: impl Read + Send + 'static,
    name: &str,
    options: &Options,
) -> Result<Entries, ReadError> {
    let text = match source::open(Box::new(bytes), options.encoding)? {
        Source::Workbook(bytes) => {
            return rows::entries(
                Box::new(xlsx::rows(bytes, options)?.into_iter().map(Ok)),
                options,
            );
        }
        Source::Text(text) => text,
    };
    let mut windows = Windows::new(
        Lines::new(text, options.encoding, options.notify.clone()),
        options.may_pause,
    );
    let start = windows.peek()?;
    let mut written = start
        .iter()
        .map(|line| line.text.trim())
        .filter(|text| !text.is_empty());
    source::refuse_records(written.clone())?;
    let name = name.to_lowercase();
    let is_table = [".csv", ".tsv", ".tab"]
        .iter()
        .any(|extension| name.trim_end_matches(".gz").ends_with(extension));
    if written.clone().take(3).any(json_lines::is_object) {
        Ok(in_lists(
            json_lines::entries(windows.lines(), options),
            |entry| entry.document.is_some(),
        ))
    } else if options.column.is_some() || is_table && !delimited::is_plain_list(start) {
        let separator = delimited::separator(start);
        rows::entries(delimited::rows(windows.lines(), separator), options)
    } else if written.any(bibitem::is_latex) && options.split == Split::Auto {
        Ok(in_lists(bibitem::entries(windows.lines()), |_| true))
    } else {
        Ok(in_lists(split::entries(windows, options), |_| true))
    }
}

/// The entries of one list, each that has a ditto mark with its antecedent.
pub fn with_antecedents(entries: Vec<Entry>) -> Vec<Entry> {
    in_lists(Box::new(entries.into_iter().map(Ok)), |_| true)
        .flatten()
        .collect()
}

/// Gives each entry with a ditto mark its antecedent, if they are in one list.
fn in_lists(entries: Entries, is_in_a_list: fn(&Entry) -> bool) -> Entries {
    let (mut above, mut document) = (String::new(), None);
    Box::new(entries.map(move |entry| {
        let mut entry = entry?;
        if entry.document != document {
            (document, above) = (entry.document.clone(), String::new());
        }
        if names::ditto(&entry.text).is_some() {
            entry.antecedent = Some(above.as_str())
                .filter(|above| !above.is_empty())
                .map(Arc::from);
        } else if is_in_a_list(&entry) {
            above.clone_from(&entry.text);
        }
        Ok(entry)
    }))
}

#[cfg(test)]
mod tests;
