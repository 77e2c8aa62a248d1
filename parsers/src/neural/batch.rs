//! Turns references into the rows of the embedding table that describe their tokens.

use std::ops::Range;

use parsrec_reference::Input;
use parsrec_reference::text::mix;
use parsrec_reference::tokens::Token;
use rustc_hash::FxHashMap;

use super::Sources;
use crate::embeddings::Subwords;
use crate::features::Features;
use crate::index::{Index, Slots};
use crate::lexicon::Lexicon;

/// The character LSTM reads this many from each end of a longer word.
const CHARACTERS_PER_END: usize = 6;

pub fn word_key(word: u64) -> u64 {
    mix(101, word)
}

pub fn piece_key(piece: u64) -> u64 {
    mix(102, piece)
}

pub fn character_keys(spelling: &str) -> impl Iterator<Item = u64> {
    let count = spelling.chars().count();
    let ends = spelling
        .chars()
        .enumerate()
        .filter(move |&(at, _)| at < CHARACTERS_PER_END || at + CHARACTERS_PER_END >= count);
    ends.map(|(_, character)| mix(103, character.into()))
}

/// Everything but the weights that is needed to describe tokens.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub sources: Sources,
    pub lexicon: Lexicon,
    pub subwords: Option<Subwords>,
    pub index: Index,
}

/// The tokens of several references, one after another.
#[derive(Default)]
pub struct Batch {
    pub lengths: Vec<usize>,
    /// For each token, one group for each of its bags.
    pub bags: Slots,
    /// One group for each character of each distinct spelling.
    pub characters: Slots,
    pub spellings: Vec<Range<usize>>,
    pub spelling_of_token: Vec<usize>,
}

impl Vocabulary {
    /// Passes on the keys of each bag of each token.
    pub fn bags(&self, input: &Input<'_>, features: &mut Features, mut found: impl FnMut(&[u64])) {
        features.extract(input, &self.lexicon, self.sources.features, None);
        for ((keys, word), token) in features
            .by_token()
            .zip(features.words())
            .zip(input.tokens())
        {
            found(keys);
            if self.sources.words {
                found(&[word_key(word)]);
            }
            if self.sources.subwords {
                let pieces = self
                    .subwords
                    .as_ref()
                    .filter(|_| !token.is_number() && !token.is_link())
                    .map(|subwords| subwords.split(spelling(input, token)));
                found(
                    &pieces
                        .into_iter()
                        .flatten()
                        .map(|piece| piece_key(piece.into()))
                        .collect::<Vec<u64>>(),
                );
            }
        }
    }

    /// `keep` is asked about each key, so that training can hide some.
    pub fn batch(&self, inputs: &[&Input<'_>], mut keep: impl FnMut() -> bool) -> Batch {
        let (mut batch, mut features, mut known) =
            (Batch::default(), Features::default(), FxHashMap::default());
        for input in inputs {
            batch.lengths.push(input.tokens().len());
            self.bags(input, &mut features, |keys| {
                batch.bags.push(&self.index, keys, &mut keep)
            });
            for token in input.tokens().iter().filter(|_| self.sources.characters) {
                let spelling =
                    *known
                        .entry(spelling(input, token))
                        .or_insert_with_key(|spelling| {
                            let start = batch.characters.groups();
                            character_keys(spelling).for_each(|key| {
                                batch.characters.push(&self.index, &[key], || true)
                            });
                            batch.spellings.push(start..batch.characters.groups());
                            batch.spellings.len() - 1
                        });
                batch.spelling_of_token.push(spelling);
            }
        }
        batch
    }
}

pub fn spelling<'a>(input: &Input<'a>, token: &Token) -> &'a str {
    &input.text()[token.bytes()]
}
