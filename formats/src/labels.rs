//! Our own label format: JSON Lines, described in `docs/labelling.md`.

use std::io::{self, Write};

use parsrec_reference::labels::{Example, LabelSet, Span};
use parsrec_reference::{Field, MAX_REFERENCE_BYTES, ParseError};
use serde::{Deserialize, Serialize};

use crate::lists::json_cause;

/// The version that is written, and the newest that is read.
pub const VERSION: u32 = 1;

/// Stands for "no field" among the labels of a partial span.
const NO_FIELD: &str = "none";

#[derive(Serialize, Deserialize)]
struct Line {
    #[serde(default = "first_version")]
    version: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    document: String,
    text: String,
    spans: Vec<LineSpan>,
}

#[derive(Deserialize)]
struct Versioned {
    #[serde(default = "first_version")]
    version: u32,
}

fn first_version() -> u32 {
    1
}

#[derive(Serialize, Deserialize)]
struct LineSpan {
    field: Names,
    start: usize,
    end: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "\"field\" must be a name or a list of names")]
enum Names {
    One(String),
    Any(Vec<String>),
}

/// Writes one example as one line.
pub fn write(example: &Example, out: &mut impl Write) -> io::Result<()> {
    let spans = example.spans.iter().map(|span| {
        let names = span
            .labels
            .fields()
            .map(Field::name)
            .chain(span.labels.allows_no_field().then_some(NO_FIELD));
        let field = span.labels.single().map_or_else(
            || Names::Any(names.map(str::to_owned).collect()),
            |field| Names::One(field.name().to_owned()),
        );
        LineSpan {
            field,
            start: span.bytes.start,
            end: span.bytes.end,
        }
    });
    let line = Line {
        version: VERSION,
        document: example.document.clone(),
        text: example.text.clone(),
        spans: spans.collect(),
    };
    serde_json::to_writer(&mut *out, &line)?;
    out.write_all(b"\n")
}

/// Reads one line. The error is the cause, for the caller to give a file and a line number.
pub fn read(json: &str) -> Result<Example, String> {
    // A later version may change anything else, so its number is read first.
    let Versioned { version } = serde_json::from_str(json).map_err(|error| json_cause(&error))?;
    if version > VERSION {
        return Err(format!(
            "label format {version} is newer than this parsrec reads ({VERSION}); upgrade parsrec"
        ));
    }
    let Line {
        document,
        text,
        mut spans,
        ..
    } = serde_json::from_str(json).map_err(|error| json_cause(&error))?;
    if text.len() > MAX_REFERENCE_BYTES {
        return Err(ParseError::TooLong.to_string());
    }
    spans.sort_by_key(|span| span.start);
    let mut free_from = 0;
    let spans = spans.iter().map(|&LineSpan { ref field, start, end }| {
        if start >= end || end > text.len() {
            return Err(format!(
                "the span {start}..{end} is empty or passes the end of the text, which has {} bytes",
                text.len()
            ));
        }
        if text.get(start..end).is_none() {
            return Err(format!("the span {start}..{end} cuts a character in two; offsets count UTF-8 bytes"));
        }
        if start < std::mem::replace(&mut free_from, end) {
            return Err(format!("the span {start}..{end} overlaps the one before it"));
        }
        Ok(Span::new(labels(field)?, start..end))
    });
    Ok(Example {
        spans: spans.collect::<Result<_, _>>()?,
        text,
        document,
    })
}

fn labels(names: &Names) -> Result<LabelSet, String> {
    let names = match names {
        Names::One(name) => std::slice::from_ref(name),
        Names::Any(names) if names.is_empty() => {
            return Err("a span has an empty list of fields".into());
        }
        Names::Any(names) => names,
    };
    names.iter().try_fold(LabelSet::EMPTY, |labels, name| {
        match Field::ALL
            .iter()
            .find(|field| field.name().eq_ignore_ascii_case(name))
        {
            Some(&field) => Ok(labels | field),
            None if name.eq_ignore_ascii_case(NO_FIELD) => Ok(labels | LabelSet::NO_FIELD),
            None => {
                let known: Vec<&str> = Field::ALL.iter().map(|field| field.name()).collect();
                Err(format!(
                    "unknown field {name:?}; the fields are {}",
                    known.join(", ")
                ))
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_written_is_read_back() {
        let spans = vec![
            Span::new(Field::Author, 0..4),
            Span::new(LabelSet::NO_FIELD | Field::Place, 6..11),
        ];
        let original = Example {
            text: "Ørn, Leeds".into(),
            spans,
            document: "paper".into(),
        };
        let mut line = Vec::new();
        write(&original, &mut line).unwrap();
        assert_eq!(read(str::from_utf8(&line).unwrap()), Ok(original));
    }

    #[test]
    fn errors_name_their_cause() {
        let cases = [
            (r#"{"version": 2, "words": []}"#, "newer"),
            (r#"{"text": "ab"}"#, "missing field `spans`"),
            (
                r#"{"text": "ab", "spans": [{"field": "titel", "start": 0, "end": 1}]}"#,
                "unknown field \"titel\"",
            ),
            (
                r#"{"text": "ab", "spans": [{"field": "title", "start": 0, "end": 3}]}"#,
                "passes the end",
            ),
            (
                r#"{"text": "Øb", "spans": [{"field": "title", "start": 0, "end": 1}]}"#,
                "cuts a character",
            ),
            (
                r#"{"text": "ab", "spans": [{"field": "title", "start": 0, "end": 2}, {"field": "note", "start": 1, "end": 2}]}"#,
                "overlaps",
            ),
        ];
        for (line, cause) in cases {
            let message = read(line).unwrap_err();
            assert!(message.contains(cause), "{message}");
        }
    }
}
