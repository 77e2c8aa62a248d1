//! The words by which a short form is matched with its full reference.

use parsrec_reference::tokens::{Cues, Shape, Token, tokenize};

/// How many words at the start of a reference may be its authors' names.
const NAME_WORDS: usize = 6;

/// The hashes of the words that could name the authors of a full reference.
pub fn names(text: &str) -> Vec<u64> {
    let unlabelled = text.trim_start_matches(|character: char| !character.is_alphabetic());
    let before_title = unlabelled
        .split(['(', ':', '“', '"', '„', '«'])
        .next()
        .unwrap_or_default();
    let mut names = key_words(before_title);
    names.truncate(NAME_WORDS);
    names
}

/// The hashes of the words that could be names or a short title.
pub fn key_words(text: &str) -> Vec<u64> {
    tokenize(text)
        .into_iter()
        .filter(is_key_word)
        .map(|token| token.word)
        .collect()
}

fn is_key_word(token: &Token) -> bool {
    token.length > 1
        && !token.is(Cues::SIGNAL | Cues::FUNCTION_WORD)
        && !token.is_number()
        && token.shape != Shape::Lower
}

/// How many tokens are words that are too long to be abbreviations such as "pp." or "ff.".
pub fn count_long_words<'a>(tokens: impl IntoIterator<Item = &'a Token>) -> usize {
    tokens
        .into_iter()
        .filter(|token| token.length > 3 && !token.is_number())
        .count()
}
