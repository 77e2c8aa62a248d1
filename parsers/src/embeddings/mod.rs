//! What is learned from the text of references without their labels: subwords, and embeddings of words and subwords.

#[cfg(feature = "train")]
mod merges;
#[cfg(feature = "train")]
pub mod word2vec;

use std::sync::{Arc, OnceLock};

use parsrec_reference::text::for_each_folded;
use rustc_hash::FxHashMap;

use parsrec_learn::archive::{Archive, Bytes, ModelError};

/// The width of every embedding.
pub const WIDTH: usize = 64;

/// A character, the start of a word, or a merge of two pieces.
pub type Piece = u32;

const WORD_START: Piece = char::MAX as u32 + 1;
const FIRST_MERGE: Piece = WORD_START + 1;
/// Only a word's ends are read beyond this, which bounds the work for a token.
const LONGEST_WORD: usize = 24;

/// A byte-pair vocabulary: cuts any word into known pieces.
#[derive(Clone, Debug)]
pub struct Subwords {
    /// Three `u32` for each merge, in the order learned: its two parts, and the signs of its embedding.
    merges: Bytes,
    by_parts: Arc<OnceLock<FxHashMap<(Piece, Piece), Piece>>>,
}

fn characters(word: &str) -> Vec<Piece> {
    let mut pieces = vec![WORD_START];
    for_each_folded(word, |character| pieces.push(character.into()));
    if pieces.len() > LONGEST_WORD {
        pieces.drain(LONGEST_WORD / 2..pieces.len() - LONGEST_WORD / 2);
    }
    pieces
}

impl Subwords {
    fn new(merges: Bytes) -> Subwords {
        Subwords {
            merges,
            by_parts: Arc::default(),
        }
    }

    /// The vocabulary in a parser's archive, if it has one.
    pub fn open(archive: &Archive) -> Result<Option<Subwords>, ModelError> {
        let merges = archive.all("subwords").next();
        ModelError::unless(
            merges
                .as_ref()
                .is_none_or(|merges| merges.len().is_multiple_of(12)),
            "the subwords have a wrong size",
        )?;
        Ok(merges.map(Subwords::new))
    }

    pub fn store(&self, archive: &mut Archive) {
        archive.add("subwords", self.merges.clone());
    }

    fn merge(&self, index: usize) -> Option<[u32; 3]> {
        self.merges
            .as_chunks::<4>()
            .0
            .as_chunks::<3>()
            .0
            .get(index)
            .map(|numbers| numbers.map(u32::from_le_bytes))
    }

    pub fn split(&self, word: &str) -> Vec<Piece> {
        let by_parts = self.by_parts.get_or_init(|| {
            (0..)
                .map_while(|index| self.merge(index))
                .map(|[left, right, _]| (left, right))
                .zip(FIRST_MERGE..)
                .collect()
        });
        let merged = |pair: &[Piece]| {
            by_parts
                .get(&(pair[0], pair[1]))
                .copied()
                .unwrap_or(Piece::MAX)
        };
        let mut pieces = characters(word);
        let mut offers: Vec<Piece> = pieces.windows(2).map(merged).collect();
        while let Some((piece, at)) = offers
            .iter()
            .copied()
            .zip(0..)
            .min()
            .filter(|&(piece, _)| piece != Piece::MAX)
        {
            pieces[at] = piece;
            pieces.remove(at + 1);
            offers.remove(at);
            for neighbour in at.saturating_sub(1)..offers.len().min(at + 1) {
                offers[neighbour] = merged(&pieces[neighbour..]);
            }
        }
        pieces
    }

    /// The signs of the first 32 dimensions of a piece's embedding; zero for a single character.
    pub fn signs(&self, piece: Piece) -> u32 {
        piece
            .checked_sub(FIRST_MERGE)
            .and_then(|index| self.merge(index as usize))
            .map_or(0, |[.., signs]| signs)
    }
}
