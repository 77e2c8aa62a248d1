//! Decides which part a word plays in a list of names.

use super::word::{Word, WordKind};
use crate::text::is_east_asian;
use crate::tokens::{Cues, Mark, Shape, Token};

/// Initials of more than one letter. Any other short word before a dot may be a family name, like
/// "Li".
const ABBREVIATED_GIVEN: [&str; 16] = [
    "Ch", "Chr", "Cl", "Fr", "Iu", "Joh", "Ju", "Kh", "Md", "Ph", "Sh", "Th", "Wm", "Ya", "Yu",
    "Zh",
];
/// No one has more initials.
const MAX_INITIALS: u8 = 5;

/// A word, with what is known of the list around it.
pub(super) struct WordInList<'a> {
    /// The text that the tokens point into.
    pub text: &'a str,
    /// The text of the word.
    pub written: &'a str,
    /// The tokens of the word; never empty.
    pub parts: &'a [Token],
    /// Whether a dot follows the word.
    pub is_dotted: bool,
    pub previous: Option<&'a Word>,
    /// Whether some name in the list is written like "Orr KT".
    pub list_has_bare_initials: bool,
}

impl WordInList<'_> {
    pub fn classify(&self) -> WordKind {
        if self.is_suffix() {
            return WordKind::Suffix;
        }
        let [token] = self.parts else {
            return if self.is_joined_initials() {
                WordKind::Initials
            } else {
                WordKind::Full
            };
        };

        if self.is_filler(token) {
            WordKind::Filler
        } else if self.written.starts_with(is_east_asian) {
            if token.is(Cues::AND) {
                WordKind::And
            } else {
                WordKind::Unspaced
            }
        } else if self.is_and(token) {
            WordKind::And
        } else if self.is_particle(token) {
            WordKind::Particle
        } else if self.is_initials(token) && !self.is_particle_in_capitals(token) {
            WordKind::Initials
        } else {
            WordKind::Full
        }
    }

    fn is_suffix(&self) -> bool {
        let Some(previous) = self.previous else {
            return false;
        };
        match self.written {
            "Jr" | "Sr" | "jr" | "Jnr" | "III" | "2nd" | "3rd" | "4th" => true,
            // These may be initials, so they are a suffix only after a name that is complete.
            "JR" | "II" | "IV" => {
                let gap = previous.first_token.before;
                let follows_initials = previous.is_initials() && previous.first_token.length > 1;
                let follows_second_word =
                    previous.is_full() && gap.is_spaced() && !gap.has(Mark::Comma);
                follows_initials || follows_second_word
            }
            _ => false,
        }
    }

    /// Whether a word of several tokens is initials: "J.-P.", "T-EJP" or "H.-j.".
    fn is_joined_initials(&self) -> bool {
        let first = &self.parts[0];
        let is_initial = |part: &Token| {
            let is_short_enough = part.length <= 2 || first.length == 1;
            (self.is_short_capitals(part) && is_short_enough) || part.shape == Shape::LowerLetter
        };
        self.is_short_capitals(first) && self.parts.iter().all(is_initial)
    }

    fn is_short_capitals(&self, token: &Token) -> bool {
        match token.shape {
            Shape::Initial | Shape::ShortCapitals => true,
            Shape::Roman => self.text[token.bytes()].starts_with(char::is_uppercase),
            _ => false,
        }
    }

    fn is_filler(&self, token: &Token) -> bool {
        // "Et" with a capital was not taken for "and", but still starts "Et al.".
        let follows_and = self.previous.is_some_and(|word| {
            let first = &word.first_token;
            word.kind == WordKind::And || (first.is(Cues::AND) && first.length == 2)
        });
        let is_et_al = token.is(Cues::ET_AL) && (follows_and || token.shape == Shape::Caseless);
        let ends_und_andere = follows_and && self.written == "a";
        let is_role =
            token.is(Cues::EDITOR | Cues::TRANSLATOR) && (token.is_lower_case() || token.bracketed);
        let is_ditto = self.previous.is_none() && token.is(Cues::REPEAT) && token.length > 2;

        is_et_al || ends_und_andere || is_role || is_ditto
    }

    /// With a capital, most words for "and" are initials or names: "E", "Y", "En".
    fn is_and(&self, token: &Token) -> bool {
        let cannot_be_name =
            token.is_lower_case() || matches!(self.written, "AND" | "And" | "UND" | "ET");
        (token.is(Cues::AND) && cannot_be_name) || self.written == "with"
    }

    fn is_particle(&self, token: &Token) -> bool {
        let is_abbreviated_von = self.written == "v" && self.is_dotted;
        (token.is(Cues::PARTICLE) && token.is_lower_case()) || is_abbreviated_von
    }

    /// The "VAN" and "DER" of "VAN DER WIEL" look like initials, but start the family name.
    fn is_particle_in_capitals(&self, token: &Token) -> bool {
        let precedes_word = token.after.is_bare() && token.after.is_spaced();
        token.is(Cues::PARTICLE)
            && token.shape == Shape::ShortCapitals
            && precedes_word
            && self.previous.is_none_or(|word| {
                word.is_like_particle() || word.is_capitals || !token.before.is_bare()
            })
    }

    fn is_initials(&self, token: &Token) -> bool {
        self.is_short_capitals(token) || self.is_long_initials(token) || self.is_abbreviated_given()
    }

    /// Whether the "ABCD" of "Ito ABCD" is initials, and not a family name in capitals. It is if it
    /// has no vowel, or if the list has an "Orr KT" too.
    fn is_long_initials(&self, token: &Token) -> bool {
        let follows_family_name = token.before.is_bare()
            && self
                .previous
                .is_some_and(|word| word.is_full() && !word.is_capitals);
        token.shape == Shape::Capitals
            && token.length <= MAX_INITIALS
            && follows_family_name
            && (self.list_has_bare_initials || !self.written.contains(['A', 'E', 'I', 'O', 'U']))
    }

    /// One that can be spoken, like "Yu", needs its dot, since it may be a whole name.
    fn is_abbreviated_given(&self) -> bool {
        ABBREVIATED_GIVEN.contains(&self.written)
            && (self.is_dotted || !self.written.contains(['a', 'o', 'u']))
    }
}
