//! The unit that meta-models learn from.

use parsrec_reference::labels::{Example, Tally};
use parsrec_reference::{Field, Input, Readings};

use crate::answer::Answer;
use crate::model::MetaModel;
use crate::string_features::StringFeatures;

/// A labelled reference with each parser's answer to it.
pub struct Case<'a> {
    pub example: &'a Example,
    pub input: Input<'a>,
    /// In the panel's order. A parser that failed has an empty labelling.
    pub answers: Vec<&'a Readings>,
}

impl Case<'_> {
    /// The right and wrong spans of `parser` among `fields`.
    pub fn tally(&self, parser: usize, fields: &[Field]) -> Tally {
        self.example.tally(&self.answers[parser].best, fields)
    }

    /// The span F1 of `parser` over the main fields.
    pub fn span_f1(&self, parser: usize) -> f32 {
        self.tally(parser, &Field::MAIN).f1() as f32
    }

    /// The answers of the parsers that did not fail or abstain, as `model` sees them.
    pub fn prepared_answers(&self, model: &MetaModel, features: &StringFeatures) -> Vec<Answer> {
        let mut answers = Vec::new();
        for (parser, &readings) in self.answers.iter().enumerate() {
            let answer = Answer::new(model, &self.input, features, parser, readings.clone());
            answers.extend(answer);
        }
        answers
    }

    /// Whether the labels or any parser have `field`.
    pub fn involves(&self, field: Field) -> bool {
        let is_labelled = self.example.spans_of(field).next().is_some();
        is_labelled || self.is_found(field)
    }

    /// Whether any parser has `field`.
    pub fn is_found(&self, field: Field) -> bool {
        let has_field = |answer: &&Readings| answer.best.span(field).is_some();
        self.answers.iter().any(has_field)
    }
}
