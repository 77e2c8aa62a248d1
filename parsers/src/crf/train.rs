//! Trains a CRF by AdaGrad on small batches. Threads share out the references of a batch and then the rows to
//! update, so the result is the same at any thread count.

use bytemuck::{Pod, Zeroable};
use fastrand::Rng;
use multiversion::multiversion;
use parsrec_reference::text::mix;
use rayon::prelude::*;

use super::{Crf, CrfSettings, WEIGHT_STEP};
use crate::embeddings::Subwords;
use crate::features::Features;
use crate::index::{Index, Slots};
use crate::lattice::{LABELS, Matrix, SCORES, Scores, Transitions};
use crate::lexicon::Lexicon;
use crate::training::{Checkpoint, Item, Run, TrainError, TrainingSet, count_keys, loss_gradient};
use parsrec_learn::archive::Archive;

const BATCH: usize = 16;
/// A token whose gradient has a smaller squared length is already right, and is not worth an update.
const NEGLIGIBLE: f32 = 1e-4;
/// How many features compete for each place in the model.
const CANDIDATES_PER_PLACE: usize = 10;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Row {
    weights: Scores,
    /// One sum of squared gradients for the whole row: that leaves the weights of unlikely labels near zero.
    squares: f32,
}

const FRESH_ROW: Row = Row {
    weights: [0.0; SCORES],
    squares: 1.0,
};

struct Trainer<'a> {
    settings: &'a CrfSettings,
    data: &'a TrainingSet<'a>,
    schedule: Vec<Vec<usize>>,
    lexicon: &'a Lexicon,
    subwords: Option<Subwords>,
    index: Index,
    rows: Vec<Row>,
    /// The weights, and their sums of squared gradients.
    transitions: [Matrix; 2],
}

/// What one reference asks to change.
struct Step {
    /// The features that dropout left.
    slots: Slots,
    to_scores: Vec<Scores>,
    to_transitions: Matrix,
}

impl Crf {
    /// Trains a CRF from nothing.
    pub fn train(
        settings: &CrfSettings,
        lexicon: &Lexicon,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Crf, TrainError> {
        let mut trainer = Trainer::new(settings, lexicon, data)?;
        trainer.subwords = settings
            .subwords
            .then(|| Subwords::learn(&data.sample(&trainer.schedule, 2), settings.seed).0);
        let checkpoint = Checkpoint::new(run, settings, data, 0);
        let done = match trainer.resume(&checkpoint)? {
            Some(done) => done,
            None => {
                let counted = trainer.count_features();
                trainer.index =
                    Index::of(&counted.iter().map(|&(_, key)| key).collect::<Vec<u64>>());
                trainer.rows = vec![FRESH_ROW; trainer.index.slots()];
                // Pruning comes early, so that the features that stay can take over the work of those that go.
                let early = settings.epochs.div_ceil(4);
                (0..early).for_each(|epoch| trainer.run_epoch(epoch, run));
                trainer.prune(&counted);
                checkpoint.save(early, || Ok(trainer.state()))?;
                early
            }
        };
        trainer.finish(done, run, &checkpoint)
    }

    /// Trains on from this CRF's weights, with its features and lexicon.
    pub fn train_further(
        &self,
        settings: &CrfSettings,
        data: &TrainingSet<'_>,
        run: Run<'_>,
    ) -> Result<Crf, TrainError> {
        let settings = &CrfSettings {
            features: self.settings.features,
            subwords: self.settings.subwords,
            ..settings.clone()
        };
        let mut trainer = Trainer {
            subwords: self.subwords.clone(),
            ..Trainer::new(settings, &self.lexicon, data)?
        };
        trainer.index = self.index.extended(
            &trainer
                .count_features()
                .into_iter()
                .map(|(_, key)| key)
                .collect::<Vec<u64>>(),
        );
        let row = |bytes: &[u8; SCORES]| Row {
            weights: bytes.map(|byte| f32::from(byte as i8) * WEIGHT_STEP),
            squares: 10.0,
        };
        trainer.rows = self.rows.as_chunks().0.iter().map(row).collect();
        trainer.transitions = [self.transitions.scores(), [[100.0; LABELS]; LABELS]];
        let checkpoint = Checkpoint::new(run, settings, data, crc32fast::hash(&self.rows).into());
        let done = trainer.resume(&checkpoint)?.unwrap_or(0);
        trainer.finish(done, run, &checkpoint)
    }
}

impl<'a> Trainer<'a> {
    fn new(
        settings: &'a CrfSettings,
        lexicon: &'a Lexicon,
        data: &'a TrainingSet<'a>,
    ) -> Result<Trainer<'a>, TrainError> {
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
        Ok(Trainer {
            settings,
            data,
            schedule,
            lexicon,
            subwords: None,
            index: Index::of(&[]),
            rows: Vec::new(),
            transitions: Default::default(),
        })
    }

    fn extract(&self, item: &Item<'_>, features: &mut Features) {
        features.extract(
            &item.input,
            self.lexicon,
            self.settings.features,
            self.subwords.as_ref(),
        );
    }

    fn count_features(&self) -> Vec<(u32, u64)> {
        let mut counted = count_keys(
            &self.data.sample(&self.schedule, 1),
            |item, features, count| {
                self.extract(item, features);
                features.by_token().for_each(count);
            },
        );
        counted.truncate(CANDIDATES_PER_PLACE * self.settings.most_features);
        counted
    }

    fn run_epoch(&mut self, epoch: usize, run: Run<'_>) {
        let total: usize = self.schedule.iter().map(Vec::len).sum();
        let mut done: usize = self.schedule[..epoch].iter().map(Vec::len).sum();
        // Inside the pool, a batch is shared out without waking a thread from outside.
        rayon::scope(|_| {
            for batch in self.schedule[epoch].clone().chunks(BATCH) {
                let transitions = Transitions::new(self.transitions[0]);
                let step = |features: &mut Features, (offset, &item): (usize, &usize)| {
                    self.step(
                        &self.data.items[item],
                        &transitions,
                        features,
                        mix(self.settings.seed, (done + offset) as u64),
                    )
                };
                let steps: Vec<Step> = batch
                    .par_iter()
                    .enumerate()
                    .with_min_len(2)
                    .map_init(Features::default, step)
                    .collect();
                self.apply(
                    &steps,
                    self.settings.learning_rate * (1.0 - done as f32 / total as f32),
                );
                done += batch.len();
                (run.progress)(done, total);
            }
        });
    }

    fn step(
        &self,
        item: &Item<'_>,
        transitions: &Transitions,
        features: &mut Features,
        seed: u64,
    ) -> Step {
        self.extract(item, features);
        let (mut slots, mut random, threshold) = (
            Slots::default(),
            Rng::with_seed(seed),
            (self.settings.dropout * 256.0) as u8,
        );
        features
            .by_token()
            .for_each(|keys| slots.push(&self.index, keys, || random.u64(..) as u8 >= threshold));
        let mut scores = sum_rows(&self.rows, &slots, 1.0 / (1.0 - self.settings.dropout));
        let mut to_transitions = Matrix::default();
        let (_, to_scores) =
            loss_gradient(&mut scores, &item.labels, transitions, &mut to_transitions);
        Step {
            slots,
            to_scores,
            to_transitions,
        }
    }

    fn apply(&mut self, steps: &[Step], rate: f32) {
        let share = self.rows.len().div_ceil(rayon::current_num_threads());
        self.rows
            .par_chunks_mut(share)
            .enumerate()
            .for_each(|(part, rows)| update_rows(rows, part * share, steps, rate));
        let [weights, squares] = self
            .transitions
            .each_mut()
            .map(|matrix| matrix.as_flattened_mut());
        for (cell, (weight, squares)) in weights.iter_mut().zip(squares).enumerate() {
            let gradient: f32 = steps
                .iter()
                .map(|step| step.to_transitions.as_flattened()[cell])
                .sum();
            *squares += gradient * gradient;
            *weight -= 2.0 * rate * gradient / (*squares + 1.0).sqrt();
        }
    }

    /// Keeps the features that have gained most weight, favouring those that occur often.
    fn prune(&mut self, counted: &[(u32, u64)]) {
        let slots = counted
            .iter()
            .filter_map(|&(count, key)| Some((count, key, self.index.finder()(key)?)));
        let worth = |count: u32, row: &Row| {
            row.weights
                .iter()
                .map(|weight| weight * weight)
                .sum::<f32>()
                * (count as f32).sqrt()
        };
        let mut ranked: Vec<(f32, u64, usize)> = slots
            .map(|(count, key, slot)| (worth(count, &self.rows[slot]), key, slot))
            .collect();
        ranked.sort_by(|left, right| right.0.total_cmp(&left.0));
        ranked.truncate(self.settings.most_features);
        let index = Index::of(&ranked.iter().map(|&(_, key, _)| key).collect::<Vec<u64>>());
        let mut rows = vec![FRESH_ROW; index.slots()];
        for &(_, key, old_slot) in ranked.iter().rev() {
            if let Some(slot) = index.finder()(key) {
                rows[slot] = self.rows[old_slot];
            }
        }
        (self.index, self.rows) = (index, rows);
    }

    fn state(&self) -> Archive {
        let mut state = Archive::default();
        state.add("index", self.index.bytes());
        state.add_floats("rows", bytemuck::cast_slice(&self.rows));
        state.add_floats("transitions", bytemuck::cast_slice(&self.transitions));
        state
    }

    /// The epochs done, if there is a checkpoint to take the state from.
    fn resume(&mut self, checkpoint: &Checkpoint<'_>) -> Result<Option<usize>, TrainError> {
        let Some((done, state)) = checkpoint.load() else {
            return Ok(None);
        };
        self.index = Index::open(state.get("index")?)?;
        self.rows = bytemuck::cast_slice(&state.floats("rows", self.index.slots() * (SCORES + 1))?)
            .to_vec();
        self.transitions.copy_from_slice(bytemuck::cast_slice(
            &state.floats("transitions", 2 * LABELS * LABELS)?,
        ));
        Ok(Some(done))
    }

    fn finish(
        mut self,
        done: usize,
        run: Run<'_>,
        checkpoint: &Checkpoint<'_>,
    ) -> Result<Crf, TrainError> {
        for epoch in done..self.settings.epochs {
            self.run_epoch(epoch, run);
            checkpoint.save(epoch + 1, || Ok(self.state()))?;
        }
        let bytes = self.rows.iter().flat_map(|row| {
            row.weights
                .map(|weight| (weight / WEIGHT_STEP).round() as i8 as u8)
        });
        Ok(Crf {
            settings: self.settings.clone(),
            lexicon: self.lexicon.clone(),
            subwords: self.subwords,
            rows: bytes.collect::<Vec<u8>>().into(),
            index: self.index,
            transitions: Transitions::new(self.transitions[0]),
        })
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sum_rows(rows: &[Row], slots: &Slots, scale: f32) -> Vec<Scores> {
    let mut scores = vec![[0.0; SCORES]; slots.groups()];
    for (token, scores) in scores.iter_mut().enumerate() {
        let mut sums = [0.0; SCORES];
        for &slot in slots.group(token) {
            let weights = &rows[slot as usize].weights;
            for score in 0..SCORES {
                sums[score] += weights[score];
            }
        }
        for score in 0..SCORES {
            scores[score] = sums[score] * scale;
        }
    }
    scores
}

/// Updates those of the steps' slots that fall in `rows`, which start at slot `first`.
#[multiversion(targets("x86_64+avx2"))]
fn update_rows(rows: &mut [Row], first: usize, steps: &[Step], rate: f32) {
    const LARGEST: f32 = i8::MAX as f32 * WEIGHT_STEP;
    for step in steps {
        for (token, gradient) in step.to_scores.iter().enumerate() {
            let square = parsrec_learn::vector::squared_length(gradient);
            if square < NEGLIGIBLE {
                continue;
            }
            for &slot in step.slots.group(token) {
                let Some(row) = rows.get_mut((slot as usize).wrapping_sub(first)) else {
                    continue;
                };
                row.squares += square;
                let rate = rate / row.squares.sqrt();
                for (weight, gradient) in row.weights.iter_mut().zip(gradient) {
                    *weight = (*weight - rate * gradient).clamp(-LARGEST, LARGEST);
                }
            }
        }
    }
}
