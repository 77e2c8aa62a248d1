//! The weights of a CRF in training, with AdaGrad's sums of squared gradients.

use multiversion::multiversion;
use parsrec_learn::archive::{Archive, ModelError};
use parsrec_learn::lattice::{Labels, Transitions};
use parsrec_learn::vector::squared_length;
use rayon::prelude::*;

use crate::crf::model::{SMALL_BLOCK, WEIGHT_STEP};
use crate::index::Slots;

/// The most floats that are summed at once, and stay in registers.
const LARGE_BLOCK: usize = 3 * SMALL_BLOCK;

/// The largest weight that a stored byte can hold.
const LARGEST_WEIGHT: f32 = i8::MAX as f32 * WEIGHT_STEP;
/// A token whose gradient has a smaller squared length is already right, and is not worth an
/// update.
const NEGLIGIBLE_SQUARED_LENGTH: f32 = 1e-4;

/// The sum of squares that a new feature starts with.
const UNTRAINED_FEATURE_SQUARES: f32 = 1.0;
/// Trained weights start with larger sums, and so take smaller steps.
const TRAINED_FEATURE_SQUARES: f32 = 10.0;
const TRAINED_TRANSITION_SQUARES: f32 = 100.0;
/// The transitions' learning rate, as a multiple of the features'.
const TRANSITION_RATE: f32 = 2.0;

/// The gradient of one reference's loss.
pub(super) struct ReferenceGradient {
    /// The features of each token that dropout left.
    pub slots: Slots,
    pub scores: Vec<f32>,
    pub transitions: Vec<f32>,
}

/// A record for each slot of the index: its weights, and then their sum of squared gradients.
///
/// One sum serves all of a feature's weights, which leaves those of unlikely labels near zero.
pub(super) struct FeatureWeights {
    weights_per_slot: usize,
    records: Vec<f32>,
}

impl FeatureWeights {
    pub fn untrained(labels: Labels, slots: usize) -> FeatureWeights {
        let weights_per_slot = labels.scores_per_token();
        let mut record = vec![0.0; weights_per_slot];
        record.push(UNTRAINED_FEATURE_SQUARES);
        FeatureWeights {
            weights_per_slot,
            records: record.repeat(slots),
        }
    }

    /// The weights of a stored CRF.
    pub fn from_bytes(labels: Labels, bytes: &[u8]) -> FeatureWeights {
        let weights_per_slot = labels.scores_per_token();
        let slots = bytes.chunks_exact(weights_per_slot);
        let mut records = Vec::with_capacity(bytes.len() + slots.len());
        for slot in slots {
            records.extend(slot.iter().map(|&byte| f32::from(byte as i8) * WEIGHT_STEP));
            records.push(TRAINED_FEATURE_SQUARES);
        }
        FeatureWeights {
            weights_per_slot,
            records,
        }
    }

    /// The weights as a CRF stores them.
    pub fn to_bytes(&self) -> Vec<u8> {
        let to_byte = |weight: &f32| (weight / WEIGHT_STEP).round() as i8 as u8;
        let mut bytes = Vec::with_capacity(self.records.len());
        for record in self.records.chunks_exact(self.record_length()) {
            bytes.extend(record[..self.weights_per_slot].iter().map(to_byte));
        }
        bytes
    }

    pub fn save(&self, state: &mut Archive) {
        state.add_floats("rows", &self.records);
    }

    pub fn restore(
        state: &Archive,
        labels: Labels,
        slots: usize,
    ) -> Result<FeatureWeights, ModelError> {
        let weights_per_slot = labels.scores_per_token();
        Ok(FeatureWeights {
            weights_per_slot,
            records: state.floats("rows", slots * (weights_per_slot + 1))?,
        })
    }

    fn record_length(&self) -> usize {
        self.weights_per_slot + 1
    }

    #[inline(always)]
    pub fn of_slot(&self, slot: usize) -> &[f32] {
        &self.records[slot * self.record_length()..][..self.weights_per_slot]
    }

    /// Gives `slot` the record of `source_slot` in `source`.
    pub fn copy_slot(&mut self, slot: usize, source: &FeatureWeights, source_slot: usize) {
        let length = self.record_length();
        let record = &source.records[source_slot * length..][..length];
        self.records[slot * length..][..length].copy_from_slice(record);
    }

    /// The scores of each token: `scale` times the summed weights of its slots.
    pub fn scores(&self, slots: &Slots, scale: f32) -> Vec<f32> {
        if self.weights_per_slot.is_multiple_of(LARGE_BLOCK) {
            sum_weights::<LARGE_BLOCK>(self, slots, scale)
        } else {
            sum_weights::<SMALL_BLOCK>(self, slots, scale)
        }
    }

    /// Takes a step against each gradient in turn. Each thread updates its own range of slots.
    pub fn update(&mut self, gradients: &[ReferenceGradient], rate: f32) {
        let weights_per_slot = self.weights_per_slot;
        let record_length = self.record_length();
        let slots = self.records.len() / record_length;
        let slots_per_thread = slots.div_ceil(rayon::current_num_threads());

        let parts = self
            .records
            .par_chunks_mut(slots_per_thread * record_length);
        parts.enumerate().for_each(|(part, records)| {
            let first_slot = part * slots_per_thread;
            update_records(records, first_slot, weights_per_slot, gradients, rate);
        });
    }
}

/// `BLOCK` divides the number of weights of a slot.
#[multiversion(targets("x86_64+avx2"))]
fn sum_weights<const BLOCK: usize>(table: &FeatureWeights, slots: &Slots, scale: f32) -> Vec<f32> {
    let mut scores = Vec::with_capacity(slots.groups() * table.weights_per_slot);
    for token in 0..slots.groups() {
        for block in 0..table.weights_per_slot / BLOCK {
            let mut sums = [0.0; BLOCK];
            for &slot in slots.group(token) {
                let start = slot as usize * table.record_length() + block * BLOCK;
                let weights = &table.records[start..start + BLOCK];
                for lane in 0..BLOCK {
                    sums[lane] += weights[lane];
                }
            }
            for sum in &mut sums {
                *sum *= scale;
            }
            scores.extend_from_slice(&sums);
        }
    }
    scores
}

/// Updates those of the gradients' slots that fall in `records`, which start at `first_slot`.
#[multiversion(targets("x86_64+avx2"))]
fn update_records(
    records: &mut [f32],
    first_slot: usize,
    weights_per_slot: usize,
    gradients: &[ReferenceGradient],
    rate: f32,
) {
    let record_length = weights_per_slot + 1;
    let own_slots = first_slot..first_slot + records.len() / record_length;
    for gradient in gradients {
        for (token, slopes) in gradient.scores.chunks_exact(weights_per_slot).enumerate() {
            let square = squared_length(slopes);
            if square < NEGLIGIBLE_SQUARED_LENGTH {
                continue;
            }
            for &slot in gradient.slots.group(token) {
                let slot = slot as usize;
                if own_slots.contains(&slot) {
                    let start = (slot - first_slot) * record_length;
                    let record = &mut records[start..start + record_length];
                    let (weights, squares) = record.split_at_mut(weights_per_slot);
                    squares[0] += square;
                    descend(weights, slopes, rate / squares[0].sqrt());
                }
            }
        }
    }
}

#[inline(always)]
fn descend(weights: &mut [f32], slopes: &[f32], rate: f32) {
    let (weights, _) = weights.as_chunks_mut::<SMALL_BLOCK>();
    let (slopes, _) = slopes.as_chunks::<SMALL_BLOCK>();
    for (weights, slopes) in weights.iter_mut().zip(slopes) {
        for lane in 0..SMALL_BLOCK {
            let moved = weights[lane] - rate * slopes[lane];
            weights[lane] = moved.clamp(-LARGEST_WEIGHT, LARGEST_WEIGHT);
        }
    }
}

/// The scores of the transitions, each with its sum of squared gradients.
pub(super) struct TransitionWeights {
    labels: Labels,
    scores: Vec<f32>,
    squares: Vec<f32>,
}

impl TransitionWeights {
    pub fn untrained(labels: Labels) -> TransitionWeights {
        TransitionWeights {
            labels,
            scores: vec![0.0; labels.transition_count()],
            squares: vec![0.0; labels.transition_count()],
        }
    }

    pub fn from_trained(transitions: &Transitions) -> TransitionWeights {
        let labels = transitions.labels();
        TransitionWeights {
            labels,
            scores: transitions.scores(),
            squares: vec![TRAINED_TRANSITION_SQUARES; labels.transition_count()],
        }
    }

    pub fn to_transitions(&self) -> Transitions {
        Transitions::new(self.labels, self.scores.clone())
    }

    pub fn save(&self, state: &mut Archive) {
        let floats = [self.scores.as_slice(), &self.squares].concat();
        state.add_floats("transitions", &floats);
    }

    pub fn restore(state: &Archive, labels: Labels) -> Result<TransitionWeights, ModelError> {
        let mut scores = state.floats("transitions", 2 * labels.transition_count())?;
        let squares = scores.split_off(labels.transition_count());
        Ok(TransitionWeights {
            labels,
            scores,
            squares,
        })
    }

    /// Takes one step against the sum of the gradients.
    pub fn update(&mut self, gradients: &[ReferenceGradient], rate: f32) {
        for (cell, (score, squares)) in self.scores.iter_mut().zip(&mut self.squares).enumerate() {
            let slopes = gradients.iter().map(|gradient| gradient.transitions[cell]);
            let slope: f32 = slopes.sum();
            *squares += slope * slope;
            *score -= TRANSITION_RATE * rate * slope / (*squares + 1.0).sqrt();
        }
    }
}
