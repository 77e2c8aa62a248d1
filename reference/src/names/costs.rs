//! What it costs to read a chunk as a whole name, or two chunks as "family, given".

use super::chunk::Chunk;
use super::separator::Separator;
use super::word::{Word, WordKind};

/// How unlikely a reading is. Zero is for the usual ways of writing a name.
pub(super) type Cost = u32;

/// The most that it costs to take a word for the kind of name that it seldom is.
const MAX_COST_OF_WORD: i8 = 5;
/// The same for a short word. In East Asia most are given names as well as family names.
const MAX_COST_OF_SYLLABLE: i8 = 2;
const MAX_LETTERS_OF_SYLLABLE: u8 = 3;
/// Family names are more varied than given names, so an unknown word is more likely one.
const UNKNOWN_AS_GIVEN: Cost = 1;
/// Short family names at this level are nearly all Chinese or Korean, and often come first.
const MIN_LEVEL_OF_TOP_FAMILY: u8 = 10;
const MAX_LETTERS_OF_TOP_FAMILY: u8 = 5;
/// A list seldom changes its way of writing names.
const CHANGE_OF_FORM: Cost = 4;

/// A way of writing a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// "Orr, Karin"
    Inverted,
    /// "K. Orr" or "Karin Orr"
    Plain,
    /// "Orr KT"
    Compact,
    /// An organisation or a single word, which is at home in any list.
    Other,
}

impl Form {
    /// The form of `chunk`, as a whole name.
    pub fn of_whole(chunk: &Chunk) -> Form {
        if chunk.is_organisation || chunk.words.len() == 1 || chunk.has(WordKind::Unspaced) {
            Form::Other
        } else if chunk.words[1].is_common_given() {
            // "Orr Karin T."
            Form::Plain
        } else if chunk.last_word().is_initials() && !chunk.first_word().is_separate_initials() {
            Form::Compact
        } else {
            Form::Plain
        }
    }
}

/// The cost of a name of the form `next` after one of the form `previous`.
pub(super) fn of_sequence(previous: Form, next: Form, is_first: bool) -> Cost {
    match (previous, next) {
        (Form::Other, _) | (_, Form::Other) => 0,
        // Many styles invert only the first name.
        (Form::Inverted, Form::Plain) if is_first => 2,
        _ if previous == next => 0,
        _ => CHANGE_OF_FORM,
    }
}

/// The cost of reading `chunk` as a whole name.
pub(super) fn of_whole(chunk: &Chunk) -> Cost {
    if chunk.is_organisation || chunk.has(WordKind::Unspaced) {
        return 0;
    }
    let first = chunk.first_word();
    let last = chunk.last_word();
    let initials = chunk.count(WordKind::Initials);
    let full_words = chunk.count(WordKind::Full);
    match (initials, full_words) {
        // "WHO"
        (1, 0) if !first.is_separate_initials() => 7,
        // "K." or "van"
        (0 | 1, 0) => 30,
        // "K. T."
        (_, 0) if chunk.words.iter().all(Word::is_separate_initials) => 30,
        // "Google"
        (0, 1) if first.usage.name() == 0 && first.usage.organisation > 0 => 4,
        // "Orr"
        (0, 1) => 9,
        // "VANCE Pierre"
        _ if chunk.has_capitals_beside_word() => 0,
        // "Karin Orr", or less often "Orr Karin"
        (0, _) => {
            let given_first = as_given(first) + as_family(last);
            let family_first = as_family(first) + as_given(last);
            let is_east_asian = first.first_token.length <= MAX_LETTERS_OF_TOP_FAMILY
                && first.usage.family >= MIN_LEVEL_OF_TOP_FAMILY;
            given_first.min(family_first + if is_east_asian { 0 } else { 2 })
        }
        // "Orr KT" or "LEE JH"
        _ if last.is_initials() => as_family(first) / 2,
        // "K. Orr"
        _ => as_family(last) / 2,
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
    // "PRADO LIMA, Rui Costa"
    if is_in_capitals(family) && !given.words.iter().any(|word| word.is_capitals) {
        return Some(0);
    }
    Some(of_family_half(family) + of_given_half(given))
}

fn can_be_pair(family: &Chunk, given: &Chunk) -> bool {
    if given.before != Separator::Comma
        || family.words.iter().any(Word::is_separate_initials)
        || given.has(WordKind::Unspaced)
        || are_acronyms(family, given)
        || (ends_in_brackets(family) && ends_in_brackets(given))
    {
        return false;
    }
    // Initials after the comma show a person, whatever the words before it suggest.
    let is_only_initials = given.has(WordKind::Initials) && !given.has(WordKind::Full);
    is_only_initials
        || !(family.is_organisation || given.is_organisation || family.has(WordKind::Unspaced))
}

/// "Dumont (Jean)"
fn ends_in_brackets(chunk: &Chunk) -> bool {
    chunk.last_word().is_bracketed() && !chunk.first_word().is_bracketed()
}

/// "WHO, FAO", but not "LEE, JHW" or "XYZ, K.".
fn are_acronyms(first: &Chunk, second: &Chunk) -> bool {
    let is_acronym = |word: &Word| word.is_initials() && word.usage.lean_to_thing() > 0;
    matches!(first.words.as_slice(), [word] if is_acronym(word))
        && second.first_word().first_token.length > 2
        && second.first_word().usage.lean_to_thing() > 0
}

/// Capitals without dots are initials beside a word ("Orr KT"), but a short family name alone
/// ("LEE").
fn has_initials_beside_word(chunk: &Chunk) -> bool {
    chunk.has(WordKind::Initials) && chunk.words.len() > 1
}

fn is_in_capitals(chunk: &Chunk) -> bool {
    let is_capitals = |word: &Word| word.is_capitals || word.is_like_particle();
    chunk.last_word().is_capitals && chunk.words.iter().all(is_capitals)
}

fn of_family_half(family: &Chunk) -> Cost {
    let first = family.first_word();
    let last = family.last_word();
    match family.count(WordKind::Full) {
        // "Orr KT"
        _ if has_initials_beside_word(family) || family.has_capitals_beside_word() => 14,
        // "Orr"
        0 | 1 => as_family(last) / 2,
        // "Van Wiel" or "Prado Filho"
        2 if first.is_like_particle() || last.is_kinship() => as_family(first),
        // "Soto Marin"
        words => words as Cost + as_family(first) + as_family(last) / 2,
    }
}

fn of_given_half(given: &Chunk) -> Cost {
    let first = given.first_word();
    let last = given.last_word();
    match given.count(WordKind::Full) {
        // "K. T."
        0 => 0,
        // "K. Van"
        1 if last.is_like_particle() => 1,
        // "M. Ito" or "J. Robert"
        _ if first.is_separate_initials() => 4 + as_given(last),
        // "Karin T. Orr"
        _ if last.is_full() && given.has(WordKind::Initials) => 4 + as_given(last),
        // "Karin"
        1 => as_given(first) / 2,
        // "Anna Lena". A middle name is often a family name.
        words => words as Cost - 1 + as_given(first) + as_given(last) / 2,
    }
}

fn as_given(word: &Word) -> Cost {
    if word.is_full() && word.usage.name() == 0 {
        return UNKNOWN_AS_GIVEN;
    }
    let is_syllable = word.first_token.length <= MAX_LETTERS_OF_SYLLABLE;
    let max_cost = if is_syllable {
        MAX_COST_OF_SYLLABLE
    } else {
        MAX_COST_OF_WORD
    };
    (-word.usage.lean_to_given()).clamp(0, max_cost) as Cost
}

fn as_family(word: &Word) -> Cost {
    word.usage.lean_to_given().clamp(0, MAX_COST_OF_WORD) as Cost
}
