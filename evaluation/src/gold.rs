//! The right answers, from span labels or from a file of scored fields.

use std::path::Path;

use parsrec_datasets::import::paired::{self, Pair, SCORED};
use parsrec_datasets::import::{self, Format};
use parsrec_datasets::{DatasetError, read_text};
use parsrec_reference::labels::Example;
use parsrec_reference::text::year_in;
use parsrec_reference::{Field, names};
use serde_json::Value;

use crate::labelled_parts::labelled_parts;
use crate::listed_parts::{RecordError, is_csl_item, listed_parts};
use crate::pages::first_page;
use crate::parts::Part;

/// The fields that are the source of a work that has no container, in order of preference.
pub(crate) const OTHER_SOURCES: [Field; 2] = [Field::Series, Field::EventTitle];

/// One reference with the right value of each scored field, and of the other parts of its record.
#[derive(Clone, Debug)]
pub struct Gold {
    /// The text without markup, its document, and its spans as far as they are known.
    pub example: Example,
    /// The name of its corpus. F1 is the mean over corpora.
    pub corpus: String,
    /// In the order of [`Field::MAIN`]: empty for an absent field, and `None` where the labels do
    /// not settle it.
    pub(crate) values: [Option<String>; SCORED.len()],
    /// The other parts of its record, as far as they are known.
    pub(crate) parts: Vec<Part>,
}

impl Gold {
    /// Takes the right values from the spans of `example`.
    pub fn of(example: Example, corpus: &str) -> Gold {
        Gold {
            values: Field::MAIN.map(|field| labelled_value(&example, field)),
            parts: labelled_parts(&example),
            example,
            corpus: corpus.to_owned(),
        }
    }

    /// Equal for the references of one corpus.
    pub(crate) fn corpus_key(&self) -> &str {
        &self.corpus
    }

    /// Equal for the references of one document. Two corpora may use the same name for a document.
    pub(crate) fn document_key(&self) -> (&str, &str) {
        (&self.corpus, &self.example.document)
    }

    /// Takes the right values from `pair` if it lists them, and otherwise from the spans. `line` is
    /// the JSON that the pair was read from.
    fn of_pair(
        pair: &Pair,
        line: &str,
        example: Example,
        default_corpus: &str,
    ) -> Result<Gold, RecordError> {
        let mut gold = Gold::of(example, pair.corpus.as_deref().unwrap_or(default_corpus));
        let Some(fields) = &pair.fields else {
            return Ok(gold);
        };
        gold.values = SCORED.map(|name| {
            let is_known = pair.unknown.iter().all(|unknown| unknown != name);
            is_known.then(|| fields.get(name).cloned().unwrap_or_default())
        });

        let line: Value = serde_json::from_str(line)?;
        let record = &line["record"];
        if record.is_null() {
            // Spans that were found from the scored fields say nothing about the other parts.
            gold.parts.clear();
        } else if !is_csl_item(record) {
            gold.parts = listed_parts(record)?;
        }
        Ok(gold)
    }
}

/// Reads a file or folder. Its name is the corpus of each reference that names none.
///
/// # Errors
/// If it cannot be read, or holds no labelled references in a known format.
pub fn read(path: &Path) -> Result<Vec<Gold>, DatasetError> {
    let corpus = path
        .file_stem()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    if !path.is_dir() {
        let content = read_text(path)?;
        if Format::of(&content) == Some(Format::Paired) {
            return read_pairs(path, &content, &corpus);
        }
    }
    let examples = import::read(path)?;
    Ok(examples
        .into_iter()
        .map(|example| Gold::of(example, &corpus))
        .collect())
}

/// Reads the `content` of a file that pairs each reference with its record.
fn read_pairs(path: &Path, content: &str, corpus: &str) -> Result<Vec<Gold>, DatasetError> {
    let (pairs, mut examples): (Vec<_>, Vec<_>) = paired::pairs(path, content)?.into_iter().unzip();
    import::name_documents(path, &mut examples);

    let numbered_lines = content.lines().enumerate();
    let lines = numbered_lines.filter(|(_, line)| !line.trim().is_empty());
    let mut gold = Vec::with_capacity(pairs.len());
    for ((index, line), (pair, example)) in lines.zip(pairs.iter().zip(examples)) {
        let malformed = |cause: RecordError| DatasetError::Malformed {
            path: path.to_owned(),
            line: index + 1,
            cause: cause.to_string(),
        };
        gold.push(Gold::of_pair(pair, line, example, corpus).map_err(malformed)?);
    }
    Ok(gold)
}

/// About `limit` of the references, in whole documents spread evenly over the corpus.
pub fn limited(gold: Vec<Gold>, limit: Option<usize>) -> Vec<Gold> {
    let Some(limit) = limit else {
        return gold;
    };
    let step = gold.len().div_ceil(limit.max(1)).max(1);
    let documents = gold.chunk_by(|left, right| left.example.document == right.example.document);
    documents.step_by(step).flatten().cloned().collect()
}

/// The scored value of `field`: empty if it is absent, and `None` if the labels do not settle it.
fn labelled_value(example: &Example, field: Field) -> Option<String> {
    let mut spans = example.spans_of(field);
    let Some(bytes) = spans.next() else {
        return value_without_span(example, field);
    };
    let has_several_spans = spans.next().is_some();
    let written = &example.text[bytes.clone()];
    match field {
        Field::Author => {
            let authors = names::split(&example.text, bytes);
            Some(authors.first()?.sort_name().to_owned())
        }
        Field::Date => only_year(example),
        _ if has_several_spans => None,
        Field::Pages => first_page(written).map(str::to_owned),
        _ => field.normalize(written),
    }
}

/// The scored value of a field that no span is settled as.
fn value_without_span(example: &Example, field: Field) -> Option<String> {
    let is_absence_settled = example.judge(field, None).is_some();
    if !is_absence_settled {
        return None;
    }
    if field == Field::Container {
        for other in OTHER_SOURCES {
            if let Some(source) = labelled_value(example, other)
                && !source.is_empty()
            {
                return Some(source);
            }
        }
    }
    Some(String::new())
}

/// The year, if every date that has one has the same.
fn only_year(example: &Example) -> Option<String> {
    let dates = example.spans_of(Field::Date);
    let mut years = dates.filter_map(|bytes| year_in(&example.text[bytes]));
    let first = years.next()?;
    years.all(|year| year == first).then(|| first.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{example, text};

    /// The documents that `limit` keeps of four with two references each. A letter is a reference.
    fn documents(limit: Option<usize>) -> String {
        let mut gold = Vec::new();
        for document in "aabbccdd".chars() {
            let example = Example {
                document: document.into(),
                ..Example::default()
            };
            gold.push(Gold::of(example, ""));
        }
        let kept = limited(gold, limit);
        kept.into_iter().map(|gold| gold.example.document).collect()
    }

    #[test]
    fn a_limit_takes_whole_documents_from_all_over_the_corpus() {
        assert_eq!(documents(None), "aabbccdd");
        assert_eq!(documents(Some(4)), "aacc");
        assert_eq!(documents(Some(0)), "aa");
    }

    #[test]
    fn a_labelled_event_is_the_source_of_a_work_that_has_no_other() {
        let talk = example("Talk at Dig Days", &[(&[Field::EventTitle], "Dig Days")]);
        let source = labelled_value(&talk, Field::Container);
        assert_eq!(source.as_deref(), Some("Dig Days"));
    }

    #[test]
    fn a_line_with_scored_fields_has_only_the_parts_that_its_record_lists() {
        let start = r#"{"text": "Moats, 3-9. Fell", "fields": {"first_page": "3"}"#;
        let read = |content: String| read_pairs(Path::new("gold.jsonl"), &content, "");

        let gold = read(format!(
            "{start}}}\n\n{start}, \"record\": {{\"publisher\": \"Fell\"}}}}"
        ));
        let gold = gold.unwrap();
        assert_eq!(gold[0].parts, []);
        assert_eq!(gold[1].parts, [text(Field::Publisher, "Fell")]);

        let error = read(format!("{start}}}\n\n{start}, \"record\": 7}}")).unwrap_err();
        assert!(error.to_string().contains("line 3: the"), "{error}");
    }
}
