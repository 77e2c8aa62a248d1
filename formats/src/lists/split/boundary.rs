//! A logistic regression that says whether one reference ends and another begins between two stretches of text.
//! `parsrec-lab rebuild` fits it.

use parsrec_reference::text::mix;
use parsrec_reference::tokens::{Cues, Mark, Shape, Token, tokenize};

/// How much text on either side is looked at.
pub const CONTEXT_BYTES: usize = 240;
/// Features are hashed into this many weights, each a signed byte of this step.
pub const WEIGHTS: usize = 1 << 16;
pub const WEIGHT_STEP: f32 = 1.0 / 32.0;

static MODEL: &[u8; WEIGHTS] = include_bytes!("../../../models/boundaries.bin");

pub fn log_odds(before: &str, after: &str) -> f32 {
    features(before, after)
        .into_iter()
        .map(|feature| f32::from(MODEL[feature] as i8))
        .sum::<f32>()
        * WEIGHT_STEP
}

fn form(token: &Token) -> u64 {
    token.shape as u64
        + if token.shape == Shape::Number {
            16 * u64::from(token.length.min(5))
        } else {
            0
        }
}

/// The forms of the first `count` tokens, with the punctuation after each.
fn opening(tokens: &[Token], count: usize) -> u64 {
    tokens.iter().take(count).fold(
        tokens
            .first()
            .map_or(0, |first| first.before.pattern.into()),
        |key, token| mix(mix(key, form(token)), token.after.pattern.into()),
    )
}

fn closing(tokens: &[Token], count: usize) -> u64 {
    tokens.iter().rev().take(count).fold(0, |key, token| {
        mix(mix(key, form(token)), token.after.pattern.into())
    })
}

/// A rough size: each step is about half as large again.
fn size(count: usize) -> u64 {
    [1, 2, 3, 5, 8, 12, 18, 27]
        .iter()
        .filter(|&&step| count >= step)
        .count() as u64
}

/// The positions of the weights that count.
pub fn features(before: &str, after: &str) -> Vec<usize> {
    let is_whole = [before.len() <= CONTEXT_BYTES, after.len() <= CONTEXT_BYTES].map(u64::from);
    let before =
        before[before.ceil_char_boundary(before.len().saturating_sub(CONTEXT_BYTES))..].trim_end();
    let (left, right) = (
        tokenize(before),
        tokenize(&after[..after.floor_char_boundary(CONTEXT_BYTES)]),
    );
    let (last, first) = (
        left.last().copied().unwrap_or_default(),
        right.first().copied().unwrap_or_default(),
    );
    let is_year = |token: &Token| token.shape == Shape::Year;
    let is_prose = |token: &&Token| token.shape == Shape::Lower && token.length > 3;
    let is_range = |token: &Token| token.is_number() && token.before.is_only(Mark::Dash);
    let is_initial = |token: &Token| matches!(token.shape, Shape::Initial | Shape::ShortCapitals);
    let distance = |found: Option<usize>| found.map_or(0, |at| 1 + size(at));
    let (since_year, to_year) = (
        distance(left.iter().rev().position(is_year)),
        distance(right.iter().position(is_year)),
    );
    let (since_range, to_range) = (
        distance(left.iter().rev().position(is_range)),
        distance(right.iter().position(is_range)),
    );
    let (since_initial, to_initial) = (
        distance(left.iter().rev().position(is_initial)),
        distance(right.iter().position(is_initial)),
    );
    let (left_prose, right_prose) = (
        size(left.iter().filter(is_prose).count()),
        distance(right.iter().position(|token| is_prose(&token))),
    );
    let year_context = |tokens: &[Token]| {
        tokens
            .iter()
            .find(|token| is_year(token))
            .map(|year| (year.before.pattern, year.after.pattern))
    };
    let alike = (1..=4)
        .take_while(|&count| opening(&left, count) == opening(&right, count))
        .count() as u64;
    let [end, start, years] = [
        last.after.pattern.into(),
        mix(first.before.pattern.into(), form(&first)),
        since_year.min(1) * 2 + to_year.min(1),
    ];
    let cues = |token: Option<&Token>| token.map_or(0, |token| u64::from(token.cues.bits()));
    let editors_follow = right
        .iter()
        .take(12)
        .any(|token| token.is(Cues::EDITOR) && token.length > 1);
    let templates: [&[u64]; 34] = [
        &[],
        &[end],
        &[closing(&left, 1)],
        &[closing(&left, 2)],
        &[closing(&left, 3)],
        &[closing(&left, 4)],
        &[if last.is_number() { 0 } else { last.word }, end],
        &[cues(left.last()), end],
        &[cues(left.iter().nth_back(1)), closing(&left, 1)],
        &[start],
        &[opening(&right, 1)],
        &[opening(&right, 2)],
        &[opening(&right, 3)],
        &[opening(&right, 4)],
        &[if first.is_number() { 0 } else { first.word }],
        &[cues(right.first()), opening(&right, 1)],
        &[cues(right.get(1)), form(&first)],
        &[cues(right.get(2))],
        &[closing(&left, 1), opening(&right, 1)],
        &[end, start, years],
        &[since_year, to_year],
        &[since_year, since_range, is_whole[0]],
        &[to_year, to_range],
        &[to_year, right_prose],
        &[since_initial, to_initial, years],
        &[since_initial, left_prose],
        &[size(left.len()), is_whole[0], since_year.min(1)],
        &[size(right.len()), is_whole[1], to_year.min(1)],
        &[alike, is_whole[0], end],
        &[alike, years, to_initial.min(4)],
        &[
            u64::from(year_context(&left) == year_context(&right)),
            years,
            to_year,
        ],
        &[u64::from(last.quoted), u64::from(last.bracketed), end],
        &[u64::from(editors_follow), to_year],
        &[
            size(left.iter().filter(|token| token.is_number()).count()),
            since_range.min(1),
            to_range.min(1),
            years,
        ],
    ];
    templates
        .iter()
        .zip(1..)
        .map(|(values, template)| {
            (values
                .iter()
                .fold(mix(template, template), |key, &value| mix(key, value))
                >> 40) as usize
                % WEIGHTS
        })
        .collect()
}
