//! Our own label format: JSON Lines, described in `docs/labelling.md`.

use std::io::{self, Write};
use std::ops::Range;

use parsrec_reference::labels::{Example, LabelSet, Span};
use parsrec_reference::{Field, ItemType, MAX_REFERENCE_BYTES, ParseError};
use serde::{Deserialize, Serialize};

use crate::json::json_cause;

/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;

/// Stands for "no field" among the labels of a partial span.
const NO_FIELD: &str = "none";

/// Why a line is not a labelled reference. The caller knows the file and the line's number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LabelError {
    /// It is not JSON, or not of the right shape.
    #[error("{0}")]
    Malformed(String),
    /// It is in a later version of the format.
    #[error("label format {0} is newer than this parsrec reads ({VERSION}); upgrade parsrec")]
    NewerVersion(u32),
    /// Its text is longer than a reference may be.
    #[error("{}", ParseError::TooLong)]
    TooLong,
    /// A span is empty, or passes the end of the text.
    #[error(
        "the span {span:?} is empty or passes the end of the text, which has {text_bytes} bytes"
    )]
    SpanOutsideText {
        /// The span's bytes.
        span: Range<usize>,
        /// The length of the text.
        text_bytes: usize,
    },
    /// A span starts or ends within a character.
    #[error("the span {0:?} cuts a character in two; offsets count UTF-8 bytes")]
    SpanCutsCharacter(Range<usize>),
    /// A span starts before the one before it ends.
    #[error("the span {0:?} overlaps the one before it")]
    SpansOverlap(Range<usize>),
    /// A span names no field at all.
    #[error("a span has an empty list of fields")]
    NoFields,
    /// A span names a field that does not exist.
    #[error("unknown field {0:?}; the fields are {names}", names = field_names())]
    UnknownField(String),
    /// The line names a type that does not exist.
    #[error("unknown type {0:?}; the types are {names}", names = type_names())]
    UnknownType(String),
}

fn field_names() -> String {
    let names: Vec<&str> = Field::ALL.iter().map(|field| field.name()).collect();
    names.join(", ")
}

fn type_names() -> String {
    let names: Vec<&str> = ItemType::ALL.iter().map(|kind| kind.csl_name()).collect();
    names.join(", ")
}

#[derive(Serialize, Deserialize)]
struct Line {
    #[serde(default = "first_version")]
    version: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    document: String,
    #[serde(rename = "type", default, skip_serializing_if = "Option::is_none")]
    type_name: Option<String>,
    text: String,
    spans: Vec<LineSpan>,
}

/// The one key that every version has.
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
    field: FieldNames,
    start: usize,
    end: usize,
}

/// The field of a span, or the fields that it may be.
#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "\"field\" must be a name or a list of names")]
enum FieldNames {
    One(String),
    AnyOf(Vec<String>),
}

impl FieldNames {
    fn of(labels: LabelSet) -> FieldNames {
        if let Some(field) = labels.single() {
            return FieldNames::One(field.name().to_owned());
        }
        let mut names: Vec<String> = labels.fields().map(|field| field.to_string()).collect();
        if labels.allows_no_field() {
            names.push(NO_FIELD.to_owned());
        }
        FieldNames::AnyOf(names)
    }

    fn to_labels(&self) -> Result<LabelSet, LabelError> {
        let names = match self {
            FieldNames::One(name) => std::slice::from_ref(name),
            FieldNames::AnyOf(names) => names,
        };
        if names.is_empty() {
            return Err(LabelError::NoFields);
        }
        let mut labels = LabelSet::EMPTY;
        for name in names {
            labels = labels | label_named(name)?;
        }
        Ok(labels)
    }
}

fn label_named(name: &str) -> Result<LabelSet, LabelError> {
    if name.eq_ignore_ascii_case(NO_FIELD) {
        return Ok(LabelSet::NO_FIELD);
    }
    let mut fields = Field::ALL.iter();
    match fields.find(|field| field.name().eq_ignore_ascii_case(name)) {
        Some(&field) => Ok(field.into()),
        None => Err(LabelError::UnknownField(name.to_owned())),
    }
}

fn type_named(name: &str) -> Result<ItemType, LabelError> {
    ItemType::from_csl_name(&name.to_ascii_lowercase())
        .ok_or_else(|| LabelError::UnknownType(name.to_owned()))
}

/// Writes one example as one line.
pub fn write(example: &Example, out: &mut impl Write) -> io::Result<()> {
    let spans = example.spans.iter().map(|span| LineSpan {
        field: FieldNames::of(span.labels),
        start: span.bytes.start,
        end: span.bytes.end,
    });
    let line = Line {
        version: VERSION,
        document: example.document.clone(),
        type_name: example.item_type.map(|kind| kind.csl_name().to_owned()),
        text: example.text.clone(),
        spans: spans.collect(),
    };
    serde_json::to_writer(&mut *out, &line)?;
    out.write_all(b"\n")
}

/// Reads one line.
pub fn parse(json: &str) -> Result<Example, LabelError> {
    let malformed = |error| LabelError::Malformed(json_cause(&error));
    // A later version may change anything else, so its number is read first.
    let Versioned { version } = serde_json::from_str(json).map_err(malformed)?;
    if version > VERSION {
        return Err(LabelError::NewerVersion(version));
    }
    let mut line: Line = serde_json::from_str(json).map_err(malformed)?;
    if line.text.len() > MAX_REFERENCE_BYTES {
        return Err(LabelError::TooLong);
    }

    line.spans.sort_by_key(|span| span.start);
    let mut spans = Vec::with_capacity(line.spans.len());
    let mut previous_end = 0;
    for span in &line.spans {
        check_span(span.start..span.end, &line.text, previous_end)?;
        spans.push(Span::new(span.field.to_labels()?, span.start..span.end));
        previous_end = span.end;
    }
    Ok(Example {
        text: line.text,
        spans,
        document: line.document,
        item_type: line.type_name.as_deref().map(type_named).transpose()?,
    })
}

fn check_span(span: Range<usize>, text: &str, previous_end: usize) -> Result<(), LabelError> {
    let text_bytes = text.len();
    if span.is_empty() || span.end > text_bytes {
        return Err(LabelError::SpanOutsideText { span, text_bytes });
    }
    if text.get(span.clone()).is_none() {
        return Err(LabelError::SpanCutsCharacter(span));
    }
    if span.start < previous_end {
        return Err(LabelError::SpansOverlap(span));
    }
    Ok(())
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
            item_type: Some(ItemType::LegalCase),
        };
        let mut line = Vec::new();
        write(&original, &mut line).unwrap();
        assert_eq!(parse(str::from_utf8(&line).unwrap()), Ok(original));
    }

    #[test]
    fn a_line_without_a_type_stays_without_one() {
        let line = "{\"version\":1,\"text\":\"ab\",\"spans\":[]}\n";
        let mut written = Vec::new();
        write(&parse(line).unwrap(), &mut written).unwrap();
        assert_eq!(str::from_utf8(&written), Ok(line));
    }

    #[test]
    fn errors_name_their_cause() {
        let cases = [
            (r#"{"version": 2, "words": []}"#, "newer"),
            (r#"{"text": "ab"}"#, "missing field `spans`"),
            (
                r#"{"type": "novel", "text": "ab", "spans": []}"#,
                "unknown type \"novel\"; the types are article-journal, ",
            ),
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
                r#"{"text": "ab", "spans": [{"field": "title", "start": 0, "end": 2},
                                            {"field": "note", "start": 1, "end": 2}]}"#,
                "overlaps",
            ),
        ];
        for (line, cause) in cases {
            let message = parse(line).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
