//! The stored lexicon, and its look-ups.

use std::ops::Range;

use parsrec_learn::archive::{Archive, Bytes, ModelError};
use parsrec_reference::text::mix;
use parsrec_reference::tokens::Token;

use super::phrase::{self, MAX_PHRASE_TOKENS, PHRASE_SEED};
use super::profile::Profile;
use crate::index::Index;

pub(super) const VALUE_BYTES: usize = size_of::<u16>();

/// Hashes of words and phrases, each with sixteen bits about it. It holds no text.
#[derive(Clone, Debug)]
pub struct Lexicon {
    pub(super) index: Index,
    /// A little-endian value for each slot of the index: a word's [`Profile`], or one bit for each
    /// role of a phrase.
    pub(super) values: Bytes,
}

/// A known phrase at some token.
struct Phrase {
    /// The index after its last token.
    end: usize,
    /// One bit for each of its roles.
    roles: u8,
}

impl Lexicon {
    /// The lexicon that [`Lexicon::to_archive`] stored.
    ///
    /// # Errors
    /// If a section is missing or has a wrong size.
    pub fn open(archive: &Archive) -> Result<Lexicon, ModelError> {
        let index = Index::open(archive.get("index")?)?;
        let values = archive.get("values")?;
        let has_value_for_each_slot = values.len() == VALUE_BYTES * index.slots();
        ModelError::unless(has_value_for_each_slot, "the lexicon has a wrong size")?;
        Ok(Lexicon { index, values })
    }

    /// The lexicon as it is stored.
    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add("index", self.index.bytes());
        archive.add("values", self.values.clone());
        archive
    }

    /// A function from a key to its value, which is zero for an unknown key.
    #[inline(always)]
    fn value_finder(&self) -> impl Fn(u64) -> u16 {
        let find_slot = self.index.finder();
        let (values, _) = self.values.as_chunks::<VALUE_BYTES>();
        #[inline(always)]
        move |key| find_slot(key).map_or(0, |slot| u16::from_le_bytes(values[slot]))
    }

    /// The profile of each token. Numbers and single letters have none.
    #[inline(always)]
    pub(crate) fn profiles(&self, tokens: &[Token]) -> impl Iterator<Item = Profile> {
        let find_value = self.value_finder();
        tokens.iter().map(move |token| {
            if token.is_number() || token.length == 1 {
                return Profile::default();
            }
            Profile(find_value(token.word))
        })
    }

    /// For each token, one bit for each role that it is typical of.
    pub fn typical_roles(&self, tokens: &[Token]) -> impl Iterator<Item = u64> {
        self.profiles(tokens).map(Profile::typical_roles)
    }

    /// Reports the longest known phrase from each place where a field could start. `found` gets the
    /// phrase's tokens, and one bit for each of its roles. Phrases never overlap.
    #[inline(always)]
    pub(crate) fn find_phrases(&self, tokens: &[Token], mut found: impl FnMut(Range<usize>, u8)) {
        let find_value = self.value_finder();
        let mut start = 0;
        while start < tokens.len() {
            if phrase::may_start_at(tokens, start)
                && let Some(longest) = longest_phrase(tokens, start, &find_value)
            {
                found(start..longest.end, longest.roles);
                start = longest.end;
            } else {
                start += 1;
            }
        }
    }
}

#[inline(always)]
fn longest_phrase(
    tokens: &[Token],
    start: usize,
    find_value: &impl Fn(u64) -> u16,
) -> Option<Phrase> {
    let mut key = PHRASE_SEED;
    let mut end = start;
    let mut longest = None;
    for token in tokens[start..].iter().take(MAX_PHRASE_TOKENS) {
        if token.is_number() {
            break;
        }
        key = mix(key, token.word);
        end += 1;
        if phrase::may_end_with(token, tokens.get(end)) {
            let roles = find_value(key);
            if roles != 0 {
                longest = Some(Phrase {
                    end,
                    roles: roles as u8,
                });
            }
        }
    }
    longest
}
