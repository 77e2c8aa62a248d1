//! Finds the rows of the embedding table that describe each token.

use parsrec_reference::Input;
use parsrec_reference::known::KnownCues;
use parsrec_reference::text::mix;
use parsrec_reference::tokens::Token;
use rustc_hash::FxHashMap;

use super::batch::Batch;
use super::settings::Sources;
use crate::embeddings::Subwords;
use crate::features::{Extractor, Features};
use crate::index::Index;
use crate::lexicon::Lexicon;

/// The character LSTM reads this many from each end of a longer word.
const CHARACTERS_PER_END: usize = 6;

// These keep words, pieces and characters apart from each other and from the features.
const WORD_SEED: u64 = 101;
const PIECE_SEED: u64 = 102;
const CHARACTER_SEED: u64 = 103;

pub fn word_key(word: u64) -> u64 {
    mix(WORD_SEED, word)
}

pub fn piece_key(piece: u64) -> u64 {
    mix(PIECE_SEED, piece)
}

/// The key of each character that the character LSTM reads.
pub fn character_keys(spelling: &str) -> impl Iterator<Item = u64> {
    let count = spelling.chars().count();
    let middle = CHARACTERS_PER_END..count.saturating_sub(CHARACTERS_PER_END);
    spelling
        .chars()
        .enumerate()
        .filter(move |(position, _)| !middle.contains(position))
        .map(|(_, character)| mix(CHARACTER_SEED, character.into()))
}

/// The token as it is written.
pub fn spelling<'a>(input: &Input<'a>, token: &Token) -> &'a str {
    &input.text()[token.bytes()]
}

/// Everything but the weights and the kinds of cue that is needed to describe tokens.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub sources: Sources,
    pub lexicon: Lexicon,
    pub subwords: Option<Subwords>,
    /// From a key to its row of the embedding table.
    pub index: Index,
}

impl Vocabulary {
    /// Subwords are left out, since they have a bag of their own.
    pub fn extractor<'a>(&'a self, cues: &'a KnownCues) -> Extractor<'a> {
        Extractor {
            set: self.sources.features,
            cues,
            lexicon: &self.lexicon,
            subwords: None,
        }
    }

    /// Calls `found` with the keys of each bag of each token. `features` is scratch space.
    pub fn for_each_bag(
        &self,
        input: &Input<'_>,
        cues: &KnownCues,
        features: &mut Features,
        mut found: impl FnMut(&[u64]),
    ) {
        self.extractor(cues).extract(input, features);
        let tokens = input.tokens().iter().zip(features.words());
        for (keys, (token, word)) in features.by_token().zip(tokens) {
            found(keys);
            if self.sources.words {
                found(&[word_key(word)]);
            }
            if self.sources.subwords {
                found(&self.piece_keys(input, token));
            }
        }
    }

    /// Numbers and links have no pieces.
    fn piece_keys(&self, input: &Input<'_>, token: &Token) -> Vec<u64> {
        match &self.subwords {
            Some(subwords) if !token.is_number() && !token.is_link() => {
                let pieces = subwords.split(spelling(input, token));
                pieces
                    .iter()
                    .map(|&piece| piece_key(piece.into()))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// `keep` is asked about each key of each bag, so that training can hide some.
    pub fn batch(
        &self,
        inputs: &[&Input<'_>],
        cues: &KnownCues,
        mut keep: impl FnMut() -> bool,
    ) -> Batch {
        let mut batch = Batch::default();
        let mut features = Features::default();
        let mut spelling_indices = FxHashMap::default();
        for input in inputs {
            batch.lengths.push(input.tokens().len());
            self.for_each_bag(input, cues, &mut features, |keys| {
                batch.bags.push(&self.index, keys, &mut keep);
            });
            if !self.sources.characters {
                continue;
            }
            for token in input.tokens() {
                let spelling = spelling(input, token);
                let index = spelling_indices
                    .entry(spelling)
                    .or_insert_with(|| self.add_spelling(spelling, &mut batch));
                batch.spelling_of_token.push(*index);
            }
        }
        batch
    }

    /// Adds the characters of a new spelling, and returns its index.
    fn add_spelling(&self, spelling: &str, batch: &mut Batch) -> usize {
        let start = batch.characters.groups();
        for key in character_keys(spelling) {
            batch.characters.push(&self.index, &[key], || true);
        }
        batch.spellings.push(start..batch.characters.groups());
        batch.spellings.len() - 1
    }
}
