//! The probabilities of labels and spans.

use super::best_path::LabelSpan;
use super::column::{COLUMN_ROWS, column_at};
#[cfg(any(test, feature = "train"))]
use super::gradient::add_expectations;
use super::passes::{LogProduct, run_passes};
use super::row::with_rows;
use super::transitions::Transitions;

/// The probabilities of labels and spans in one sequence. Its buffers are reused from one sequence
/// to the next.
#[derive(Default)]
pub struct Marginals {
    tokens: usize,
    width: usize,
    /// A column for each token. It may go on with those of an earlier, longer sequence.
    columns: Vec<f32>,
    expected_spans: Vec<f32>,
    total: LogProduct,
    /// Scratch space for the gradient.
    #[cfg(any(test, feature = "train"))]
    changes: Vec<f32>,
}

impl Marginals {
    /// Sums over the paths through `scores`, which has the scores of one token after another.
    ///
    /// `allowed` restricts the paths. It has a row for each token that says which labels the token
    /// may have, with `false` in the padding.
    pub fn compute(&mut self, scores: &[f32], transitions: &Transitions, allowed: Option<&[bool]>) {
        let labels = transitions.labels();
        self.tokens = scores.len() / labels.scores_per_token();
        self.width = labels.width();
        self.expected_spans.clear();
        self.expected_spans.resize(self.width, 0.0);
        self.total = LogProduct::default();
        if self.tokens == 0 {
            return;
        }

        let length = self.tokens * COLUMN_ROWS * self.width;
        if self.columns.len() < length {
            self.columns.resize(length, 0.0);
        }
        let columns = &mut self.columns[..length];
        let expected_spans = &mut self.expected_spans;
        self.total = with_rows!(
            self.width,
            run_passes(scores, transitions, allowed, columns, expected_spans)
        );
    }

    /// The logarithm of the summed weight of all allowed paths.
    pub fn log_total(&self) -> f64 {
        self.total.logarithm()
    }

    /// A row with the expected number of spans of each label.
    pub fn expected_spans(&self) -> &[f32] {
        &self.expected_spans
    }

    /// The probability that a path has exactly this span.
    #[inline]
    pub fn probability(&self, span: &LabelSpan) -> f64 {
        let label = span.label;
        let tokens = &span.tokens;
        let column_at = |position| column_at(&self.columns, self.width, position);
        let mut probability = f64::from(column_at(tokens.start).entered[label]);
        for position in tokens.start + 1..tokens.end {
            probability *= f64::from(column_at(position).stay[label]);
        }
        probability * f64::from(column_at(tokens.end - 1).leaving[label])
    }

    /// The probability that the token at `position` has this label.
    #[inline]
    pub fn token_probability(&self, position: usize, label: usize) -> f32 {
        let column = column_at(&self.columns, self.width, position);
        column.forward[label] * column.backward[label]
    }

    /// Adds `sign` times the gradient of [`log_total`](Marginals::log_total). The two gradients
    /// are laid out like the scores and the transitions that it was computed from.
    #[cfg(any(test, feature = "train"))]
    pub fn add_gradient(
        &mut self,
        sign: f32,
        transitions: &Transitions,
        score_gradient: &mut [f32],
        transition_gradient: &mut [f32],
    ) {
        self.changes.clear();
        self.changes.resize(self.width * self.width, 0.0);
        let columns = &self.columns[..self.tokens * COLUMN_ROWS * self.width];
        let changes = &mut self.changes;
        with_rows!(
            self.width,
            add_expectations(
                columns,
                transitions,
                sign,
                changes,
                score_gradient,
                transition_gradient,
            )
        );
    }
}
