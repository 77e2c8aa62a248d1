//! The unit that meta-models learn from.

use parsrec_reference::labels::{Example, Tally};
use parsrec_reference::{Field, Input, Labelling};

/// A labelled reference with each parser's answer to it.
pub struct Case<'a> {
    pub example: &'a Example,
    pub input: Input<'a>,
    /// In the panel's order. A parser that failed has an empty labelling.
    pub answers: Vec<&'a Labelling>,
}

impl Case<'_> {
    /// The right and wrong spans of `parser` among `fields`.
    pub fn tally(&self, parser: usize, fields: &[Field]) -> Tally {
        self.example.tally(self.answers[parser], fields)
    }

    /// The span F1 of `parser` over the main fields.
    pub fn span_f1(&self, parser: usize) -> f32 {
        self.tally(parser, &Field::MAIN).f1() as f32
    }

    /// Whether the labels or any parser have `field`.
    pub fn involves(&self, field: Field) -> bool {
        let is_labelled = self.example.spans_of(field).next().is_some();
        is_labelled || self.is_found(field)
    }

    /// Whether any parser has `field`.
    pub fn is_found(&self, field: Field) -> bool {
        let has_field = |answer: &&Labelling| answer.span(field).is_some();
        self.answers.iter().any(has_field)
    }
}
