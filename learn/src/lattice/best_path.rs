//! The Viterbi algorithm.
//!
//! The way forward keeps only the best scores, not the choices that gave them, so that it
//! vectorises. The way back recomputes the few choices that it needs.

use std::ops::Range;

use fearless_simd::Simd;

use super::labels::TokenScores;
use super::row::{Row, with_rows};
use super::transitions::Transitions;

/// Neighbouring tokens that have the same label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LabelSpan {
    /// The label.
    pub label: usize,
    /// The positions of the tokens.
    pub tokens: Range<usize>,
}

/// Finds the path of the highest score. Its buffers are reused from one sequence to the next.
#[derive(Default)]
pub struct BestPath {
    /// A row for each token: the score of the best path that gives the token each label.
    best: Vec<f32>,
    spans: Vec<LabelSpan>,
}

impl BestPath {
    /// The spans of the best path, in order. `scores` has the scores of one token after another.
    pub fn find(&mut self, scores: &[f32], transitions: &Transitions) -> &[LabelSpan] {
        let labels = transitions.labels();
        let tokens = scores.len() / labels.scores_per_token();
        self.spans.clear();
        if tokens == 0 {
            return &self.spans;
        }

        let length = tokens * labels.width();
        if self.best.len() < length {
            self.best.resize(length, 0.0);
        }
        let best = &mut self.best[..length];
        let spans = &mut self.spans;
        with_rows!(labels.width(), find_spans(scores, transitions, best, spans));
        &self.spans
    }
}

#[inline(always)]
fn find_spans<S: Simd, const N: usize>(
    simd: S,
    scores: &[f32],
    transitions: &Transitions,
    best: &mut [f32],
    spans: &mut Vec<LabelSpan>,
) {
    // No path may leave a label of the padding.
    let count = transitions.labels().count();
    let padding = Row::<S, N>::padded(simd, count, 0.0, f32::NEG_INFINITY);
    score_paths(simd, scores, transitions, padding, best);
    trace_back(simd, scores, transitions, padding, best, spans);
}

/// Fills `best` with a row for each token.
#[inline(always)]
fn score_paths<S: Simd, const N: usize>(
    simd: S,
    scores: &[f32],
    transitions: &Transitions,
    padding: Row<S, N>,
    best: &mut [f32],
) {
    let width = Row::<S, N>::WIDTH;
    let stay = Row::load(simd, &transitions.stay_scores);
    let mut previous = Row::filled(simd, f32::NEG_INFINITY);
    let mut arriving = Row::filled(simd, 0.0);
    for position in 0..best.len() / width {
        let token = TokenScores::new(&scores[position * 3 * width..], width);
        let beginning = arriving + Row::load(simd, token.begin);
        previous = Row::load(simd, token.inside) + (previous + stay).max(beginning);
        previous.store(&mut best[position * width..]);

        let leaving = previous + (Row::load(simd, token.end) + padding);
        arriving = leaving.best_through(&transitions.change_scores);
    }
}

/// Adds the spans of the path that ends in the best score. There is at least one token.
#[inline(always)]
fn trace_back<S: Simd, const N: usize>(
    simd: S,
    scores: &[f32],
    transitions: &Transitions,
    padding: Row<S, N>,
    best: &[f32],
    spans: &mut Vec<LabelSpan>,
) {
    let width = Row::<S, N>::WIDTH;
    let token_at = |position: usize| TokenScores::new(&scores[position * 3 * width..], width);
    let best_at = |position: usize| &best[position * width..][..width];

    // The scores of going on from each label to what follows the span.
    let mut onward = Row::filled(simd, 0.0);
    let mut end = best.len() / width;
    while end > 0 {
        let ending = Row::load(simd, token_at(end - 1).end) + padding;
        let label = (Row::load(simd, best_at(end - 1)) + ending + onward).position_of_largest();

        let mut start = end - 1;
        while start > 0 {
            let staying = best_at(start - 1)[label] + transitions.stay_scores[label];
            if token_at(start).inside[label] + staying < best_at(start)[label] {
                break;
            }
            start -= 1;
        }
        let tokens = start..end;
        spans.push(LabelSpan { label, tokens });
        onward = Row::load(simd, &transitions.change_scores_transposed[label * width..]);
        end = start;
    }
    spans.reverse();
}
