//! Finds the family name, given names and particle of one person.

use super::Name;
use super::chunks::{Chunk, Kind, Word};
use crate::normalize::tidy;

/// What the whole list says about names that are ambiguous alone.
#[derive(Clone, Copy)]
pub(super) struct Habits {
    /// As in French lists: "Dumont Nathalie".
    family_first: bool,
}

impl Habits {
    pub fn of(chunks: &[Chunk]) -> Habits {
        let pairs = chunks
            .iter()
            .filter(|chunk| chunk.words.len() == 2 && chunk.count(Kind::Full) == 2);
        let votes: i32 = pairs
            .map(|chunk| {
                i32::from(chunk.words[1].is_common_given)
                    - 2 * i32::from(chunk.words[0].is_common_given)
            })
            .sum();
        Habits {
            family_first: votes > 0,
        }
    }
}

/// A name written "family, given".
pub(super) fn from_halves(text: &str, family: &Chunk, given: &Chunk) -> Name {
    let suffix = family.suffix.clone().or(given.suffix.clone());
    Name {
        suffix: suffix.map(|bytes| text[bytes].to_owned()),
        span: family.bytes().start..given.bytes().end,
        ..from_parts(text, &family.words, &given.words)
    }
}

/// A name written without a comma.
pub(super) fn from_whole(text: &str, chunk: &Chunk, habits: Habits) -> Name {
    let words = chunk.words.as_slice();
    if chunk.count(Kind::Unspaced) > 0
        || words.len() == 1 && (words[0].is_capitals || words[0].kind != Kind::Full)
    {
        return Name::literal(text, chunk.bytes());
    }
    let (family, given) = match given_start(words, habits) {
        Some(at) => words.split_at(at),
        None => {
            let (given, family) = words.split_at(family_start(words));
            (family, given)
        }
    };
    let suffix = chunk.suffix.clone().map(|bytes| text[bytes].to_owned());
    Name {
        suffix,
        span: chunk.bytes(),
        ..from_parts(text, family, given)
    }
}

/// Where the given names start, if the family name comes first.
fn given_start(words: &[Word], habits: Habits) -> Option<usize> {
    let named = &words[..words.iter().rposition(|word| word.kind != Kind::Particle)? + 1];
    let (first, last) = (&named[0], &named[named.len() - 1]);
    // "Dumont (Jean)"
    if last.is_bracketed() && !first.is_bracketed() {
        return named.iter().position(Word::is_bracketed);
    }
    // In "K. LEE" the short word in capitals is the family name.
    if last.kind == Kind::Initials && !first.is_dotted_initials() {
        return Some(
            named
                .iter()
                .rposition(|word| word.kind != Kind::Initials)
                .map_or(1, |at| at + 1),
        );
    }
    let is_family = |word: &Word| word.is_capitals || word.is_like_particle();
    if last.kind == Kind::Full
        && !last.is_capitals
        && first.kind != Kind::Initials
        && named.iter().any(|word| word.is_capitals)
        && is_family(first)
    {
        return named.iter().position(|word| !is_family(word));
    }
    (habits.family_first
        && named.len() > 1
        && first.kind != Kind::Initials
        && !first.is_common_given)
        .then(|| named.len() - 1)
}

/// Where the family name starts, when it comes last.
fn family_start(words: &[Word]) -> usize {
    let last = words.len() - 1;
    let last = last - usize::from(last > 1 && words[last].is_kinship());
    let particle = words[..last].iter().enumerate().position(|(at, word)| {
        word.kind == Kind::Particle || at > 0 && word.kind == Kind::Full && word.is_like_particle()
    });
    let leading_initials = words[..last]
        .iter()
        .take_while(|word| word.kind == Kind::Initials)
        .count();
    let capitals = words
        .iter()
        .position(|word| word.is_capitals)
        .filter(|&at| at > 0);
    if leading_initials > 0
        && !words[leading_initials].is_common_given
        && words[leading_initials..last]
            .iter()
            .all(|word| word.kind != Kind::Initials && !word.is_bracketed())
    {
        leading_initials
    } else if words[0].is_like_particle() && words.len() == 2 && !words[0].is_common_given {
        0
    } else {
        particle.or(capitals).unwrap_or(last)
    }
}

fn from_parts(text: &str, family: &[Word], given: &[Word]) -> Name {
    let is_particle = |word: &&Word| word.kind == Kind::Particle;
    let leading = family
        .iter()
        .take_while(is_particle)
        .count()
        .min(family.len() - 1);
    let trailing = if leading > 0 {
        0
    } else {
        given.iter().rev().take_while(is_particle).count()
    };
    let (given, dropped) = given.split_at(given.len() - trailing);
    let written = |words: &[Word]| {
        Some(tidy(
            &text[words.first()?.bytes.start..words.last()?.bytes.end],
        ))
    };
    Name {
        family: written(&family[leading..]),
        given: written(given),
        particle: written(&family[..leading]).or_else(|| written(dropped)),
        ..Name::default()
    }
}
