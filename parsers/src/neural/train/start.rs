//! The vocabulary and the weights that training begins with.

use fastrand::Rng;
use parsrec_learn::vector::add_scaled;
use parsrec_reference::known::KnownCues;

use super::optimisers::{AdaGrad, Adam};
use super::trainer::TaggerTrainer;
use crate::embeddings::word2vec::{self, Embeddings};
use crate::embeddings::{Subwords, WIDTH};
use crate::features::Features;
use crate::index::Index;
use crate::lexicon::Lexicon;
use crate::neural::layout::{Layout, Lstm};
use crate::neural::network::Network;
use crate::neural::settings::TaggerSettings;
use crate::neural::tagger::Tagger;
use crate::neural::vocabulary::{Vocabulary, character_keys, piece_key, spelling, word_key};
use crate::schema::Schema;
use crate::training::counts::{count_keys, keys_of};
use crate::training::{Item, TrainError};

/// The length of a pretrained embedding, beside sums of features that grow to about the same.
const PRETRAINED_LENGTH: f32 = 2.0;
/// Only this many of the commonest keys start with noise. A rare one would keep it.
const KEYS_WITH_NOISE: usize = 1000;
/// The width of the range that the noise is drawn from.
const NOISE_RANGE: f32 = 0.4;
/// The sum of squared gradients that an embedding starts with.
const UNTRAINED_TABLE_SQUARES: f32 = 0.1;
/// A trained one starts with more, and so takes smaller steps.
const TRAINED_TABLE_SQUARES: f32 = 2.0;

/// What training starts from.
pub(crate) enum Start<'a> {
    /// Random weights. The schema must have every field that the data has.
    Nothing {
        lexicon: &'a Lexicon,
        schema: &'a Schema,
    },
    /// The weights of a trained tagger.
    Tagger(&'a Tagger),
}

impl Start<'_> {
    /// Tells starts apart, so that a checkpoint is not resumed from another.
    pub(super) fn weights_hash(&self) -> u64 {
        match self {
            Start::Nothing { .. } => 0,
            Start::Tagger(tagger) => crc32fast::hash(&tagger.weights.bytes).into(),
        }
    }

    /// `sample` is the items to count a vocabulary on.
    pub(super) fn into_trainer(
        self,
        settings: &TaggerSettings,
        sample: &[&Item<'_>],
    ) -> Result<TaggerTrainer, TrainError> {
        match self {
            Start::Nothing { lexicon, schema } => from_nothing(settings, lexicon, schema, sample),
            Start::Tagger(tagger) => Ok(from_tagger(settings, tagger, sample)),
        }
    }
}

fn from_tagger(settings: &TaggerSettings, tagger: &Tagger, sample: &[&Item<'_>]) -> TaggerTrainer {
    let settings = TaggerSettings {
        sources: tagger.settings.sources,
        hidden: tagger.settings.hidden,
        layers: tagger.settings.layers,
        most_embeddings: tagger.settings.most_embeddings,
        ..settings.clone()
    };
    let widened = tagger.widened(tagger.schema.completed());
    let network = widened.to_network();
    let schema = widened.schema;
    let mut vocabulary = widened.vocabulary;

    // New kinds of cue make new features. They take free slots, whose embeddings are zero.
    if schema.cues != tagger.schema.cues {
        let keys = commonest_keys(&settings, &vocabulary, &schema.cues, sample);
        vocabulary.index = vocabulary.index.extended(&keys);
    }

    TaggerTrainer {
        layer_optimiser: Adam::new(network.weights.len()),
        table_optimiser: AdaGrad::new(network.table.len(), TRAINED_TABLE_SQUARES),
        settings,
        schema,
        vocabulary,
        network,
    }
}

fn from_nothing(
    settings: &TaggerSettings,
    lexicon: &Lexicon,
    schema: &Schema,
    sample: &[&Item<'_>],
) -> Result<TaggerTrainer, TrainError> {
    let layout = Layout::new(settings, schema.labels()).ok_or(TrainError::Setting {
        setting: "the units of a layer",
        allowed: "a multiple of 32 up to 1024, in 1 to 8 layers",
        given: settings.hidden as f64,
    })?;

    let mut vocabulary = Vocabulary {
        sources: settings.sources,
        lexicon: lexicon.clone(),
        subwords: None,
        index: Index::of(&[]),
    };
    let pretrained = pretrain(settings, &mut vocabulary, &schema.cues, sample);
    let keys = commonest_keys(settings, &vocabulary, &schema.cues, sample);
    vocabulary.index = Index::of(&keys);

    let mut random = Rng::with_seed(settings.seed);
    let table = initial_table(&vocabulary.index, &keys, &pretrained, &mut random);
    let weights = initial_weights(&layout, &mut random);
    Ok(TaggerTrainer {
        settings: settings.clone(),
        schema: schema.clone(),
        vocabulary,
        layer_optimiser: Adam::new(weights.len()),
        table_optimiser: AdaGrad::new(table.len(), UNTRAINED_TABLE_SQUARES),
        network: Network {
            sources: settings.sources,
            layout,
            weights,
            table,
        },
    })
}

/// Learns from the text alone: gives the vocabulary its subwords, and returns the embeddings of
/// words and pieces by their keys.
fn pretrain(
    settings: &TaggerSettings,
    vocabulary: &mut Vocabulary,
    cues: &KnownCues,
    sample: &[&Item<'_>],
) -> Embeddings {
    let mut pretrained = Embeddings::default();
    if settings.sources.words {
        let mut features = Features::default();
        let mut sentences = Vec::new();
        for item in sample {
            let extractor = vocabulary.extractor(cues);
            extractor.extract(&item.input, &mut features);
            sentences.push(features.words().collect());
        }
        for (word, vector) in word2vec::train(&sentences, settings.most_embeddings, settings.seed) {
            pretrained.insert(word_key(word), vector);
        }
    }
    if settings.sources.subwords {
        let inputs: Vec<_> = sample.iter().map(|item| &item.input).collect();
        let (subwords, pieces) = Subwords::learn(&inputs, settings.seed);
        vocabulary.subwords = Some(subwords);
        for (piece, vector) in pieces {
            pretrained.insert(piece_key(piece), vector);
        }
    }
    pretrained
}

/// The keys that deserve an embedding, the commonest first.
fn commonest_keys(
    settings: &TaggerSettings,
    vocabulary: &Vocabulary,
    cues: &KnownCues,
    sample: &[&Item<'_>],
) -> Vec<u64> {
    let mut counted = count_keys(sample, |item, features, counter| {
        vocabulary.for_each_bag(&item.input, cues, features, |keys| counter.add(keys));
        if vocabulary.sources.characters {
            for token in item.input.tokens() {
                for key in character_keys(spelling(&item.input, token)) {
                    counter.add(&[key]);
                }
            }
        }
    });
    counted.truncate(settings.most_embeddings);
    keys_of(&counted)
}

fn initial_table(
    index: &Index,
    keys: &[u64],
    pretrained: &Embeddings,
    random: &mut Rng,
) -> Vec<[f32; WIDTH]> {
    let mut table = vec![[0.0; WIDTH]; index.slots()];
    for (rank, key) in keys.iter().enumerate() {
        let Some(slot) = index.finder()(*key) else {
            continue;
        };
        if let Some(vector) = pretrained.get(key) {
            add_scaled(&mut table[slot], PRETRAINED_LENGTH, vector);
        } else if rank < KEYS_WITH_NOISE {
            table[slot].fill_with(|| (random.f32() - 0.5) * NOISE_RANGE);
        }
    }
    table
}

/// Matrices start at random, and biases and transitions at zero.
fn initial_weights(layout: &Layout, random: &mut Rng) -> Vec<f32> {
    let mut weights = vec![0.0; layout.size()];
    for tensor in &layout.tensors {
        let rows = tensor.range.len() / tensor.width;
        if rows > 1 && tensor.range != layout.transitions {
            let bound = (2.0 / rows as f32).sqrt();
            weights[tensor.range.clone()].fill_with(|| (2.0 * random.f32() - 1.0) * bound);
        }
    }

    // The exception is the bias of the forget gates, so that cells begin by remembering.
    for layer in &layout.layers {
        open_forget_gates(layer, &mut weights);
    }
    if let Some(characters) = &layout.characters {
        open_forget_gates(characters, &mut weights);
    }
    weights
}

fn open_forget_gates(lstm: &Lstm, weights: &mut [f32]) {
    for direction in &lstm.directions {
        let bias = &mut weights[direction.gates.bias.clone()];
        bias[lstm.hidden..2 * lstm.hidden].fill(1.0);
    }
}
