//! What all trainers share: the data and its balance, and the loss.

use std::cell::RefCell;

use fastrand::Rng;
use parsrec_reference::Input;
use parsrec_reference::labels::{Example, LabelSet};

use crate::lattice::{LABELS, Marginals, Matrix, SCORES, Scores, Transitions};

/// Why training did not start or finish.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    #[error("there is no labelled reference to train on")]
    NoExamples,
    #[error("{setting} must be {allowed}, not {given}")]
    Setting { setting: &'static str, allowed: &'static str, given: f64 },
}

impl TrainError {
    pub(crate) fn unless(
        is_valid: bool,
        setting: &'static str,
        allowed: &'static str,
        given: f64,
    ) -> Result<(), TrainError> {
        if is_valid { Ok(()) } else { Err(TrainError::Setting { setting, allowed, given }) }
    }
}

/// Told the references done and the references in all, as training goes.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Labelled references, each with how often an epoch draws it. The weights balance large corpora against small.
#[derive(Default)]
pub struct TrainingSet<'a> {
    pub(crate) items: Vec<Item<'a>>,
}

pub(crate) struct Item<'a> {
    pub input: Input<'a>,
    pub labels: Vec<LabelSet>,
    pub weight: f32,
}

impl<'a> TrainingSet<'a> {
    /// Adds `examples`, each to be drawn `weight` times an epoch on average. Those without a word teach nothing.
    pub fn add(&mut self, examples: impl IntoIterator<Item = &'a Example>, weight: f32) {
        for example in examples.into_iter().filter(|_| weight > 0.0) {
            if let Some(input) = Input::new(&example.text).ok().filter(|input| !input.tokens().is_empty()) {
                self.items.push(Item { labels: example.token_labels(input.tokens()), input, weight });
            }
        }
    }

    /// For each epoch, the items to visit, shuffled. An item of weight 0.25 comes up in every fourth epoch.
    pub(crate) fn schedule(&self, epochs: usize, seed: u64) -> Result<Vec<Vec<usize>>, TrainError> {
        TrainError::unless(epochs >= 1, "the number of epochs", "at least 1", epochs as f64)?;
        if self.items.is_empty() {
            return Err(TrainError::NoExamples);
        }
        let mut random = Rng::with_seed(seed);
        let mut credits: Vec<f32> = self.items.iter().map(|_| random.f32()).collect();
        let epoch = |_| {
            let mut order = Vec::new();
            for (index, (credit, item)) in credits.iter_mut().zip(&self.items).enumerate() {
                *credit += item.weight;
                order.extend(std::iter::repeat_n(index, *credit as usize));
                *credit = credit.fract();
            }
            random.shuffle(&mut order);
            order
        };
        Ok((0..epochs).map(epoch).collect())
    }
}

/// A wrong label must lose by this much before training leaves it alone.
const MARGIN: f32 = 1.0;

thread_local! {
    static MARGINALS: RefCell<Marginals> = RefCell::default();
}

/// The negative log-probability of the paths that `labels` allow. Returns its gradient with respect to `scores`,
/// which it overwrites as scratch space, and adds that with respect to the transitions to `to_transitions`.
pub(crate) fn loss_gradient(
    scores: &mut [Scores],
    labels: &[LabelSet],
    transitions: &Transitions,
    to_transitions: &mut Matrix,
) -> (f64, Vec<Scores>) {
    MARGINALS.with_borrow_mut(|marginals| {
        let mut to_scores = vec![[0.0; SCORES]; scores.len()];
        marginals.compute(scores, transitions, labels);
        marginals.add_gradient(-1.0, transitions, &mut to_scores, to_transitions);
        let log_right = marginals.log_total;
        for (scores, labels) in scores.iter_mut().zip(labels) {
            for (label, inside) in scores[..LABELS].iter_mut().enumerate() {
                *inside += if labels.bits() >> label & 1 == 0 { MARGIN } else { 0.0 };
            }
        }
        marginals.compute(scores, transitions, &[]);
        marginals.add_gradient(1.0, transitions, &mut to_scores, to_transitions);
        (marginals.log_total - log_right, to_scores)
    })
}
