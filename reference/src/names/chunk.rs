//! The words between two separators of a list of names.

use std::ops::Range;

use super::word::{Word, WordKind};
use crate::tokens::{Cues, Gap, Mark};

/// No person's name has this many full words.
const MIN_WORDS_OF_ANY_ORGANISATION: usize = 6;
/// A shorter word that stands alone, such as "Bank", is taken for a family name.
const MIN_LETTERS_OF_ONE_WORD_ORGANISATION: u8 = 9;

/// What stands between two chunks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// An end of the list, or a place where it has lost its separator.
    None,
    Comma,
    Semicolon,
    Slash,
    And,
}

impl Separator {
    /// The strongest separator among the marks of `gap`.
    pub fn in_gap(gap: Gap) -> Separator {
        if gap.has(Mark::Semicolon) {
            Separator::Semicolon
        } else if gap.has(Mark::Slash) {
            Separator::Slash
        } else if gap.has(Mark::Ampersand) {
            Separator::And
        } else if gap.has(Mark::Comma) {
            Separator::Comma
        } else if gap.has(Mark::Dash) && gap.is_spaced() && gap.has(Mark::Dot) {
            // The dash of "Orr, K. - Ito, M." does what a slash does.
            Separator::Slash
        } else {
            Separator::None
        }
    }

    /// Whether it only ever stands between names, and never inside one.
    pub fn is_strong(self) -> bool {
        matches!(self, Separator::Semicolon | Separator::Slash)
    }
}

/// The words between two separators.
#[derive(Debug)]
pub(super) struct Chunk {
    /// Never empty.
    pub words: Vec<Word>,
    /// The bytes of a "Jr." or the like, which is not among the words.
    pub suffix: Option<Range<usize>>,
    pub before: Separator,
    pub after: Separator,
}

impl Chunk {
    pub fn new(before: Separator, first_word: Word) -> Chunk {
        Chunk {
            words: vec![first_word],
            suffix: None,
            before,
            after: Separator::None,
        }
    }

    pub fn first_word(&self) -> &Word {
        &self.words[0]
    }

    pub fn last_word(&self) -> &Word {
        &self.words[self.words.len() - 1]
    }

    pub fn count(&self, kind: WordKind) -> usize {
        self.words.iter().filter(|word| word.kind == kind).count()
    }

    pub fn has(&self, kind: WordKind) -> bool {
        self.words.iter().any(|word| word.kind == kind)
    }

    /// Where it is in the text, with its suffix.
    pub fn bytes(&self) -> Range<usize> {
        let mut end = self.last_word().bytes.end;
        if let Some(suffix) = &self.suffix {
            end = end.max(suffix.end);
        }
        self.first_word().bytes.start..end
    }

    pub fn is_organisation(&self) -> bool {
        let full_words = self.count(WordKind::Full);
        if full_words >= MIN_WORDS_OF_ANY_ORGANISATION {
            return true;
        }
        let is_long_word = self.first_word().first_token.length
            >= MIN_LETTERS_OF_ONE_WORD_ORGANISATION
            && !self.has(WordKind::Initials);
        let is_long_enough = full_words >= 2 || is_long_word;
        is_long_enough && self.words.iter().any(|word| self.shows_organisation(word))
    }

    /// Whether `word` is one that the names of people lack: "Society", "of" or a number.
    fn shows_organisation(&self, word: &Word) -> bool {
        if !word.is_full() {
            return false;
        }
        let token = &word.first_token;
        if token.is(Cues::ORGANISATION | Cues::INSTITUTION) {
            return true;
        }
        let is_function_word = token.is_lower_case() && token.is(Cues::FUNCTION_WORD);
        // Beside a person's name, a number is more likely a stray mark or year.
        let is_telling_number = token.is_number() && !self.has_initials_or_given_name();
        word.is_one_token() && (is_function_word || is_telling_number)
    }

    fn has_initials_or_given_name(&self) -> bool {
        self.words
            .iter()
            .any(|word| word.is_initials() || word.is_common_given)
    }
}
