//! The regressions that predict from the reference string how well one parser will do.

use crate::per_field::{FieldsAndOverall, PerField};
use crate::string_features::{HEURISTICS, StringFeatures};

/// For each field, a logistic regression of whether the parser is right. Overall, a linear
/// regression of its span F1. They share their features, so their weights lie side by side.
#[derive(Clone, Debug, PartialEq)]
pub struct StringRegressions {
    pub intercepts: FieldsAndOverall,
    /// One entry for each feature of the string.
    pub weights: Vec<FieldsAndOverall>,
}

impl StringRegressions {
    /// Regressions over the heuristics and `ngram_count` n-grams, with every weight zero.
    pub fn zero(ngram_count: usize) -> StringRegressions {
        StringRegressions {
            intercepts: FieldsAndOverall::zero(),
            weights: vec![FieldsAndOverall::zero(); HEURISTICS + ngram_count],
        }
    }

    /// For each field, the log-odds that the parser will be right.
    pub fn predict_fields(&self, features: &StringFeatures) -> PerField<f32> {
        let mut log_odds = self.intercepts.fields;
        for (position, value) in features.values() {
            log_odds.add_scaled(&self.weights[position].fields, value);
        }
        log_odds
    }

    /// The span F1 that the parser will reach on the reference.
    pub fn predict_span_f1(&self, features: &StringFeatures) -> f32 {
        let mut span_f1 = self.intercepts.overall;
        for (position, value) in features.values() {
            span_f1 += self.weights[position].overall * value;
        }
        span_f1
    }

    /// The intercepts and then the weights, which is how they are fitted and stored.
    pub fn rows(&self) -> impl Iterator<Item = &FieldsAndOverall> {
        std::iter::once(&self.intercepts).chain(&self.weights)
    }

    /// In the order of [`StringRegressions::rows`].
    #[cfg(feature = "fit")]
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut FieldsAndOverall> {
        std::iter::once(&mut self.intercepts).chain(&mut self.weights)
    }
}
