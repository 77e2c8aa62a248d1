//! The loss of a few references, and its gradient through the whole network.
//!
//! `to_x` is the gradient of the loss with respect to `x`.

use fastrand::Rng;
use parsrec_learn::lattice::Transitions;
use parsrec_learn::vector::add_scaled;
use rayon::prelude::*;

use super::optimisers::BagGradient;
use crate::neural::batch::Batch;
use crate::neural::layout::CHARACTER_WIDTH;
use crate::neural::matrix::transpose;
use crate::neural::network::{CharacterPass, Network};
use crate::neural::settings::Sources;
use crate::neural::vocabulary::Vocabulary;
use crate::schema::Schema;
use crate::training::Item;
use crate::training::loss::Loss;

/// The gradient of the loss of a few references.
pub(super) struct ShardGradient {
    batch: Batch,
    #[cfg_attr(not(test), expect(dead_code))]
    pub loss: f64,
    /// With respect to the layers' weights.
    pub weights: Vec<f32>,
    /// With respect to each token's input.
    pub inputs: Vec<f32>,
    /// With respect to each character's embedding.
    characters: Vec<f32>,
}

impl ShardGradient {
    /// The gradient of the tokens' bags.
    pub fn bag_rows(&self, sources: Sources) -> BagGradient<'_> {
        BagGradient {
            rows: &self.inputs,
            width: sources.input_width(),
            bags: sources.bags(),
            slots: &self.batch.bags,
        }
    }

    /// The gradient of the characters, each of which is a bag of one.
    pub fn character_rows(&self) -> BagGradient<'_> {
        BagGradient {
            rows: &self.characters,
            width: CHARACTER_WIDTH,
            bags: 1,
            slots: &self.batch.characters,
        }
    }
}

/// A network, with what all shards of a batch need to find its gradient.
pub(super) struct Backpropagation<'a> {
    network: &'a Network,
    vocabulary: &'a Vocabulary,
    schema: &'a Schema,
    dropout: f32,
    /// The weights, with each matrix transposed in its place.
    transposed: Vec<f32>,
    transitions: Transitions,
}

impl<'a> Backpropagation<'a> {
    pub fn new(
        network: &'a Network,
        vocabulary: &'a Vocabulary,
        schema: &'a Schema,
        dropout: f32,
    ) -> Backpropagation<'a> {
        Backpropagation {
            network,
            vocabulary,
            schema,
            dropout,
            transposed: transposed(network),
            transitions: network.transitions(),
        }
    }

    /// `encoded` has the encoder's vector of each token, and `seed` decides what dropout hides.
    pub fn gradient(&self, items: &[&Item<'_>], encoded: &[f32], seed: u64) -> ShardGradient {
        let layout = &self.network.layout;
        let transposed = &self.transposed;
        let mut random = Rng::with_seed(seed);
        let batch = self.batch(items, &mut random);

        // A seed for the input of each LSTM layer, and then one for the output layer's.
        let mut dropout_seeds = Vec::new();
        let mut pass = self.network.forward(&batch, encoded, |values| {
            let seed = random.u64(..);
            drop_out(values, self.dropout, seed);
            dropout_seeds.push(seed);
        });

        let mut to_weights = vec![0.0; layout.size()];
        let to_transitions = &mut to_weights[layout.transitions.clone()];
        let loss = self.loss(items, &mut pass.scores, to_transitions);

        let to_scores = &loss.score_gradient;
        let output = &layout.output;
        let mut to_values =
            output.backward(transposed, &pass.last_states, to_scores, &mut to_weights);
        let output_seed = dropout_seeds[layout.layers.len()];
        drop_out(&mut to_values, self.dropout, output_seed);
        for (index, traces) in pass.layers.into_iter().enumerate().rev() {
            let layer = &layout.layers[index];
            let packing = &pass.packing;
            to_values = layer.backward(transposed, traces, packing, &to_values, &mut to_weights);
            drop_out(&mut to_values, self.dropout, dropout_seeds[index]);
        }

        let characters = self.to_characters(&batch, pass.characters, &to_values, &mut to_weights);
        ShardGradient {
            batch,
            loss: loss.value,
            weights: to_weights,
            inputs: to_values,
            characters,
        }
    }

    /// The items as a batch, with keys hidden at half the rate of dropout.
    fn batch(&self, items: &[&Item<'_>], random: &mut Rng) -> Batch {
        let threshold = (self.dropout * 128.0) as u8;
        let keep = || random.u64(..) as u8 >= threshold;
        let inputs: Vec<_> = items.iter().map(|item| &item.input).collect();
        self.vocabulary.batch(&inputs, &self.schema.cues, keep)
    }

    /// The summed loss of the items. Its gradient has rows as wide as those of the output layer.
    fn loss(&self, items: &[&Item<'_>], scores: &mut [f32], to_transitions: &mut [f32]) -> Loss {
        let layout = &self.network.layout;
        let per_token = layout.labels.scores_per_token();
        let padding = layout.output.outputs - per_token;
        let mut sum = Loss {
            value: 0.0,
            score_gradient: Vec::with_capacity(scores.len() / per_token * layout.output.outputs),
        };

        let mut start = 0;
        for item in items {
            let end = start + item.labels.len() * per_token;
            let loss = Loss::of(
                &mut scores[start..end],
                &item.labels,
                &self.schema.fields,
                &self.transitions,
                to_transitions,
            );
            sum.value += loss.value;
            for token in loss.score_gradient.chunks_exact(per_token) {
                sum.score_gradient.extend_from_slice(token);
                sum.score_gradient.extend(std::iter::repeat_n(0.0, padding));
            }
            start = end;
        }
        sum
    }

    /// Goes back through the character LSTM, if there is one, to the characters' embeddings.
    fn to_characters(
        &self,
        batch: &Batch,
        pass: Option<CharacterPass>,
        to_inputs: &[f32],
        to_weights: &mut [f32],
    ) -> Vec<f32> {
        let (Some(lstm), Some(pass)) = (&self.network.layout.characters, pass) else {
            return Vec::new();
        };
        let sources = self.network.sources;

        let mut to_states = vec![0.0; batch.characters.groups() * 2 * CHARACTER_WIDTH];
        let to_inputs = to_inputs.chunks_exact(sources.input_width());
        for (to_input, &spelling) in to_inputs.zip(&batch.spelling_of_token) {
            let halves = to_input[sources.characters_offset()..].chunks_exact(CHARACTER_WIDTH);
            for (half, state) in halves.zip(batch.final_states(spelling)) {
                add_scaled(&mut to_states[state], 1.0, half);
            }
        }

        let CharacterPass { packing, traces } = pass;
        lstm.backward(&self.transposed, traces, &packing, &to_states, to_weights)
    }
}

/// Zeroes a share of `values` and scales up the rest. The same seed drops the same places of a
/// gradient.
fn drop_out(values: &mut [f32], share: f32, seed: u64) {
    // A value is dropped if its random byte falls below the threshold.
    let threshold = (share * 256.0) as u8;
    let scale = 256.0 / (256.0 - f32::from(threshold));
    let mut draws = vec![0; values.len()];
    Rng::with_seed(seed).fill(&mut draws);
    for (value, draw) in values.iter_mut().zip(draws) {
        *value *= if draw < threshold { 0.0 } else { scale };
    }
}

/// The weights, with each matrix transposed in its place.
fn transposed(network: &Network) -> Vec<f32> {
    let tensors = &network.layout.tensors;
    let mut transposed = vec![0.0; network.weights.len()];

    let mut targets = Vec::with_capacity(tensors.len());
    let mut rest = transposed.as_mut_slice();
    for tensor in tensors {
        let (target, later) = rest.split_at_mut(tensor.range.len());
        targets.push(target);
        rest = later;
    }

    let jobs = tensors.par_iter().zip(targets);
    jobs.for_each(|(tensor, target)| {
        transpose(&network.weights[tensor.range.clone()], tensor.width, target);
    });
    transposed
}
