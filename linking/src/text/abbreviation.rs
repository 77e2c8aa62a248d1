//! Compares two names of a journal, either of which may be abbreviated.

use super::edits::{edits_within, presence};
use super::words::Word;

/// Articles and the like, in their folded form: "la" is `ia`.
const MINOR_WORDS: [&str; 12] = [
    "of", "the", "and", "for", "in", "on", "de", "der", "und", "fur", "ia", "et",
];
const MAX_WORDS: usize = 20;
/// A shorter word with a slip is another word.
const MIN_SLIPPED_LETTERS: usize = 5;
const MIN_ACRONYM_LETTERS: usize = 3;
const ACRONYM_SCORE: f32 = 0.9;
/// An acronym may leave out so many of a name's words.
const MAX_WORDS_LEFT_OUT: usize = 4;
/// Unrelated names share some letters, so a likeness of spelling counts only above this.
const MIN_SPELLING_SCORE: f32 = 0.7;

/// From 0 to 1: how well one name abbreviates the other, unless either has only minor words.
pub fn abbreviation(left: &[Word], right: &[Word]) -> Option<f32> {
    let left = major_words(left);
    let right = major_words(right);
    let left_letters = left.concat();
    let right_letters = right.concat();
    let left_in_right = presence(&left_letters, &right_letters)?;
    let right_in_left = presence(&right_letters, &left_letters)?;

    let by_spelling = left_in_right.min(right_in_left);
    let by_words = abbreviates(&left, &right).max(abbreviates(&right, &left));
    if by_spelling > MIN_SPELLING_SCORE {
        Some(by_words.max(by_spelling))
    } else {
        Some(by_words)
    }
}

fn major_words(words: &[Word]) -> Vec<Word> {
    words
        .iter()
        .filter(|word| !is_minor(word))
        .take(MAX_WORDS)
        .cloned()
        .collect()
}

fn is_minor(word: &[char]) -> bool {
    MINOR_WORDS
        .iter()
        .any(|minor| minor.chars().eq(word.iter().copied()))
}

/// The share of the words of both names that pair up, in order.
fn abbreviates(short: &[Word], long: &[Word]) -> f32 {
    if is_acronym(short, long) {
        return ACRONYM_SCORE;
    }
    let mut unmatched = long;
    let mut pairs = 0;
    for word in short {
        if let Some(position) = unmatched.iter().position(|full| shortens(word, full)) {
            unmatched = &unmatched[position + 1..];
            pairs += 1;
        }
    }
    2.0 * pairs as f32 / (short.len() + long.len()) as f32
}

/// Whether `word` is `full` with letters left out, as "Natl" is "National", or with one slip.
fn shortens(word: &[char], full: &[char]) -> bool {
    if word.first() == full.first() && is_subsequence(word, full.iter().copied()) {
        return true;
    }
    word.len() >= MIN_SLIPPED_LETTERS && edits_within(word, full) <= 1
}

fn is_acronym(short: &[Word], long: &[Word]) -> bool {
    let [acronym] = short else {
        return false;
    };
    let initials = long.iter().map(|word| word[0]);
    acronym.len() >= MIN_ACRONYM_LETTERS
        && long.len() <= acronym.len() + MAX_WORDS_LEFT_OUT
        && is_subsequence(acronym, initials)
}

/// Whether `letters` has those of `wanted` in order, perhaps with others between them.
fn is_subsequence(wanted: &[char], mut letters: impl Iterator<Item = char>) -> bool {
    wanted
        .iter()
        .all(|&next| letters.any(|letter| letter == next))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::words::words;

    #[test]
    fn journals_match_their_abbreviations() {
        let full = words("The Journal of National Earthworks");
        let score = |name| abbreviation(&words(name), &full);
        assert_eq!(score("J. Natl. Earthw."), Some(1.0));
        assert!(score("JNE").unwrap() > 0.8);
        assert!(score("Moat Rev.").unwrap() < 0.3);
        assert_eq!(score("of the"), None);
    }
}
