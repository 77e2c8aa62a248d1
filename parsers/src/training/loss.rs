//! The loss of one reference, and its gradient with respect to the lattice's scores.

use std::cell::RefCell;

use parsrec_learn::lattice::{Labels, Marginals, Transitions};
use parsrec_reference::known::KnownFields;
use parsrec_reference::labels::LabelSet;

/// A wrong label must lose by this much before training leaves it alone.
const MARGIN: f32 = 1.0;

/// Buffers that are reused from one reference to the next.
#[derive(Default)]
struct Scratch {
    marginals: Marginals,
    /// A row for each token, saying which labels it may have.
    allowed: Vec<bool>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

/// The negative log-probability of the paths that a reference's labels allow.
pub(crate) struct Loss {
    pub value: f64,
    /// The gradient with respect to the scores.
    pub score_gradient: Vec<f32>,
}

impl Loss {
    /// Also adds the gradient with respect to the transitions to `transition_gradient`. `scores` is
    /// overwritten as scratch space.
    pub fn of(
        scores: &mut [f32],
        token_labels: &[LabelSet],
        fields: &KnownFields,
        transitions: &Transitions,
        transition_gradient: &mut [f32],
    ) -> Loss {
        let labels = transitions.labels();
        let mut score_gradient = vec![0.0; scores.len()];
        let value = SCRATCH.with_borrow_mut(|Scratch { marginals, allowed }| {
            mark_allowed(token_labels, fields, labels.width(), allowed);
            marginals.compute(scores, transitions, Some(allowed));
            marginals.add_gradient(-1.0, transitions, &mut score_gradient, transition_gradient);
            let log_allowed = marginals.log_total();

            add_margins(scores, allowed, labels);
            marginals.compute(scores, transitions, None);
            marginals.add_gradient(1.0, transitions, &mut score_gradient, transition_gradient);
            marginals.log_total() - log_allowed
        });
        Loss {
            value,
            score_gradient,
        }
    }
}

/// Fills `allowed` with a row of `width` for each token.
fn mark_allowed(
    token_labels: &[LabelSet],
    fields: &KnownFields,
    width: usize,
    allowed: &mut Vec<bool>,
) {
    allowed.clear();
    allowed.resize(token_labels.len() * width, false);
    for (row, &labels) in allowed.chunks_exact_mut(width).zip(token_labels) {
        for label in fields.indices(labels) {
            row[label] = true;
        }
    }
}

/// Raises the inside score of each label that is not allowed.
fn add_margins(scores: &mut [f32], allowed: &[bool], labels: Labels) {
    let tokens = scores.chunks_exact_mut(labels.scores_per_token());
    for (scores, allowed) in tokens.zip(allowed.chunks_exact(labels.width())) {
        // The inside scores are the first row of a token.
        for (inside, &is_allowed) in scores.iter_mut().zip(allowed) {
            *inside += if is_allowed { 0.0 } else { MARGIN };
        }
    }
}
