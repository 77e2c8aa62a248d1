//! The pieces that words are cut into, and how they are numbered.

use parsrec_reference::text::for_each_folded;

/// A character, the start of a word, or a merge of two pieces. A character is its code point, and
/// the others come after the last code point.
pub type Piece = u32;

/// Two pieces that stand side by side.
pub(super) type Pair = (Piece, Piece);

const WORD_START: Piece = char::MAX as u32 + 1;
/// The piece of the first merge that was learned. Each later merge has the next number.
pub(super) const FIRST_MERGE: Piece = WORD_START + 1;
/// Of a longer word only the ends are read, which bounds the work for a token.
const MAX_WORD_PIECES: usize = 24;

/// The pieces of `word` before any merge: its start, and then its folded characters.
pub(super) fn unmerged(word: &str) -> Vec<Piece> {
    let mut pieces = vec![WORD_START];
    for_each_folded(word, |character| pieces.push(character.into()));
    if pieces.len() > MAX_WORD_PIECES {
        let kept_at_each_end = MAX_WORD_PIECES / 2;
        pieces.drain(kept_at_each_end..pieces.len() - kept_at_each_end);
    }
    pieces
}

/// Each pair of neighbours in `pieces`, in order.
pub(super) fn pairs(pieces: &[Piece]) -> impl Iterator<Item = Pair> {
    pieces.array_windows().map(|&[left, right]| (left, right))
}
