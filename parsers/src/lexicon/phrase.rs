//! Phrases: the whole names of journals, publishers and places.

use parsrec_reference::tokens::{Cues, Token};

pub(super) const MAX_PHRASE_TOKENS: usize = 12;
/// The key of a phrase starts from this, and mixes in each word. It keeps a phrase of one word
/// apart from the word.
pub(super) const PHRASE_SEED: u64 = 1;

/// Where a token stands in a known phrase. Each field has one bit for each role of the phrase.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PhraseMarks {
    /// The token is the first of the phrase.
    pub begins: u8,
    /// The token is anywhere in the phrase.
    pub covers: u8,
    /// The token is the last of the phrase.
    pub ends: u8,
}

/// Whether a field could start at the token at `index`.
#[inline(always)]
pub(super) fn may_start_at(tokens: &[Token], index: usize) -> bool {
    if index == 0 || !tokens[index].before.is_bare() {
        return true;
    }
    let previous = &tokens[index - 1];
    previous.is_number() || previous.is(Cues::IN | Cues::ET_AL)
}

/// Whether a field could end with `token`.
#[inline(always)]
pub(super) fn may_end_with(token: &Token, next: Option<&Token>) -> bool {
    !token.after.is_bare() || next.is_none_or(|next| next.is_number() || next.is(Cues::VOLUME))
}
