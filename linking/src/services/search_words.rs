//! Makes the text of a reference safe to put in any service's query language.

use std::cmp::Reverse;

use parsrec_reference::Field;

use crate::query::Query;

const MAX_WORD_BYTES: usize = 39;
const OPERATORS: [&str; 3] = ["and", "or", "not"];
const MAX_TITLE_WORDS: usize = 30;
/// The key words are the longest few among the first words of a title.
pub const KEY_WORDS: usize = 3;
const KEY_WORDS_AMONG: usize = 12;

/// The first words of a text, in lower case. That leaves no sign or keyword of any query language.
pub fn plain_words(text: &str, max_words: usize) -> Vec<String> {
    text.split(|character: char| !character.is_alphanumeric())
        .filter(|word| !word.is_empty() && word.len() <= MAX_WORD_BYTES)
        .map(str::to_lowercase)
        .filter(|word| !OPERATORS.contains(&word.as_str()))
        .take(max_words)
        .collect()
}

/// The plain words of the cited title.
pub fn title_words(query: &Query<'_>) -> Vec<String> {
    plain_words(query.field(Field::Title), MAX_TITLE_WORDS)
}

/// The longest few words of the title, for when the whole of it has a slip or lacks a subtitle.
pub fn key_words(query: &Query<'_>) -> Vec<String> {
    let mut words = plain_words(query.field(Field::Title), KEY_WORDS_AMONG);
    words.retain(|word| word.chars().all(char::is_alphabetic));
    words.sort_by_key(|word| Reverse(word.len()));
    words.truncate(KEY_WORDS);
    words
}

/// As a phrase, in which only a quote and a backslash mean anything.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
