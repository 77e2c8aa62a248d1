//! Prefers a whole reading to a mixture whose values do not fit together.
//!
//! Of two readings that cut a phrase differently, each field's likeliest value may come from another.
//! The mixture then loses a field to an overlap, or leaves words that both readings have a use for.

use parsrec_reference::Input;

use crate::proposal::Proposal;
use crate::reading::{Reading, unclaimed_words};

/// What a mixture's log-probability loses if it leaves such words.
const COST_OF_LEFT_WORDS: f32 = 1.0;
/// A field that is left with no value counts as one with this probability.
const LEAST_PROBABILITY: f32 = 0.01;

/// Replaces `winners` by the values of one reading, if those are more probable together. `proposals`
/// are all that there were, field by field.
pub fn make_coherent<'a, 'b>(
    input: &Input<'_>,
    proposals: &'b [Proposal<'a>],
    winners: &mut Vec<&'b Proposal<'a>>,
) {
    let contests =
        || proposals.chunk_by(|left, right| left.candidate.field == right.candidate.field);
    let field_count = contests().count();
    if field_count == proposals.len() {
        return;
    }
    let mut readings: Vec<&Reading> = Vec::new();
    for proposal in contests().filter(|rivals| rivals.len() > 1).flatten() {
        if !readings
            .iter()
            .any(|&known| std::ptr::eq(known, proposal.reading))
        {
            readings.push(proposal.reading);
        }
    }

    let mut best = log_probability(winners, field_count);
    if leaves_words(input, winners) {
        best -= COST_OF_LEFT_WORDS;
    }
    for reading in readings {
        let value_of = |rivals: &'b [Proposal<'a>]| {
            let field = rivals[0].candidate.field;
            let tokens_of = |reading: &'a Reading| reading.part(field).map(|part| &part.tokens);
            rivals
                .iter()
                .find(|rival| tokens_of(rival.reading) == tokens_of(reading))
        };
        let values: Vec<&Proposal<'_>> = contests().filter_map(value_of).collect();
        let score = log_probability(&values, field_count);
        if score > best && !has_overlap(&values) {
            best = score;
            *winners = values;
        }
    }
}

fn log_probability(values: &[&Proposal<'_>], field_count: usize) -> f32 {
    let mut product = LEAST_PROBABILITY.powi((field_count - values.len()) as i32);
    for value in values {
        product *= value.candidate.probability.max(LEAST_PROBABILITY);
    }
    product.ln()
}

/// Whether `values` leave more words unclaimed than any of the readings that they come from.
fn leaves_words(input: &Input<'_>, values: &[&Proposal<'_>]) -> bool {
    let parts = values
        .iter()
        .filter_map(|value| value.reading.part(value.candidate.field));
    let mut claimed: Vec<_> = parts.map(|part| part.tokens.clone()).collect();
    claimed.sort_by_key(|tokens| tokens.start);
    let left = unclaimed_words(input.tokens(), claimed.into_iter());
    left > 0
        && values
            .iter()
            .all(|value| value.reading.unclaimed_words(input) < left)
}

/// The spans of an external parser may overlap.
fn has_overlap(values: &[&Proposal<'_>]) -> bool {
    let conflicts_with_later = |(index, value): (usize, &&Proposal<'_>)| {
        let mut later = values[index + 1..].iter();
        later.any(|other| value.candidate.conflicts_with(&other.candidate))
    };
    values.iter().enumerate().any(conflicts_with_later)
}
