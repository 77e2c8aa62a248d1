//! Decides which part a word plays in a list of names.

use super::east_asian;
use super::separator::Separator;
use super::vocabulary::{Term, is_term};
use super::word::{Word, WordKind};
use crate::text::is_east_asian;
use crate::tokens::{Cues, Mark, Shape, Token};

/// Initials of more than one letter. Any other short word before a dot may be a family name, like
/// "Li".
const ABBREVIATED_GIVEN: [&str; 16] = [
    "Ch", "Chr", "Cl", "Fr", "Iu", "Joh", "Ju", "Kh", "Md", "Ph", "Sh", "Th", "Wm", "Ya", "Yu",
    "Zh",
];
/// "[英]" or "[澳大利亚]"
const MAX_CHARACTERS_OF_NATIONALITY: u8 = 5;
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
    /// What stands between the word and the one before.
    pub separator: Separator,
    pub previous: Option<&'a Word>,
    /// The first token after the word.
    pub next: Option<&'a Token>,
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
            if is_term(token, Term::And)
                && self.next.is_some()
                && self.previous.is_some_and(|word| !word.is_one_character())
            {
                WordKind::And
            } else {
                WordKind::Unspaced
            }
        } else if self.is_and(token) {
            WordKind::And
        } else if self.is_particle(token) {
            WordKind::Particle
        } else if self.is_initials(token)
            && !self.is_particle_in_capitals(token)
            && !self.follows_particle_in_capitals(token)
        {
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
            "Jr" | "Sr" | "jr" | "Jnr" | "Snr" | "III" | "2nd" | "3rd" | "4th" => true,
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
            // PubMed's pages put the number of an affiliation after the initials: "Orr K1".
            let is_affiliation =
                part.is_number() && part.length == 1 && self.previous.is_some_and(Word::is_full);
            (self.is_short_capitals(part) && is_short_enough)
                || part.shape == Shape::LowerLetter
                || is_affiliation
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
        let is_ditto = self.previous.is_none() && token.is(Cues::REPEAT) && token.length > 2;
        // "Orr, K. [@korr]"
        let is_handle = self.previous.is_some() && self.text[..token.start()].ends_with('@');
        // "17. Orr K"
        let is_numbering = self.previous.is_none()
            && token.is_number()
            && !token.after.is_bare()
            && self.next.is_some();
        is_ditto
            || is_handle
            || is_numbering
            || self.is_role(token)
            || self.is_by(token)
            || self.is_nationality(token)
    }

    /// The "by" of "edited by K. Orr", in any language. Some such words are also particles.
    fn is_by(&self, token: &Token) -> bool {
        let follows_role = self
            .previous
            .is_some_and(|word| word.kind == WordKind::Filler);
        let precedes_initial = self.next.is_some_and(|next| next.shape == Shape::Initial);
        if !token.is_lower_case() {
            return false;
        }
        match self.written {
            "by" | "par" | "por" => follows_role || self.previous.is_none(),
            _ => follows_role && precedes_initial && token.is(Cues::PARTICLE),
        }
    }

    /// With a capital, a role may be a name ("Ed", "Host"), unless punctuation sets it apart.
    fn is_role(&self, token: &Token) -> bool {
        if self.written.starts_with(is_east_asian) {
            return east_asian::trim_name(self.written).name.is_empty();
        }
        let ends_list = self.next.is_none() && self.separator == Separator::Comma;
        let precedes_by = self.previous.is_none() && self.text[token.end()..].starts_with(" by ");
        // "Orr, K., Ed., and M. Ito"
        let is_abbreviation_in_list = self.next.is_some()
            && self.separator == Separator::Comma
            && self.text[token.start()..].starts_with("Ed.");
        let is_apart = token.bracketed
            || is_abbreviation_in_list
            || precedes_by
            || (ends_list && (token.length > 5 || matches!(self.written, "Eds" | "Hrsg")))
            || (ends_list
                && self.previous.is_some_and(Word::is_initials)
                && token.shape == Shape::Capitalised);
        let has_no_capital = token.is_lower_case() || token.shape == Shape::Caseless;
        // "Board of directors"
        let is_in_phrase = token.before.is_bare()
            && self
                .previous
                .is_some_and(|word| word.written(self.text) == "of");
        (has_no_capital || is_apart) && !is_in_phrase && is_term(token, Term::Role)
    }

    /// Chinese puts the country or dynasty of an author in brackets, before the name.
    fn is_nationality(&self, token: &Token) -> bool {
        token.bracketed
            && token.length <= MAX_CHARACTERS_OF_NATIONALITY
            && token.before.has_any([Mark::OpenRound, Mark::OpenSquare])
            && self
                .next
                .is_some_and(|next| !next.bracketed && !next.before.has(Mark::Comma))
            && self.written.starts_with(is_east_asian)
    }

    /// With a capital, most words for "and" are initials or names: "E", "Y", "En".
    fn is_and(&self, token: &Token) -> bool {
        let cannot_be_name = token.is_lower_case()
            || token.shape == Shape::Caseless
            || matches!(self.written, "AND" | "And" | "UND" | "ET" if self.next.is_some());
        // Turkish lists in capitals have "ORR, K. VE ITO, M.".
        let cannot_be_name = cannot_be_name
            || (self.written == "VE" && self.previous.is_some_and(|word| word.is_dotted_letter));
        // A list in small letters has initials like "a." and "e.".
        let ends_word = !token.after.is_bare() || self.next.is_none();
        let is_initial = token.length == 1 && ends_word && self.written != "u";
        // "Orr ET, Ito M"
        let ends_name = token.after.has(Mark::Comma) && !token.is_lower_case();
        cannot_be_name && !is_initial && !ends_name && is_term(token, Term::And)
    }

    fn is_particle(&self, token: &Token) -> bool {
        let is_abbreviated_von = self.is_dotted
            && (self.written == "v"
                || (self.written == "d" && self.previous.is_some_and(Word::is_particle)));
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

    /// The "WYK" of "VAN WYK C" is the family name that the particle needs.
    fn follows_particle_in_capitals(&self, token: &Token) -> bool {
        token.length > 2
            && token.before.is_bare()
            && self
                .previous
                .is_some_and(|word| word.is_capitals && word.is_like_particle())
    }

    fn is_initials(&self, token: &Token) -> bool {
        let is_dotted_letter = token.length == 1 && self.is_dotted && !token.is_number();
        self.is_short_capitals(token)
            || is_dotted_letter
            || self.is_initials_in_mixed_case(token)
            || self.is_long_initials(token)
            || self.is_abbreviated_given()
    }

    /// The "Jp" of "Orr Jp, Ito KT" cannot be spoken, so it is no name.
    fn is_initials_in_mixed_case(&self, token: &Token) -> bool {
        self.list_has_bare_initials
            && self.written.len() == 2
            && token.shape == Shape::Capitalised
            && token.after.has(Mark::Comma)
            && self.previous.is_some_and(Word::is_full)
            && token.before.is_bare()
            && !self
                .written
                .contains(|letter| "AEIOUYaeiouyg".contains(letter))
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
