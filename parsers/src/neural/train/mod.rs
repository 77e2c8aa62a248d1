//! Trains a tagger: Adam for the layers, AdaGrad for the embeddings.
//!
//! A batch is cut into shards of a fixed size, one for a thread, so the result is the same at any thread count.

mod gradient;
mod start;

use std::sync::OnceLock;

use multiversion::multiversion;
use parsrec_reference::text::mix;
use rayon::prelude::*;

use self::gradient::Gradient;
use super::batch::Vocabulary;
use super::layout::{CHARACTER_WIDTH, Layout};
use super::matrix::transpose;
use super::network::Network;
use super::{Tagger, TaggerSettings};
use crate::embeddings::WIDTH;
use crate::index::Slots;
use crate::lexicon::Lexicon;
use crate::training::{Checkpoint, Run, TrainError, TrainingSet};
use parsrec_learn::archive::Archive;
use parsrec_learn::vector::{add_scaled, squared_length};

const SHARD: usize = 16;
const BATCH: usize = 2 * SHARD;
/// The embeddings' learning rate, as a multiple of the layers'.
const TABLE_RATE: f32 = 60.0;

/// Gives the tokens of training items their vectors from a transformer, and may learn from the result.
pub(crate) trait Encoding: Sync {
    /// Tells encoders apart, so that a checkpoint is not resumed with another.
    fn identity(&self) -> u64 {
        0
    }

    /// The vectors of each item's tokens.
    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError>;

    /// Given the gradient of the vectors last returned, one after another, and the share of the learning rate.
    fn learn(&mut self, _gradient: Vec<f32>, _pace: f32) -> Result<(), TrainError> {
        Ok(())
    }

    fn save(&self, _state: &mut Archive) -> Result<(), TrainError> {
        Ok(())
    }

    fn restore(&mut self, _state: &Archive) -> Result<(), TrainError> {
        Ok(())
    }
}

struct NoEncoding;

impl Encoding for NoEncoding {
    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError> {
        Ok(vec![Vec::new(); items.len()])
    }
}

/// What training starts from.
#[derive(Clone, Copy)]
pub(crate) enum Start<'a> {
    Nothing(&'a Lexicon),
    Tagger(&'a Tagger),
}

struct Trainer<'a> {
    settings: &'a TaggerSettings,
    vocabulary: Vocabulary,
    network: Network,
    /// Adam's running means of each weight's gradient, and of its square.
    moments: [Vec<f32>; 2],
    /// AdaGrad's sum of squared gradients, for each embedding.
    table_squares: Vec<f32>,
}

impl Tagger {
    /// Trains a tagger from nothing, embeddings first.
    pub fn train(
        settings: &TaggerSettings,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Tagger, TrainError> {
        train(
            settings,
            Start::Nothing(lexicon),
            data,
            &mut NoEncoding,
            run,
        )
    }

    /// Trains on from this tagger's weights, with its shape and vocabulary.
    pub fn train_further(
        &self,
        settings: &TaggerSettings,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Tagger, TrainError> {
        train(settings, Start::Tagger(self), data, &mut NoEncoding, run)
    }
}

pub(crate) fn train(
    settings: &TaggerSettings,
    start: Start<'_>,
    data: &TrainingSet<'_>,
    encoding: &mut dyn Encoding,
    run: Run<'_>,
) -> Result<Tagger, TrainError> {
    TrainError::unless(
        (0.0..1.0).contains(&settings.dropout),
        "dropout",
        "from 0 to below 1",
        settings.dropout.into(),
    )?;
    TrainError::unless(
        settings.learning_rate > 0.0,
        "the learning rate",
        "above 0",
        settings.learning_rate.into(),
    )?;
    let schedule = data.schedule(settings.epochs, settings.seed)?;
    let (settings, (vocabulary, network), origin) = match start {
        Start::Nothing(lexicon) => {
            let wrong_shape = TrainError::Setting {
                setting: "the units of a layer",
                allowed: "a multiple of 32 up to 1024, in 1 to 8 layers",
                given: settings.hidden as f64,
            };
            (
                settings.clone(),
                start::afresh(
                    settings,
                    Layout::new(settings).ok_or(wrong_shape)?,
                    lexicon,
                    &data.sample(&schedule, 2),
                ),
                0,
            )
        }
        Start::Tagger(tagger) => {
            let TaggerSettings {
                sources,
                hidden,
                layers,
                most_embeddings,
                ..
            } = tagger.settings;
            let settings = TaggerSettings {
                sources,
                hidden,
                layers,
                most_embeddings,
                ..settings.clone()
            };
            (
                settings,
                (tagger.vocabulary.clone(), tagger.network().clone()),
                crc32fast::hash(&tagger.bytes),
            )
        }
    };
    let (moments, table_squares) = (
        [(); 2].map(|()| vec![0.0; network.weights.len()]),
        vec![if origin == 0 { 0.1 } else { 2.0 }; network.table.len()],
    );
    let mut trainer = Trainer {
        settings: &settings,
        vocabulary,
        network,
        moments,
        table_squares,
    };

    let checkpoint = Checkpoint::new(
        run,
        &settings,
        data,
        mix(origin.into(), encoding.identity()),
    );
    let resumed = checkpoint.load();
    if let Some((_, state)) = &resumed {
        trainer.restore(state)?;
        encoding.restore(state)?;
    }
    let total: usize = schedule.iter().map(Vec::len).sum();
    for epoch in resumed.map_or(0, |(done, _)| done)..settings.epochs {
        let mut done: usize = schedule[..epoch].iter().map(Vec::len).sum();
        let batches_before: usize = schedule[..epoch]
            .iter()
            .map(|order| order.len().div_ceil(BATCH))
            .sum();
        for (batch, step) in schedule[epoch].chunks(BATCH).zip(batches_before + 1..) {
            // Up over the first twentieth, then down to nothing.
            let pace = ((done + batch.len()) as f32 * 20.0 / total as f32).min(1.0)
                * (1.0 - done as f32 / total as f32);
            let to_encoded = trainer.step(data, batch, &encoding.encode(batch)?, step, pace);
            encoding.learn(to_encoded, pace)?;
            done += batch.len();
            (run.progress)(done, total);
        }
        checkpoint.save(epoch + 1, || {
            let mut state = trainer.state();
            encoding.save(&mut state).map(|()| state)
        })?;
    }
    Ok(trainer.finish())
}

impl Trainer<'_> {
    /// Learns from one batch, and returns the gradient of its encoded vectors.
    fn step(
        &mut self,
        data: &TrainingSet<'_>,
        batch: &[usize],
        encoded: &[Vec<f32>],
        step: usize,
        pace: f32,
    ) -> Vec<f32> {
        let transposed = transposed(&self.network);
        let shards = batch
            .par_chunks(SHARD)
            .zip(encoded.par_chunks(SHARD))
            .enumerate()
            .map(|(shard, (items, encoded))| {
                let items: Vec<_> = items.iter().map(|&item| &data.items[item]).collect();
                let seed = mix(mix(self.settings.seed, step as u64), shard as u64);
                Gradient::of(
                    &self.network,
                    &transposed,
                    &self.vocabulary,
                    &items,
                    &encoded.concat(),
                    self.settings.dropout,
                    seed,
                )
            });
        let mut shards: Vec<Gradient> = shards.collect();
        let mut gradient = std::mem::take(&mut shards[0].weights);
        shards[1..]
            .iter()
            .for_each(|shard| add_scaled(&mut gradient, 1.0, &shard.weights));

        let (rate, sources) = (self.settings.learning_rate * pace, self.network.sources);
        let Network { weights, table, .. } = &mut self.network;
        let update_table = || {
            for shard in &shards {
                let mut update = |slots, bags, gradient, width| {
                    adagrad(
                        table,
                        &mut self.table_squares,
                        slots,
                        bags,
                        gradient,
                        width,
                        rate * TABLE_RATE,
                    )
                };
                update(
                    &shard.batch.bags,
                    sources.bags(),
                    &shard.inputs,
                    sources.width(),
                );
                update(
                    &shard.batch.characters,
                    1,
                    &shard.characters,
                    CHARACTER_WIDTH,
                );
            }
        };
        rayon::join(update_table, || {
            adam(weights, &mut self.moments, &gradient, rate, step)
        });
        let rows = shards
            .iter()
            .flat_map(|shard| shard.inputs.chunks_exact(sources.width()));
        rows.flat_map(|row| &row[sources.encoder_offset()..][..sources.encoder_width])
            .copied()
            .collect()
    }

    fn state(&self) -> Archive {
        let mut state = Archive::default();
        let parts = [
            &self.network.weights,
            self.network.table.as_flattened(),
            &self.moments[0],
            &self.moments[1],
            &self.table_squares,
        ];
        STATE
            .into_iter()
            .zip(parts)
            .for_each(|(name, floats)| state.add_floats(name, floats));
        state
    }

    fn restore(&mut self, state: &Archive) -> Result<(), TrainError> {
        let [means, squares] = &mut self.moments;
        let parts = [
            &mut self.network.weights,
            self.network.table.as_flattened_mut(),
            means,
            squares,
            &mut self.table_squares,
        ];
        for (name, floats) in STATE.into_iter().zip(parts) {
            floats.copy_from_slice(&state.floats(name, floats.len())?);
        }
        Ok(())
    }

    /// Rounds the weights to bytes. The table's steps are coarse, since it is most of the file and bears it well.
    fn finish(self) -> Tagger {
        let Network {
            layout,
            weights,
            table,
            ..
        } = self.network;
        let fine_step = |values: &[f32]| {
            values
                .iter()
                .fold(1e-6_f32, |largest, value| largest.max(value.abs()))
                / 127.0
        };
        let mut parts: Vec<(&[f32], f32)> = layout
            .tensors
            .iter()
            .map(|(range, _)| &weights[range.clone()])
            .map(|values| (values, fine_step(values)))
            .collect();
        let table = table.as_flattened();
        parts.push((
            table,
            fine_step(table).max((squared_length(table) / table.len() as f32).sqrt() / 2.5),
        ));
        let bytes: Vec<u8> = parts
            .iter()
            .flat_map(|&(values, step)| {
                values
                    .iter()
                    .map(move |value| (value / step).round() as i8 as u8)
            })
            .collect();
        let steps = parts.iter().map(|&(_, step)| step).collect();
        Tagger {
            settings: self.settings.clone(),
            vocabulary: self.vocabulary,
            layout,
            bytes: bytes.into(),
            steps,
            network: OnceLock::new(),
        }
    }
}

const STATE: [&str; 5] = ["weights", "table", "means", "squares", "table squares"];

fn transposed(network: &Network) -> Vec<f32> {
    let mut transposed = vec![0.0; network.weights.len()];
    let mut rest = transposed.as_mut_slice();
    let targets: Vec<&mut [f32]> = network
        .layout
        .tensors
        .iter()
        .filter_map(|(range, _)| rest.split_off_mut(..range.len()))
        .collect();
    network
        .layout
        .tensors
        .par_iter()
        .zip(targets)
        .for_each(|((range, width), target)| {
            transpose(&network.weights[range.clone()], *width, target)
        });
    transposed
}

#[multiversion(targets("x86_64+avx2"))]
fn adam(
    weights: &mut [f32],
    moments: &mut [Vec<f32>; 2],
    gradient: &[f32],
    rate: f32,
    step: usize,
) {
    const DECAYS: [f32; 2] = [0.9, 0.99];
    const WEIGHT_DECAY: f32 = 0.02;
    // One odd reference must not undo what the others taught.
    const LONGEST_GRADIENT: f32 = 8.0 * BATCH as f32;
    let clipped = (LONGEST_GRADIENT / squared_length(gradient).sqrt()).min(1.0);
    let [mean_bias, square_bias] = DECAYS.map(|decay| 1.0 - decay.powi(step.min(100_000) as i32));
    let (step_size, kept) = (
        rate * square_bias.sqrt() / mean_bias,
        1.0 - rate * WEIGHT_DECAY,
    );
    let [means, squares] = moments;
    let (means, squares, gradient) = (
        &mut means[..weights.len()],
        &mut squares[..weights.len()],
        &gradient[..weights.len()],
    );
    for at in 0..weights.len() {
        let gradient = gradient[at] * clipped;
        means[at] = DECAYS[0] * means[at] + (1.0 - DECAYS[0]) * gradient;
        squares[at] = DECAYS[1] * squares[at] + (1.0 - DECAYS[1]) * gradient * gradient;
        weights[at] = kept * weights[at] - step_size * means[at] / (squares[at].sqrt() + 1e-4);
    }
}

/// Each row of `gradient` has `bags` groups of slots, as in the forward pass.
#[multiversion(targets("x86_64+avx2"))]
fn adagrad(
    table: &mut [[f32; WIDTH]],
    squares: &mut [f32],
    slots: &Slots,
    bags: usize,
    gradient: &[f32],
    width: usize,
    rate: f32,
) {
    for (row, gradient) in gradient.chunks_exact(width).enumerate() {
        for (bag, gradient) in gradient.chunks(WIDTH).take(bags).enumerate() {
            let square = squared_length(gradient);
            for &slot in slots
                .group(row * bags + bag)
                .iter()
                .filter(|_| square > 1e-7)
            {
                squares[slot as usize] += square;
                add_scaled(
                    &mut table[slot as usize],
                    -rate / squares[slot as usize].sqrt(),
                    gradient,
                );
            }
        }
    }
}
