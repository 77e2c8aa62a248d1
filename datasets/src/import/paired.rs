//! Reference strings paired with the records that they cite. The spans are found by alignment.

use std::collections::BTreeMap;
use std::path::Path;

use parsrec_formats::json::json_cause;
use parsrec_formats::records::align::Alignment;
use parsrec_formats::records::{Record, bibtex, csl};
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::plain::Plain;
use parsrec_reference::{Field, ItemType, MAX_REFERENCE_BYTES, ParseError};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::documents::name_documents;
use crate::error::DatasetError;
use crate::files::{parse_lines, read_text};
use crate::records;
use crate::scheme::{Draft, MINOR_LABELS};

/// The names of the scored fields, in the order of `Field::MAIN`.
pub const SCORED: [&str; 8] = [
    "first_author",
    "title",
    "source",
    "year",
    "volume",
    "issue",
    "first_page",
    "doi",
];

/// The keys under which a line may give its record.
const RECORD_KEYS: [&str; 4] = ["csl", "record", "bibtex", "fields"];

/// A string with its record, as CSL-JSON, as BibTeX or as the scored fields.
#[derive(Deserialize)]
pub struct Pair {
    /// The reference as it is written.
    pub text: String,
    /// The document that it comes from, or nothing.
    #[serde(default)]
    pub document: String,
    /// The corpus that it comes from.
    pub corpus: Option<String>,
    #[serde(alias = "record")]
    csl: Option<serde_json::Value>,
    bibtex: Option<String>,
    /// The values of the scored fields, by the names in [`SCORED`].
    pub fields: Option<BTreeMap<String, String>>,
    /// The names of the scored fields whose values are not known.
    #[serde(default)]
    pub unknown: Vec<String>,
}

/// Why a line is no pair.
#[derive(Debug, thiserror::Error)]
enum PairError {
    #[error("{}", json_cause(.0))]
    Json(#[from] serde_json::Error),
    #[error("{}", ParseError::TooLong)]
    TooLong,
    #[error("the \"bibtex\" holds no entry that can be read")]
    UnreadableBibTex,
    #[error("expected \"csl\", \"bibtex\" or \"fields\" beside the \"text\"")]
    NoRecord,
}

impl Pair {
    fn to_example(&self) -> Result<Example, PairError> {
        if self.text.len() > MAX_REFERENCE_BYTES {
            return Err(PairError::TooLong);
        }
        let plain = Plain::of(&self.text);
        let text = plain.text();

        let mut example = if let Some(item) = &self.csl {
            align(text, &csl::record(item))
        } else if let Some(entry) = &self.bibtex {
            let record = bibtex::read(&[entry]).pop();
            align(text, &record.ok_or(PairError::UnreadableBibTex)?)
        } else if let Some(values) = &self.fields {
            align_scored_fields(text, values, &self.unknown)
        } else {
            return Err(PairError::NoRecord);
        };
        example.document = self.document.clone();
        Ok(example)
    }
}

/// Whether a line of JSON has a record, and no spans.
pub(super) fn is_paired(line: &str) -> bool {
    let Ok(object) = serde_json::from_str::<BTreeMap<String, IgnoredAny>>(line) else {
        return false;
    };
    !object.contains_key("spans") && RECORD_KEYS.iter().any(|&key| object.contains_key(key))
}

/// Labels `text` with the values of `record`. Where a value is not in the text as the record has
/// it, the unclaimed words may be that field.
pub fn align(text: &str, record: &Record) -> Example {
    let mut example = align_partial_record(text, record, LabelSet::EMPTY);
    // Records have this type where their own is missing or unknown.
    example.item_type = Some(record.item_type).filter(|&kind| kind != ItemType::Document);
    example
}

fn align_scored_fields(
    text: &str,
    values: &BTreeMap<String, String>,
    unknown_names: &[String],
) -> Example {
    let mut record = Record::default();
    let mut unknown_fields = LabelSet::EMPTY;
    for (name, field) in SCORED.into_iter().zip(Field::MAIN) {
        if field == Field::Author {
            // Only the first author is given, so the extent of the list is unknown.
            unknown_fields = unknown_fields | field;
            continue;
        }
        if let Some(value) = values.get(name) {
            record.set(field, value);
        }
        if unknown_names.iter().any(|unknown| unknown == name) {
            unknown_fields = unknown_fields | field;
        }
    }
    align_partial_record(text, &record, unknown_fields)
}

/// As [`align`], but the unclaimed words may also be any of `unknown_fields`.
fn align_partial_record(text: &str, record: &Record, unknown_fields: LabelSet) -> Example {
    let alignment = Alignment::of(text, record);
    let mut draft = Draft::new(text);
    for (field, tokens) in alignment.found {
        draft.paint_tokens(tokens, field);
    }

    let mut leftover_labels = MINOR_LABELS | alignment.missing | unknown_fields;
    // Records often lack an article number that the text has.
    if record.get(Field::Pages).is_none() {
        leftover_labels = leftover_labels | Field::Pages;
    }
    draft.finish(leftover_labels)
}

/// Each pair of a JSON Lines file, with its alignment.
pub fn pairs(path: &Path, content: &str) -> Result<Vec<(Pair, Example)>, DatasetError> {
    parse_lines(path, content, parse_pair)
}

fn parse_pair(line: &str) -> Result<(Pair, Example), PairError> {
    let pair: Pair = serde_json::from_str(line)?;
    let example = pair.to_example()?;
    Ok((pair, example))
}

pub(super) fn read(path: &Path, content: &str) -> Result<Vec<Example>, DatasetError> {
    let pairs = pairs(path, content)?;
    Ok(pairs.into_iter().map(|(_, example)| example).collect())
}

/// Pairs the lines of one file with the records of another, in order.
pub fn read_in_parallel(
    strings_path: &Path,
    records_path: &Path,
) -> Result<Vec<Example>, DatasetError> {
    let content = read_text(strings_path)?;
    let records = records::read(records_path)?;
    let lines: Vec<&str> = content
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    if lines.len() != records.len() {
        let cause = format!(
            "it has {} references, but {} has {} records that can be read",
            lines.len(),
            records_path.display(),
            records.len()
        );
        return Err(DatasetError::Unusable {
            path: strings_path.to_owned(),
            cause,
        });
    }

    let mut examples = Vec::new();
    for (line, record) in lines.into_iter().zip(&records) {
        examples.push(align(Plain::of(line).text(), record));
    }
    name_documents(strings_path, &mut examples);
    Ok(examples)
}
