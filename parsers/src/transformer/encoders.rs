//! The two ways in which an encoder takes part in training: frozen, and fine-tuned.

use std::fmt::Display;

use candle_core::{Device, Tensor, Var};
use candle_nn::{AdamW, Optimizer};
use parsrec_learn::archive::Archive;
use parsrec_learn::encoder::{Encoder, REFERENCES_PER_GROUP, TokenizedText};
use rayon::prelude::*;

use super::model::tokenized;
use crate::neural::train::encoder::TrainingEncoder;
use crate::training::{TrainError, TrainingSet};

/// The peak learning rate of the encoder's layers.
const ENCODER_RATE: f64 = 5e-5;

pub(super) fn failed(cause: impl Display) -> TrainError {
    TrainError::Failed(cause.to_string())
}

/// The items with these indices, as the encoder takes them.
fn texts<'a>(data: &TrainingSet<'a>, items: &[usize]) -> Vec<TokenizedText<'a>> {
    let text = |&item: &usize| tokenized(&data.items[item].input);
    items.iter().map(text).collect()
}

/// Tells encoders apart, by their weights and by how many of their layers run.
fn identity(encoder: &Encoder) -> u64 {
    let layers = encoder.bert.config.num_hidden_layers as u64;
    u64::from(encoder.fingerprint) << 8 | layers
}

/// Encodes each item once, when it is first drawn.
pub(super) struct FrozenEncoder<'a> {
    encoder: &'a Encoder,
    data: &'a TrainingSet<'a>,
    /// The vectors of each item's tokens, once it has been encoded.
    vectors: Vec<Option<Vec<f32>>>,
}

impl<'a> FrozenEncoder<'a> {
    pub fn new(encoder: &'a Encoder, data: &'a TrainingSet<'a>) -> FrozenEncoder<'a> {
        FrozenEncoder {
            encoder,
            data,
            vectors: vec![None; data.items.len()],
        }
    }
}

impl TrainingEncoder for FrozenEncoder<'_> {
    fn identity(&self) -> u64 {
        identity(self.encoder)
    }

    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError> {
        let mut new_items = items.to_vec();
        new_items.retain(|&item| self.vectors[item].is_none());
        let groups: Vec<Vec<Vec<f32>>> = new_items
            .par_chunks(REFERENCES_PER_GROUP)
            .map(|group| self.encoder.encode(&texts(self.data, group)))
            .collect::<Result<_, _>>()
            .map_err(failed)?;
        for (item, vectors) in new_items.into_iter().zip(groups.into_iter().flatten()) {
            self.vectors[item] = Some(vectors);
        }

        let vectors_of = |&item: &usize| self.vectors[item].clone().unwrap_or_default();
        Ok(items.iter().map(vectors_of).collect())
    }
}

/// Updates the encoder's layers. Its embeddings stay: they are most of its size, and few are ever
/// seen.
pub(super) struct FineTunedEncoder<'a> {
    encoder: &'a Encoder,
    data: &'a TrainingSet<'a>,
    /// The tensors that are trained, with their names.
    variables: Vec<(String, Var)>,
    optimiser: AdamW,
    /// The vectors last returned, which remember how they were computed.
    last_rows: Option<Tensor>,
}

impl<'a> FineTunedEncoder<'a> {
    pub fn new(encoder: &'a mut Encoder, data: &'a TrainingSet<'a>) -> Result<Self, TrainError> {
        let mut variables = Vec::new();
        for (name, tensor) in &mut encoder.bert.tensors {
            if name.starts_with("encoder.") {
                let variable = Var::from_tensor(tensor).map_err(failed)?;
                *tensor = variable.as_tensor().clone();
                variables.push((name.clone(), variable));
            }
        }

        let trained = variables.iter().map(|(_, variable)| variable.clone());
        let optimiser = AdamW::new_lr(trained.collect(), ENCODER_RATE).map_err(failed)?;
        Ok(FineTunedEncoder {
            encoder,
            data,
            variables,
            optimiser,
            last_rows: None,
        })
    }

    /// The layers as they are now, in the safetensors format.
    pub fn layers(&self) -> Result<Vec<u8>, TrainError> {
        let variables = self.variables.iter();
        let tensors = variables.map(|(name, variable)| (name, variable.as_tensor()));
        safetensors::serialize(tensors, None).map_err(failed)
    }

    fn descend(&mut self, rows: Tensor, gradient: Vec<f32>) -> candle_core::Result<()> {
        // The head is not a candle graph, so this stands in for its loss: it has the same gradient
        // at the rows.
        let gradient = Tensor::from_vec(gradient, rows.shape(), &Device::Cpu)?;
        let loss = (rows * gradient)?.sum_all()?;
        self.optimiser.backward_step(&loss)
    }
}

impl TrainingEncoder for FineTunedEncoder<'_> {
    /// It differs from that of the same encoder when frozen.
    fn identity(&self) -> u64 {
        !identity(self.encoder)
    }

    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError> {
        let texts = texts(self.data, items);
        let rows = self.encoder.token_rows(&texts).map_err(failed)?;
        let vectors = self.encoder.by_input(&texts, &rows).map_err(failed)?;
        self.last_rows = Some(rows);
        Ok(vectors)
    }

    fn learn(&mut self, gradient: Vec<f32>, rate_share: f32) -> Result<(), TrainError> {
        let Some(rows) = self.last_rows.take() else {
            return Ok(());
        };
        let rate = ENCODER_RATE * f64::from(rate_share);
        self.optimiser.set_learning_rate(rate);
        self.descend(rows, gradient).map_err(failed)
    }

    fn save(&self, state: &mut Archive) -> Result<(), TrainError> {
        state.add("tuned", self.layers()?);
        Ok(())
    }

    fn restore(&mut self, state: &Archive) -> Result<(), TrainError> {
        let layers = state.get("tuned")?;
        let saved = candle_core::safetensors::load_buffer(&layers, &Device::Cpu).map_err(failed)?;
        for (name, variable) in &self.variables {
            if let Some(tensor) = saved.get(name) {
                variable.set(tensor).map_err(failed)?;
            }
        }
        Ok(())
    }
}
