//! What bibliographic records say about words and phrases: whether they are names, journals, places and so on.

#[cfg(feature = "train")]
mod build;

use parsrec_reference::text::mix;
use parsrec_reference::tokens::{Cues, Token};

#[cfg(feature = "train")]
pub use build::LexiconBuilder;

use crate::index::Index;
use parsrec_learn::archive::{Archive, Bytes, ModelError};

/// The part of a record that a word or phrase was seen in. Model files depend on the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Family,
    Given,
    Title,
    Container,
    Publisher,
    Place,
}

pub(crate) const ROLES: usize = 6;
const LONGEST_PHRASE: usize = 12;
/// Keeps a phrase of one word apart from the word.
const PHRASE_SEED: u64 = 1;

/// Two bits for each role, saying how typical of it a word is; then two for how common the word is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Profile(pub u16);

impl Profile {
    pub fn level(self, role: usize) -> u32 {
        u32::from(self.0 >> (2 * role) & 3)
    }

    /// One bit for each role that the word is typical of.
    pub fn typical_roles(self) -> u64 {
        u64::from(self.0 & 0b1010_1010_1010)
    }
}

/// One bit for each role, in each of three groups: a phrase begins here, covers this token, ends here.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PhraseMarks {
    pub begins: u8,
    pub covers: u8,
    pub ends: u8,
}

/// Hashes of words and phrases, each with sixteen bits about it. It holds no text.
#[derive(Clone, Debug)]
pub struct Lexicon {
    index: Index,
    values: Bytes,
}

impl Lexicon {
    pub fn open(archive: &Archive) -> Result<Lexicon, ModelError> {
        let lexicon = Lexicon {
            index: Index::open(archive.get("index")?)?,
            values: archive.get("values")?,
        };
        ModelError::unless(
            lexicon.values.len() == 2 * lexicon.index.slots(),
            "the lexicon has a wrong size",
        )?;
        Ok(lexicon)
    }

    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add("index", self.index.bytes());
        archive.add("values", self.values.clone());
        archive
    }

    #[inline(always)]
    fn reader(&self) -> impl Fn(u64) -> u16 {
        let (find, values) = (self.index.finder(), self.values.as_chunks::<2>().0);
        #[inline(always)]
        move |key| find(key).map_or(0, |slot| u16::from_le_bytes(values[slot]))
    }

    #[inline(always)]
    pub(crate) fn profiles(&self, tokens: &[Token]) -> impl Iterator<Item = Profile> {
        let read = self.reader();
        tokens.iter().map(move |token| {
            Profile(if token.is_number() || token.length == 1 {
                0
            } else {
                read(token.word)
            })
        })
    }

    /// For each token, one bit for each role that it is typical of.
    pub fn typical_roles(&self, tokens: &[Token]) -> impl Iterator<Item = u64> {
        self.profiles(tokens).map(Profile::typical_roles)
    }

    /// Reports the longest known phrase from each place where a field could start, as `(tokens, roles)`.
    #[inline(always)]
    pub(crate) fn find_phrases(
        &self,
        tokens: &[Token],
        mut found: impl FnMut(std::ops::Range<usize>, u8),
    ) {
        let read = self.reader();
        let mut start = 0;
        while let Some(first) = tokens.get(start) {
            let follows_break = start == 0
                || !first.before.is_bare()
                || tokens[start - 1].is_number()
                || tokens[start - 1].is(Cues::IN | Cues::ET_AL);
            let (mut key, mut longest) = (PHRASE_SEED, None);
            let words = tokens[start..]
                .iter()
                .take(LONGEST_PHRASE)
                .take_while(|token| follows_break && !token.is_number());
            for (last, token) in (start..).zip(words) {
                key = mix(key, token.word);
                if !token.after.is_bare()
                    || tokens
                        .get(last + 1)
                        .is_none_or(|next| next.is_number() || next.is(Cues::VOLUME))
                {
                    longest = Some((last + 1, read(key)))
                        .filter(|&(_, roles)| roles != 0)
                        .or(longest);
                }
            }
            start = longest.map_or(start + 1, |(end, roles)| {
                found(start..end, roles as u8);
                end
            });
        }
    }
}
