//! A word in a list of names.

use std::ops::Range;

use super::separator::Separator;
use super::vocabulary::{Term, ascii_hash, is_term};
use crate::tokens::{Cues, Shape, Token};
use crate::word_table::Usage;

/// The part that a word plays in a list of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WordKind {
    /// A given or family name that is written out, or any other word.
    Full,
    /// "K.", "KT" or "J.-P.".
    Initials,
    /// "van" or "de", in small letters.
    Particle,
    /// "Jr." or "III".
    Suffix,
    /// A Chinese, Japanese or Korean name, whose parts are written together.
    Unspaced,
    /// "and", in any language.
    And,
    /// "et al.", in any language.
    EtAl,
    /// "eds" and the like, which are part of no name.
    Filler,
}

/// One token, or several that hyphens or apostrophes tie together.
#[derive(Clone, Debug)]
pub(super) struct Word {
    /// With the dot of initials or of a suffix.
    pub bytes: Range<usize>,
    pub kind: WordKind,
    /// What stands between it and the word before.
    pub separator: Separator,
    pub usage: Usage,
    /// Whether some part of it is four or more capitals, or fewer that are not initials.
    pub is_capitals: bool,
    /// Whether it starts with a single letter, and a dot follows it.
    pub is_dotted_letter: bool,
    pub first_token: Token,
}

impl Word {
    pub fn written<'a>(&self, text: &'a str) -> &'a str {
        &text[self.bytes.clone()]
    }

    pub fn is_common_given(&self) -> bool {
        self.is_full() && self.usage.is_common_given()
    }

    pub fn is_full(&self) -> bool {
        self.kind == WordKind::Full
    }

    pub fn is_initials(&self) -> bool {
        self.kind == WordKind::Initials
    }

    pub fn is_particle(&self) -> bool {
        self.kind == WordKind::Particle
    }

    /// Whether it is initials that stand apart, as "K", "K." and "J.-P." do. Those cannot be a
    /// short family name, as "LEE" can.
    pub fn is_separate_initials(&self) -> bool {
        self.is_initials() && self.first_token.length == 1
    }

    /// Whether it is one East Asian character, which is at most half a name.
    pub fn is_one_character(&self) -> bool {
        self.kind == WordKind::Unspaced && self.first_token.length == 1
    }

    pub fn is_bracketed(&self) -> bool {
        self.first_token.bracketed
    }

    pub fn is_one_token(&self) -> bool {
        self.first_token.bytes().len() == self.bytes.len()
    }

    /// Whether the word is a particle, even if a capital letter makes it part of the family name.
    pub fn is_like_particle(&self) -> bool {
        self.is_particle()
            || (self.first_token.is(Cues::PARTICLE) && self.is_one_token())
            || self.first_token.word == const { ascii_hash("st") }
            || (self.first_token.shape == Shape::Caseless
                && is_term(&self.first_token, Term::NamePrefix))
    }

    /// "Filho" and "Neto" are written as part of the family name, and are never one alone.
    pub fn is_kinship(&self) -> bool {
        self.is_full() && self.first_token.is(Cues::SUFFIX)
    }
}
