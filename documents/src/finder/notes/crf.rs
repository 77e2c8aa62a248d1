//! The CRF that labels each token of a passage as outside, beginning or within a reference.

use std::ops::Range;

use parsrec_learn::lattice::steps::{self, RULED_OUT, Steps};
use parsrec_learn::linear::Scorer;

use crate::finder::hashing::{CLASSES, Weights};

/// The label of a token that is in no reference. A passage is taken to follow such a token.
pub const OUTSIDE: usize = 0;
/// The label of a reference's first token.
pub const BEGIN: usize = 1;
/// The label of its other tokens.
pub const WITHIN: usize = 2;
/// The labels use so many of the weights in a row.
pub const LABELS: usize = 3;

/// The rows of a token's features.
pub struct TokenFeatures {
    /// Those that count whatever the label before it is.
    pub rows: Vec<u32>,
    /// For each label, those that count if the token before has that label.
    pub rows_after: [[u32; 3]; LABELS],
}

impl TokenFeatures {
    /// For each label of the token before, the score of each label of this one.
    pub fn scores(&self, weights: &impl Scorer<CLASSES>) -> Steps<LABELS> {
        let token_scores = weights.scores(&self.rows);
        let mut scores = self.rows_after.map(|rows| {
            let step_scores = weights.scores(&rows);
            std::array::from_fn(|label| token_scores[label] + step_scores[label])
        });
        scores[OUTSIDE][WITHIN] = RULED_OUT;
        scores
    }
}

/// The tokens of each reference on the best path.
pub fn references(tokens: &[TokenFeatures], weights: &Weights) -> Vec<Range<usize>> {
    let labels = steps::best_path(OUTSIDE, tokens.iter().map(|token| token.scores(weights)));

    let mut references: Vec<Range<usize>> = Vec::new();
    for (index, label) in labels.into_iter().enumerate() {
        if label == BEGIN {
            references.push(index..index + 1);
        } else if label == WITHIN
            && let Some(reference) = references.last_mut()
            && reference.end == index
        {
            reference.end += 1;
        }
    }
    references
}
