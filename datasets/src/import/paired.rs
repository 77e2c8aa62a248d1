//! Reference strings paired with the records that they cite. The spans are found by alignment.

use std::collections::BTreeMap;
use std::path::Path;

use parsrec_formats::lists::json_cause;
use parsrec_formats::records::align::Alignment;
use parsrec_formats::records::{Record, bibtex, csl};
use parsrec_reference::Field::{self, *};
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::plain::Plain;
use parsrec_reference::{MAX_REFERENCE_BYTES, ParseError};
use serde::Deserialize;
use serde_json::Value;

use crate::scheme::{Draft, minor_labels};
use crate::{DatasetError, read_lines, read_text, records};

/// The names of the scored fields, in the order of [`Field::MAIN`].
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

/// A string with its record in one of three forms.
#[derive(Deserialize)]
pub struct Pair {
    pub text: String,
    #[serde(default)]
    pub document: String,
    pub corpus: Option<String>,
    #[serde(alias = "record")]
    csl: Option<Value>,
    bibtex: Option<String>,
    /// Only the scored fields, by the names in [`SCORED`], with those that are not known.
    pub fields: Option<BTreeMap<String, String>>,
    #[serde(default)]
    pub unknown: Vec<String>,
}

pub(super) fn is_paired(line: &str) -> bool {
    serde_json::from_str::<Value>(line).is_ok_and(|line| {
        line.get("spans").is_none()
            && ["csl", "record", "bibtex", "fields"]
                .iter()
                .any(|key| line.get(key).is_some())
    })
}

/// Where a value is not in the text as the record has it, the unclaimed words may be that field.
pub fn align(text: &str, record: &Record) -> Example {
    align_leaving_open(text, record, LabelSet::EMPTY)
}

fn align_leaving_open(text: &str, record: &Record, open: LabelSet) -> Example {
    let (alignment, mut draft) = (Alignment::of(text, record), Draft::new(text));
    alignment
        .found
        .into_iter()
        .for_each(|(field, tokens)| draft.paint_tokens(tokens, field));
    // Records often lack an article number that the text has.
    let pages = if record.get(Pages).is_none() {
        Pages.into()
    } else {
        LabelSet::EMPTY
    };
    draft.finish(minor_labels() | alignment.missing | pages | open)
}

impl Pair {
    pub fn example(&self) -> Result<Example, String> {
        let (record, open) = match (&self.csl, &self.bibtex, &self.fields) {
            _ if self.text.len() > MAX_REFERENCE_BYTES => {
                return Err(ParseError::TooLong.to_string());
            }
            (Some(item), ..) => (csl::record(item), LabelSet::EMPTY),
            (_, Some(entry), _) => (
                bibtex::read(&[entry])
                    .pop()
                    .ok_or("the \"bibtex\" holds no entry that can be read")?,
                LabelSet::EMPTY,
            ),
            (.., Some(values)) => {
                // Only the first author is given, so the extent of the list is unknown.
                let (mut record, mut open) = (Record::default(), LabelSet::from(Author));
                for (name, field) in SCORED.into_iter().zip(Field::MAIN).skip(1) {
                    record.set(field, values.get(name).map_or("", String::as_str));
                    open = if self.unknown.iter().any(|unknown| unknown == name) {
                        open | field
                    } else {
                        open
                    };
                }
                (record, open)
            }
            _ => {
                return Err(
                    "expected \"csl\", \"bibtex\" or \"fields\" beside the \"text\"".into(),
                );
            }
        };
        Ok(Example {
            document: self.document.clone(),
            ..align_leaving_open(Plain::of(&self.text).text(), &record, open)
        })
    }
}

/// Each pair of a JSON Lines file, with its alignment.
pub fn pairs(path: &Path, content: &str) -> Result<Vec<(Pair, Example)>, DatasetError> {
    read_lines(path, content, |json| {
        let pair = serde_json::from_str::<Pair>(json).map_err(|error| json_cause(&error))?;
        pair.example().map(|example| (pair, example))
    })
}

pub(super) fn read(path: &Path, content: &str) -> Result<Vec<Example>, DatasetError> {
    Ok(pairs(path, content)?
        .into_iter()
        .map(|(_, example)| example)
        .collect())
}

/// Pairs the lines of `strings` with the records of `records`, in order.
pub fn read_in_parallel(strings: &Path, records: &Path) -> Result<Vec<Example>, DatasetError> {
    let (content, found) = (read_text(strings)?, records::read(records)?);
    let lines: Vec<&str> = content
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    if lines.len() != found.len() {
        let cause = format!(
            "it has {} references, but {} has {} records that can be read",
            lines.len(),
            records.display(),
            found.len()
        );
        return Err(DatasetError::Unusable {
            path: strings.to_owned(),
            cause,
        });
    }
    let mut examples: Vec<Example> = lines
        .into_iter()
        .zip(&found)
        .map(|(line, record)| align(Plain::of(line).text(), record))
        .collect();
    super::name_documents(strings, &mut examples);
    Ok(examples)
}
