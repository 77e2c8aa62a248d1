//! The forward pass: embeddings, LSTM layers, and a linear layer that gives the CRF its scores.

use multiversion::multiversion;

use super::Sources;
use super::batch::Batch;
use super::layout::{CHARACTER_WIDTH, Layout, PADDED_SCORES};
use super::lstm::{Packing, Trace};
use crate::embeddings::WIDTH;
use crate::index::Slots;
use crate::lattice::{SCORES, Scores, Transitions};
use parsrec_learn::vector::add_scaled;

#[derive(Clone, Debug)]
pub struct Network {
    pub sources: Sources,
    pub layout: Layout,
    pub weights: Vec<f32>,
    /// One embedding for each slot of the vocabulary's index.
    pub table: Vec<[f32; WIDTH]>,
}

/// The scores, and the values on the way to them.
#[cfg_attr(not(feature = "train"), expect(dead_code))]
pub struct Pass {
    pub scores: Vec<Scores>,
    pub characters: Option<(Packing, [Trace; 2])>,
    pub packing: Packing,
    pub layers: Vec<[Trace; 2]>,
    pub last_states: Vec<f32>,
}

impl Network {
    pub fn transitions(&self) -> Transitions {
        let rows = self.weights[self.layout.transitions.clone()].as_chunks().0;
        Transitions::new(std::array::from_fn(|from| rows[from]))
    }

    /// `encoded` holds the encoder's vector of each token, if there is an encoder. `disturb` is given what enters
    /// each layer, for dropout.
    pub fn forward(
        &self,
        batch: &Batch,
        encoded: &[f32],
        mut disturb: impl FnMut(&mut [f32]),
    ) -> Pass {
        let (width, bags, count) = (
            self.sources.width(),
            self.sources.bags(),
            batch.lengths.iter().sum::<usize>(),
        );
        let mut values = vec![0.0; count * width];
        sum_bags(&self.table, &batch.bags, bags, &mut values, width);
        let characters = self.layout.characters.as_ref().map(|lstm| {
            let mut embedded = vec![0.0; batch.characters.groups() * CHARACTER_WIDTH];
            sum_bags(
                &self.table,
                &batch.characters,
                1,
                &mut embedded,
                CHARACTER_WIDTH,
            );
            let packing = Packing::new(batch.spellings.iter().map(ExactSizeIterator::len));
            let (states, traces) = lstm.forward(&self.weights, &embedded, &packing);
            for (row, &spelling) in values.chunks_exact_mut(width).zip(&batch.spelling_of_token) {
                for (side, state) in batch.final_states(spelling).into_iter().enumerate() {
                    row[bags * WIDTH + side * CHARACTER_WIDTH..][..CHARACTER_WIDTH]
                        .copy_from_slice(&states[state]);
                }
            }
            (packing, traces)
        });
        for (row, vector) in values
            .chunks_exact_mut(width)
            .zip(encoded.chunks_exact(self.sources.encoder_width.max(1)))
        {
            row[self.sources.encoder_offset()..][..vector.len()].copy_from_slice(vector);
        }

        let (packing, mut layers) = (Packing::new(batch.lengths.iter().copied()), Vec::new());
        for layer in &self.layout.layers {
            disturb(&mut values);
            let (states, traces) = layer.forward(&self.weights, &values, &packing);
            values = states;
            layers.push(traces);
        }
        disturb(&mut values);
        let padded = self.layout.output.forward(&self.weights, &values);
        let scores = padded
            .as_chunks::<PADDED_SCORES>()
            .0
            .iter()
            .filter_map(|row| row.first_chunk::<SCORES>())
            .copied()
            .collect();
        Pass {
            scores,
            characters,
            packing,
            layers,
            last_states: values,
        }
    }
}

impl Sources {
    pub(super) fn encoder_offset(self) -> usize {
        (self.bags() + usize::from(self.characters)) * WIDTH
    }
}

impl Batch {
    /// Where, in the character LSTM's output, each direction has read the whole of a spelling.
    pub fn final_states(&self, spelling: usize) -> [std::ops::Range<usize>; 2] {
        let rows = &self.spellings[spelling];
        [2 * (rows.end - 1), 2 * rows.start + 1]
            .map(|part| part * CHARACTER_WIDTH..(part + 1) * CHARACTER_WIDTH)
    }
}

/// Each row of `values` has `bags` groups of slots, whose embeddings are summed side by side.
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
