//! From bytes to references.

mod lines;

use std::io::{self, Read};

use parsrec_reference::{MAX_REFERENCE_BYTES, ParseError};
use serde::Deserialize;

pub use lines::{Line, Lines, read_text};

/// JSON escapes take up to six bytes for one, and a line may carry other keys beside `text`.
const MAX_LINE_BYTES: usize = 10 * MAX_REFERENCE_BYTES;

/// How much of a reference that is too long is kept, to show which one it was.
const EXCERPT_BYTES: usize = 200;

/// One reference of the input.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    pub text: String,
    /// The line that it starts on, from 1.
    pub line: usize,
    /// The `document` key of a JSON line.
    pub document: Option<String>,
    /// Why it cannot be parsed. It still gives an item, so that results stay in step with the input.
    pub problem: Option<ParseError>,
}

impl Entry {
    fn new(text: String, line: usize) -> Entry {
        let mut entry = Entry { text, line, ..Entry::default() };
        if entry.text.len() > MAX_REFERENCE_BYTES {
            entry.text.truncate(entry.text.floor_char_boundary(EXCERPT_BYTES));
            entry.text.shrink_to_fit();
            entry.problem = Some(ParseError::TooLong);
        }
        entry
    }
}

#[derive(Deserialize)]
struct JsonLine {
    text: String,
    #[serde(default)]
    document: serde_json::Value,
}

/// The references of a stream: one a line, as text or as JSON objects with a `text` key.
pub struct Entries {
    lines: Lines,
    is_json: Option<bool>,
}

impl Entries {
    /// The first line that is not blank decides between text and JSON Lines.
    pub fn new(source: impl Read + Send + 'static) -> io::Result<Entries> {
        Ok(Entries { lines: Lines::new(source, MAX_LINE_BYTES)?, is_json: None })
    }

    fn entry(&mut self, line: Line) -> Entry {
        let text = line.text.trim();
        let looks_like_json = || text.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
        if line.is_cut || !*self.is_json.get_or_insert_with(looks_like_json) {
            return Entry::new(text.to_owned(), line.number);
        }
        match serde_json::from_str::<JsonLine>(text) {
            Ok(JsonLine { text, document }) => {
                Entry { document: (!document.is_null()).then(|| document.to_string()), ..Entry::new(text, line.number) }
            }
            Err(cause) => {
                let problem = format!("expected a JSON object with a \"text\" string: {}", json_cause(&cause));
                Entry { problem: Some(ParseError::Failed(problem)), ..Entry::new(text.to_owned(), line.number) }
            }
        }
    }
}

/// The message of an error in one JSON line, without serde's "line 1", which would contradict the file's line.
pub fn json_cause(error: &serde_json::Error) -> String {
    error.to_string().replace(" at line 1 column", " at column")
}

impl Iterator for Entries {
    type Item = io::Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        let line = self.lines.find(|line| !line.as_ref().is_ok_and(|line| line.text.trim().is_empty()))?;
        Some(line.map(|line| self.entry(line)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries(bytes: impl Into<Vec<u8>>) -> Vec<Entry> {
        Entries::new(io::Cursor::new(bytes.into())).unwrap().map(Result::unwrap).collect()
    }

    #[test]
    fn encodings_and_line_ends_make_no_difference() {
        let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
        let files = [
            b"M\xc3\xb6ller 1999\nOrr 2001\n".to_vec(),
            b"\xef\xbb\xbfM\xc3\xb6ller 1999\r\n\r\n Orr 2001".to_vec(),
            b"M\xf6ller 1999\rOrr 2001\r".to_vec(),
            utf16("\u{feff}Möller 1999\r\nOrr 2001"),
            utf16("Möller 1999\nOrr 2001"),
            b"{\"text\": \"M\\u00f6ller 1999\"}\n{\"id\": 2, \"text\": \"Orr 2001\"}".to_vec(),
        ];
        for file in files {
            let texts: Vec<String> = entries(file).into_iter().map(|entry| entry.text).collect();
            assert_eq!(texts, ["Möller 1999", "Orr 2001"]);
        }
    }

    #[test]
    fn a_bad_line_costs_only_itself() {
        let long = "x".repeat(MAX_LINE_BYTES * 2);
        let found = entries(format!("{{\"text\": \"a\"}}\r\n{{\"title\": 1}}\r\n{long}\r\n{{\"text\": \"b\"}}"));
        let summary: Vec<(usize, bool)> = found.iter().map(|entry| (entry.line, entry.problem.is_some())).collect();
        assert_eq!(summary, [(1, false), (2, true), (3, true), (4, false)]);
        assert_eq!(found[2].text.len(), EXCERPT_BYTES);
    }
}
