//! Learns a byte-pair vocabulary from references, and embeddings for its pieces.

use parsrec_reference::Input;
use rustc_hash::FxHashMap;

use super::merges::{self, CountedWord};
use super::pieces::{self, FIRST_MERGE, Piece};
use super::subwords::{Merge, Subwords};
use super::width::WIDTH;
use super::word2vec::{self, Embeddings};

/// A distinct word, as it was first written.
struct SeenWord<'a> {
    written: &'a str,
    count: i64,
}

/// The words of some references, by their folded hash.
type SeenWords<'a> = FxHashMap<u64, SeenWord<'a>>;

impl Subwords {
    /// The vocabulary of the words in `inputs`, and an embedding for each piece, by the piece's
    /// number.
    pub(crate) fn learn(inputs: &[&Input<'_>], seed: u64) -> (Subwords, Embeddings) {
        let words = count_words(inputs);
        let mut merges = learn_merges(&words);

        let sentences = as_pieces(inputs, &words, &Subwords::from_merges(&merges));
        let embeddings = word2vec::train(&sentences, usize::MAX, seed);
        for (merge, piece) in merges.iter_mut().zip(FIRST_MERGE..) {
            if let Some(embedding) = embeddings.get(&u64::from(piece)) {
                merge.signs = signs(embedding);
            }
        }
        (Subwords::from_merges(&merges), embeddings)
    }
}

/// Numbers and links are left out.
fn count_words<'a>(inputs: &[&Input<'a>]) -> SeenWords<'a> {
    let mut words = SeenWords::default();
    for input in inputs {
        for token in input.tokens() {
            if token.is_number() || token.is_link() {
                continue;
            }
            let written = &input.text()[token.bytes()];
            let word = words
                .entry(token.word)
                .or_insert(SeenWord { written, count: 0 });
            word.count += 1;
        }
    }
    words
}

/// The merges of `words`, with no signs yet.
fn learn_merges(words: &SeenWords<'_>) -> Vec<Merge> {
    let mut counted = Vec::with_capacity(words.len());
    for word in words.values() {
        counted.push(CountedWord {
            pieces: pieces::unmerged(word.written),
            count: word.count,
        });
    }
    let pairs = merges::learn(counted);
    pairs
        .into_iter()
        .map(|parts| Merge { parts, signs: 0 })
        .collect()
}

/// Each reference as the pieces of its words.
fn as_pieces(inputs: &[&Input<'_>], words: &SeenWords<'_>, subwords: &Subwords) -> Vec<Vec<u64>> {
    let pieces_of_word: FxHashMap<u64, Vec<Piece>> = words
        .iter()
        .map(|(&hash, word)| (hash, subwords.split(word.written)))
        .collect();

    let mut sentences = Vec::with_capacity(inputs.len());
    for input in inputs {
        let mut sentence = Vec::new();
        for token in input.tokens() {
            if let Some(pieces) = pieces_of_word.get(&token.word) {
                sentence.extend(pieces.iter().copied().map(u64::from));
            }
        }
        sentences.push(sentence);
    }
    sentences
}

/// One bit for each of the first 32 dimensions: whether it is positive.
fn signs(embedding: &[f32; WIDTH]) -> u32 {
    let mut signs = 0;
    for (bit, &value) in (0..u32::BITS).zip(embedding) {
        signs |= u32::from(value > 0.0) << bit;
    }
    signs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_words_become_one_piece_and_new_ones_reuse_it() {
        let input = Input::new("moat moat moat moat weir weir weir").unwrap();
        let (subwords, _) = Subwords::learn(&[&input], 1);

        let moat = subwords.split("Moat");
        assert_eq!(moat.len(), 1);
        assert_eq!(subwords.split("moats"), [moat[0], 's'.into()]);
    }
}
