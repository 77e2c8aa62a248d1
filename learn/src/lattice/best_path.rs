//! The Viterbi algorithm.
//!
//! The way forward keeps only the best scores, not the choices that gave them, so that it
//! vectorises. The way back recomputes the few choices that it needs.

use std::ops::Range;

use multiversion::multiversion;

use super::labels::TokenScores;
use super::transitions::Transitions;
use super::width::{Width, larger, with_width};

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
        with_width!(labels.width(), |width| {
            score_paths(width, scores, transitions, best);
            trace_back(width, scores, transitions, best, &mut self.spans);
        });
        &self.spans
    }
}

/// Fills `best` with a row for each token.
#[multiversion(targets("x86_64+avx2"))]
fn score_paths<W: Width>(width: W, scores: &[f32], transitions: &Transitions, best: &mut [f32]) {
    let length = width.get();
    let stay = &transitions.stay_scores[..length];
    let change = &transitions.change_scores[..length * length];

    // No path may leave a label of the padding.
    let mut padding = width.filled(0.0);
    padding[transitions.labels().count()..].fill(f32::NEG_INFINITY);

    let mut previous = width.filled(f32::NEG_INFINITY);
    let mut arriving = width.filled(0.0);
    for (scores, best) in scores
        .chunks_exact(3 * length)
        .zip(best.chunks_exact_mut(length))
    {
        let token = TokenScores::new(scores, length);
        previous = width.row(|label| {
            let staying = previous[label] + stay[label];
            let beginning = arriving[label] + token.begin[label];
            token.inside[label] + larger(staying, beginning)
        });
        best.copy_from_slice(&previous);

        let leaving = width.row(|from| previous[from] + token.end[from] + padding[from]);
        arriving = width.filled(f32::NEG_INFINITY);
        for pair in 0..length / 2 {
            let rows = &change[2 * pair * length..][..2 * length];
            arriving = width.row(|to| {
                let from_even = leaving[2 * pair] + rows[to];
                let from_odd = leaving[2 * pair + 1] + rows[length + to];
                larger(arriving[to], larger(from_even, from_odd))
            });
        }
    }
}

/// Adds the spans of the path that ends in the best score. There is at least one token.
fn trace_back<W: Width>(
    width: W,
    scores: &[f32],
    transitions: &Transitions,
    best: &[f32],
    spans: &mut Vec<LabelSpan>,
) {
    let length = width.get();
    let count = transitions.labels().count();
    let token_at = |position: usize| TokenScores::new(&scores[position * 3 * length..], length);
    let best_at = |position: usize| &best[position * length..][..length];
    let ending_at = |position: usize| width.sum(best_at(position), token_at(position).end);

    let mut end = best.len() / length;
    let mut label = first_largest(&ending_at(end - 1)[..count]);
    for position in (1..end).rev() {
        let staying = best_at(position - 1)[label] + transitions.stay_scores[label];
        let begins_here = token_at(position).inside[label] + staying < best_at(position)[label];
        if begins_here {
            let tokens = position..end;
            spans.push(LabelSpan { label, tokens });

            let to_label = &transitions.change_scores_transposed[label * length..][..length];
            label = first_largest(&width.sum(&ending_at(position - 1), to_label)[..count]);
            end = position;
        }
    }
    let tokens = 0..end;
    spans.push(LabelSpan { label, tokens });
    spans.reverse();
}

/// The index of the largest score; of equals, the first.
#[inline(always)]
fn first_largest(scores: &[f32]) -> usize {
    let mut best_index = 0;
    let mut best_score = scores[0];
    for (index, &score) in scores.iter().enumerate() {
        if score > best_score {
            best_index = index;
            best_score = score;
        }
    }
    best_index
}
