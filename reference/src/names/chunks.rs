//! Cuts a list of names into words, and the words into chunks between separators.

use std::ops::Range;

use super::given::is_common_given;
use crate::text::{folded_hash, is_east_asian};
use crate::tokens::{Cues, Gap, Mark, Shape, Token};

/// Initials of more than one letter. Any other short word before a dot may be a family name, like "Li".
const ABBREVIATED_GIVEN: [&str; 16] = [
    "Ch", "Chr", "Cl", "Fr", "Iu", "Joh", "Ju", "Kh", "Md", "Ph", "Sh", "Th", "Wm", "Ya", "Yu",
    "Zh",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Full,
    Initials,
    Particle,
    Suffix,
    /// A Chinese, Japanese or Korean name, whose parts are written together.
    Unspaced,
    And,
    /// "et al." and the like.
    Filler,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub bytes: Range<usize>,
    pub kind: Kind,
    pub is_common_given: bool,
    pub is_capitals: bool,
    dotted: bool,
    first: Token,
}

impl Word {
    pub fn is_dotted_initials(&self) -> bool {
        self.kind == Kind::Initials && (self.dotted || self.first.length == 1)
    }

    pub fn is_bracketed(&self) -> bool {
        self.first.bracketed
    }

    /// Whether the word is a particle, even if a capital letter makes it part of the family name.
    pub fn is_like_particle(&self) -> bool {
        self.kind == Kind::Particle
            || self.first.is(Cues::PARTICLE) && self.first.bytes().len() == self.bytes.len()
            || self.first.word == folded_hash("St")
    }

    /// "Filho" and "Neto" are written as part of the family name, and are never one alone.
    pub fn is_kinship(&self) -> bool {
        self.kind == Kind::Full && self.first.is(Cues::SUFFIX)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Separator {
    #[default]
    None,
    Comma,
    Semicolon,
    Slash,
    And,
}

/// The words between two separators; never empty.
#[derive(Debug, Default)]
pub(super) struct Chunk {
    pub words: Vec<Word>,
    pub suffix: Option<Range<usize>>,
    pub before: Separator,
    pub after: Separator,
}

impl Chunk {
    pub fn count(&self, kind: Kind) -> usize {
        self.words.iter().filter(|word| word.kind == kind).count()
    }

    pub fn bytes(&self) -> Range<usize> {
        let end = self.words[self.words.len() - 1].bytes.end;
        self.words[0].bytes.start
            ..self
                .suffix
                .as_ref()
                .map_or(end, |suffix| suffix.end.max(end))
    }

    pub fn is_organisation(&self) -> bool {
        let full = self.count(Kind::Full);
        let has_initials = self.count(Kind::Initials) > 0;
        let says_so = |word: &Word| {
            word.kind == Kind::Full
                && (word.first.is(Cues::ORGANISATION | Cues::INSTITUTION)
                    || word.first.is_lower_case()
                        && word.first.is(Cues::FUNCTION_WORD)
                        && word.first.bytes().len() == word.bytes.len()
                    || word.first.is_number()
                        && word.first.bytes().len() == word.bytes.len()
                        && !has_initials
                        && !self.words.iter().any(|word| word.is_common_given))
        };
        self.words.iter().any(says_so)
            && (full >= 2 || !has_initials && self.words[0].first.length > 8)
            || full >= 6
    }
}

/// `text` ends where the list does.
pub(super) fn read(text: &str, tokens: &[Token]) -> Vec<Chunk> {
    let words = words(text, tokens);
    let mut chunks: Vec<Chunk> = Vec::new();
    let mut pending = Separator::None;
    for (index, word) in words.iter().enumerate() {
        let gap = if index == 0 {
            Separator::None
        } else {
            separator(word.first.before)
        };
        pending = if gap == Separator::None || pending == Separator::And {
            pending
        } else {
            gap
        };
        match (word.kind, chunks.last_mut()) {
            (Kind::Filler, _) => {}
            (Kind::And, Some(chunk))
                if pending == Separator::None && joins_family(text, chunk, &words[index..]) =>
            {
                chunk.words.push(Word {
                    kind: Kind::Particle,
                    ..word.clone()
                });
            }
            (Kind::And, _) => pending = Separator::And,
            (Kind::Suffix, Some(chunk)) => {
                chunk.suffix = Some(word.bytes.clone());
                pending = Separator::None;
            }
            (_, Some(chunk))
                if pending == Separator::None && !starts_next_name(chunk, &words[index..]) =>
            {
                chunk.words.push(word.clone());
            }
            (_, last) => {
                let before = std::mem::take(&mut pending);
                if let Some(last) = last {
                    last.after = before;
                }
                chunks.push(Chunk {
                    words: vec![word.clone()],
                    before,
                    ..Chunk::default()
                });
            }
        }
    }
    chunks
}

fn separator(gap: Gap) -> Separator {
    [
        (Mark::Semicolon, Separator::Semicolon),
        (Mark::Slash, Separator::Slash),
        (Mark::Ampersand, Separator::And),
        (Mark::Comma, Separator::Comma),
    ]
    .into_iter()
    .find_map(|(mark, separator)| gap.has(mark).then_some(separator))
    .unwrap_or(
        if gap.has(Mark::Dash) && gap.is_spaced() && gap.has(Mark::Dot) {
            Separator::Slash
        } else {
            Separator::None
        },
    )
}

/// The "y" of "Mora y Soto" links two family names; the "y" of "J. Mora y L. Soto" links two people.
fn joins_family(text: &str, chunk: &Chunk, rest: &[Word]) -> bool {
    let is_family_so_far = chunk.words.len() == 1
        && chunk.words[0].kind == Kind::Full
        && !chunk.words[0].is_common_given;
    matches!(&text[rest[0].bytes.clone()], "y" | "e" | "i")
        && is_family_so_far
        && chunk.before != Separator::Comma
        && rest.get(1).is_some_and(|next| next.kind == Kind::Full)
        && rest.get(2).is_some_and(|given| {
            given.kind == Kind::Initials || given.first.before.has(Mark::Comma)
        })
}

/// Finds the start of a name where the list has lost its separator.
fn starts_next_name(chunk: &Chunk, rest: &[Word]) -> bool {
    let (word, last) = (&rest[0], &chunk.words[chunk.words.len() - 1]);
    if chunk.words.len() > 12 {
        return false;
    }
    let continues = |word: &&Word| separator(word.first.before) == Separator::None;
    let next = rest.get(1);
    let starts_with_initials = chunk.words[0].kind == Kind::Initials;
    match (last.kind, word.kind) {
        // "K. Orr| M. Ito"
        (Kind::Full, Kind::Initials) => {
            starts_with_initials
                && !last.is_common_given
                && chunk.before != Separator::Comma
                && word.dotted
                && rest
                    .iter()
                    .take(4)
                    .take_while(continues)
                    .any(|word| word.kind == Kind::Full)
        }
        // "Orr, K.| Ito, M."
        (Kind::Initials, Kind::Full) if chunk.count(Kind::Full) == 0 => {
            let is_lone_initials = |at: usize| {
                rest.get(at)
                    .is_some_and(|word| word.kind == Kind::Initials && !continues(&word))
                    && rest[at + 1..]
                        .iter()
                        .take(3)
                        .take_while(continues)
                        .all(|word| word.kind != Kind::Full)
            };
            chunk.before == Separator::Comma && is_lone_initials(1)
        }
        // "Orr K.| Ito M."
        (Kind::Initials, Kind::Full) => {
            !starts_with_initials
                && !chunk.words[0].is_common_given
                && next
                    .filter(continues)
                    .is_some_and(|next| next.kind == Kind::Initials)
        }
        // "Karin Orr| Peter Vance"
        (Kind::Full, Kind::Full) => {
            word.is_common_given
                && !last.is_common_given
                && chunk.words[0].is_common_given
                && next
                    .filter(continues)
                    .is_some_and(|next| next.kind != Kind::And)
        }
        (Kind::Unspaced, Kind::Unspaced) => last.first.length >= 3 && word.first.length >= 3,
        _ => false,
    }
}

/// Joins tokens that hyphens or apostrophes tie together.
fn words(list: &str, tokens: &[Token]) -> Vec<Word> {
    let tied = |left: &Token, right: &Token| {
        let gap = right.before;
        let hyphenated_initial =
            left.length <= 2 && right.length <= 2 && gap.has(Mark::Dash) && !gap.has(Mark::Comma);
        let broken_word = gap.is_only(Mark::Dash) && right.is_lower_case()
            || gap.is_only(Mark::Symbol)
            || gap.is_only(Mark::Apostrophe) && left.length == 1;
        let lost_space = gap.is_empty()
            && matches!(right.shape, Shape::Initial | Shape::ShortCapitals)
            && left.length > 3;
        gap.joins() && !lost_space || hyphenated_initial || broken_word
    };
    // "Orr KT" in the list says that the "ABCD" of "Ito ABCD" is initials too, and not a family name in capitals.
    let has_bare_initials = tokens.windows(2).any(|pair| {
        pair[0].shape == Shape::Capitalised
            && pair[1].shape == Shape::ShortCapitals
            && pair[1].before.is_bare()
    });
    let mut words: Vec<Word> = Vec::with_capacity(tokens.len());
    for parts in tokens.chunk_by(tied) {
        // A whole list may stand in brackets.
        let (mut first, last) = (parts[0], parts[parts.len() - 1]);
        first.bracketed &= !tokens[0].bracketed;
        let dotted = list[last.end()..].trim_start().starts_with('.');
        let kind = kind_of(list, parts, dotted, has_bare_initials, words.last());
        let dot = usize::from(
            matches!(kind, Kind::Initials | Kind::Suffix) && list[last.end()..].starts_with('.'),
        );
        // The "et" of "et al." and the "u" of "u.a." were taken for "and".
        if let (Kind::Filler, Some(previous)) =
            (kind, words.last_mut().filter(|word| word.kind == Kind::And))
        {
            previous.kind = Kind::Filler;
        }
        words.push(Word {
            bytes: first.start()..last.end() + dot,
            kind,
            is_common_given: kind == Kind::Full && is_common_given(first.word),
            is_capitals: parts.iter().any(|part| part.shape == Shape::Capitals),
            dotted: dotted && first.length == 1,
            first,
        });
    }
    words
}

fn kind_of(
    list: &str,
    parts: &[Token],
    dotted: bool,
    has_bare_initials: bool,
    previous: Option<&Word>,
) -> Kind {
    let first = &parts[0];
    let written = &list[first.start()..parts[parts.len() - 1].end()];
    let after_and = previous.is_some_and(|word| {
        word.kind == Kind::And || word.first.is(Cues::AND) && word.first.length == 2
    });
    let is_short_capitals = |part: &Token| match part.shape {
        Shape::Initial | Shape::ShortCapitals => true,
        Shape::Roman => list[part.bytes()].starts_with(char::is_uppercase),
        _ => false,
    };
    if matches!(
        written,
        "Jr" | "Sr" | "JR" | "jr" | "Jnr" | "III" | "2nd" | "3rd" | "4th" | "II" | "IV"
    ) && previous.is_some_and(|word| {
        written.len() > 2
            || written.ends_with('r')
            || word.kind == Kind::Initials && word.first.length > 1
            || word.kind == Kind::Full
                && word.first.before.is_spaced()
                && !word.first.before.has(Mark::Comma)
    }) {
        return Kind::Suffix;
    }
    if parts.len() > 1 {
        let is_initial = |part: &Token| {
            is_short_capitals(part) && (part.length <= 2 || first.length == 1)
                || part.shape == Shape::LowerLetter
        };
        let is_initials = is_short_capitals(first) && parts.iter().all(is_initial);
        return if is_initials {
            Kind::Initials
        } else {
            Kind::Full
        };
    }
    let is_role =
        first.is(Cues::EDITOR | Cues::TRANSLATOR) && (first.is_lower_case() || first.bracketed);
    let is_ditto = previous.is_none() && first.is(Cues::REPEAT) && first.length > 2;
    if first.is(Cues::ET_AL) && (after_and || first.shape == Shape::Caseless)
        || after_and && written == "a"
        || is_role
        || is_ditto
    {
        Kind::Filler
    } else if written.starts_with(is_east_asian) {
        if first.is(Cues::AND) {
            Kind::And
        } else {
            Kind::Unspaced
        }
    } else if first.is(Cues::AND)
        && (first.is_lower_case() || matches!(written, "AND" | "And" | "UND" | "ET"))
        || written == "with"
    {
        Kind::And
    } else if first.is(Cues::PARTICLE) && first.is_lower_case() || written == "v" && dotted {
        Kind::Particle
    } else if first.is(Cues::PARTICLE)
        && first.shape == Shape::ShortCapitals
        && first.after.is_bare()
        && first.after.is_spaced()
        && previous.is_none_or(|word| {
            word.is_like_particle() || word.is_capitals || !first.before.is_bare()
        })
    {
        Kind::Full
    } else if is_short_capitals(first)
        || first.shape == Shape::Capitals
            && first.length <= 5
            && first.before.is_bare()
            && previous.is_some_and(|word| word.kind == Kind::Full && !word.is_capitals)
            && (has_bare_initials || !written.contains(['A', 'E', 'I', 'O', 'U']))
        || ABBREVIATED_GIVEN.contains(&written) && (dotted || !written.contains(['a', 'o', 'u']))
    {
        Kind::Initials
    } else {
        Kind::Full
    }
}
