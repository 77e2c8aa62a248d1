//! Tells organisations from people.

use super::chunk::Chunk;
use super::separator::Separator;
use super::vocabulary::{Term, is_term};
use super::word::{Word, WordKind};
use crate::text::folded_hash;
use crate::tokens::{Cues, Shape};
use crate::word_table;

/// No person's name has this many full words.
const MIN_WORDS_OF_ANY_ORGANISATION: usize = 7;
/// A shorter word that stands alone, such as "Bank", is taken for a family name.
const MIN_LETTERS_OF_ONE_WORD_ORGANISATION: u8 = 9;
/// A list of more chunks is never one organisation.
const MAX_CHUNKS_OF_ORGANISATION: usize = 6;
/// Shorter words, such as "In" and "Can", are names somewhere.
const MIN_LETTERS_OF_THING: u8 = 4;
/// How far words must lean to things, in all, to show an organisation.
const MIN_LEAN_OF_ORGANISATION: i8 = 5;
/// With this lean, the few people who seem to bear a word are errors in the records.
const MIN_LEAN_OF_NO_NAME: i8 = 8;
/// A family name at this level or above is believed, even beside a sign of an organisation.
const MIN_LEVEL_OF_USUAL_FAMILY: u8 = 4;
/// The level of a word that many organisations have in their names, such as "Labs".
const MIN_LEVEL_OF_ORGANISATION_WORD: u8 = 5;

/// Languages that write compounds as one word end the names of organisations in these.
const ENDINGS: [&str; 18] = [
    "samt",
    "anstalt",
    "institut",
    "institutet",
    "instituut",
    "verband",
    "ministerium",
    "kammer",
    "gesellschaft",
    "gemeinschaft",
    "stiftung",
    "zentrum",
    "verket",
    "styrelsen",
    "direktoratet",
    "departementet",
    "ministeriet",
    "ministeriö",
];

/// Whether `chunk`, taken alone, names an organisation.
pub(super) fn is_organisation(text: &str, chunk: &Chunk) -> bool {
    let words = chunk.words.as_slice();
    let full_words = chunk.count(WordKind::Full);
    match words {
        _ if full_words >= MIN_WORDS_OF_ANY_ORGANISATION => true,
        [word] => word.is_full() && is_one_word_organisation(text, word),
        // "Nimbus AI" is a company, and "Smith AI" a person.
        [.., name, last] if last.written(text) == "AI" && name.is_full() => {
            name.usage.family < MIN_LEVEL_OF_USUAL_FAMILY && chunk.is_alone()
                || name.usage.lean_to_thing() >= MIN_LEAN_OF_ORGANISATION
        }
        [_, .., last] if is_legal_form(last) && !chunk.first_word().is_separate_initials() => true,
        // "XYZ Institute"
        [first, last] if full_words == 1 => {
            first.first_token.shape == Shape::ShortCapitals
                && (is_organisation_word(last) || is_word_of_some_organisations(last))
        }
        _ if full_words < 2 => false,
        _ => {
            words
                .iter()
                .any(|word| shows_organisation(text, chunk, word))
                || has_words_of_things(chunk)
                || is_listed(text, chunk)
        }
    }
}

/// Whether `word` is "Inc", "Ltd" or the like. "Co" and "Sons" need more to show it.
pub(super) fn is_legal_form(word: &Word) -> bool {
    // "Orr CO"
    let may_be_initials = word.is_initials() && word.first_token.length < 3;
    !may_be_initials
        && word.usage.lean_to_thing() >= 0
        && is_term(&word.first_token, Term::LegalForm)
}

/// Whether a word that is a whole name is more likely a thing's than a person's: "Wikipedia".
pub(super) fn is_thing(text: &str, word: &Word) -> bool {
    let is_unknown_name = word.usage.name() == 0;
    let has_inner_capital = word.first_token.shape == Shape::MixedCase || !word.is_one_token();
    word.usage.lean_to_thing() >= 2
        || (is_unknown_name && (word.usage.is_english || is_listed_word(text, word)))
        || (is_unknown_name && has_inner_capital && !word.written(text).contains(['-', '\'', '’']))
}

fn is_listed_word(text: &str, word: &Word) -> bool {
    word_table::is_organisation(folded_hash(word.written(text)))
}

fn is_one_word_organisation(text: &str, word: &Word) -> bool {
    let written = word.written(text);
    let is_brand = written.ends_with("AI") && written.contains(char::is_lowercase);
    let is_long = word.first_token.length >= MIN_LETTERS_OF_ONE_WORD_ORGANISATION;
    is_brand || (is_long && is_head(text, word))
}

/// Whether `word` names a kind of organisation.
fn is_head(text: &str, word: &Word) -> bool {
    let written = word.written(text).as_bytes();
    let is_ending = |ending: &&str| {
        let start = written.len().saturating_sub(ending.len());
        written[start..].eq_ignore_ascii_case(ending.as_bytes())
    };
    let may_be_compound = word.usage.name() == 0 || !word.is_one_token();
    is_term(&word.first_token, Term::Organisation)
        || (may_be_compound && ENDINGS.iter().any(is_ending))
}

/// Whether many organisations have `word` in their names, and few people do.
fn is_organisation_word(word: &Word) -> bool {
    word.usage.lean_to_thing() >= MIN_LEAN_OF_ORGANISATION - 1
        && word.usage.organisation >= MIN_LEVEL_OF_ORGANISATION_WORD
        && (word.usage.name() < MIN_LEVEL_OF_USUAL_FAMILY
            || word.usage.lean_to_thing() >= MIN_LEAN_OF_NO_NAME)
}

/// A weaker sign: an English word that some organisations have, and hardly any people.
fn is_word_of_some_organisations(word: &Word) -> bool {
    let usage = word.usage;
    usage.is_english
        && usage.organisation > 1
        && usage.name() < 3
        && usage.lean_to_thing() >= MIN_LEAN_OF_ORGANISATION
}

/// Whether `word` is one that the names of people lack: "Society", "of" or a number.
fn shows_organisation(text: &str, chunk: &Chunk, word: &Word) -> bool {
    if !word.is_full() {
        return false;
    }
    let token = &word.first_token;
    if is_head(text, word) {
        // "Karin Bank"
        let is_family_name = word.usage.family >= MIN_LEVEL_OF_USUAL_FAMILY
            && word.usage.lean_to_thing() < MIN_LEAN_OF_ORGANISATION
            && word.is_one_token()
            && chunk.count(WordKind::Full) == 2
            && chunk.first_word().is_common_given();
        return !is_family_name;
    }
    let is_function_word = token.is(Cues::FUNCTION_WORD)
        && (token.is_lower_case()
            || (word.written(text) == "The" && word.bytes == chunk.first_word().bytes));
    // Beside a person's name, a number is more likely a stray mark or year.
    let is_telling_number = token.is_number() && !has_initials_or_given_name(chunk);
    word.is_one_token() && (is_function_word || is_telling_number)
}

/// Whether the words of `chunk` are those of titles and organisations, and not those of people.
fn has_words_of_things(chunk: &Chunk) -> bool {
    let mut lean = 0_i32;
    let mut things = 0;
    let mut has_organisation_word = false;
    for word in chunk.words.iter().filter(|word| word.is_full()) {
        let word_lean = word.usage.lean_to_thing();
        if word_lean > 0 && word.first_token.length >= MIN_LETTERS_OF_THING {
            lean += i32::from(word_lean);
            things += 1;
            has_organisation_word |= is_organisation_word(word);
        }
    }

    // Many family names are ordinary words, so one such word says little beside a given name.
    let min_lean = i32::from(MIN_LEAN_OF_ORGANISATION);
    let has_initials = chunk.words.iter().any(Word::is_separate_initials);
    if has_initials {
        things > 1 && has_organisation_word
    } else if chunk.first_word().is_like_particle() && things < 2 {
        false
    } else if chunk.first_word().is_common_given() {
        has_organisation_word || (things > 1 && lean >= 2 * min_lean)
    } else {
        has_organisation_word
            || is_word_of_some_organisations(chunk.last_word())
            || lean >= if things > 1 { min_lean } else { 2 * min_lean }
    }
}

/// A company that bears its founder's name is not told from the founder.
fn is_listed(text: &str, chunk: &Chunk) -> bool {
    !has_initials_or_given_name(chunk)
        && !chunk.last_word().is_common_given()
        && word_table::is_organisation(folded_hash(&text[chunk.bytes()]))
}

fn has_initials_or_given_name(chunk: &Chunk) -> bool {
    chunk
        .words
        .iter()
        .any(|word| word.is_initials() || word.is_common_given())
}

/// Joins the chunks of "Food and Moat Council", which would be two names in a longer list.
pub(super) fn join_halves(chunks: &mut Vec<Chunk>) {
    let is_of_things = |chunk: &Chunk| {
        let is_thing = |word: &Word| word.is_full() && word.usage.lean_to_thing() > 2;
        chunk.is_organisation || chunk.words.iter().all(is_thing)
    };
    chunks.dedup_by(|right, left| {
        let are_halves = right.before == Separator::And
            && (left.is_organisation || right.is_organisation)
            && is_of_things(left)
            && is_of_things(right)
            && !is_complete_organisation(left);
        if are_halves {
            left.words.append(&mut right.words);
            left.after = right.after;
            left.is_organisation = true;
        }
        are_halves
    });
}

/// "Ministry of Food, Farms and Fish" is one name, though it has a comma and an "and".
pub(super) fn is_one_organisation(chunks: &[Chunk]) -> bool {
    chunks.len() <= MAX_CHUNKS_OF_ORGANISATION
        && chunks.iter().any(|chunk| chunk.is_organisation)
        && !chunks.iter().any(is_clearly_personal)
        && !chunks.iter().any(|chunk| chunk.before.is_strong())
        && (chunks.len() == 1 || !chunks.iter().all(is_complete_organisation))
}

/// One that ends in its kind, as "Moat Society" does, or is an acronym.
fn is_complete_organisation(chunk: &Chunk) -> bool {
    match chunk.words.as_slice() {
        [word] => word.is_capitals || word.is_initials(),
        [.., last] => is_term(&last.first_token, Term::Organisation),
        [] => false,
    }
}

fn is_clearly_personal(chunk: &Chunk) -> bool {
    // The given name of "Ann and Peter Orr Foundation" stands alone, but not after a comma.
    let is_beside_family = chunk.words.len() > 1 || chunk.before == Separator::Comma;
    let shows_person = |word: &Word| {
        // Capitals that stand alone or in brackets may be an acronym.
        let is_bare_initials = word.is_initials() && !word.is_bracketed() && chunk.words.len() > 1;
        let is_given =
            word.is_full() && word.usage.lean_to_given() > 0 && word.usage.lean_to_thing() < 0;
        word.is_separate_initials()
            || word.kind == WordKind::Unspaced
            || is_bare_initials
            || (is_given && is_beside_family)
    };
    !chunk.is_organisation && chunk.words.iter().any(shows_person)
}
