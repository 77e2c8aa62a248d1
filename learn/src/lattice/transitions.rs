//! The score of each label following each other.

use super::labels::{Labels, select_columns};
use crate::archive::ModelError;
use crate::vector::exp;

/// Scores are held within plus or minus this before they become weights.
const SCORE_RANGE: f32 = 10.0;

/// The score of each label following each other, in the forms that the kernels need.
///
/// To *stay* is to keep the label, and to *change* is to take another. A *weight* is the
/// exponential of a score.
#[derive(Clone, Debug)]
pub struct Transitions {
    labels: Labels,
    pub(super) stay_scores: Vec<f32>,
    pub(super) stay_weights: Vec<f32>,
    /// Minus infinity on the diagonal.
    pub(super) change_scores: Vec<f32>,
    pub(super) change_scores_transposed: Vec<f32>,
    /// Zero on the diagonal.
    pub(super) change_weights: Vec<f32>,
    pub(super) change_weights_transposed: Vec<f32>,
}

impl Transitions {
    /// `scores[from * labels.width() + to]` is the score of `to` following `from`.
    ///
    /// # Panics
    ///
    /// If there are not [`Labels::transition_count`] scores.
    pub fn new(labels: Labels, scores: Vec<f32>) -> Transitions {
        assert_eq!(scores.len(), labels.transition_count());
        let width = labels.width();
        let weight = |score: &f32| exp(score.clamp(-SCORE_RANGE, SCORE_RANGE));

        let mut change_scores = scores.clone();
        let mut change_weights: Vec<f32> = scores.iter().map(weight).collect();
        let mut stay_scores = Vec::with_capacity(width);
        for label in 0..width {
            let diagonal = label * width + label;
            stay_scores.push(scores[diagonal]);
            change_scores[diagonal] = f32::NEG_INFINITY;
            change_weights[diagonal] = 0.0;
        }

        Transitions {
            labels,
            stay_weights: stay_scores.iter().map(weight).collect(),
            stay_scores,
            change_scores_transposed: transposed(&change_scores, width),
            change_scores,
            change_weights_transposed: transposed(&change_weights, width),
            change_weights,
        }
    }

    /// Like [`Transitions::new`], for scores from a file, which may be damaged.
    pub fn from_stored(labels: Labels, scores: Vec<f32>) -> Result<Transitions, ModelError> {
        let has_size = scores.len() == labels.transition_count();
        let is_finite = scores.iter().all(|score| score.is_finite());
        ModelError::unless(has_size && is_finite, "the transitions are malformed")?;
        Ok(Transitions::new(labels, scores))
    }

    /// Becomes the transitions among some `labels` of `whole`, whose number needs no padding.
    pub(super) fn select_from<const COUNT: usize>(
        &mut self,
        whole: &Transitions,
        labels: &[usize; COUNT],
    ) {
        self.labels = Labels::new(COUNT);
        let width = whole.labels.width();
        for (narrow, row) in [
            (&mut self.stay_scores, &whole.stay_scores),
            (&mut self.stay_weights, &whole.stay_weights),
        ] {
            select_columns(narrow, [row.as_slice()].into_iter(), width, labels);
        }

        for (narrow, matrix) in [
            (&mut self.change_scores, &whole.change_scores),
            (
                &mut self.change_scores_transposed,
                &whole.change_scores_transposed,
            ),
            (&mut self.change_weights, &whole.change_weights),
            (
                &mut self.change_weights_transposed,
                &whole.change_weights_transposed,
            ),
        ] {
            let rows = labels.iter().map(|&from| &matrix[from * width..][..width]);
            select_columns(narrow, rows, width, labels);
        }
    }

    /// The labels that the transitions are between.
    pub fn labels(&self) -> Labels {
        self.labels
    }

    /// The scores, as they were given.
    pub fn scores(&self) -> Vec<f32> {
        let mut scores = self.change_scores.clone();
        for (label, &stay) in self.stay_scores.iter().enumerate() {
            scores[label * self.labels.width() + label] = stay;
        }
        scores
    }
}

fn transposed(matrix: &[f32], width: usize) -> Vec<f32> {
    let mut transposed = Vec::with_capacity(matrix.len());
    for column in 0..width {
        transposed.extend(matrix.chunks_exact(width).map(|row| row[column]));
    }
    transposed
}
