//! The state of a CRF in training, and its epochs.

use fastrand::Rng;
use parsrec_learn::archive::Archive;
use parsrec_learn::lattice::Transitions;
use parsrec_reference::text::mix;
use rayon::prelude::*;

use super::weights::{FeatureWeights, ReferenceGradient, TransitionWeights};
use crate::crf::model::{Crf, grammar};
use crate::crf::settings::CrfSettings;
use crate::embeddings::Subwords;
use crate::features::{Extractor, Features};
use crate::index::{Index, Slots};
use crate::lexicon::Lexicon;
use crate::schema::Schema;
use crate::training::checkpoint::{Checkpoint, Saved};
use crate::training::counts::{KeyCount, count_keys, keys_of};
use crate::training::loss::Loss;
use crate::training::{Item, Run, Schedule, TrainError, TrainingSet, check_rates};

/// The references in a batch.
const BATCH_REFERENCES: usize = 16;
/// How many features compete for each place in the model.
const CANDIDATES_PER_PLACE: usize = 10;
/// Features are counted on the references of this many epochs.
const EPOCHS_FOR_FEATURES: usize = 1;
/// Subwords are learned from the references of this many epochs.
const EPOCHS_FOR_SUBWORDS: usize = 2;

/// A CRF in training.
pub(super) struct CrfTrainer<'a> {
    settings: &'a CrfSettings,
    schema: &'a Schema,
    lexicon: &'a Lexicon,
    data: &'a TrainingSet<'a>,
    schedule: Schedule,
    epochs_done: usize,
    subwords: Option<Subwords>,
    index: Index,
    weights: FeatureWeights,
    transitions: TransitionWeights,
}

/// A feature that competes for a place in the model.
struct Candidate {
    worth: f32,
    key: u64,
    slot: usize,
}

impl<'a> CrfTrainer<'a> {
    /// Checks the settings. The trainer has no features yet.
    pub fn new(
        settings: &'a CrfSettings,
        schema: &'a Schema,
        lexicon: &'a Lexicon,
        data: &'a TrainingSet<'a>,
    ) -> Result<CrfTrainer<'a>, TrainError> {
        check_rates(settings.dropout, settings.learning_rate)?;
        Ok(CrfTrainer {
            settings,
            schema,
            lexicon,
            data,
            schedule: data.schedule(settings.epochs, settings.seed)?,
            epochs_done: 0,
            subwords: None,
            index: Index::of(&[]),
            weights: FeatureWeights::untrained(schema.labels(), 0),
            transitions: TransitionWeights::untrained(schema.labels()),
        })
    }

    pub fn learn_subwords(&mut self) {
        let items = self.data.sample(&self.schedule, EPOCHS_FOR_SUBWORDS);
        let inputs: Vec<_> = items.iter().map(|item| &item.input).collect();
        let (subwords, _) = Subwords::learn(&inputs, self.settings.seed);
        self.subwords = Some(subwords);
    }

    /// The commonest features of the data: the candidates for a place in the model.
    pub fn count_features(&self) -> Vec<KeyCount> {
        let items = self.data.sample(&self.schedule, EPOCHS_FOR_FEATURES);
        let mut counted = count_keys(&items, |item, features, counter| {
            self.extractor().extract(&item.input, features);
            for keys in features.by_token() {
                counter.add(keys);
            }
        });
        counted.truncate(CANDIDATES_PER_PLACE * self.settings.most_features);
        counted
    }

    /// Starts with weights of zero for `features`.
    pub fn start_with_features(&mut self, features: &[KeyCount]) {
        self.index = Index::of(&keys_of(features));
        self.weights = FeatureWeights::untrained(self.schema.labels(), self.index.slots());
    }

    /// Starts with the weights of `crf`. The data's other features take its free slots.
    pub fn start_from(&mut self, crf: &Crf) {
        self.subwords = crf.subwords.clone();
        self.index = crf.index.extended(&keys_of(&self.count_features()));
        self.weights = FeatureWeights::from_bytes(self.schema.labels(), &crf.weights);
        self.transitions = TransitionWeights::from_trained(&crf.grammar.transitions);
    }

    /// Runs the next epoch.
    pub fn run_epoch(&mut self, run: Run<'_>) {
        let order = self.schedule.epochs[self.epochs_done].clone();
        let total = self.schedule.visits();
        let mut done = self.schedule.visits_before(self.epochs_done);

        // Inside the pool, a batch is shared out without waking a thread from outside.
        rayon::scope(|_| {
            for batch in order.chunks(BATCH_REFERENCES) {
                let gradients = self.gradients(batch, done);
                let rate = self.settings.learning_rate * (1.0 - done as f32 / total as f32);
                self.weights.update(&gradients, rate);
                self.transitions.update(&gradients, rate);

                done += batch.len();
                (run.progress)(done, total);
            }
        });
        self.epochs_done += 1;
    }

    /// The gradient of each item of a batch, which comes after `visits_done` other visits.
    fn gradients(&self, batch: &[usize], visits_done: usize) -> Vec<ReferenceGradient> {
        let transitions = self.transitions.to_transitions();
        batch
            .par_iter()
            .enumerate()
            .with_min_len(2)
            .map_init(Features::default, |features, (offset, &item)| {
                let seed = mix(self.settings.seed, (visits_done + offset) as u64);
                self.gradient(&self.data.items[item], &transitions, features, seed)
            })
            .collect()
    }

    fn gradient(
        &self,
        item: &Item<'_>,
        transitions: &Transitions,
        features: &mut Features,
        seed: u64,
    ) -> ReferenceGradient {
        self.extractor().extract(&item.input, features);

        // A feature is hidden if a random byte falls below the threshold.
        let threshold = (self.settings.dropout * 256.0) as u8;
        let mut random = Rng::with_seed(seed);
        let mut slots = Slots::default();
        for keys in features.by_token() {
            slots.push(&self.index, keys, || random.u64(..) as u8 >= threshold);
        }

        let scale = 1.0 / (1.0 - self.settings.dropout);
        let mut scores = self.weights.scores(&slots, scale);
        let mut transition_gradient = vec![0.0; transitions.labels().transition_count()];
        let loss = Loss::of(
            &mut scores,
            &item.labels,
            &self.schema.fields,
            transitions,
            &mut transition_gradient,
        );
        ReferenceGradient {
            slots,
            scores: loss.score_gradient,
            transitions: transition_gradient,
        }
    }

    fn extractor(&self) -> Extractor<'_> {
        Extractor {
            set: self.settings.features,
            cues: &self.schema.cues,
            lexicon: self.lexicon,
            subwords: self.subwords.as_ref(),
        }
    }

    /// Keeps the features that have gained most weight, favouring those that occur often.
    pub fn prune(&mut self, counted: &[KeyCount]) {
        let mut ranked = Vec::new();
        for &KeyCount { count, key } in counted {
            if let Some(slot) = self.index.finder()(key) {
                let weights = self.weights.of_slot(slot);
                let squared_length: f32 = weights.iter().map(|weight| weight * weight).sum();
                let worth = squared_length * (count as f32).sqrt();
                ranked.push(Candidate { worth, key, slot });
            }
        }
        ranked.sort_by(|left, right| right.worth.total_cmp(&left.worth));
        ranked.truncate(self.settings.most_features);

        let keys: Vec<u64> = ranked.iter().map(|candidate| candidate.key).collect();
        let index = Index::of(&keys);
        let mut weights = FeatureWeights::untrained(self.schema.labels(), index.slots());
        // The worthiest go last, so that they win where two keys share a slot.
        for candidate in ranked.iter().rev() {
            if let Some(slot) = index.finder()(candidate.key) {
                weights.copy_slot(slot, &self.weights, candidate.slot);
            }
        }
        self.index = index;
        self.weights = weights;
    }

    pub fn save(&self, checkpoint: &Checkpoint<'_>) -> Result<(), TrainError> {
        checkpoint.save(self.epochs_done, || {
            let mut state = Archive::default();
            state.add("index", self.index.bytes());
            self.weights.save(&mut state);
            self.transitions.save(&mut state);
            Ok(state)
        })
    }

    pub fn restore(&mut self, saved: &Saved) -> Result<(), TrainError> {
        let labels = self.schema.labels();
        self.epochs_done = saved.epochs_done;
        self.index = Index::open(saved.state.get("index")?)?;
        self.weights = FeatureWeights::restore(&saved.state, labels, self.index.slots())?;
        self.transitions = TransitionWeights::restore(&saved.state, labels)?;
        Ok(())
    }

    /// Runs the epochs that remain, and rounds the weights to bytes.
    pub fn finish(mut self, run: Run<'_>, checkpoint: &Checkpoint<'_>) -> Result<Crf, TrainError> {
        while self.epochs_done < self.settings.epochs {
            self.run_epoch(run);
            self.save(checkpoint)?;
        }
        Ok(Crf {
            settings: self.settings.clone(),
            schema: self.schema.clone(),
            lexicon: self.lexicon.clone(),
            subwords: self.subwords,
            index: self.index,
            weights: self.weights.to_bytes().into(),
            grammar: grammar(self.schema, self.transitions.to_transitions()),
        })
    }
}
