//! One parser's answer for one reference, prepared for comparison with the others.

use parsrec_reference::{Field, Input, Labelling};

use crate::model::MetaModel;
use crate::per_field::PerField;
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
    pub labelling: Labelling,
    /// Equal for equal values; `None` where the field is absent.
    pub keys: PerField<Option<u64>>,
    /// The log-odds that this parser is right, from the string alone.
    pub priors: PerField<f32>,
    /// The log-odds of the parser's least confident main field.
    pub weakest_log_odds: f32,
    /// How many fields the parser found, of those that the meta-model knows.
    pub fields_found: usize,
}

impl Answer {
    /// `None` if the parser abstained. A span that is not a slice of the input is dropped.
    pub fn new(
        model: &MetaModel,
        input: &Input<'_>,
        features: &StringFeatures,
        parser: usize,
        mut labelling: Labelling,
    ) -> Option<Answer> {
        if labelling == Labelling::default() {
            return None;
        }

        let mut keys = PerField::filled(None);
        let mut fields_found = 0;
        for &field in Field::ALL {
            let Some(bytes) = labelling.span(field) else {
                continue;
            };
            let Some(written) = input.text().get(bytes) else {
                // An empty span makes the field absent.
                labelling.set(field, 0..0, 0.0);
                continue;
            };
            keys[field] = Some(field.comparison_key(written));
            fields_found += usize::from(model.is_known[field]);
        }

        let weakest_log_odds = log_odds(weakest_confidence(model, &labelling));
        Some(Answer {
            parser,
            labelling,
            keys,
            priors: model.parsers[parser].from_string.predict_fields(features),
            weakest_log_odds,
            fields_found,
        })
    }

    /// Whether both give the same value for `field`, or both give none.
    pub fn agrees_with(&self, other: &Answer, field: Field) -> bool {
        self.keys[field] == other.keys[field]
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

/// Whether there is anything to decide. Most fields are plainly absent from most references.
///
/// A field that the model does not know counts only where a parser finds it. Parsers as old as the
/// model are undecided about it everywhere, and that must not change their results.
pub fn is_contested(model: &MetaModel, answers: &[&Answer], field: Field) -> bool {
    answers.iter().any(|answer| {
        let is_found = answer.keys[field].is_some();
        let is_in_doubt = answer.labelling.confidence(field) < CERTAIN_ABSENCE;
        is_found || (is_in_doubt && model.is_known[field])
    })
}

/// Finite even for a probability of 0 or 1.
pub fn log_odds(probability: f32) -> f32 {
    let probability = probability.clamp(MIN_PROBABILITY, 1.0 - MIN_PROBABILITY);
    (probability / (1.0 - probability)).ln()
}
