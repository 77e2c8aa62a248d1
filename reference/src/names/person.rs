//! Finds the family name, given names and particle of one person.

use super::chunk::Chunk;
use super::name::Name;
use super::order::NameOrder;
use super::word::{Word, WordKind};
use super::{east_asian, organisation};
use crate::normalize::tidy;

/// A name written "family, given".
pub(super) fn from_halves(text: &str, family: &Chunk, given: &Chunk) -> Name {
    let suffix = family.suffix.clone().or(given.suffix.clone());
    Name {
        suffix: suffix.map(|bytes| text[bytes].to_owned()),
        span: family.bytes().start..given.bytes().end,
        ..from_words(text, &family.words, &given.words)
    }
}

/// A name written without a comma.
pub(super) fn from_whole(text: &str, chunk: &Chunk, order: NameOrder) -> Name {
    let words = chunk.words.as_slice();
    if chunk.has(WordKind::Unspaced) {
        return from_east_asian(text, chunk);
    }
    // "OECD", "WHO" or "Wikipedia"
    if let [word] = words
        && (word.is_capitals || !word.is_full() || organisation::is_thing(text, word))
    {
        return Name::literal(text, chunk.bytes());
    }

    let name = if let Some(start) = given_start(text, words, order) {
        let (family, given) = words.split_at(start);
        from_words(text, family, given)
    } else {
        let (given, family) = words.split_at(family_start(words));
        from_words(text, family, given)
    };
    Name {
        suffix: chunk.suffix.clone().map(|bytes| text[bytes].to_owned()),
        span: chunk.bytes(),
        ..name
    }
}

/// The name stays in one piece, unless a space parts its family name from the rest.
fn from_east_asian(text: &str, chunk: &Chunk) -> Name {
    let (family, given) = chunk.words.split_at(1);
    let is_parted = match given {
        [word] if word.kind == WordKind::Unspaced => {
            word.first_token.before.is_bare()
                && !word.written(text).starts_with(east_asian::is_katakana)
        }
        _ => !given.is_empty() && given.iter().all(Word::is_initials),
    };
    if !is_parted || family[0].kind != WordKind::Unspaced {
        return Name::literal(text, chunk.bytes());
    }
    Name {
        span: chunk.bytes(),
        ..from_parts(text, family, given, &[])
    }
}

/// Where the given names start, if the family name comes first.
fn given_start(text: &str, words: &[Word], order: NameOrder) -> Option<usize> {
    // A particle may trail the given names: "Wiel T van der".
    let last_index = words.iter().rposition(|word| !word.is_particle())?;
    let words = &words[..=last_index];
    let first = &words[0];
    let last = &words[last_index];

    // "Dumont (Jean)"
    if last.is_bracketed() && !first.is_bracketed() {
        return words.iter().position(Word::is_bracketed);
    }
    // "Orr K T" or "LEE JH". But in "K. LEE" the short word in capitals is the family name.
    if last.is_initials() && !first.is_separate_initials() {
        let family_end = words
            .iter()
            .rposition(|word| !word.is_initials())
            .unwrap_or(0);
        let family = &words[..=family_end];
        // "VANCE Pierre K." or "Vance Pierre K."
        let is_given = |word: &Word| {
            word.is_full()
                && !word.is_capitals
                && (first.is_capitals || (word.is_common_given() && last.is_dotted_letter))
        };
        let family_words = leading_particles(family) + 1;
        let given = family.iter().skip(family_words).position(is_given);
        return Some(given.map_or(family.len(), |given| family_words + given));
    }
    if first.is_initials() {
        return None;
    }

    // "VANCE Pierre" or "de LA MORA Anne"
    let is_family = |word: &Word| word.is_capitals || word.is_like_particle();
    let ends_in_given_name = last.is_full() && !last.is_capitals;
    if ends_in_given_name && words.iter().any(|word| word.is_capitals) && is_family(first) {
        return words.iter().position(|word| !is_family(word));
    }

    // "Dumont Nathalie"
    if words.len() < 2
        || !last.is_full()
        || (last.is_capitals && !first.is_capitals)
        || order.of_name(text, words) == NameOrder::GivenFirst
    {
        return None;
    }
    // "de Mora Soto Anna Lena" or "Nguyen Van An"
    let family_words = leading_particles(words) + 1;
    let is_family = |word: &&Word| word.usage.lean_to_given() < 0 && !word.is_like_particle();
    let further_words = words
        .iter()
        .skip(family_words)
        .take_while(is_family)
        .count();
    Some((family_words + further_words).min(last_index))
}

fn leading_particles(words: &[Word]) -> usize {
    words
        .iter()
        .take_while(|word| word.is_like_particle())
        .count()
}

/// Where the family name starts, when it comes last.
fn family_start(words: &[Word]) -> usize {
    // The latest place where it can start: "Rui Prado Filho" has two words of family name.
    let mut latest = words.len() - 1;
    if latest > 1 && words[latest].is_kinship() {
        latest -= 1;
    }

    // "P. Soto Marin": all that follows the initials, unless more of the given names do.
    let initials = words[..latest]
        .iter()
        .take_while(|word| word.is_initials())
        .count();
    let is_given = |word: &Word| word.is_initials() || word.is_bracketed();
    if initials > 0
        && !words[initials].is_common_given()
        && !words[initials..latest].iter().any(is_given)
    {
        return initials;
    }
    // "Van Wiel", with no given name.
    if words.len() == 2 && words[0].is_like_particle() && !words[0].is_common_given() {
        return 0;
    }
    // "Anna de la Mora" or "Anna Van Wiel"
    for (index, word) in words[..latest].iter().enumerate() {
        if word.is_particle() || (index > 0 && word.is_full() && word.is_like_particle()) {
            return index;
        }
    }
    // "Anna SOTO MARIN"
    match words.iter().position(|word| word.is_capitals) {
        Some(index) if index > 0 => index,
        _ => latest,
    }
}

/// Takes the particle from the start of `family` or, failing that, from the end of `given`.
fn from_words(text: &str, family: &[Word], given: &[Word]) -> Name {
    // The family name keeps at least one word.
    let may_be_particles = &family[..family.len() - 1];
    let leading = may_be_particles
        .iter()
        .take_while(|word| word.is_particle())
        .count();
    if leading > 0 {
        let (particle, family) = family.split_at(leading);
        return from_parts(text, family, given, particle);
    }

    let trailing = given
        .iter()
        .rev()
        .take_while(|word| word.is_particle())
        .count();
    let (given, particle) = given.split_at(given.len() - trailing);
    from_parts(text, family, given, particle)
}

fn from_parts(text: &str, family: &[Word], given: &[Word], particle: &[Word]) -> Name {
    Name {
        family: text_of(text, family),
        given: text_of(text, given),
        particle: text_of(text, particle),
        ..Name::default()
    }
}

/// The tidied text from the first of `words` to the last; `None` for no words.
fn text_of(text: &str, words: &[Word]) -> Option<String> {
    let bytes = words.first()?.bytes.start..words.last()?.bytes.end;
    Some(tidy(&text[bytes]))
}
