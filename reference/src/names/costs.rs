//! What it costs to read a chunk as a whole name, or two chunks as "family, given".

use super::chunk::{Chunk, Separator};
use super::word::{Word, WordKind};

/// How unlikely a reading is. Zero is for the usual ways of writing a name.
pub(super) type Cost = u32;

/// The cost of reading `chunk` as a whole name.
pub(super) fn of_whole(chunk: &Chunk) -> Cost {
    if chunk.is_organisation() || chunk.has(WordKind::Unspaced) {
        return 0;
    }
    let initials = chunk.count(WordKind::Initials);
    let full_words = chunk.count(WordKind::Full);
    match (initials, full_words) {
        // "WHO"
        (1, 0) if !chunk.first_word().is_separate_initials() => 5,
        // "K." or "van"
        (0 | 1, 0) => 20,
        // "K. T."
        (_, 0) if chunk.words.iter().all(Word::is_separate_initials) => 20,
        // "Orr"
        (0, 1) => 6,
        // "Karin Orr"
        (0, _) if chunk.first_word().is_common_given => 1,
        // "Jorund Vance"
        (0, _) => 2,
        // "K. Orr", "Orr KT" or "LEE JH"
        _ => 0,
    }
}

/// The cost of reading the chunk at `index` and the next as "family, given"; `None` where they
/// cannot be.
pub(super) fn of_pair(chunks: &[Chunk], index: usize) -> Option<Cost> {
    let family = &chunks[index];
    let given = chunks.get(index + 1)?;
    if !can_be_pair(family, given) {
        return None;
    }

    // Between semicolons or slashes, a single comma nearly always inverts a name.
    let is_between_strong_separators = if family.before.is_strong() {
        given.after.is_strong() || given.after == Separator::None
    } else {
        index == 0 && given.after.is_strong()
    };
    if is_between_strong_separators && !has_initials_beside_word(family) {
        return Some(0);
    }
    Some(of_family_half(family) + of_given_half(given))
}

fn can_be_pair(family: &Chunk, given: &Chunk) -> bool {
    if given.before != Separator::Comma
        || family.words.iter().any(Word::is_separate_initials)
        || family.has(WordKind::Unspaced)
        || given.has(WordKind::Unspaced)
    {
        return false;
    }
    // Initials after the comma show a person, whatever the words before it suggest.
    let is_only_initials = given.has(WordKind::Initials) && !given.has(WordKind::Full);
    is_only_initials || (!family.is_organisation() && !given.is_organisation())
}

/// Capitals without dots are initials beside a word ("Orr KT"), but a short family name alone
/// ("LEE").
fn has_initials_beside_word(chunk: &Chunk) -> bool {
    chunk.has(WordKind::Initials) && chunk.words.len() > 1
}

fn of_family_half(family: &Chunk) -> Cost {
    match family.count(WordKind::Full) {
        // "Orr KT"
        _ if has_initials_beside_word(family) => 10,
        // "Orr"
        0 | 1 => 0,
        // "Karin Orr"
        _ if family.first_word().is_common_given => 3,
        // "Soto Marin"
        _ => 1,
    }
}

fn of_given_half(given: &Chunk) -> Cost {
    match given.count(WordKind::Full) {
        // "K. T."
        0 => 0,
        // "M. Ito"
        _ if given.first_word().is_separate_initials() => 5,
        // "Karin"
        1 => 1,
        // "Anna Lena"
        _ if given.first_word().is_common_given => 2,
        // "Mei Lin"
        _ => 3,
    }
}
