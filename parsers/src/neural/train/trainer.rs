//! The state of a tagger in training, and how it learns from one batch.

use parsrec_learn::archive::{Archive, ModelError};
use parsrec_learn::vector::add_scaled;
use parsrec_reference::text::mix;
use rayon::prelude::*;

use super::gradient::{Backpropagation, ShardGradient};
use super::optimisers::{AdaGrad, Adam};
use super::quantise::quantise;
use crate::neural::network::Network;
use crate::neural::settings::{Sources, TaggerSettings};
use crate::neural::tagger::Tagger;
use crate::neural::vocabulary::Vocabulary;
use crate::schema::Schema;
use crate::training::checkpoint::Checkpoint;
use crate::training::{Run, TrainingSet};

/// The references that one thread takes at a time.
const SHARD_REFERENCES: usize = 16;
/// The references in a batch.
pub(super) const BATCH_REFERENCES: usize = 2 * SHARD_REFERENCES;
/// A longer gradient is shortened to this: one odd reference must not undo what the others taught.
const MAX_GRADIENT_LENGTH: f32 = 8.0 * BATCH_REFERENCES as f32;
/// The embeddings' learning rate, as a multiple of the layers'.
const TABLE_RATE: f32 = 60.0;

/// A tagger in training.
pub(super) struct TaggerTrainer {
    pub settings: TaggerSettings,
    pub schema: Schema,
    pub vocabulary: Vocabulary,
    pub network: Network,
    pub layer_optimiser: Adam,
    pub table_optimiser: AdaGrad,
}

impl TaggerTrainer {
    /// Learns from one batch, and returns the gradient of its encoded vectors.
    ///
    /// `step` numbers the batches from one, and `rate_share` is the share of the learning rate.
    pub fn learn(
        &mut self,
        data: &TrainingSet<'_>,
        batch: &[usize],
        encoded: &[Vec<f32>],
        step: usize,
        rate_share: f32,
    ) -> Vec<f32> {
        let mut shards = self.gradients(data, batch, encoded, step);
        let mut gradient = std::mem::take(&mut shards[0].weights);
        for shard in &shards[1..] {
            add_scaled(&mut gradient, 1.0, &shard.weights);
        }

        let rate = self.settings.learning_rate * rate_share;
        let table_rate = rate * TABLE_RATE;
        let sources = self.network.sources;
        let table = &mut self.network.table;
        let weights = &mut self.network.weights;
        let adagrad = &mut self.table_optimiser;
        let adam = &mut self.layer_optimiser;
        rayon::join(
            || {
                for shard in &shards {
                    adagrad.update(table, shard.bag_rows(sources), table_rate);
                    adagrad.update(table, shard.character_rows(), table_rate);
                }
            },
            || adam.update(weights, &gradient, MAX_GRADIENT_LENGTH, rate, step),
        );

        encoded_gradient(&shards, sources)
    }

    /// The gradient of each shard of a batch.
    fn gradients(
        &self,
        data: &TrainingSet<'_>,
        batch: &[usize],
        encoded: &[Vec<f32>],
        step: usize,
    ) -> Vec<ShardGradient> {
        let dropout = self.settings.dropout;
        let backpropagation =
            Backpropagation::new(&self.network, &self.vocabulary, &self.schema, dropout);
        let step_seed = mix(self.settings.seed, step as u64);
        batch
            .par_chunks(SHARD_REFERENCES)
            .zip(encoded.par_chunks(SHARD_REFERENCES))
            .enumerate()
            .map(|(shard, (indices, encoded))| {
                let items: Vec<_> = indices.iter().map(|&index| &data.items[index]).collect();
                backpropagation.gradient(&items, &encoded.concat(), mix(step_seed, shard as u64))
            })
            .collect()
    }

    /// The checkpoint of this job. `start_hash` stands for what it started from.
    pub fn checkpoint<'a>(
        &self,
        run: Run<'a>,
        data: &TrainingSet<'_>,
        start_hash: u64,
    ) -> Checkpoint<'a> {
        let path = run.checkpoint;
        Checkpoint::new(path, &self.settings, &self.schema, data, start_hash)
    }

    pub fn save(&self, state: &mut Archive) {
        state.add_floats("weights", &self.network.weights);
        state.add_floats("table", self.network.table.as_flattened());
        state.add_floats("means", &self.layer_optimiser.means);
        state.add_floats("squares", &self.layer_optimiser.squares);
        state.add_floats("table squares", &self.table_optimiser.squares);
    }

    pub fn restore(&mut self, state: &Archive) -> Result<(), ModelError> {
        let restore = |name: &str, floats: &mut [f32]| {
            floats.copy_from_slice(&state.floats(name, floats.len())?);
            Ok(())
        };
        restore("weights", &mut self.network.weights)?;
        restore("table", self.network.table.as_flattened_mut())?;
        restore("means", &mut self.layer_optimiser.means)?;
        restore("squares", &mut self.layer_optimiser.squares)?;
        restore("table squares", &mut self.table_optimiser.squares)
    }

    pub fn finish(self) -> Tagger {
        let weights = quantise(self.network);
        Tagger::new(self.settings, self.schema, self.vocabulary, weights)
    }
}

/// The gradient of the encoder's vector of each token, one after another.
fn encoded_gradient(shards: &[ShardGradient], sources: Sources) -> Vec<f32> {
    let mut gradient = Vec::new();
    for shard in shards {
        for input in shard.inputs.chunks_exact(sources.input_width()) {
            let vector = &input[sources.encoder_offset()..][..sources.encoder_width];
            gradient.extend_from_slice(vector);
        }
    }
    gradient
}
