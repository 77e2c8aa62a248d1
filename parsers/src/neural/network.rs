//! The forward pass: embeddings, LSTM layers, and a linear layer that gives the CRF its scores.

use multiversion::multiversion;
#[cfg(feature = "train")]
use parsrec_learn::lattice::Transitions;
use parsrec_learn::vector::add_scaled;

use super::batch::Batch;
use super::layout::{CHARACTER_WIDTH, Layout, Lstm};
use super::lstm::{Packing, Trace};
use super::settings::Sources;
use crate::embeddings::WIDTH;
use crate::index::Slots;

/// A tagger's weights, as floats.
#[derive(Clone, Debug)]
pub struct Network {
    pub sources: Sources,
    pub layout: Layout,
    /// The weights of the layers, where `layout` says.
    pub weights: Vec<f32>,
    /// One embedding for each slot of the vocabulary's index.
    pub table: Vec<[f32; WIDTH]>,
}

/// The scores of a batch, and the values on the way to them, which training needs again.
#[cfg_attr(not(feature = "train"), expect(dead_code))]
pub struct Pass {
    /// The scores of one token after another.
    pub scores: Vec<f32>,
    pub characters: Option<CharacterPass>,
    pub packing: Packing,
    pub layers: Vec<[Trace; 2]>,
    /// What the output layer was given.
    pub last_states: Vec<f32>,
}

/// The values inside the character LSTM.
#[cfg_attr(not(feature = "train"), expect(dead_code))]
pub struct CharacterPass {
    pub packing: Packing,
    pub traces: [Trace; 2],
}

impl Network {
    #[cfg(feature = "train")]
    pub fn transitions(&self) -> Transitions {
        let scores = &self.weights[self.layout.transitions.clone()];
        Transitions::new(self.layout.labels, scores.to_vec())
    }

    /// `encoded` holds the encoder's vector of each token, if there is an encoder. `drop_out` is
    /// given what enters each layer, so that training can hide some of it.
    pub fn forward(
        &self,
        batch: &Batch,
        encoded: &[f32],
        mut drop_out: impl FnMut(&mut [f32]),
    ) -> Pass {
        let tokens: usize = batch.lengths.iter().sum();
        let width = self.sources.input_width();
        let bags = self.sources.bags();
        let mut values = vec![0.0; tokens * width];
        sum_bags(&self.table, &batch.bags, bags, &mut values, width);
        let character_lstm = self.layout.characters.as_ref();
        let characters = character_lstm.map(|lstm| self.read_characters(lstm, batch, &mut values));
        self.copy_encoded(encoded, &mut values);

        let packing = Packing::new(batch.lengths.iter().copied());
        let mut layers = Vec::new();
        for layer in &self.layout.layers {
            drop_out(&mut values);
            let (states, traces) = layer.forward(&self.weights, &values, &packing);
            values = states;
            layers.push(traces);
        }

        drop_out(&mut values);
        Pass {
            scores: self.scores(&values),
            characters,
            packing,
            layers,
            last_states: values,
        }
    }

    /// Runs the character LSTM, and writes its summary of each token into `inputs`.
    fn read_characters(&self, lstm: &Lstm, batch: &Batch, inputs: &mut [f32]) -> CharacterPass {
        let slots = &batch.characters;
        let mut embedded = vec![0.0; slots.groups() * CHARACTER_WIDTH];
        sum_bags(&self.table, slots, 1, &mut embedded, CHARACTER_WIDTH);

        let packing = Packing::new(batch.spellings.iter().map(|spelling| spelling.len()));
        let (states, traces) = lstm.forward(&self.weights, &embedded, &packing);

        let inputs = inputs.chunks_exact_mut(self.sources.input_width());
        for (input, &spelling) in inputs.zip(&batch.spelling_of_token) {
            let summary = &mut input[self.sources.characters_offset()..];
            let halves = summary.chunks_exact_mut(CHARACTER_WIDTH);
            for (half, state) in halves.zip(batch.final_states(spelling)) {
                half.copy_from_slice(&states[state]);
            }
        }
        CharacterPass { packing, traces }
    }

    /// Writes the encoder's vector of each token into `inputs`.
    fn copy_encoded(&self, encoded: &[f32], inputs: &mut [f32]) {
        if self.sources.encoder_width == 0 {
            return;
        }
        let inputs = inputs.chunks_exact_mut(self.sources.input_width());
        for (input, vector) in inputs.zip(encoded.chunks_exact(self.sources.encoder_width)) {
            input[self.sources.encoder_offset()..][..vector.len()].copy_from_slice(vector);
        }
    }

    /// What the output layer makes of the last states, without its padding.
    fn scores(&self, states: &[f32]) -> Vec<f32> {
        let output = &self.layout.output;
        let padded = output.forward(&self.weights, states);
        let mut scores = Vec::with_capacity(padded.len());
        for token in padded.chunks_exact(output.outputs) {
            scores.extend_from_slice(&token[..self.layout.labels.scores_per_token()]);
        }
        scores
    }
}

/// Each row of `values` has `bags` groups of slots, whose embeddings are summed side by side. A row
/// that is narrower than an embedding takes the start of the sum.
#[multiversion(targets("x86_64+avx2"))]
fn sum_bags(table: &[[f32; WIDTH]], slots: &Slots, bags: usize, values: &mut [f32], width: usize) {
    for (row, values) in values.chunks_exact_mut(width).enumerate() {
        for (bag, values) in values.chunks_mut(WIDTH).take(bags).enumerate() {
            let mut sum = [0.0; WIDTH];
            for &slot in slots.group(row * bags + bag) {
                add_scaled(&mut sum, 1.0, &table[slot as usize]);
            }
            let length = values.len();
            values.copy_from_slice(&sum[..length]);
        }
    }
}
