//! Cuts the words of a list of names into chunks.

use super::chunk::{Chunk, Separator};
use super::word::{Word, WordKind};
use crate::tokens::Mark;

/// A chunk with more words is no list of people, so no lost separator is looked for in it.
const MAX_WORDS_TO_SPLIT: usize = 12;
/// How many words after a name's first initials are searched for its family name.
const LOOK_AHEAD_WORDS: usize = 3;
/// An East Asian name of fewer characters may be only a family name or only a given name.
const MIN_CHARACTERS_OF_WHOLE_NAME: u8 = 3;

/// The chunks of `words`, which point into `text`.
pub(super) fn into_chunks(text: &str, words: &[Word]) -> Vec<Chunk> {
    let mut chunks: Vec<Chunk> = Vec::new();
    // The separator since the last word that went into a chunk.
    let mut separator = Separator::None;

    for (index, word) in words.iter().enumerate() {
        let following = &words[index + 1..];
        let in_gap = Separator::in_gap(word.first_token.before);
        if index > 0 && in_gap != Separator::None && separator != Separator::And {
            separator = in_gap;
        }
        let may_continue = separator == Separator::None;

        match (word.kind, chunks.last_mut()) {
            (WordKind::Filler, _) => {}
            (WordKind::And, Some(chunk))
                if may_continue && links_family_names(text, chunk, word, following) =>
            {
                chunk.words.push(Word {
                    kind: WordKind::Particle,
                    ..word.clone()
                });
            }
            (WordKind::And, _) => separator = Separator::And,
            (WordKind::Suffix, Some(chunk)) => {
                chunk.suffix = Some(word.bytes.clone());
                separator = Separator::None;
            }
            (_, Some(chunk)) if may_continue && !starts_next_name(chunk, word, following) => {
                chunk.words.push(word.clone());
            }
            (_, previous) => {
                if let Some(previous) = previous {
                    previous.after = separator;
                }
                chunks.push(Chunk::new(separator, word.clone()));
                separator = Separator::None;
            }
        }
    }
    chunks
}

/// The "y" of "Mora y Soto, J." links two family names. The "y" of "J. Mora y L. Soto" links two
/// people.
fn links_family_names(text: &str, chunk: &Chunk, and: &Word, following: &[Word]) -> bool {
    if !matches!(&text[and.bytes.clone()], "y" | "e" | "i") || chunk.before == Separator::Comma {
        return false;
    }
    let [first_family] = chunk.words.as_slice() else {
        return false;
    };
    let [second_family, given, ..] = following else {
        return false;
    };
    first_family.is_full()
        && !first_family.is_common_given
        && second_family.is_full()
        && (given.is_initials() || given.first_token.before.has(Mark::Comma))
}

/// Whether `word` starts a new name after `chunk`, in a list that has lost the separator there.
fn starts_next_name(chunk: &Chunk, word: &Word, following: &[Word]) -> bool {
    if chunk.words.len() > MAX_WORDS_TO_SPLIT {
        return false;
    }
    let first = chunk.first_word();
    let last = chunk.last_word();
    let next_unseparated = || following.first().filter(|next| is_unseparated(next));

    // In the examples, a bar shows the lost separator.
    match (last.kind, word.kind) {
        // "K. Orr| M. Ito"
        (WordKind::Full, WordKind::Initials) => {
            first.is_initials()
                && !last.is_common_given
                && chunk.before != Separator::Comma
                && word.is_dotted_letter
                && is_unseparated(word)
                && has_full_word_ahead(following)
        }
        // "Orr, K.| Ito, M."
        (WordKind::Initials, WordKind::Full) if !chunk.has(WordKind::Full) => {
            chunk.before == Separator::Comma && starts_with_chunk_of_initials(following)
        }
        // "Orr K.| Ito M."
        (WordKind::Initials, WordKind::Full) => {
            !first.is_initials()
                && !first.is_common_given
                && next_unseparated().is_some_and(Word::is_initials)
        }
        // "Karin Orr| Peter Vance"
        (WordKind::Full, WordKind::Full) => {
            first.is_common_given
                && !last.is_common_given
                && word.is_common_given
                && next_unseparated().is_some_and(|next| next.kind != WordKind::And)
        }
        (WordKind::Unspaced, WordKind::Unspaced) => {
            last.first_token.length >= MIN_CHARACTERS_OF_WHOLE_NAME
                && word.first_token.length >= MIN_CHARACTERS_OF_WHOLE_NAME
        }
        _ => false,
    }
}

/// Whether no separator stands before `word`.
fn is_unseparated(word: &Word) -> bool {
    Separator::in_gap(word.first_token.before) == Separator::None
}

/// Whether one of the next few `words` is a full word, with no separator before it.
fn has_full_word_ahead(words: &[Word]) -> bool {
    let nearby = words.iter().take(LOOK_AHEAD_WORDS);
    nearby
        .take_while(|word| is_unseparated(word))
        .any(Word::is_full)
}

/// Whether `words` start with a separator, and then initials that have no name beside them.
fn starts_with_chunk_of_initials(words: &[Word]) -> bool {
    let Some((first, rest)) = words.split_first() else {
        return false;
    };
    first.is_initials() && !is_unseparated(first) && !has_full_word_ahead(rest)
}
