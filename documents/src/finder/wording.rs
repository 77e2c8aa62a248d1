//! What the words of one line say about it, with no regard to its neighbours.

use parsrec_parsers::lexicon::Lexicon;
use parsrec_reference::tokens::{Shape, Token, tokenize};

use super::weights::{rough, row};

/// The classes of a line, as positions in its scores.
#[cfg(feature = "train")]
pub const OTHER: usize = 0;
pub const START: usize = 1;
pub const INSIDE: usize = 2;
pub const NOTE: usize = 3;

/// A line that is longer than this has no spaces, and its start tells as much as the rest.
const LONGEST_LINE: usize = 600;

pub fn tokens_of(text: &str) -> Vec<Token> {
    tokenize(&text[..text.floor_char_boundary(LONGEST_LINE)])
}

/// The shape, with the length of a number.
pub fn form(token: &Token) -> u64 {
    token.shape as u64
        + if token.shape == Shape::Number {
            16 * u64::from(token.length.min(5))
        } else {
            0
        }
}

/// The word, unless it is a number or a link, which are seldom seen twice.
pub fn word(token: &Token) -> u64 {
    if token.is_number() || token.is_link() {
        form(token)
    } else {
        token.word
    }
}

/// The form and the punctuation after it.
pub fn marked(token: &Token) -> u64 {
    form(token) << 32 | u64::from(token.after.pattern)
}

pub fn features(tokens: &[Token], lexicon: &Lexicon) -> Vec<u32> {
    let mut rows = Vec::with_capacity(5 * tokens.len() + 20);
    let year = tokens.iter().position(|token| token.shape == Shape::Year);
    let lower = tokens
        .iter()
        .filter(|token| token.shape == Shape::Lower)
        .count();
    rows.extend([
        row(0, &[]),
        row(
            1,
            &[rough(tokens.len()), rough(lower), year.map_or(99, rough)],
        ),
    ]);
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
        return rows;
    };
    let roles: Vec<u64> = lexicon.typical_roles(tokens).collect();
    for (at, token) in tokens.iter().enumerate() {
        let previous = at
            .checked_sub(1)
            .map_or(0, |previous| marked(&tokens[previous]));
        rows.extend([
            row(2, &[word(token)]),
            row(3, &[previous, marked(token)]),
            row(4, &[roles[at], form(token)]),
        ]);
        if token.cues.bits() != 0 {
            rows.push(row(
                5,
                &[
                    token.cues.bits().into(),
                    marked(token),
                    tokens.get(at + 1).map_or(0, form),
                ],
            ));
        }
    }
    let opening: Vec<u64> = [u64::from(first.before.pattern)]
        .into_iter()
        .chain(tokens.iter().take(5).map(marked))
        .collect();
    let closing: Vec<u64> = tokens.iter().rev().take(3).map(marked).collect();
    rows.extend((1..=opening.len()).map(|length| row(6, &opening[..length])));
    rows.extend((1..=closing.len()).map(|length| row(7, &closing[..length])));
    rows.extend(
        (0..tokens.len().min(3)).map(|at| row(8, &[at as u64, roles[at], marked(&tokens[at])])),
    );
    rows.extend([
        row(9, &[word(first)]),
        row(10, &[word(last)]),
        row(11, &[form(first), tokens.get(1).map_or(0, word)]),
    ]);
    rows.push(row(12, &[first.cues.bits().into(), marked(first)]));
    rows.extend(year.map(|at| {
        row(
            13,
            &[
                rough(at),
                tokens[at].before.pattern.into(),
                tokens[at].after.pattern.into(),
            ],
        )
    }));
    rows
}
