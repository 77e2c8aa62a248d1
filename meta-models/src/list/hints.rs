//! Tells a parser where its list's fields begin and end, so that it can decode a reference again.

use std::ops::Range;

use parsrec_reference::text::{EMPTY_HASH, mix};
use parsrec_reference::tokens::{Gap, Token};
use parsrec_reference::{Field, Hints, Input};

use super::evidence::ListView;
use super::joints::{beginning_key, ending_key, field_key, text_key, value_key};

/// The log-odds between an edge whose punctuation the whole list has, and one that none of it has.
const PUNCTUATION_LOG_ODDS: f32 = 5.0;
/// This share of them is taken from every edge, so that a field gains nothing by being there.
const NEUTRAL_SHARE: f32 = 0.3;
/// What either edge gains of a value that the list has in the same field.
const RECURRENCE_LOG_ODDS: f32 = 3.0;
/// A value recurs if the references that have it weigh this much.
const MIN_RECURRENCE: f32 = 0.7;
const MAX_RECURRING_TOKENS: usize = 16;
/// Titles do not recur, and a list of names is too often the start of a longer one.
const RECURRING_FIELDS: [Field; 4] = [
    Field::Container,
    Field::Series,
    Field::Publisher,
    Field::Place,
];

/// What a list says of the tokens of one of its references.
pub struct ListHints<'a> {
    list: ListView<'a>,
    /// The distinct gaps of the reference. Most are a space.
    gaps: Vec<Gap>,
    /// For the gap before each token, and the one after the last, its index among those.
    gap_indices: Vec<usize>,
    /// The runs of tokens that the list has as a value, each with its key.
    recurring: Vec<(Range<usize>, u64)>,
}

impl<'a> ListHints<'a> {
    pub fn new(list: ListView<'a>, input: &Input<'_>) -> ListHints<'a> {
        let tokens = input.tokens();
        let mut gaps: Vec<Gap> = Vec::new();
        let mut gap_indices = Vec::with_capacity(tokens.len() + 1);
        let last_gap = tokens.last().map(|token| token.after);
        for gap in tokens.iter().map(|token| token.before).chain(last_gap) {
            let index = gaps.iter().position(|&known| known == gap);
            gap_indices.push(index.unwrap_or(gaps.len()));
            if index.is_none() {
                gaps.push(gap);
            }
        }
        ListHints {
            list,
            gaps,
            gap_indices,
            recurring: recurring_values(list, tokens),
        }
    }
}

/// Only runs that are set off by punctuation, a number or a small word are looked for.
fn recurring_values(list: ListView<'_>, tokens: &[Token]) -> Vec<(Range<usize>, u64)> {
    let is_edge = |index: usize| {
        let (Some(left), Some(right)) = (tokens[..index].last(), tokens.get(index)) else {
            return true;
        };
        !right.before.is_bare() || left.length <= 2 || left.is_number() || right.is_number()
    };

    let mut recurring = Vec::new();
    for start in (0..tokens.len()).filter(|&start| is_edge(start) && !tokens[start].is_number()) {
        let mut key = EMPTY_HASH;
        for (end, token) in (start + 1..)
            .zip(&tokens[start..])
            .take(MAX_RECURRING_TOKENS)
        {
            key = mix(key, token.word);
            if is_edge(end) && list.weight_of(text_key(key)) >= MIN_RECURRENCE {
                recurring.push((start..end, key));
            }
        }
    }
    recurring
}

impl Hints for ListHints<'_> {
    fn add(&self, field: Field, begins: &mut [f32], ends: &mut [f32]) {
        let with_field = self.list.weight_of(field_key(field));
        if with_field < MIN_RECURRENCE / 2.0 {
            return;
        }
        // One more reference is imagined, so that a few say less than many.
        let total = with_field + 1.0;
        let log_odds = |key: u64| {
            let share = self.list.weight_of(key) / total;
            PUNCTUATION_LOG_ODDS * (share.sqrt() - NEUTRAL_SHARE * with_field / total)
        };
        let of_gap = |&gap: &Gap| {
            [
                log_odds(beginning_key(field, gap)),
                log_odds(ending_key(field, gap)),
            ]
        };
        let by_gap: Vec<[f32; 2]> = self.gaps.iter().map(of_gap).collect();
        for (token, [before, after]) in self.gap_indices.array_windows().enumerate() {
            begins[token] += by_gap[*before][0];
            ends[token] += by_gap[*after][1];
        }

        if RECURRING_FIELDS.contains(&field) {
            for (tokens, key) in &self.recurring {
                if self.list.weight_of(value_key(field, *key)) >= MIN_RECURRENCE {
                    begins[tokens.start] += RECURRENCE_LOG_ODDS;
                    ends[tokens.end - 1] += RECURRENCE_LOG_ODDS;
                }
            }
        }
    }
}
