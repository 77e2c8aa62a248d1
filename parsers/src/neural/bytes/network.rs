//! The forward pass over bytes: embeddings, LSTM layers, and the scores for the CRF.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering};

use multiversion::multiversion;
use parsrec_learn::archive::Bytes;
use parsrec_reference::known::KnownCues;
use parsrec_reference::{Input, Novelty};

use super::lstm::{ByteLinear, ByteLstm, StepBuffers};
use super::matrix::Selection;
use super::rows::{ByteRows, from_byte};
use super::spellings::{SpellingCache, Summary};
use crate::embeddings::WIDTH;
use crate::features::Features;
use crate::index::Slots;
use crate::neural::layout::CHARACTER_WIDTH;
use crate::neural::lstm::Packing;
use crate::neural::quantised::QuantisedWeights;
use crate::neural::settings::Sources;
use crate::neural::vocabulary::{Vocabulary, character_keys, spelling};

/// Tells the networks of a process apart in the caches of spellings.
static NEXT_IDENTITY: AtomicU64 = AtomicU64::new(1);

/// A tagger's weights, laid out for the kernels. The embeddings are read where they are stored.
#[derive(Debug)]
pub struct ByteNetwork {
    identity: u64,
    /// The stored weights, whose embedding table starts at `table_start`.
    stored: Bytes,
    table_start: usize,
    table_step: f32,
    characters: Option<ByteLstm>,
    layers: Vec<ByteLstm>,
    output: ByteLinear,
    scores_per_token: usize,
}

/// Buffers that are reused from one batch to the next.
#[derive(Default)]
struct Scratch {
    features: Features,
    slots: Slots,
    cache: SpellingCache,
    /// The summary of each token's spelling.
    summaries: Vec<Summary>,
    /// What enters a layer, and what leaves it.
    inputs: ByteRows,
    states: ByteRows,
    step: StepBuffers,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl ByteNetwork {
    pub fn new(weights: &QuantisedWeights) -> ByteNetwork {
        let layout = &weights.layout;
        let lstm = |layer| ByteLstm::new(weights, layer);
        let scores_per_token = layout.labels.scores_per_token();
        ByteNetwork {
            identity: NEXT_IDENTITY.fetch_add(1, Ordering::Relaxed),
            stored: weights.bytes.clone(),
            table_start: layout.size(),
            table_step: weights.table_step(),
            characters: layout.characters.as_ref().map(lstm),
            layers: layout.layers.iter().map(lstm).collect(),
            output: ByteLinear::new(weights, &layout.output, scores_per_token),
            scores_per_token,
        }
    }

    /// Replaces `scores` by those of one token of `inputs` after another. Returns the novelty of each
    /// input.
    pub fn score(
        &self,
        vocabulary: &Vocabulary,
        cues: &KnownCues,
        inputs: &[&Input<'_>],
        scores: &mut Vec<f32>,
    ) -> Vec<Novelty> {
        SCRATCH.with_borrow_mut(|scratch| {
            if let Some(lstm) = &self.characters {
                self.summarise_spellings(lstm, vocabulary, inputs, scratch);
            }
            let novelties = look_up_bags(vocabulary, cues, inputs, scratch);
            self.embed(vocabulary.sources, scratch);

            let packing = Packing::new(inputs.iter().map(|input| input.tokens().len()));
            for layer in &self.layers {
                layer.forward(
                    &scratch.inputs,
                    &packing,
                    &mut scratch.states,
                    &mut scratch.step,
                );
                std::mem::swap(&mut scratch.inputs, &mut scratch.states);
            }
            self.write_scores(scratch, scores);
            novelties
        })
    }

    fn table(&self) -> &[[u8; WIDTH]] {
        self.stored[self.table_start..].as_chunks().0
    }

    /// Fills `scratch.summaries`. The character LSTM reads only the spellings that are not cached.
    fn summarise_spellings(
        &self,
        lstm: &ByteLstm,
        vocabulary: &Vocabulary,
        inputs: &[&Input<'_>],
        scratch: &mut Scratch,
    ) {
        scratch.summaries.clear();
        scratch.slots.clear();
        let mut unknown = Vec::new();
        for input in inputs {
            for token in input.tokens() {
                let spelling = spelling(input, token);
                let key = SpellingCache::key(self.identity, spelling);
                if let Some(summary) = scratch.cache.get(key) {
                    scratch.summaries.push(*summary);
                    continue;
                }
                let first_row = scratch.slots.groups();
                for character in character_keys(spelling) {
                    scratch.slots.push(&vocabulary.index, &[character], || true);
                }
                unknown.push((
                    scratch.summaries.len(),
                    key,
                    first_row..scratch.slots.groups(),
                ));
                scratch.summaries.push([0; size_of::<Summary>()]);
            }
        }

        scratch.inputs.clear(CHARACTER_WIDTH);
        let mut embedding = [0.0; WIDTH];
        for row in 0..scratch.slots.groups() {
            sum_bag(
                self.table(),
                scratch.slots.group(row),
                self.table_step,
                &mut embedding,
            );
            scratch.inputs.push(&embedding[..CHARACTER_WIDTH]);
        }
        let packing = Packing::new(unknown.iter().map(|(_, _, rows)| rows.len()));
        lstm.forward(
            &scratch.inputs,
            &packing,
            &mut scratch.states,
            &mut scratch.step,
        );

        for (token, key, rows) in unknown {
            // Each direction has read the whole spelling at the end where it stops.
            let summary = &mut scratch.summaries[token];
            let (rightward, leftward) = summary.split_at_mut(CHARACTER_WIDTH);
            rightward.copy_from_slice(&scratch.states.row(rows.end - 1)[..CHARACTER_WIDTH]);
            leftward.copy_from_slice(&scratch.states.row(rows.start)[CHARACTER_WIDTH..]);
            scratch.cache.insert(key, *summary);
        }
    }

    /// Fills `scratch.inputs` with a row for each token: its bags, and then its summary.
    fn embed(&self, sources: Sources, scratch: &mut Scratch) {
        let bags = sources.bags();
        let mut row = vec![0.0; sources.input_width()];
        scratch.inputs.clear(row.len());
        for token in 0..scratch.slots.groups() / bags {
            let (sums, summary) = row.as_chunks_mut::<WIDTH>().0.split_at_mut(bags);
            for (bag, sum) in sums.iter_mut().enumerate() {
                let slots = scratch.slots.group(token * bags + bag);
                sum_bag(self.table(), slots, self.table_step, sum);
            }
            if let [summary] = summary {
                *summary = scratch.summaries[token].map(from_byte);
            }
            scratch.inputs.push(&row);
        }
    }

    /// Runs the output layer on `scratch.inputs`, and drops its padding.
    fn write_scores(&self, scratch: &mut Scratch, scores: &mut Vec<f32>) {
        let tokens: Vec<usize> = (0..scratch.inputs.steps.len()).collect();
        let states = Selection {
            rows: &scratch.inputs,
            indices: &tokens,
            offset: 0,
        };
        self.output.forward(states, scores);

        let columns = self.output.columns();
        if columns != self.scores_per_token {
            for token in tokens.iter().skip(1) {
                let row = token * columns..token * columns + self.scores_per_token;
                scores.copy_within(row, token * self.scores_per_token);
            }
            scores.truncate(tokens.len() * self.scores_per_token);
        }
    }
}

/// Fills `scratch.slots` with a group for each bag of each token, and returns each input's novelty.
fn look_up_bags(
    vocabulary: &Vocabulary,
    cues: &KnownCues,
    inputs: &[&Input<'_>],
    scratch: &mut Scratch,
) -> Vec<Novelty> {
    let slots = &mut scratch.slots;
    slots.clear();
    let mut novelties = Vec::with_capacity(inputs.len());
    for input in inputs {
        let first_group = slots.groups();
        vocabulary.for_each_bag(input, cues, &mut scratch.features, |keys| {
            slots.push(&vocabulary.index, keys, || true);
        });
        // A token's first bag is that of its features.
        let feature_bags = (first_group..slots.groups()).step_by(vocabulary.sources.bags());
        let known_count = feature_bags.map(|group| slots.group(group).len()).sum();
        novelties.push(scratch.features.novelty(known_count));
    }
    novelties
}

/// Sets `sum` to the sum of the embeddings at `slots`, whose signed bytes count `step`.
#[multiversion(targets("x86_64+avx2"))]
fn sum_bag(table: &[[u8; WIDTH]], slots: &[u32], step: f32, sum: &mut [f32; WIDTH]) {
    // So many bytes cannot overflow a 16-bit sum, which is twice as quick as a 32-bit one.
    const SHORT_SUM_TERMS: usize = 255;

    *sum = [0.0; WIDTH];
    for slots in slots.chunks(SHORT_SUM_TERMS) {
        let mut totals = [0_i16; WIDTH];
        for &slot in slots {
            for (total, byte) in totals.iter_mut().zip(&table[slot as usize]) {
                *total += i16::from(byte.cast_signed());
            }
        }
        for (value, total) in sum.iter_mut().zip(totals) {
            *value += f32::from(total) * step;
        }
    }
}
