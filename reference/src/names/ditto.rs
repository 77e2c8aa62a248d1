//! Finds the mark that stands for the authors of the reference above.

use std::ops::Range;

use crate::text::is_dash;

/// "The same", in German and Latin.
const DITTO_WORDS: [&str; 8] = [
    "ders", "dies", "idem", "eadem", "id", "ead", "derselbe", "dieselbe",
];

/// The dash, rule or word at the start of a reference that stands for the authors of the one above.
pub fn ditto(text: &str) -> Option<Range<usize>> {
    let rest = text.trim_start_matches(is_numbering);
    let start = text.len() - rest.len();
    let length = ditto_word_length(rest).or_else(|| rule_length(rest))?;
    Some(start..start + length)
}

/// Whether `character` can be part of the number or bullet of an entry.
fn is_numbering(character: char) -> bool {
    character.is_ascii_digit()
        || character.is_whitespace()
        || matches!(character, '[' | ']' | '(' | ')' | '.' | '•')
}

fn ditto_word_length(text: &str) -> Option<usize> {
    let after_word = text.trim_start_matches(char::is_alphabetic);
    let word = &text[..text.len() - after_word.len()];
    let is_ditto = DITTO_WORDS
        .iter()
        .any(|ditto| word.eq_ignore_ascii_case(ditto));
    // Before another word it starts a name or a title, as in "Dies irae".
    let stands_alone = !after_word.trim_start().starts_with(char::is_alphabetic);
    (is_ditto && stands_alone).then_some(word.len())
}

fn rule_length(text: &str) -> Option<usize> {
    let is_rule = |character| is_dash(character) || matches!(character, '_' | '⸺' | '⸻' | '─');
    let length = text.len() - text.trim_start_matches(is_rule).len();
    (length > 0).then_some(length)
}
