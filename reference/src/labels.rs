//! Labelled references, and how an answer is judged against them.

use std::ops::{BitOr, Range};

use crate::plain::Plain;
use crate::text::folded_hash;
use crate::tokens::{Token, tokens_in};
use crate::{Field, Labelling, normalize};

/// The labels that a stretch of text may have: any fields, and "no field".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelSet(u32);

impl LabelSet {
    pub const EMPTY: LabelSet = LabelSet(0);
    /// Text that belongs to no field, such as "In" or "pp".
    pub const NO_FIELD: LabelSet = LabelSet(1 << Field::COUNT);
    pub const ANY: LabelSet = LabelSet((2 << Field::COUNT) - 1);

    pub const fn of(fields: &[Field]) -> LabelSet {
        let (mut bits, mut index) = (0, 0);
        while index < fields.len() {
            bits |= 1 << fields[index] as u32;
            index += 1;
        }
        LabelSet(bits)
    }

    pub const fn contains(self, field: Field) -> bool {
        self.0 & 1 << field as u32 != 0
    }

    pub const fn allows_no_field(self) -> bool {
        self.0 & LabelSet::NO_FIELD.0 != 0
    }

    pub const fn without(self, other: LabelSet) -> LabelSet {
        LabelSet(self.0 & !other.0)
    }

    /// The field, if the set settles on one.
    pub fn single(self) -> Option<Field> {
        Field::ALL
            .get(self.0.trailing_zeros() as usize)
            .copied()
            .filter(|_| self.0.is_power_of_two())
    }

    pub fn fields(self) -> impl Iterator<Item = Field> {
        Field::ALL
            .iter()
            .copied()
            .filter(move |&field| self.contains(field))
    }

    /// Bit `n` is the `n`th field; the bit after the last field is "no field".
    pub const fn bits(self) -> u32 {
        self.0
    }
}

impl From<Field> for LabelSet {
    fn from(field: Field) -> LabelSet {
        LabelSet::of(&[field])
    }
}

impl<Other: Into<LabelSet>> BitOr<Other> for LabelSet {
    type Output = LabelSet;

    fn bitor(self, other: Other) -> LabelSet {
        LabelSet(self.0 | other.into().0)
    }
}

/// A labelled stretch of a reference. With more than one label it is partial: any of them may be right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub labels: LabelSet,
    pub bytes: Range<usize>,
}

impl Span {
    pub fn new(labels: impl Into<LabelSet>, bytes: Range<usize>) -> Span {
        Span {
            labels: labels.into(),
            bytes,
        }
    }
}

/// A labelled reference. Text outside its spans belongs to no field.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Example {
    pub text: String,
    /// In order, and not overlapping.
    pub spans: Vec<Span>,
    /// References from one document share a style, so splits keep them together.
    pub document: String,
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
        self.spans
            .iter_mut()
            .for_each(|span| span.bytes = plain.range_of(&span.bytes));
        self.spans.retain(|span| !span.bytes.is_empty());
        Example {
            text: plain.text().to_owned(),
            ..self
        }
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
        folded_hash(
            self.text
                .trim_start_matches(|character: char| !character.is_alphabetic()),
        )
    }

    /// Whether `answer`, a span or an absence, is right for `field`; `None` where the labels do not settle that.
    pub fn judge(&self, field: Field, answer: Option<Range<usize>>) -> Option<bool> {
        let key = |bytes: Range<usize>| {
            normalize::comparison_key(field, self.text.get(bytes).unwrap_or_default())
        };
        let given = answer.clone().map(key);
        let mut settled = self.spans_of(field).map(key).peekable();
        let is_settled = settled.peek().is_some();
        if settled.any(|wanted| Some(wanted) == given) {
            return Some(true);
        }
        let is_open = |span: &Span| span.labels.contains(field) && span.labels.single().is_none();
        let Some(answer) = answer else {
            return if is_settled {
                Some(false)
            } else {
                (!self.spans.iter().any(is_open)).then_some(true)
            };
        };
        let mut covered = self
            .spans
            .iter()
            .filter(|span| span.bytes.start < answer.end && answer.start < span.bytes.end);
        let may_be_right =
            covered.clone().any(is_open) && covered.all(|span| span.labels.contains(field));
        (!may_be_right).then_some(false)
    }

    /// Counts the right and wrong values of `answer` among `fields`.
    pub fn tally(&self, answer: &Labelling, fields: &[Field]) -> Tally {
        let mut tally = Tally::default();
        for &field in fields {
            let span = answer.span(field);
            match self.judge(field, span.clone()) {
                Some(true) => tally.right += usize::from(span.is_some()),
                Some(false) => {
                    tally.false_positives += usize::from(span.is_some());
                    tally.false_negatives += usize::from(self.spans_of(field).next().is_some());
                }
                None => {}
            }
        }
        tally
    }
}

/// Counts of values. A wrong value is both a false positive and a false negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub right: usize,
    pub false_positives: usize,
    pub false_negatives: usize,
}

impl Tally {
    pub fn errors(self) -> usize {
        self.false_positives + self.false_negatives
    }

    /// One when there was nothing to find and nothing was found.
    pub fn f1(self) -> f64 {
        if self.errors() == 0 {
            1.0
        } else {
            2.0 * self.right as f64 / (2 * self.right + self.errors()) as f64
        }
    }
}

impl std::iter::Sum for Tally {
    fn sum<Tallies: Iterator<Item = Tally>>(tallies: Tallies) -> Tally {
        tallies.fold(Tally::default(), |sum, tally| Tally {
            right: sum.right + tally.right,
            false_positives: sum.false_positives + tally.false_positives,
            false_negatives: sum.false_negatives + tally.false_negatives,
        })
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
