//! A labelled reference, and how an answer is judged against it.

use std::ops::Range;

use super::label_set::LabelSet;
use super::tally::Tally;
use crate::field::Field;
use crate::item_type::ItemType;
use crate::labelling::Labelling;
use crate::plain::Plain;
use crate::text::folded_hash;
use crate::tokens::{Token, tokens_in};

/// A labelled stretch of a reference. With more than one label it is partial: any of them may be
/// right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// The labels that the stretch may have.
    pub labels: LabelSet,
    /// Where it is in the text.
    pub bytes: Range<usize>,
}

impl Span {
    /// A span with a field, or with a set of labels.
    pub fn new(labels: impl Into<LabelSet>, bytes: Range<usize>) -> Span {
        Span {
            labels: labels.into(),
            bytes,
        }
    }

    /// Whether the span may be `field`, but may also be something else.
    fn leaves_open(&self, field: Field) -> bool {
        self.labels.contains(field) && !self.labels.is_settled()
    }

    fn overlaps(&self, bytes: &Range<usize>) -> bool {
        self.bytes.start < bytes.end && bytes.start < self.bytes.end
    }
}

/// A labelled reference. Text outside its spans belongs to no field.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Example {
    /// The reference.
    pub text: String,
    /// In order, and not overlapping.
    pub spans: Vec<Span>,
    /// References from one document share a style, so splits keep them together.
    pub document: String,
    /// The kind of work that it cites, where the labels say.
    pub item_type: Option<ItemType>,
}

impl Example {
    /// The labels that each token may have.
    pub fn token_labels(&self, tokens: &[Token]) -> Vec<LabelSet> {
        let mut labels = vec![LabelSet::NO_FIELD; tokens.len()];
        for span in &self.spans {
            labels[tokens_in(tokens, &span.bytes)].fill(span.labels);
        }
        labels
    }

    /// The example as parsers see it: without emphasis and entities.
    pub fn without_markup(mut self) -> Example {
        let plain = Plain::of(&self.text);
        for span in &mut self.spans {
            span.bytes = plain.range_of(&span.bytes);
        }
        self.spans.retain(|span| !span.bytes.is_empty());
        self.text = plain.text().to_owned();
        self
    }

    /// The spans that are settled as `field`.
    pub fn spans_of(&self, field: Field) -> impl Iterator<Item = Range<usize>> {
        self.spans
            .iter()
            .filter(move |span| span.labels == field.into())
            .map(|span| span.bytes.clone())
    }

    /// Identifies the reference whatever its case, punctuation or number in a list.
    pub fn fingerprint(&self) -> u64 {
        let unnumbered = self
            .text
            .trim_start_matches(|character: char| !character.is_alphabetic());
        folded_hash(unnumbered)
    }

    /// Whether `answer`, a span or an absence, is right for `field`. It is `None` where the labels
    /// do not settle that.
    pub fn judge(&self, field: Field, answer: Option<Range<usize>>) -> Option<bool> {
        match answer {
            Some(bytes) => self.judge_span(field, bytes),
            None => self.judge_absence(field),
        }
    }

    fn judge_span(&self, field: Field, answer: Range<usize>) -> Option<bool> {
        let key_of = |bytes| field.comparison_key(self.text.get(bytes).unwrap_or_default());
        let answer_key = key_of(answer.clone());
        if self
            .spans_of(field)
            .any(|bytes| key_of(bytes) == answer_key)
        {
            return Some(true);
        }

        let overlapped = || self.spans.iter().filter(|span| span.overlaps(&answer));
        let may_be_right = overlapped().any(|span| span.leaves_open(field))
            && overlapped().all(|span| span.labels.contains(field));
        if may_be_right { None } else { Some(false) }
    }

    fn judge_absence(&self, field: Field) -> Option<bool> {
        if self.has_settled(field) {
            Some(false)
        } else if self.spans.iter().any(|span| span.leaves_open(field)) {
            None
        } else {
            Some(true)
        }
    }

    fn has_settled(&self, field: Field) -> bool {
        self.spans_of(field).next().is_some()
    }

    /// Counts the right and wrong values of `answer` among `fields`.
    pub fn tally(&self, answer: &Labelling, fields: &[Field]) -> Tally {
        let mut tally = Tally::default();
        for &field in fields {
            let span = answer.span(field);
            let is_answered = span.is_some();
            match self.judge(field, span) {
                Some(true) => tally.right += usize::from(is_answered),
                Some(false) => {
                    tally.false_positives += usize::from(is_answered);
                    tally.false_negatives += usize::from(self.has_settled(field));
                }
                None => {}
            }
        }
        tally
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn partial_labels_judge_only_what_they_settle() {
        let place_or_note = LabelSet::of(&[Field::Place, Field::Note]);
        let spans = vec![
            Span::new(Field::Title, 0..9),
            Span::new(place_or_note, 11..16),
        ];
        let example = Example {
            text: "Salt Pans. Leeds".into(),
            spans,
            document: String::new(),
            item_type: None,
        };
        assert_eq!(example.judge(Field::Title, Some(0..10)), Some(true));
        assert_eq!(example.judge(Field::Title, Some(0..4)), Some(false));
        assert_eq!(example.judge(Field::Title, None), Some(false));
        assert_eq!(example.judge(Field::Place, Some(11..16)), None);
        assert_eq!(example.judge(Field::Place, None), None);
        assert_eq!(example.judge(Field::Place, Some(0..16)), Some(false));
        assert_eq!(example.judge(Field::Volume, None), Some(true));
    }
}
