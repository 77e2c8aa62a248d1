//! Trains a CRF by AdaGrad on small batches. Threads share out the references of a batch and then the rows to
//! update, so the result is the same at any thread count.

use fastrand::Rng;
use multiversion::multiversion;
use parsrec_reference::text::mix;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Crf, CrfSettings, WEIGHT_STEP};
use crate::features::Features;
use crate::index::Index;
use crate::lattice::{Matrix, SCORES, Scores, Transitions};
use crate::lexicon::Lexicon;
use crate::training::{Item, Progress, TrainError, TrainingSet, loss_gradient};

const BATCH: usize = 16;
/// A token whose gradient has a smaller squared length is already right, and is not worth an update.
const NEGLIGIBLE: f32 = 1e-4;
/// Far above the number of features that are kept, yet within half a gigabyte.
const MOST_CANDIDATES: usize = 1_200_000;

#[derive(Clone)]
struct Row {
    weights: Scores,
    /// One sum of squared gradients for the whole row: that leaves the weights of unlikely labels near zero.
    squares: f32,
}

const FRESH_ROW: Row = Row { weights: [0.0; SCORES], squares: 1.0 };

struct Trainer<'a> {
    settings: &'a CrfSettings,
    lexicon: &'a Lexicon,
    index: Index,
    rows: Vec<Row>,
    transitions: Matrix,
    transition_squares: Matrix,
}

/// What one reference asks to change.
struct Step {
    /// The slots of each token's features that dropout left, and where each token's end.
    slots: Vec<u32>,
    ends: Vec<usize>,
    to_scores: Vec<Scores>,
    to_transitions: Matrix,
}

impl Crf {
    /// Trains a CRF from nothing.
    pub fn train(
        settings: &CrfSettings,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        progress: Progress<'_>,
    ) -> Result<Crf, TrainError> {
        let schedule = schedule(settings, data)?;
        let counted = count_features(settings, lexicon, data);
        let index = Index::of(&counted.iter().map(|&(_, key)| key).collect::<Vec<u64>>());
        let rows = vec![FRESH_ROW; index.slots()];
        let mut trainer = Trainer {
            settings,
            lexicon,
            index,
            rows,
            transitions: Matrix::default(),
            transition_squares: Matrix::default(),
        };
        // Pruning comes early, so that the features that stay can take over the work of those that go.
        let early = settings.epochs.div_ceil(3);
        trainer.run(data, &schedule, 0..early, progress);
        trainer.prune(&counted);
        trainer.run(data, &schedule, early..settings.epochs, progress);
        Ok(trainer.finish())
    }

    /// Trains on from this CRF's weights, with its features and lexicon.
    pub fn train_further(
        &self,
        settings: &CrfSettings,
        data: &TrainingSet<'_>,
        progress: Progress<'_>,
    ) -> Result<Crf, TrainError> {
        let settings = &CrfSettings { features: self.settings.features, ..settings.clone() };
        let schedule = schedule(settings, data)?;
        let keys: Vec<u64> = count_features(settings, &self.lexicon, data).into_iter().map(|(_, key)| key).collect();
        let rows = self
            .rows
            .as_chunks::<SCORES>()
            .0
            .iter()
            .map(|row| Row { weights: row.map(|byte| f32::from(byte as i8) * WEIGHT_STEP), squares: 10.0 });
        let mut trainer = Trainer {
            settings,
            lexicon: &self.lexicon,
            index: self.index.extended(&keys),
            rows: rows.collect(),
            transitions: self.transitions.scores(),
            transition_squares: Matrix::default().map(|row| row.map(|_| 100.0)),
        };
        trainer.run(data, &schedule, 0..settings.epochs, progress);
        Ok(trainer.finish())
    }
}

fn schedule(settings: &CrfSettings, data: &TrainingSet<'_>) -> Result<Vec<Vec<usize>>, TrainError> {
    TrainError::unless(
        (0.0..1.0).contains(&settings.dropout),
        "dropout",
        "from 0 to below 1",
        settings.dropout.into(),
    )?;
    TrainError::unless(settings.learning_rate > 0.0, "the learning rate", "above 0", settings.learning_rate.into())?;
    data.schedule(settings.epochs, settings.seed)
}

/// The features that occur more than once, as `(count, key)`, the commonest first.
fn count_features(settings: &CrfSettings, lexicon: &Lexicon, data: &TrainingSet<'_>) -> Vec<(u32, u64)> {
    let count_part = |items: &[Item<'_>]| {
        let (mut counts, mut features) = (FxHashMap::<u64, u32>::default(), Features::default());
        for item in items {
            features.extract(&item.input, lexicon, settings.features);
            let sixteenths = (item.weight * 16.0).clamp(1.0, 16.0) as u32;
            features.by_token().flatten().for_each(|&key| *counts.entry(key).or_default() += sixteenths);
        }
        counts
    };
    let parts = data.items.par_chunks(data.items.len().div_ceil(rayon::current_num_threads())).map(count_part);
    let counts = parts.reduce_with(|mut sum, part| {
        part.into_iter().for_each(|(key, count)| *sum.entry(key).or_default() += count);
        sum
    });
    let mut counted: Vec<(u32, u64)> =
        counts.into_iter().flatten().map(|(key, count)| (count, key)).filter(|&(count, _)| count > 16).collect();
    counted.par_sort_unstable_by(|left, right| right.cmp(left));
    counted.truncate(MOST_CANDIDATES);
    counted
}

impl Trainer<'_> {
    fn run(
        &mut self,
        data: &TrainingSet<'_>,
        schedule: &[Vec<usize>],
        epochs: std::ops::Range<usize>,
        progress: Progress<'_>,
    ) {
        let total: usize = schedule.iter().map(Vec::len).sum();
        let mut done: usize = schedule[..epochs.start].iter().map(Vec::len).sum();
        // Inside the pool, a batch is shared out without waking a thread from outside.
        rayon::scope(|_| {
            for batch in schedule[epochs].iter().flat_map(|order| order.chunks(BATCH)) {
                let transitions = Transitions::new(self.transitions);
                let steps: Vec<Step> = batch
                    .par_iter()
                    .enumerate()
                    .map_init(Features::default, |features, (offset, &item)| {
                        self.step(
                            &data.items[item],
                            &transitions,
                            features,
                            mix(self.settings.seed, (done + offset) as u64),
                        )
                    })
                    .collect();
                self.apply(&steps, self.settings.learning_rate * (1.0 - done as f32 / total as f32));
                done += batch.len();
                progress(done, total);
            }
        });
    }

    fn step(&self, item: &Item<'_>, transitions: &Transitions, features: &mut Features, seed: u64) -> Step {
        features.extract(&item.input, self.lexicon, self.settings.features);
        let (mut slots, mut ends) = (Vec::with_capacity(64 * item.labels.len()), vec![0]);
        draw_slots(features, &self.index, self.settings.dropout, Rng::with_seed(seed), &mut slots, &mut ends);
        let mut scores = sum_rows(&self.rows, &slots, &ends, 1.0 / (1.0 - self.settings.dropout));
        let mut to_transitions = Matrix::default();
        let (_, to_scores) = loss_gradient(&mut scores, &item.labels, transitions, &mut to_transitions);
        Step { slots, ends, to_scores, to_transitions }
    }

    fn apply(&mut self, steps: &[Step], rate: f32) {
        let share = self.rows.len().div_ceil(rayon::current_num_threads());
        self.rows
            .par_chunks_mut(share)
            .enumerate()
            .for_each(|(part, rows)| update_rows(rows, part * share, steps, rate));
        let cells = self.transitions.as_flattened_mut().iter_mut().zip(self.transition_squares.as_flattened_mut());
        for (cell, (weight, squares)) in cells.enumerate() {
            let gradient: f32 = steps.iter().map(|step| step.to_transitions.as_flattened()[cell]).sum();
            *squares += gradient * gradient;
            *weight -= 2.0 * rate * gradient / (*squares + 1.0).sqrt();
        }
    }

    /// Keeps the features that have gained most weight, favouring those that occur often.
    fn prune(&mut self, counted: &[(u32, u64)]) {
        let slots = counted.iter().filter_map(|&(count, key)| Some((count, key, self.index.finder()(key)?)));
        let worth = |count: u32, row: &Row| {
            row.weights.iter().map(|weight| weight * weight).sum::<f32>() * (count as f32).sqrt()
        };
        let mut ranked: Vec<(f32, u64, usize)> =
            slots.map(|(count, key, slot)| (worth(count, &self.rows[slot]), key, slot)).collect();
        ranked.sort_by(|left, right| right.0.total_cmp(&left.0));
        ranked.truncate(self.settings.most_features);
        let index = Index::of(&ranked.iter().map(|&(_, key, _)| key).collect::<Vec<u64>>());
        let mut rows = vec![FRESH_ROW; index.slots()];
        for &(_, key, old_slot) in ranked.iter().rev() {
            if let Some(slot) = index.finder()(key) {
                rows[slot] = self.rows[old_slot].clone();
            }
        }
        (self.index, self.rows) = (index, rows);
    }

    fn finish(self) -> Crf {
        let bytes =
            self.rows.iter().flat_map(|row| row.weights.map(|weight| (weight / WEIGHT_STEP).round() as i8 as u8));
        Crf {
            settings: self.settings.clone(),
            lexicon: self.lexicon.clone(),
            rows: bytes.collect::<Vec<u8>>().into(),
            index: self.index,
            transitions: Transitions::new(self.transitions),
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx512dq", "x86_64+avx2"))]
fn draw_slots(
    features: &Features,
    index: &Index,
    dropout: f32,
    mut random: Rng,
    slots: &mut Vec<u32>,
    ends: &mut Vec<usize>,
) {
    let (find, threshold) = (index.finder(), (dropout * 256.0) as u8);
    for keys in features.by_token() {
        // Written first and kept by moving the end, since a branch on chance would be mispredicted.
        let mut end = slots.len();
        slots.resize(end + keys.len(), 0);
        for &key in keys {
            let slot = find(key);
            slots[end] = slot.unwrap_or(0) as u32;
            end += usize::from(slot.is_some() & (random.u64(..) as u8 >= threshold));
        }
        slots.truncate(end);
        ends.push(end);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx512dq", "x86_64+avx2"))]
fn sum_rows(rows: &[Row], slots: &[u32], ends: &[usize], scale: f32) -> Vec<Scores> {
    let mut scores = Vec::with_capacity(ends.len());
    for ends in ends.windows(2) {
        let mut sums = [0.0; SCORES];
        for &slot in &slots[ends[0]..ends[1]] {
            sums.iter_mut().zip(&rows[slot as usize].weights).for_each(|(sum, weight)| *sum += weight);
        }
        scores.push(sums.map(|sum| sum * scale));
    }
    scores
}

/// Updates those of the steps' slots that fall in `rows`, which start at slot `first`.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512vl+avx512dq", "x86_64+avx2"))]
fn update_rows(rows: &mut [Row], first: usize, steps: &[Step], rate: f32) {
    const LARGEST: f32 = i8::MAX as f32 * WEIGHT_STEP;
    for step in steps {
        for (ends, gradient) in step.ends.windows(2).zip(&step.to_scores) {
            let lanes = gradient
                .as_chunks::<8>()
                .0
                .iter()
                .fold([0.0; 8], |sum, part| std::array::from_fn(|lane| sum[lane] + part[lane] * part[lane]));
            let square: f32 = lanes.iter().sum();
            if square < NEGLIGIBLE {
                continue;
            }
            for &slot in &step.slots[ends[0]..ends[1]] {
                let Some(row) = rows.get_mut((slot as usize).wrapping_sub(first)) else { continue };
                row.squares += square;
                let rate = rate / row.squares.sqrt();
                for (weight, gradient) in row.weights.iter_mut().zip(gradient) {
                    *weight = (*weight - rate * gradient).clamp(-LARGEST, LARGEST);
                }
            }
        }
    }
}
