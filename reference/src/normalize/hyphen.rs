//! Tells a typesetter's hyphen, as in "main-tenance", from a true one, as in "two-sided".

use unicode_normalization::char::is_combining_mark;

use crate::text::{EMPTY_HASH, extend_hash, folded_hash, for_each_folded};
use crate::word_table::{self, Usage};

/// First halves that are far more often joined by a hyphen than cut by one.
const COMPOUND_STARTS: [&str; 6] = ["well", "self", "non", "cross", "half", "quasi"];
/// Second halves that follow any word, as most participles do too.
const COMPOUND_ENDS: [&str; 7] = [
    "dependent",
    "free",
    "like",
    "related",
    "rich",
    "specific",
    "type",
];
/// First halves that are words, but more often start one.
const PREFIXES: [&str; 24] = [
    "anti", "auto", "bio", "con", "counter", "dis", "electro", "extra", "hydro", "hyper", "inter",
    "intra", "macro", "meta", "micro", "mono", "neuro", "over", "para", "photo", "poly", "pro",
    "trans", "under",
];
/// Second halves that are words, but more often end one.
const SUFFIXES: [&str; 10] = [
    "able", "ability", "age", "ate", "hood", "land", "less", "man", "ship", "son",
];
/// After these, a hyphen stands for a half that comes later: "pre- and post-war".
const CONJUNCTIONS: [&str; 18] = [
    "and", "or", "nor", "to", "versus", "vs", "und", "oder", "bzw", "sowie", "als", "et", "ou",
    "och", "og", "eller", "ja", "és",
];
/// Short words that follow a dash. With the word before, they may spell another: "Europe- an".
const SHORT_WORDS: [&str; 9] = ["a", "an", "the", "as", "at", "in", "is", "it", "of"];
/// A shorter half is too often a word by chance.
const MIN_LETTERS_OF_WORD: usize = 3;
/// The level in the table of words from which a half of that length is an ordinary word.
const MIN_LEVEL_OF_SHORT_WORD: u8 = 5;
/// The same for a participle, such as "based".
const MIN_LEVEL_OF_PARTICIPLE: u8 = 4;
/// A word at this level is too common to be a compound.
const MIN_LEVEL_OF_COMMON_WORD: u8 = 9;

/// What becomes of a hyphen and the white space after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mend {
    DropHyphen,
    KeepHyphen,
    KeepHyphenAndSpace,
}

/// For the hyphen that ends a line, between the texts `before` and `after`.
pub(super) fn at_line_end(before: &str, after: &str) -> Mend {
    if !before.ends_with(|last: char| last.is_alphanumeric() || is_combining_mark(last)) {
        return Mend::KeepHyphenAndSpace;
    }
    let halves = Halves::of(before, after);
    if !halves.may_be_one_word() {
        return Mend::KeepHyphen;
    }
    // The "to" of "face-to-face" is no conjunction.
    let is_conjunction = CONJUNCTIONS.contains(&halves.right)
        && after[halves.right.len()..].starts_with(char::is_whitespace);
    if is_conjunction && !halves.is_known_word() {
        Mend::KeepHyphenAndSpace
    } else if halves.is_compound() {
        Mend::KeepHyphen
    } else if halves.is_known_word() {
        Mend::DropHyphen
    } else if halves.are_words() || is_in_capitals(halves.left) {
        Mend::KeepHyphen
    } else {
        Mend::DropHyphen
    }
}

/// For a hyphen before a space. That may once have been a line end, but only a known word shows it.
pub(super) fn before_space(before: &str, after: &str) -> Mend {
    let halves = Halves::of(before, after);
    let may_be_meant =
        is_among(halves.right, &CONJUNCTIONS) || is_among(halves.right, &SHORT_WORDS);
    if may_be_meant || !halves.may_be_one_word() {
        Mend::KeepHyphenAndSpace
    } else if halves.is_compound() {
        Mend::KeepHyphen
    } else if halves.is_known_word() {
        Mend::DropHyphen
    } else {
        Mend::KeepHyphenAndSpace
    }
}

/// The letters on either side of a hyphen.
struct Halves<'a> {
    left: &'a str,
    right: &'a str,
}

impl<'a> Halves<'a> {
    fn of(before: &'a str, after: &'a str) -> Halves<'a> {
        // No word is longer, and the limit keeps the time linear.
        const MAX_LETTERS: usize = 40;
        let is_letter = |letter: &char| letter.is_alphabetic() || is_combining_mark(*letter);
        let left = before.chars().rev().take(MAX_LETTERS).take_while(is_letter);
        let right = after.chars().take(MAX_LETTERS).take_while(is_letter);
        Halves {
            left: &before[before.len() - left.map(char::len_utf8).sum::<usize>()..],
            right: &after[..right.map(char::len_utf8).sum()],
        }
    }

    /// A word has no capital in its middle, unless it has no others.
    fn may_be_one_word(&self) -> bool {
        let is_same_case = if is_in_capitals(self.left) {
            is_in_capitals(self.right)
        } else {
            self.right.starts_with(char::is_lowercase)
        };
        is_same_case && !self.left.is_empty() && !self.right.is_empty()
    }

    fn is_compound(&self) -> bool {
        word_table::is_compound(folded_hash(self.left), folded_hash(self.right))
            && self.joined_usage().ordinary < MIN_LEVEL_OF_COMMON_WORD
    }

    fn is_known_word(&self) -> bool {
        self.joined_usage() != Usage::default()
    }

    fn joined_usage(&self) -> Usage {
        let mut joined = EMPTY_HASH;
        for half in [self.left, self.right] {
            for_each_folded(half, |letter| joined = extend_hash(joined, letter));
        }
        word_table::usage(joined)
    }

    /// Whether the halves seem to be words in their own right.
    fn are_words(&self) -> bool {
        let is_word = |half: &str| {
            let usage = word_table::usage(folded_hash(half));
            let is_common =
                half.len() == MIN_LETTERS_OF_WORD && usage.ordinary >= MIN_LEVEL_OF_SHORT_WORD;
            usage.is_english
                && usage.ordinary > 0
                && (half.len() > MIN_LETTERS_OF_WORD || is_common)
        };
        let has_affix = is_among(self.left, &PREFIXES) || is_among(self.right, &SUFFIXES);
        is_among(self.left, &COMPOUND_STARTS)
            || (!has_affix && is_word(self.left) && is_word(self.right))
            || (!has_affix && self.left.len() > MIN_LETTERS_OF_WORD && self.ends_like_compound())
    }

    fn ends_like_compound(&self) -> bool {
        let usage = word_table::usage(folded_hash(self.right));
        let is_participle = self.right.len() > "ting".len()
            && (self.right.ends_with("ed") || self.right.ends_with("ing"))
            && usage.is_english
            && usage.ordinary >= MIN_LEVEL_OF_PARTICIPLE;
        is_participle || is_among(self.right, &COMPOUND_ENDS)
    }
}

fn is_in_capitals(half: &str) -> bool {
    half.chars().all(char::is_uppercase)
}

fn is_among(half: &str, words: &[&str]) -> bool {
    words.iter().any(|word| half.eq_ignore_ascii_case(word))
}
