//! The words between two separators of a list of names.

use std::ops::Range;

use super::separator::Separator;
use super::word::{Word, WordKind};

/// Room for the words of a usual name.
const USUAL_WORDS: usize = 4;

/// The words between two separators.
#[derive(Debug)]
pub(super) struct Chunk {
    /// Never empty.
    pub words: Vec<Word>,
    /// The bytes of a "Jr." or the like, which is not among the words.
    pub suffix: Option<Range<usize>>,
    pub before: Separator,
    pub after: Separator,
    /// Set once the chunk is complete.
    pub is_organisation: bool,
}

impl Chunk {
    pub fn new(before: Separator, first_word: Word) -> Chunk {
        let mut words = Vec::with_capacity(USUAL_WORDS);
        words.push(first_word);
        Chunk {
            words,
            suffix: None,
            before,
            after: Separator::None,
            is_organisation: false,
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

    /// Whether capitals mark the family name, as in "VANCE Pierre".
    pub fn has_capitals_beside_word(&self) -> bool {
        let is_in_small_letters = |word: &Word| word.is_full() && !word.is_capitals;
        self.words.iter().any(|word| word.is_capitals) && self.words.iter().any(is_in_small_letters)
    }

    /// Whether no separator stands on either side.
    pub fn is_alone(&self) -> bool {
        self.before == Separator::None && self.after == Separator::None
    }
}
