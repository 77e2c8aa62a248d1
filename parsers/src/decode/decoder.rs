//! From a path through a lattice to one span for each field.

use parsrec_learn::lattice::{LabelSpan, Labels, Marginals, Narrowed};
use parsrec_reference::known::KnownFields;
use parsrec_reference::tokens::{Shape, Token};
use parsrec_reference::{Field, Labelling};

/// Of two spans for one field the first is kept, unless the second has this much more merit. A
/// span's merit is its probability, plus one for a date that has a year.
const LATER_SPAN_MARGIN: f32 = 0.3;

/// A token whose label is less probable than this gets another in the second reading.
const DOUBTFUL_LABEL: f32 = 0.98;
/// Added to a score, this keeps a label off every path that has another choice.
const RULED_OUT: f32 = -1e3;

/// A narrowed lattice with its probabilities.
pub struct Decoder<'a> {
    pub lattice: Narrowed<'a>,
    tokens: &'a [Token],
    fields: &'a KnownFields,
    marginals: &'a Marginals,
}

impl<'a> Decoder<'a> {
    pub fn new(
        tokens: &'a [Token],
        fields: &'a KnownFields,
        lattice: Narrowed<'a>,
        marginals: &'a mut Marginals,
    ) -> Decoder<'a> {
        marginals.compute(lattice.scores, lattice.transitions, None);
        Decoder {
            lattice,
            tokens,
            fields,
            marginals,
        }
    }

    fn field_of(&self, label: usize) -> Option<Field> {
        self.fields.field(*self.lattice.labels.get(label)?)
    }

    /// The spans of `path`, each with the probability that exactly it is right.
    pub fn labelling(&self, path: &[LabelSpan]) -> Labelling {
        // Every field begins as absent, with the confidence that it is.
        let mut labelling = Labelling::new();
        for field in self.fields.iter() {
            labelling.set(field, 0..0, 1.0);
        }
        for (label, expected) in self.marginals.expected_spans().iter().enumerate() {
            if let Some(field) = self.field_of(label) {
                labelling.set(field, 0..0, 1.0 - expected);
            }
        }

        // For each label, the merit of the span that it has so far.
        let mut merits = [f32::MIN; Labels::MAX];
        for span in path {
            let Some(field) = self.field_of(span.label) else {
                continue;
            };
            let tokens = &self.tokens[span.tokens.clone()];
            let confidence = self.marginals.probability(span) as f32;
            let is_date_with_year =
                field == Field::Date && tokens.iter().any(|token| token.shape == Shape::Year);
            let merit = confidence + f32::from(is_date_with_year);
            if merit > merits[span.label] + LATER_SPAN_MARGIN {
                merits[span.label] = merit;
                let bytes = tokens[0].start()..tokens[tokens.len() - 1].end();
                labelling.set(field, bytes, confidence);
            }
        }
        labelling
    }

    /// In each run of doubtful tokens, takes the label of `path` from the most doubtful one. If there
    /// is any, it returns true and leaves the lattice's scores so altered in `scores`.
    pub fn rule_out_doubtful_labels(&self, path: &[LabelSpan], scores: &mut Vec<f32>) -> bool {
        let scores_per_token = self.lattice.transitions.labels().scores_per_token();
        scores.clear();
        let mut rule_out = |index: usize| {
            if scores.is_empty() {
                scores.extend_from_slice(self.lattice.scores);
            }
            scores[index] += RULED_OUT;
        };

        // The lowest probability of the current run, and the index of that label's inside score.
        let mut weakest: Option<(f32, usize)> = None;
        for span in path {
            for position in span.tokens.clone() {
                let probability = self.marginals.token_probability(position, span.label);
                if probability >= DOUBTFUL_LABEL {
                    if let Some((_, index)) = weakest.take() {
                        rule_out(index);
                    }
                } else if weakest.is_none_or(|(lowest, _)| probability < lowest) {
                    weakest = Some((probability, position * scores_per_token + span.label));
                }
            }
        }
        if let Some((_, index)) = weakest {
            rule_out(index);
        }
        !scores.is_empty()
    }
}
