//! Byte-pair encoding: merges the commonest pair of pieces, again and again.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::pieces::{FIRST_MERGE, Pair, Piece, pairs};

const MAX_MERGES: usize = 5000;
/// A pair that occurs less often is not merged.
const MIN_PAIR_COUNT: i64 = 3;

/// A distinct word of the training text, as it is cut so far.
pub(super) struct CountedWord {
    pub pieces: Vec<Piece>,
    pub count: i64,
}

/// The pairs to merge, in order.
pub(super) fn learn(words: Vec<CountedWord>) -> Vec<Pair> {
    let mut table = PairTable::new(words);
    let mut queue: BinaryHeap<(i64, Pair)> = table
        .counts
        .iter()
        .map(|(&pair, &count)| (count, pair))
        .collect();

    let mut merges = Vec::new();
    while let Some((queued_count, pair)) = queue.pop() {
        if queued_count < MIN_PAIR_COUNT || merges.len() == MAX_MERGES {
            break;
        }
        // Earlier merges may have lowered the count since the pair was queued.
        let count = table.counts[&pair];
        if count != queued_count {
            queue.push((count, pair));
            continue;
        }

        let piece = FIRST_MERGE + merges.len() as Piece;
        merges.push(pair);
        for new_pair in table.merge(pair, piece) {
            queue.push((table.counts[&new_pair], new_pair));
        }
    }
    merges
}

/// The words, and where and how often each pair occurs in them.
struct PairTable {
    words: Vec<CountedWord>,
    counts: FxHashMap<Pair, i64>,
    /// The indices of the words that hold each pair, so that a merge revisits only those.
    words_with_pair: FxHashMap<Pair, Vec<usize>>,
}

impl PairTable {
    fn new(words: Vec<CountedWord>) -> PairTable {
        let mut counts = FxHashMap::<Pair, i64>::default();
        let mut words_with_pair = FxHashMap::<Pair, Vec<usize>>::default();
        for (index, word) in words.iter().enumerate() {
            for pair in pairs(&word.pieces) {
                *counts.entry(pair).or_default() += word.count;
                words_with_pair.entry(pair).or_default().push(index);
            }
        }
        PairTable {
            words,
            counts,
            words_with_pair,
        }
    }

    /// Replaces `merged` by `piece` in every word, and returns the pairs that this creates.
    fn merge(&mut self, merged: Pair, piece: Piece) -> Vec<Pair> {
        let mut word_indices = self.words_with_pair.remove(&merged).unwrap_or_default();
        word_indices.dedup();

        let mut new_pairs = Vec::new();
        for index in word_indices {
            let word = &mut self.words[index];
            for pair in pairs(&word.pieces) {
                *self.counts.entry(pair).or_default() -= word.count;
            }
            replace_pair(&mut word.pieces, merged, piece);
            for pair in pairs(&word.pieces) {
                *self.counts.entry(pair).or_default() += word.count;
                if pair.0 == piece || pair.1 == piece {
                    self.words_with_pair.entry(pair).or_default().push(index);
                    new_pairs.push(pair);
                }
            }
        }
        new_pairs.sort_unstable();
        new_pairs.dedup();
        new_pairs
    }
}

/// Replaces each `pair` in `pieces` by `piece`, from the left.
fn replace_pair(pieces: &mut Vec<Piece>, pair: Pair, piece: Piece) {
    let mut index = 0;
    while index + 1 < pieces.len() {
        if (pieces[index], pieces[index + 1]) == pair {
            pieces[index] = piece;
            pieces.remove(index + 1);
        }
        index += 1;
    }
}
