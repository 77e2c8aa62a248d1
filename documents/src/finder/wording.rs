//! What the words of one line say about it, with no regard to its neighbours.

use parsrec_learn::linear::{Scorer, softmax};
use parsrec_reference::tokens::{Shape, Token, tokenize};

use super::hashing::{CLASSES, Vocabulary, Weights, form, punctuated, rough_size, row, word};

/// A line that is longer than this has no spaces, and its start tells as much as the rest.
const LONGEST_LINE_BYTES: usize = 600;
/// Stands in a hash for the position of the year in a line that has none.
const NO_YEAR_KEY: u64 = 99;
/// The forms of up to so many tokens at the start of a line are read as one pattern.
const OPENING_TOKENS: usize = 5;
/// The same at the end of a line.
const CLOSING_TOKENS: usize = 3;
/// So many tokens at the start of a line have their roles read together with their positions.
const OPENING_ROLES: usize = 3;

/// One value for each class that a line may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PerClass<T> {
    /// It has no part of a reference.
    pub other: T,
    /// It starts a reference in a list.
    pub start: T,
    /// It goes on with a reference in a list.
    pub inside: T,
    /// It cites a work in a note.
    pub note: T,
}

/// Models store the classes in this order.
impl<T> From<[T; CLASSES]> for PerClass<T> {
    fn from([other, start, inside, note]: [T; CLASSES]) -> Self {
        PerClass {
            other,
            start,
            inside,
            note,
        }
    }
}

impl<T> From<PerClass<T>> for [T; CLASSES] {
    fn from(values: PerClass<T>) -> Self {
        [values.other, values.start, values.inside, values.note]
    }
}

/// The probability of each class, for a line with these features.
pub fn probabilities(weights: &Weights, features: &[u32]) -> PerClass<f32> {
    softmax(weights.scores(features)).into()
}

/// The tokens of a line, as far as they are read.
pub fn tokens_of(text: &str) -> Vec<Token> {
    tokenize(&text[..text.floor_char_boundary(LONGEST_LINE_BYTES)])
}

/// The rows of a line's features. Training draws among them in order, so the order matters.
pub fn features(text: &str, vocabulary: &Vocabulary) -> Vec<u32> {
    let tokens = tokens_of(text);
    let year = tokens.iter().position(|token| token.shape == Shape::Year);
    let lower_case_words = tokens
        .iter()
        .filter(|token| token.shape == Shape::Lower)
        .count();
    let year_position = year.map_or(NO_YEAR_KEY, rough_size);

    let mut rows = Vec::with_capacity(5 * tokens.len() + 20);
    rows.push(row(0, &[]));
    rows.push(row(
        1,
        &[
            rough_size(tokens.len()),
            rough_size(lower_case_words),
            year_position,
        ],
    ));
    if tokens.is_empty() {
        return rows;
    }

    let roles = vocabulary.lexicon.typical_roles(&tokens);
    add_each_token(&mut rows, &tokens, &roles, vocabulary);
    add_line_ends(&mut rows, &tokens, &roles, vocabulary);
    if let Some(index) = year {
        let before = tokens[index].before.pattern.into();
        let after = tokens[index].after.pattern.into();
        rows.push(row(13, &[year_position, before, after]));
    }
    rows
}

fn add_each_token(rows: &mut Vec<u32>, tokens: &[Token], roles: &[u64], vocabulary: &Vocabulary) {
    let mut previous = 0;
    for (index, token) in tokens.iter().enumerate() {
        rows.push(row(2, &[word(token)]));
        rows.push(row(3, &[previous, punctuated(token)]));
        rows.push(row(4, &[roles[index], form(token)]));

        let cues = vocabulary.cues.key(token.cues);
        if cues != 0 {
            let next_form = tokens.get(index + 1).map_or(0, form);
            rows.push(row(5, &[cues, punctuated(token), next_form]));
        }
        previous = punctuated(token);
    }
}

/// How the line starts and ends. It must have a token.
fn add_line_ends(rows: &mut Vec<u32>, tokens: &[Token], roles: &[u64], vocabulary: &Vocabulary) {
    let first = &tokens[0];
    let last = &tokens[tokens.len() - 1];

    let mut opening = Vec::with_capacity(1 + OPENING_TOKENS);
    opening.push(u64::from(first.before.pattern));
    opening.extend(tokens.iter().take(OPENING_TOKENS).map(punctuated));
    for length in 1..=opening.len() {
        rows.push(row(6, &opening[..length]));
    }

    let closing: Vec<u64> = tokens
        .iter()
        .rev()
        .take(CLOSING_TOKENS)
        .map(punctuated)
        .collect();
    for length in 1..=closing.len() {
        rows.push(row(7, &closing[..length]));
    }

    for (index, token) in tokens.iter().enumerate().take(OPENING_ROLES) {
        rows.push(row(8, &[index as u64, roles[index], punctuated(token)]));
    }
    rows.push(row(9, &[word(first)]));
    rows.push(row(10, &[word(last)]));
    rows.push(row(11, &[form(first), tokens.get(1).map_or(0, word)]));
    rows.push(row(
        12,
        &[vocabulary.cues.key(first.cues), punctuated(first)],
    ));
}
