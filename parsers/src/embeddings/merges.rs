//! Learns a byte-pair vocabulary, and embeddings for its pieces.

use std::collections::BinaryHeap;

use parsrec_reference::tokens::Token;
use rustc_hash::FxHashMap;

use super::word2vec::{self, Embeddings};
use super::{FIRST_MERGE, Piece, Subwords, characters};
use crate::training::Item;

const MERGES: usize = 5000;

type Pair = (Piece, Piece);

fn is_word(token: &Token) -> bool {
    !token.is_number() && !token.is_link()
}

impl Subwords {
    /// The vocabulary of the words in `items`, and an embedding for each piece, by the piece's number.
    pub(crate) fn learn(items: &[&Item<'_>], seed: u64) -> (Subwords, Embeddings) {
        let mut words = FxHashMap::<u64, (&str, i64)>::default();
        for item in items {
            for token in item.input.tokens().iter().filter(|token| is_word(token)) {
                words
                    .entry(token.word)
                    .or_insert((&item.input.text()[token.bytes()], 0))
                    .1 += 1;
            }
        }
        let merges = learn_merges(
            words
                .values()
                .map(|&(word, count)| (characters(word), count))
                .collect(),
        );
        let with_signs = |signs: &dyn Fn(Piece) -> u32| {
            let numbers = merges
                .iter()
                .zip(FIRST_MERGE..)
                .flat_map(|(&(left, right), piece)| [left, right, signs(piece)]);
            Subwords::new(
                numbers
                    .flat_map(u32::to_le_bytes)
                    .collect::<Vec<u8>>()
                    .into(),
            )
        };
        let unsigned = with_signs(&|_| 0);
        let split: FxHashMap<u64, Vec<Piece>> = words
            .iter()
            .map(|(&hash, (word, _))| (hash, unsigned.split(word)))
            .collect();
        let sentence = |item: &&Item<'_>| {
            item.input
                .tokens()
                .iter()
                .filter_map(|token| split.get(&token.word))
                .flatten()
                .map(|&piece| u64::from(piece))
                .collect()
        };
        let embeddings = word2vec::train(
            &items.iter().map(sentence).collect::<Vec<_>>(),
            usize::MAX,
            seed,
        );
        let signs = |piece: Piece| {
            embeddings.get(&piece.into()).map_or(0, |vector| {
                (0..32)
                    .map(|axis| u32::from(vector[axis] > 0.0) << axis)
                    .sum()
            })
        };
        (with_signs(&signs), embeddings)
    }
}

/// Merges the commonest pair again and again. Only the words that hold a pair are revisited.
fn learn_merges(mut words: Vec<(Vec<Piece>, i64)>) -> Vec<Pair> {
    let (mut counts, mut holders) = (
        FxHashMap::<Pair, i64>::default(),
        FxHashMap::<Pair, Vec<usize>>::default(),
    );
    let pairs = |pieces: &[Piece]| {
        pieces
            .windows(2)
            .map(|pair| (pair[0], pair[1]))
            .collect::<Vec<Pair>>()
    };
    for (index, (pieces, count)) in words.iter().enumerate() {
        for pair in pairs(pieces) {
            *counts.entry(pair).or_default() += count;
            holders.entry(pair).or_default().push(index);
        }
    }
    let mut queue: BinaryHeap<(i64, Pair)> =
        counts.iter().map(|(&pair, &count)| (count, pair)).collect();
    let mut merges = Vec::new();
    while let Some((queued, best)) = queue
        .pop()
        .filter(|&(count, _)| count >= 3 && merges.len() < MERGES)
    {
        if queued != counts[&best] {
            queue.push((counts[&best], best));
            continue;
        }
        let (piece, mut created) = (FIRST_MERGE + merges.len() as Piece, Vec::new());
        merges.push(best);
        let mut affected = holders.remove(&best).unwrap_or_default();
        affected.dedup();
        for index in affected {
            let (pieces, count) = &mut words[index];
            pairs(pieces)
                .into_iter()
                .for_each(|pair| *counts.entry(pair).or_default() -= *count);
            while let Some(at) = pieces
                .windows(2)
                .position(|pair| (pair[0], pair[1]) == best)
            {
                pieces.splice(at..at + 2, [piece]);
            }
            for pair in pairs(pieces) {
                *counts.entry(pair).or_default() += *count;
                if pair.0 == piece || pair.1 == piece {
                    holders.entry(pair).or_default().push(index);
                    created.push(pair);
                }
            }
        }
        created.sort_unstable();
        created.dedup();
        queue.extend(created.into_iter().map(|pair| (counts[&pair], pair)));
    }
    merges
}

#[cfg(test)]
mod tests {
    use parsrec_reference::labels::Example;

    use super::*;
    use crate::training::TrainingSet;

    #[test]
    fn common_words_become_one_piece_and_new_ones_reuse_it() {
        let example = Example {
            text: "moat moat moat moat weir weir weir".into(),
            ..Example::default()
        };
        let mut data = TrainingSet::default();
        data.add([&example], 1.0);
        let (subwords, _) = Subwords::learn(&[&data.items[0]], 1);
        let moat = subwords.split("Moat");
        assert_eq!(moat.len(), 1);
        assert_eq!(subwords.split("moats"), [moat[0], 's'.into()]);
    }
}
