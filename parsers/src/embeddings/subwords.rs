//! A stored byte-pair vocabulary, and how it cuts a word.

use std::sync::{Arc, OnceLock};

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use rustc_hash::FxHashMap;

use super::pieces::{self, FIRST_MERGE, Pair, Piece};

const SECTION: &str = "subwords";
/// A merge is stored as three little-endian `u32`: its two parts and its signs.
const MERGE_BYTES: usize = 3 * size_of::<u32>();
/// Stands for the merge of a pair that has none. It is above every piece, so that a plain search
/// for the lowest number finds the earliest merge.
const NO_MERGE: Piece = Piece::MAX;

/// One entry of the vocabulary.
pub(super) struct Merge {
    pub parts: Pair,
    /// One bit for each of the first 32 dimensions of its embedding: whether that is positive.
    pub signs: u32,
}

impl Merge {
    fn from_bytes(bytes: &[u8; MERGE_BYTES]) -> Merge {
        let (numbers, _) = bytes.as_chunks();
        let left = u32::from_le_bytes(numbers[0]);
        let right = u32::from_le_bytes(numbers[1]);
        let signs = u32::from_le_bytes(numbers[2]);
        Merge {
            parts: (left, right),
            signs,
        }
    }
}

/// A byte-pair vocabulary: cuts any word into known pieces.
#[derive(Clone, Debug)]
pub struct Subwords {
    /// The merges as they are stored, in the order in which they were learned.
    merges: Bytes,
    /// The piece that each pair merges into. It is built on first use.
    merged_pieces: Arc<OnceLock<FxHashMap<Pair, Piece>>>,
}

impl Subwords {
    fn from_bytes(merges: Bytes) -> Subwords {
        Subwords {
            merges,
            merged_pieces: Arc::default(),
        }
    }

    /// The vocabulary of `merges`, which are in the order in which they were learned.
    #[cfg(feature = "train")]
    pub(super) fn from_merges(merges: &[Merge]) -> Subwords {
        let mut bytes = Vec::with_capacity(merges.len() * MERGE_BYTES);
        for merge in merges {
            let (left, right) = merge.parts;
            for number in [left, right, merge.signs] {
                bytes.extend_from_slice(&number.to_le_bytes());
            }
        }
        Subwords::from_bytes(bytes.into())
    }

    /// The vocabulary in a parser's archive, if it has one.
    pub fn open(archive: &Archive) -> Result<Option<Subwords>, ModelError> {
        let Some(merges) = archive.find(SECTION) else {
            return Ok(None);
        };
        let has_whole_merges = merges.len().is_multiple_of(MERGE_BYTES);
        ModelError::unless(has_whole_merges, "the subwords have a wrong size")?;
        Ok(Some(Subwords::from_bytes(merges)))
    }

    /// Adds the vocabulary to a parser's archive.
    pub fn store(&self, archive: &mut Archive) {
        archive.add(SECTION, self.merges.clone());
    }

    fn stored_merges(&self) -> &[[u8; MERGE_BYTES]] {
        self.merges.as_chunks().0
    }

    fn merged_pieces(&self) -> &FxHashMap<Pair, Piece> {
        self.merged_pieces.get_or_init(|| {
            let pairs = self
                .stored_merges()
                .iter()
                .map(|bytes| Merge::from_bytes(bytes).parts);
            pairs.zip(FIRST_MERGE..).collect()
        })
    }

    /// The pieces of `word`. Merges are applied in the order in which they were learned.
    pub fn split(&self, word: &str) -> Vec<Piece> {
        let merged_pieces = self.merged_pieces();
        let merge_of = |pair: Pair| merged_pieces.get(&pair).copied().unwrap_or(NO_MERGE);

        let mut pieces = pieces::unmerged(word);
        // What each piece would become, if it were merged with the next.
        let mut candidates: Vec<Piece> = pieces::pairs(&pieces).map(merge_of).collect();
        while let Some(index) = earliest_merge(&candidates) {
            pieces[index] = candidates.remove(index);
            pieces.remove(index + 1);
            if index > 0 {
                candidates[index - 1] = merge_of((pieces[index - 1], pieces[index]));
            }
            if index < candidates.len() {
                candidates[index] = merge_of((pieces[index], pieces[index + 1]));
            }
        }
        pieces
    }

    /// The signs of the first 32 dimensions of a piece's embedding; zero for a single character.
    pub fn signs(&self, piece: Piece) -> u32 {
        let Some(index) = piece.checked_sub(FIRST_MERGE) else {
            return 0;
        };
        let stored = self.stored_merges().get(index as usize);
        stored.map_or(0, |bytes| Merge::from_bytes(bytes).signs)
    }
}

/// The index of the candidate that was learned first; of equal ones, the leftmost.
fn earliest_merge(candidates: &[Piece]) -> Option<usize> {
    let (index, &piece) = candidates
        .iter()
        .enumerate()
        .min_by_key(|&(_, &piece)| piece)?;
    (piece != NO_MERGE).then_some(index)
}
