//! References and right answers that the tests share.

use std::ops::Range;

use parsrec_reference::labels::{Example, LabelSet, Span};
use parsrec_reference::{Choice, Field, Input, Reference};

use crate::parts::Part;

/// The last place where `words` stand in `text`.
fn bytes_of(text: &str, words: &str) -> Range<usize> {
    let start = text.rfind(words).expect(words);
    start..start + words.len()
}

/// The reference `text`, parsed into these fields.
pub fn reference(text: &str, fields: &[(Field, &str)]) -> Reference {
    let mut choices = Vec::new();
    for &(field, words) in fields {
        choices.push(Choice {
            field,
            bytes: bytes_of(text, words),
            parser: "".into(),
            confidence: 1.0,
        });
    }
    Reference::assemble(&Input::new(text).unwrap(), choices)
}

/// The reference `text`, with spans that may each be any of their fields.
pub fn example(text: &str, labelled: &[(&[Field], &str)]) -> Example {
    let mut spans = Vec::new();
    for &(fields, words) in labelled {
        spans.push(Span::new(LabelSet::of(fields), bytes_of(text, words)));
    }
    Example {
        text: text.into(),
        spans,
        ..Example::default()
    }
}

pub fn types(names: &[&str]) -> Part {
    Part::Type(names.iter().map(|&name| name.to_owned()).collect())
}

pub fn names(field: Field, families: &[&str]) -> Part {
    let families = families.iter().map(|&name| name.to_owned()).collect();
    Part::Names { field, families }
}

pub fn text(field: Field, text: &str) -> Part {
    let text = text.to_owned();
    Part::Text { field, text }
}
