//! What all trainers share: the data and its balance, and the loss.

use std::cell::RefCell;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::path::Path;

use fastrand::Rng;
use parsrec_reference::Input;
use parsrec_reference::labels::{Example, LabelSet};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHasher};

use crate::features::Features;
use crate::lattice::{LABELS, Marginals, Matrix, SCORES, Scores, Transitions};
use parsrec_learn::archive::{Archive, ModelError};

/// Why training did not start or finish.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    #[error("there is no labelled reference to train on")]
    NoExamples,
    #[error("{setting} must be {allowed}, not {given}")]
    Setting {
        setting: &'static str,
        allowed: &'static str,
        given: f64,
    },
    #[error("{0}")]
    Failed(String),
}

impl From<ModelError> for TrainError {
    fn from(cause: ModelError) -> TrainError {
        TrainError::Failed(cause.to_string())
    }
}

impl TrainError {
    pub(crate) fn unless(
        is_valid: bool,
        setting: &'static str,
        allowed: &'static str,
        given: f64,
    ) -> Result<(), TrainError> {
        if is_valid {
            Ok(())
        } else {
            Err(TrainError::Setting {
                setting,
                allowed,
                given,
            })
        }
    }
}

/// How a training run reports and resumes.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    /// Told the references done and the references in all.
    pub progress: &'a (dyn Fn(usize, usize) + Sync),
    /// Where the state is saved after each epoch. A run with the same settings and data goes on from there.
    pub checkpoint: Option<&'a Path>,
}

impl Default for Run<'_> {
    fn default() -> Self {
        Run {
            progress: &|_, _| {},
            checkpoint: None,
        }
    }
}

/// The saved state of one training job.
pub(crate) struct Checkpoint<'a> {
    path: Option<&'a Path>,
    job: u64,
}

impl<'a> Checkpoint<'a> {
    /// `start` is the hash of whatever else the result depends on, such as the weights that it starts from.
    pub fn new(
        run: Run<'a>,
        settings: &impl Debug,
        data: &TrainingSet<'_>,
        start: u64,
    ) -> Checkpoint<'a> {
        let mut hasher = FxHasher::with_seed(start as usize);
        format!("{settings:?} {}", env!("CARGO_PKG_VERSION")).hash(&mut hasher);
        for item in data.items.iter().filter(|_| run.checkpoint.is_some()) {
            (item.input.text(), item.weight.to_bits()).hash(&mut hasher);
            item.labels
                .iter()
                .for_each(|labels| labels.bits().hash(&mut hasher));
        }
        Checkpoint {
            path: run.checkpoint,
            job: hasher.finish(),
        }
    }

    /// The epochs done and the state after them, if this very job was saved.
    pub fn load(&self) -> Option<(usize, Archive)> {
        let state = Archive::open(std::fs::read(self.path?).ok()?).ok()?;
        let (job, epochs): (u64, usize) = state.json("checkpoint").ok()?;
        (job == self.job).then_some((epochs, state))
    }

    pub fn save(
        &self,
        epochs: usize,
        state: impl FnOnce() -> Result<Archive, TrainError>,
    ) -> Result<(), TrainError> {
        let Some(path) = self.path else { return Ok(()) };
        let mut state = state()?;
        state.add_json("checkpoint", &(self.job, epochs));
        let partial = path.with_added_extension("partial");
        let written = std::fs::write(&partial, state.to_bytes())
            .and_then(|()| std::fs::rename(&partial, path));
        written.map_err(|cause| {
            TrainError::Failed(format!(
                "cannot write the checkpoint {}: {cause}",
                path.display()
            ))
        })
    }
}

/// The keys that occur more than once in `items`, as `(count, key)`, the commonest first.
pub(crate) fn count_keys(
    items: &[&Item<'_>],
    keys_of: impl Fn(&Item<'_>, &mut Features, &mut dyn FnMut(&[u64])) + Sync,
) -> Vec<(u32, u64)> {
    let count_part = |items: &[&Item<'_>]| {
        let (mut counts, mut features) = (FxHashMap::<u64, u32>::default(), Features::default());
        for item in items {
            keys_of(item, &mut features, &mut |keys| {
                keys.iter()
                    .for_each(|&key| *counts.entry(key).or_default() += 1)
            });
        }
        counts
    };
    let parts = items
        .par_chunks(items.len().div_ceil(rayon::current_num_threads()).max(1))
        .map(count_part);
    let counts = parts.reduce_with(|mut sum, part| {
        part.into_iter()
            .for_each(|(key, count)| *sum.entry(key).or_default() += count);
        sum
    });
    let mut counted: Vec<(u32, u64)> = counts
        .into_iter()
        .flatten()
        .map(|(key, count)| (count, key))
        .filter(|&(count, _)| count > 1)
        .collect();
    counted.par_sort_unstable_by(|left, right| right.cmp(left));
    counted
}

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
            if let Some(input) = Input::new(&example.text)
                .ok()
                .filter(|input| !input.tokens().is_empty())
            {
                self.items.push(Item {
                    labels: example.token_labels(input.tokens()),
                    input,
                    weight,
                });
            }
        }
    }

    /// The items of the first epochs, each once: enough to count a vocabulary on, in the balance of training.
    pub(crate) fn sample(&self, schedule: &[Vec<usize>], epochs: usize) -> Vec<&Item<'a>> {
        let mut drawn: Vec<usize> = schedule.iter().take(epochs).flatten().copied().collect();
        drawn.sort_unstable();
        drawn.dedup();
        drawn.into_iter().map(|item| &self.items[item]).collect()
    }

    /// For each epoch, the items to visit, shuffled. An item of weight 0.25 comes up in every fourth epoch.
    pub(crate) fn schedule(&self, epochs: usize, seed: u64) -> Result<Vec<Vec<usize>>, TrainError> {
        TrainError::unless(
            epochs >= 1,
            "the number of epochs",
            "at least 1",
            epochs as f64,
        )?;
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
                *inside += if labels.bits() >> label & 1 == 0 {
                    MARGIN
                } else {
                    0.0
                };
            }
        }
        marginals.compute(scores, transitions, &[]);
        marginals.add_gradient(1.0, transitions, &mut to_scores, to_transitions);
        (marginals.log_total - log_right, to_scores)
    })
}
