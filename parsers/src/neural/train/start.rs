//! The vocabulary and the weights that training from nothing begins with.

use fastrand::Rng;

use crate::embeddings::word2vec::{self, Embeddings};
use crate::embeddings::{Subwords, WIDTH};
use crate::features::Features;
use crate::index::Index;
use crate::lexicon::Lexicon;
use crate::neural::TaggerSettings;
use crate::neural::batch::{Vocabulary, character_keys, piece_key, spelling, word_key};
use crate::neural::layout::Layout;
use crate::neural::network::Network;
use crate::training::{Item, count_keys};
use parsrec_learn::vector::add_scaled;

/// The length of a pretrained embedding, beside sums of features that grow to about the same.
const PRETRAINED_LENGTH: f32 = 2.0;

pub(super) fn afresh(
    settings: &TaggerSettings,
    layout: Layout,
    lexicon: &Lexicon,
    items: &[&Item<'_>],
) -> (Vocabulary, Network) {
    let sources = settings.sources;
    let (subwords, pieces) = sources
        .subwords
        .then(|| Subwords::learn(items, settings.seed))
        .unzip();
    let words = sources
        .words
        .then(|| word_embeddings(settings, lexicon, items));
    let mut vocabulary = Vocabulary {
        sources,
        lexicon: lexicon.clone(),
        subwords,
        index: Index::of(&[]),
    };
    let counted = count_keys(items, |item, features, count| {
        vocabulary.bags(&item.input, features, &mut *count);
        for token in item.input.tokens().iter().filter(|_| sources.characters) {
            character_keys(spelling(&item.input, token)).for_each(|key| count(&[key]));
        }
    });
    let keys: Vec<u64> = counted
        .into_iter()
        .take(settings.most_embeddings)
        .map(|(_, key)| key)
        .collect();
    vocabulary.index = Index::of(&keys);

    let mut random = Rng::with_seed(settings.seed);
    let pretrained: Embeddings = (words
        .into_iter()
        .flatten()
        .map(|(word, vector)| (word_key(word), vector)))
    .chain(
        pieces
            .into_iter()
            .flatten()
            .map(|(piece, vector)| (piece_key(piece), vector)),
    )
    .collect();
    let mut table = vec![[0.0; WIDTH]; vocabulary.index.slots()];
    for (rank, key) in keys.iter().enumerate() {
        let Some(slot) = vocabulary.index.finder()(*key) else {
            continue;
        };
        match pretrained.get(key) {
            Some(vector) => add_scaled(&mut table[slot], PRETRAINED_LENGTH, vector),
            // A rare feature would keep whatever noise it starts with.
            None if rank < 1000 => table[slot].fill_with(|| (random.f32() - 0.5) * 0.4),
            None => {}
        }
    }
    let weights = initial_weights(&layout, &mut random);
    (
        vocabulary,
        Network {
            sources,
            layout,
            weights,
            table,
        },
    )
}

fn word_embeddings(
    settings: &TaggerSettings,
    lexicon: &Lexicon,
    items: &[&Item<'_>],
) -> Embeddings {
    let mut features = Features::default();
    let sentence = |item: &&Item<'_>| {
        features.extract(&item.input, lexicon, settings.sources.features, None);
        features.words().collect()
    };
    word2vec::train(
        &items.iter().map(sentence).collect::<Vec<_>>(),
        settings.most_embeddings,
        settings.seed,
    )
}

pub(super) fn initial_weights(layout: &Layout, random: &mut Rng) -> Vec<f32> {
    let mut weights = vec![0.0; layout.size()];
    for (range, width) in layout
        .tensors
        .iter()
        .filter(|(range, width)| range.len() > *width && *range != layout.transitions)
    {
        let bound = (2.0 / (range.len() / width) as f32).sqrt();
        weights[range.clone()].fill_with(|| (2.0 * random.f32() - 1.0) * bound);
    }
    // Cells begin by remembering.
    for lstm in layout.layers.iter().chain(&layout.characters) {
        lstm.directions.iter().for_each(|direction| {
            weights[direction.gates.bias.clone()][lstm.hidden..2 * lstm.hidden].fill(1.0)
        });
    }
    weights
}
