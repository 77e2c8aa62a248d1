//! Changes the text of a labelled reference, and keeps its other labels in place.

use std::ops::Range;

use parsrec_reference::Field;
use parsrec_reference::labels::Example;

/// The punctuation that goes when the field inside it does.
const OPENING_MARKS: [char; 4] = ['"', '“', '‘', '«'];
const CLOSING_MARKS: [char; 8] = ['"', '”', '’', '»', '.', ',', ':', ' '];

/// The reference with the first span of `field` replaced by an unlabelled value, if it has one. An
/// empty value takes the punctuation around the span along.
pub fn with_field(example: &Example, field: Field, value: &str) -> Option<Example> {
    let mut replaced = example.spans_of(field).next()?;
    if value.is_empty() {
        replaced = with_punctuation(&example.text, replaced);
    }

    let mut changed = example.clone();
    changed.text.replace_range(replaced.clone(), value);
    changed
        .spans
        .retain(|span| span.bytes.end <= replaced.start || span.bytes.start >= replaced.end);
    let moved = |offset: usize| offset - replaced.len() + value.len();
    for span in &mut changed.spans {
        if span.bytes.start >= replaced.end {
            span.bytes = moved(span.bytes.start)..moved(span.bytes.end);
        }
    }
    Some(changed)
}

fn with_punctuation(text: &str, span: Range<usize>) -> Range<usize> {
    let before = text[..span.start].trim_end_matches(OPENING_MARKS);
    let after = text[span.end..].trim_start_matches(CLOSING_MARKS);
    before.len()..text.len() - after.len()
}

/// The reference without the identifiers and links that would give its work away.
pub fn without_identifiers(mut example: Example) -> Example {
    for field in [Field::Doi, Field::Pmid, Field::Url] {
        example = with_field(&example, field, "").unwrap_or(example);
    }

    // What led up to a DOI is now at the end.
    let length = example
        .text
        .trim_end_matches(['.', ' ', ':', '/'])
        .trim_end_matches("doi.org")
        .trim_end_matches("https://")
        .trim_end_matches("doi")
        .len();
    example.text.truncate(length);
    example.spans.retain(|span| span.bytes.end <= length);
    example
}
