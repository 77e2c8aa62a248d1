//! Cuts the words of a list of names into chunks.

use super::chunk::Chunk;
use super::organisation::{is_legal_form, is_organisation, join_halves};
use super::separator::Separator;
use super::word::{Word, WordKind};
use super::{capitals, east_asian};
use crate::tokens::{Cues, Mark};

/// A chunk with more words is no list of people, so no lost separator is looked for in it.
const MAX_WORDS_TO_SPLIT: usize = 12;
/// How many words after a name's first initials are searched for its family name.
const LOOK_AHEAD_WORDS: usize = 5;
/// Words that lead from people to the group for which they write.
const LEAD_INS: [&[&str]; 3] = [
    &["on", "behalf", "of", "the"],
    &["on", "behalf", "of"],
    &["for", "the"],
];

/// The chunks of `words`, which point into `text`.
pub(super) fn into_chunks(text: &str, words: &[Word]) -> Vec<Chunk> {
    let mut chunks: Vec<Chunk> = Vec::with_capacity(words.len());
    // The separator since the last word that went into a chunk.
    let mut separator = Separator::None;
    let mut words_to_skip = 0;
    let list_has_commas = words.iter().any(|word| word.separator == Separator::Comma);

    for (index, word) in words.iter().enumerate() {
        let following = &words[index + 1..];
        if word.separator != Separator::None && separator != Separator::And {
            separator = word.separator;
        }
        if let Some(chunk) = chunks.last_mut() {
            if let Some(length) = lead_in_length(text, chunk, &words[index..]) {
                words_to_skip = words_to_skip.max(length);
                separator = Separator::And;
            } else if ends_company(chunk, word, following) {
                separator = Separator::None;
            } else if is_original_spelling(chunk, word) {
                continue;
            }
        }
        if words_to_skip > 0 {
            words_to_skip -= 1;
            continue;
        }
        if separator == Separator::None && follows_lost_comma(&chunks, word) {
            separator = Separator::Comma;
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
            (WordKind::And | WordKind::EtAl, _) => separator = Separator::And,
            (WordKind::Suffix, Some(chunk)) => {
                chunk.suffix = Some(word.bytes.clone());
                separator = Separator::None;
            }
            (_, Some(chunk))
                if may_continue
                    && !starts_next_name(text, chunk, word, following, list_has_commas) =>
            {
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

    capitals::find_short_family_names(text, &mut chunks);
    for chunk in &mut chunks {
        chunk.is_organisation = is_organisation(text, chunk);
    }
    join_halves(&mut chunks);
    chunks
}

/// Whether `word` is the "Vance" of "Orr, K., Ito, M. Vance, J.".
fn follows_lost_comma(chunks: &[Chunk], word: &Word) -> bool {
    let [.., earlier, family, given] = chunks else {
        return false;
    };
    let is_only_initials = |chunk: &Chunk| chunk.words.iter().all(Word::is_separate_initials);
    word.is_full()
        && !word.is_common_given()
        && !word.is_like_particle()
        && word.first_token.after.has(Mark::Comma)
        && given.before == Separator::Comma
        && given.words.len() <= LOOK_AHEAD_WORDS
        && is_only_initials(given)
        && family.words.len() == 1
        && family.first_word().is_full()
        && is_only_initials(earlier)
}

/// How many of `words` are the "for the" of "Orr K, for the Moat Group".
fn lead_in_length(text: &str, person: &Chunk, words: &[Word]) -> Option<usize> {
    if !words[0].first_token.is(Cues::FUNCTION_WORD) {
        return None;
    }
    let follows_person = words[0].separator != Separator::None || person.last_word().is_initials();
    let starts_words = |lead_in: &&&[&str]| {
        let written = words.iter().map(|word| word.written(text));
        words.len() > lead_in.len()
            && written
                .zip(**lead_in)
                .all(|(word, wanted)| word.eq_ignore_ascii_case(wanted))
    };
    let lead_in = LEAD_INS.iter().find(starts_words)?;
    follows_person.then_some(lead_in.len())
}

/// Whether `word` is the last of "Fell, Inc." or "Fell & Co.".
fn ends_company(chunk: &Chunk, word: &Word, following: &[Word]) -> bool {
    word.is_full()
        && chunk.last_word().is_full()
        && is_legal_form(word)
        && following.first().is_none_or(|next| !next.is_initials())
}

/// Whether `word` is in the brackets of "韦瑟比(Weatherby, T.)".
fn is_original_spelling(chunk: &Chunk, word: &Word) -> bool {
    let last = chunk.last_word();
    word.is_bracketed() && last.kind == WordKind::Unspaced && !last.is_bracketed()
}

/// Whether `word` opens the brackets of "K. Orr (Moat Group)" or "Moat Group (K. Orr)".
fn starts_group_or_members(chunk: &Chunk, word: &Word, following: &[Word]) -> bool {
    if !word.is_bracketed() || chunk.last_word().is_bracketed() {
        return false;
    }
    let names_group = |word: &Word| word.first_token.is(Cues::ORGANISATION);
    if names_group(chunk.last_word()) {
        return word.is_separate_initials();
    }
    let mut in_brackets = following
        .iter()
        .take(MAX_WORDS_TO_SPLIT)
        .take_while(|next| next.is_bracketed());
    chunk.words.iter().any(Word::is_separate_initials) && in_brackets.any(names_group)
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
        && !first_family.is_common_given()
        && second_family.is_full()
        && (given.is_initials() || given.first_token.before.has(Mark::Comma))
}

/// Whether `word` starts a new name after `chunk`, in a list that has lost the separator there.
fn starts_next_name(
    text: &str,
    chunk: &Chunk,
    word: &Word,
    following: &[Word],
    list_has_commas: bool,
) -> bool {
    if chunk.words.len() > MAX_WORDS_TO_SPLIT {
        return false;
    }
    if starts_group_or_members(chunk, word, following) {
        return true;
    }
    let first = chunk.first_word();
    let last = chunk.last_word();
    let next_unseparated = || following.first().filter(|next| is_unseparated(next));

    // In the examples, a bar shows the lost separator.
    match (last.kind, word.kind) {
        // "K. Orr| M. Ito"
        (WordKind::Full, WordKind::Initials) => {
            first.is_initials()
                && !last.is_common_given()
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
                && !first.is_common_given()
                && next_unseparated().is_some_and(Word::is_initials)
        }
        // "Orr, Karin.| Vance, Peter"
        (WordKind::Full, WordKind::Full) if word.first_token.before.has(Mark::Dot) => {
            chunk.before == Separator::Comma
                && last.usage.lean_to_given() > 0
                && word.first_token.after.has(Mark::Comma)
        }
        // "Karin Orr| Peter Vance"
        (WordKind::Full, WordKind::Full) => {
            first.is_common_given()
                && !last.is_common_given()
                && last.usage.lean_to_given() <= 0
                && !list_has_commas
                && (last.usage.family > 0 || following.len() > 1)
                && word.is_common_given()
                && next_unseparated().is_some_and(|next| next.is_full() || next.is_initials())
        }
        (WordKind::Unspaced, WordKind::Unspaced) => {
            let gap = word.first_token.before;
            let is_spaced_list =
                gap.is_bare() && east_asian::are_two_people(last.written(text), word.written(text));
            is_spaced_list || gap.has(Mark::Dot)
        }
        _ => false,
    }
}

/// Whether no separator stands before `word`.
fn is_unseparated(word: &Word) -> bool {
    word.separator == Separator::None
}

/// Whether one of the next few `words` is a full word, with no separator before it.
fn has_full_word_ahead(words: &[Word]) -> bool {
    let nearby = words.iter().take(LOOK_AHEAD_WORDS);
    nearby
        .take_while(|word| is_unseparated(word) && word.kind != WordKind::And)
        .any(Word::is_full)
}

/// Whether `words` start with a separator, and then initials that have no name beside them.
fn starts_with_chunk_of_initials(words: &[Word]) -> bool {
    let Some((first, rest)) = words.split_first() else {
        return false;
    };
    first.is_initials() && !is_unseparated(first) && !has_full_word_ahead(rest)
}
