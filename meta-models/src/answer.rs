//! One parser's answer for one reference, prepared for comparison with the others.

use std::sync::Arc;

use parsrec_reference::labels::LabelSet;
use parsrec_reference::{Decodable, Field, Input, Labelling, Novelty, Readings};

use crate::list::{ListHints, ListView};
use crate::model::MetaModel;
use crate::per_field::PerField;
use crate::reading::Reading;
use crate::string_features::StringFeatures;

/// A parser that is at least this confident of a field's absence leaves nothing to decide.
const CERTAIN_ABSENCE: f32 = 0.99;
/// Probabilities are kept this far from 0 and 1, so that their logarithms are finite.
pub const MIN_PROBABILITY: f32 = 1e-4;

/// One parser's answer.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The parser's index in the panel.
    pub parser: usize,
    pub best: Reading,
    pub second: Option<Box<Reading>>,
    /// What its scores give with the hints of the list, once they have been decoded again.
    pub in_list: Option<Box<Reading>>,
    /// Its scores, until then.
    pub scores: Option<Arc<dyn Decodable>>,
    pub novelty: Option<Novelty>,
    /// The fields that it leaves something to decide about. Most are plainly absent from most
    /// references.
    pub open_fields: LabelSet,
    /// The log-odds that this parser is right, from the string alone.
    pub priors: PerField<f32>,
    /// The log-odds of the parser's least confident main field.
    pub weakest_log_odds: f32,
    /// How many fields the parser found, of those that the meta-model knows.
    pub fields_found: usize,
}

impl Answer {
    /// `None` if the parser abstained.
    pub fn new(
        model: &MetaModel,
        input: &Input<'_>,
        features: &StringFeatures,
        parser: usize,
        readings: Readings,
    ) -> Option<Answer> {
        if readings.best == Labelling::default() {
            return None;
        }
        let best = Reading::new(input, readings.best);
        let known_parts = best.parts.iter().filter(|part| model.is_known[part.field]);
        Some(Answer {
            parser,
            second: readings
                .second
                .map(|second| Box::new(Reading::new(input, *second))),
            in_list: None,
            scores: readings.scores,
            novelty: readings.novelty,
            open_fields: open_fields(model, &best.labelling),
            priors: model.parsers[parser].from_string.predict_fields(features),
            weakest_log_odds: log_odds(weakest_confidence(model, &best.labelling)),
            fields_found: known_parts.count(),
            best,
        })
    }

    /// Decodes its scores again with the hints of `list`, if it has any that were not.
    pub fn read_in_list(&mut self, input: &Input<'_>, list: ListView<'_>) {
        if let Some(scores) = self.scores.take() {
            let labelling = scores.decode(input, &ListHints::new(list, input));
            let reading = Reading::new(input, labelling);
            for part in &reading.parts {
                self.open_fields = self.open_fields | part.field;
            }
            self.in_list = Some(Box::new(reading));
        }
    }

    /// Whether both give the same value for `field`, or both give none.
    pub fn agrees_with(&self, other: &Answer, field: Field) -> bool {
        self.best.key(field) == other.best.key(field)
    }

    /// Its confidence in its value for `field`, or in the field's absence.
    pub fn confidence(&self, field: Field) -> f32 {
        self.best.labelling.confidence(field)
    }
}

/// The parser's lowest confidence among the main fields that the model knows.
fn weakest_confidence(model: &MetaModel, labelling: &Labelling) -> f32 {
    let mut weakest = 1.0_f32;
    for field in Field::MAIN {
        if model.is_known[field] {
            weakest = weakest.min(labelling.confidence(field));
        }
    }
    weakest
}

/// A field that the model does not know counts only where a parser finds it. Parsers as old as the
/// model are undecided about it everywhere, and that must not change their results.
fn open_fields(model: &MetaModel, labelling: &Labelling) -> LabelSet {
    let mut fields = LabelSet::EMPTY;
    for &field in Field::ALL {
        let is_in_doubt = labelling.confidence(field) < CERTAIN_ABSENCE && model.is_known[field];
        if is_in_doubt || labelling.span(field).is_some() {
            fields = fields | field;
        }
    }
    fields
}

/// The fields that any of `answers` leaves something to decide about.
pub fn contested_fields(answers: &[&Answer]) -> LabelSet {
    let open_fields = answers.iter().map(|answer| answer.open_fields);
    open_fields.fold(LabelSet::EMPTY, |all, fields| all | fields)
}

/// The answer of the parser that is best on the whole.
pub fn leading<'a>(
    model: &MetaModel,
    answers: impl IntoIterator<Item = &'a Answer>,
) -> Option<&'a Answer> {
    let span_f1 = |answer: &Answer| model.parsers[answer.parser].span_f1();
    let answers = answers.into_iter();
    answers.max_by(|left, right| span_f1(left).total_cmp(&span_f1(right)))
}

/// Finite even for a probability of 0 or 1.
pub fn log_odds(probability: f32) -> f32 {
    let probability = probability.clamp(MIN_PROBABILITY, 1.0 - MIN_PROBABILITY);
    (probability / (1.0 - probability)).ln()
}
