//! The loss of a few references, and its gradient through the whole network.

use fastrand::Rng;

use crate::embeddings::WIDTH;
use crate::lattice::{Matrix, SCORES};
use crate::neural::batch::{Batch, Vocabulary};
use crate::neural::layout::{CHARACTER_WIDTH, PADDED_SCORES};
use crate::neural::network::Network;
use crate::training::{Item, loss_gradient};
use parsrec_learn::vector::add_scaled;

pub(super) struct Gradient {
    pub batch: Batch,
    #[cfg_attr(not(test), expect(dead_code))]
    pub loss: f64,
    pub weights: Vec<f32>,
    /// Of each token's input, and of each character's embedding.
    pub inputs: Vec<f32>,
    pub characters: Vec<f32>,
}

/// Zeroes a share of `values` and scales up the rest. The same seed drops the same places of a gradient.
fn drop_out(values: &mut [f32], share: f32, seed: u64) {
    let threshold = (share * 256.0) as u8;
    let (mut draws, scale) = (
        vec![0; values.len()],
        256.0 / (256.0 - f32::from(threshold)),
    );
    Rng::with_seed(seed).fill(&mut draws);
    values
        .iter_mut()
        .zip(draws)
        .for_each(|(value, draw)| *value *= if draw < threshold { 0.0 } else { scale });
}

impl Gradient {
    pub fn of(
        network: &Network,
        transposed: &[f32],
        vocabulary: &Vocabulary,
        items: &[&Item<'_>],
        encoded: &[f32],
        dropout: f32,
        seed: u64,
    ) -> Gradient {
        let (layout, mut random, mut seeds) = (&network.layout, Rng::with_seed(seed), Vec::new());
        let threshold = (dropout * 128.0) as u8;
        let batch = vocabulary.batch(
            &items.iter().map(|item| &item.input).collect::<Vec<_>>(),
            || random.u64(..) as u8 >= threshold,
        );
        let mut pass = network.forward(&batch, encoded, |values| {
            seeds.push(random.u64(..));
            drop_out(values, dropout, seeds[seeds.len() - 1]);
        });

        let (transitions, mut to_transitions) = (network.transitions(), Matrix::default());
        let (mut loss, mut to_scores, mut scores) = (
            0.0,
            Vec::with_capacity(pass.scores.len() * PADDED_SCORES),
            pass.scores.as_mut_slice(),
        );
        for item in items {
            let own = scores
                .split_off_mut(..item.labels.len())
                .unwrap_or_default();
            let (own_loss, gradient) =
                loss_gradient(own, &item.labels, &transitions, &mut to_transitions);
            loss += own_loss;
            for row in gradient {
                to_scores.extend(row);
                to_scores.extend([0.0; PADDED_SCORES - SCORES]);
            }
        }

        let mut weights = vec![0.0; layout.size()];
        weights[layout.transitions.clone()].copy_from_slice(to_transitions.as_flattened());
        let mut inputs =
            layout
                .output
                .backward(transposed, &pass.last_states, &to_scores, &mut weights);
        drop_out(&mut inputs, dropout, seeds[layout.layers.len()]);
        for ((layer, traces), &seed) in layout.layers.iter().zip(pass.layers).zip(&seeds).rev() {
            inputs = layer.backward(transposed, traces, &pass.packing, &inputs, &mut weights);
            drop_out(&mut inputs, dropout, seed);
        }
        let characters =
            layout
                .characters
                .as_ref()
                .zip(pass.characters)
                .map(|(lstm, (packing, traces))| {
                    let mut to_states = vec![0.0; batch.characters.groups() * 2 * CHARACTER_WIDTH];
                    for (row, &spelling) in inputs
                        .chunks_exact(network.sources.width())
                        .zip(&batch.spelling_of_token)
                    {
                        for (side, state) in batch.final_states(spelling).into_iter().enumerate() {
                            add_scaled(
                                &mut to_states[state],
                                1.0,
                                &row[network.sources.bags() * WIDTH + side * CHARACTER_WIDTH..],
                            );
                        }
                    }
                    lstm.backward(transposed, traces, &packing, &to_states, &mut weights)
                });
        Gradient {
            batch,
            loss,
            weights,
            inputs,
            characters: characters.unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use parsrec_reference::Field;
    use parsrec_reference::labels::{Example, Span};

    use super::*;
    use crate::lexicon::LexiconBuilder;
    use crate::neural::layout::Layout;
    use crate::neural::train::{start, transposed};
    use crate::neural::{Sources, TaggerSettings};
    use crate::training::TrainingSet;

    #[test]
    fn the_gradient_of_every_tensor_agrees_with_finite_differences() {
        let example = |text: &str| Example {
            text: text.into(),
            spans: vec![
                Span::new(Field::Author, 0..3),
                Span::new(Field::Title, 5..9),
            ],
            document: String::new(),
        };
        let examples = [example("Orr. Deep moats. 1999"), example("Ito. Deep")];
        let mut data = TrainingSet::default();
        data.add(&examples, 1.0);
        let items: Vec<&Item<'_>> = data.items.iter().collect();
        let settings = TaggerSettings {
            hidden: 32,
            layers: 2,
            ..TaggerSettings::new(
                "",
                Sources {
                    subwords: true,
                    encoder_width: 3,
                    ..Sources::BILSTM
                },
            )
        };
        let (vocabulary, network) = start::afresh(
            &settings,
            Layout::new(&settings).unwrap(),
            &LexiconBuilder::default().build(),
            &items,
        );
        let mut random = Rng::with_seed(2);
        let mut noise = |count: usize| (0..count).map(|_| random.f32() - 0.5).collect::<Vec<f32>>();
        let encoded = noise(6 * 3);
        let at = |network: &Network, encoded: &[f32]| {
            Gradient::of(
                network,
                &transposed(network),
                &vocabulary,
                &items,
                encoded,
                0.2,
                7,
            )
        };
        let found = at(&network, &encoded);
        let check = |slope: f32, loss_at: &dyn Fn(f32) -> f64| {
            let want = (loss_at(0.01) - loss_at(-0.01)) / 0.02;
            assert!(
                (f64::from(slope) - want).abs() < 1e-3 + 0.01 * want.abs(),
                "{slope} against {want}"
            );
        };

        // Along a random direction, which tests a whole tensor at once.
        for (range, _) in &network.layout.tensors {
            let direction = noise(range.len());
            check(
                direction
                    .iter()
                    .zip(&found.weights[range.clone()])
                    .map(|(along, slope)| along * slope)
                    .sum(),
                &|step| {
                    let mut moved = network.clone();
                    add_scaled(&mut moved.weights[range.clone()], step, &direction);
                    at(&moved, &encoded).loss
                },
            );
        }
        check(
            found.inputs[settings.sources.encoder_offset() + 1],
            &|step| {
                let mut moved = encoded.clone();
                moved[1] += step;
                at(&network, &moved).loss
            },
        );
    }
}
