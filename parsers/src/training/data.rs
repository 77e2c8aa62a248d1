//! The references to train on, and the order in which they are visited.

use fastrand::Rng;
use parsrec_reference::Input;
use parsrec_reference::labels::{Example, LabelSet};

use super::error::TrainError;

/// Labelled references, each with how often an epoch draws it. The weights balance large corpora
/// against small.
#[derive(Default)]
pub struct TrainingSet<'a> {
    pub(crate) items: Vec<Item<'a>>,
}

/// One reference of a [`TrainingSet`].
pub(crate) struct Item<'a> {
    pub input: Input<'a>,
    /// The labels that each token may have.
    pub labels: Vec<LabelSet>,
    /// How often an epoch draws it, on average.
    pub weight: f32,
}

impl<'a> TrainingSet<'a> {
    /// Adds `examples`, each to be drawn `weight` times an epoch on average. Those without a word
    /// teach nothing, and are left out.
    pub fn add(&mut self, examples: impl IntoIterator<Item = &'a Example>, weight: f32) {
        if weight.is_nan() || weight <= 0.0 {
            return;
        }
        for example in examples {
            if let Ok(input) = Input::new(&example.text)
                && !input.tokens().is_empty()
            {
                self.items.push(Item {
                    labels: example.token_labels(input.tokens()),
                    input,
                    weight,
                });
            }
        }
    }

    /// Whether there is nothing to learn from.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Draws the items of each epoch. An item of weight 0.25 comes up in every fourth epoch.
    pub(crate) fn schedule(&self, epochs: usize, seed: u64) -> Result<Schedule, TrainError> {
        if epochs == 0 {
            return Err(TrainError::Setting {
                setting: "the number of epochs",
                allowed: "at least 1",
                given: 0.0,
            });
        }
        if self.items.is_empty() {
            return Err(TrainError::NoExamples);
        }

        // An item earns its weight in each epoch, and spends a whole credit on each visit.
        let mut random = Rng::with_seed(seed);
        let mut credits: Vec<f32> = self.items.iter().map(|_| random.f32()).collect();
        let mut schedule = Schedule { epochs: Vec::new() };
        for _ in 0..epochs {
            let mut order = Vec::new();
            for (index, (credit, item)) in credits.iter_mut().zip(&self.items).enumerate() {
                *credit += item.weight;
                order.extend(std::iter::repeat_n(index, *credit as usize));
                *credit = credit.fract();
            }
            random.shuffle(&mut order);
            schedule.epochs.push(order);
        }
        Ok(schedule)
    }

    /// The items of the first `epochs`, each once: enough to count a vocabulary on, in the balance
    /// of training.
    pub(crate) fn sample(&self, schedule: &Schedule, epochs: usize) -> Vec<&Item<'a>> {
        let first_epochs = schedule.epochs.iter().take(epochs);
        let mut drawn: Vec<usize> = first_epochs.flatten().copied().collect();
        drawn.sort_unstable();
        drawn.dedup();
        drawn.into_iter().map(|index| &self.items[index]).collect()
    }
}

/// The order in which training visits the items.
pub(crate) struct Schedule {
    /// For each epoch, the indices of its items, shuffled.
    pub epochs: Vec<Vec<usize>>,
}

impl Schedule {
    /// The number of visits in all.
    pub fn visits(&self) -> usize {
        self.visits_before(self.epochs.len())
    }

    pub fn visits_before(&self, epoch: usize) -> usize {
        self.epochs[..epoch].iter().map(Vec::len).sum()
    }

    pub fn batches_before(&self, epoch: usize, batch_size: usize) -> usize {
        let batches = |order: &Vec<usize>| order.len().div_ceil(batch_size);
        self.epochs[..epoch].iter().map(batches).sum()
    }
}
