//! The forward and backward passes, in scaled probabilities.

use std::ops::Range;

use multiversion::multiversion;

use super::column::{COLUMN_ROWS, column_at, columns_mut};
use super::labels::TokenScores;
use super::transitions::Transitions;
use super::width::{Width, larger};
use crate::vector::exp;

/// Begin and end scores are held within plus or minus this. Trained scores seldom come near, and
/// no product then leaves the range of a float.
const EDGE_RANGE: f32 = 16.0;
/// Inside scores are held within this of a token's best, for the same reason.
const INSIDE_RANGE: f32 = 30.0;
/// Less than this of the forward probability counts as none, because smaller floats are slow to
/// multiply.
const NEGLIGIBLE: f32 = 1e-22;
/// Logarithms are slow, so scales are multiplied up for as long as their product stays in here.
const SAFE_SCALES: Range<f64> = 1e-250..1e250;

/// A large product, as a logarithm and a factor that is not yet part of it.
struct LogProduct {
    log: f64,
    pending: f64,
}

impl LogProduct {
    #[inline(always)]
    fn multiply(&mut self, factor: f32) {
        self.pending *= f64::from(factor);
        if !SAFE_SCALES.contains(&self.pending) {
            self.log += self.pending.ln();
            self.pending = 1.0;
        }
    }
}

/// Fills in the columns of one or more tokens, and the expected number of spans of each label.
/// Returns the logarithm of the summed weight of all allowed paths.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
pub(super) fn run_passes<W: Width>(
    width: W,
    scores: &[f32],
    transitions: &Transitions,
    allowed: Option<&[bool]>,
    columns: &mut [f32],
    expected_spans: &mut [f32],
) -> f64 {
    let mut total = LogProduct {
        log: weigh_tokens(width, scores, transitions, allowed, columns),
        pending: 1.0,
    };
    forward_pass(width, transitions, columns, &mut total);

    let tokens = columns.len() / (COLUMN_ROWS * width.get());
    let last = column_at(columns, width.get(), tokens - 1);
    let last_scale = width.total(&width.product(last.forward, last.end));
    expected_spans.copy_from_slice(&backward_pass(width, transitions, columns, last_scale));

    total.log + (total.pending * f64::from(last_scale)).ln()
}

/// Turns each token's scores into its weights. Inside weights are relative to the token's best
/// inside score, and the sum of those scores is returned.
#[inline(always)]
fn weigh_tokens<W: Width>(
    width: W,
    scores: &[f32],
    transitions: &Transitions,
    allowed: Option<&[bool]>,
    columns: &mut [f32],
) -> f64 {
    let length = width.get();
    let stay = &transitions.stay_weights[..length];

    // One for each label that is allowed, and zero for the others.
    let mut mask = width.filled(1.0);
    mask[transitions.labels().count()..].fill(0.0);

    let mut sum_of_best = 0.0;
    let tokens = columns_mut(columns, length).zip(scores.chunks_exact(3 * length));
    for (position, (column, scores)) in tokens.enumerate() {
        if let Some(allowed) = allowed {
            let allowed = &allowed[position * length..][..length];
            mask = width.row(|label| f32::from(allowed[label]));
        }
        let token = TokenScores::new(scores, length);
        let candidates = width.row(|label| {
            let score = token.inside[label];
            if mask[label] > 0.0 { score } else { f32::MIN }
        });
        let best = width.reduce(&candidates, larger);
        sum_of_best += f64::from(best);

        let mut inside = width.row(|label| (token.inside[label] - best).clamp(-INSIDE_RANGE, 0.0));
        let mut begin = width.row(|label| token.begin[label].clamp(-EDGE_RANGE, EDGE_RANGE));
        let mut end = width.row(|label| token.end[label].clamp(-EDGE_RANGE, EDGE_RANGE));
        exponentiate(&mut inside);
        exponentiate(&mut begin);
        exponentiate(&mut end);

        let inside = width.product(&inside, &mask);
        column
            .begin
            .copy_from_slice(&width.product(&inside, &begin));
        column.stay.copy_from_slice(&width.product(&inside, stay));
        column.end.copy_from_slice(&end);
    }
    sum_of_best
}

#[inline(always)]
fn exponentiate(row: &mut [f32]) {
    for value in row {
        *value = exp(*value);
    }
}

/// Fills in `forward` and `entered`. Each column is scaled to sum to one, and `total` is
/// multiplied by the scales.
#[inline(always)]
fn forward_pass<W: Width>(
    width: W,
    transitions: &Transitions,
    columns: &mut [f32],
    total: &mut LogProduct,
) {
    let length = width.get();
    let change = &transitions.change_weights[..length * length];

    let mut previous = width.filled(0.0);
    let mut arriving = width.filled(1.0);
    for column in columns_mut(columns, length) {
        let entered = width.product(column.begin, &arriving);
        let forward = width.sum(&entered, &width.product(column.stay, &previous));
        let scale = width.total(&forward);
        let inverse = 1.0 / scale;
        previous = width.row(|label| {
            let share = forward[label] * inverse;
            if share < NEGLIGIBLE { 0.0 } else { share }
        });
        arriving = width.times_matrix(&width.product(&previous, column.end), change);

        let entered = width.scaled(&entered, inverse);
        let begin = width.scaled(column.begin, inverse);
        let stay = width.scaled(column.stay, inverse);
        column.forward.copy_from_slice(&previous);
        column.entered.copy_from_slice(&entered);
        column.begin.copy_from_slice(&begin);
        column.stay.copy_from_slice(&stay);
        total.multiply(scale);
    }
}

/// Fills in `backward` and `leaving`, and returns the expected number of spans of each label.
#[inline(always)]
fn backward_pass<W: Width>(
    width: W,
    transitions: &Transitions,
    columns: &mut [f32],
    last_scale: f32,
) -> W::Row {
    let length = width.get();
    let change = &transitions.change_weights_transposed[..length * length];

    let mut staying = width.filled(0.0);
    let mut departing = width.filled(1.0 / last_scale);
    let mut expected_spans = width.filled(0.0);
    for column in columns_mut(columns, length).rev() {
        let leaving = width.product(column.end, &departing);
        let backward = width.row(|label| {
            let onward = leaving[label] + staying[label];
            // A path that the forward pass dropped must not come back.
            let is_reached = column.forward[label] > 0.0;
            if is_reached { onward } else { 0.0 }
        });
        column.leaving.copy_from_slice(&leaving);
        column.backward.copy_from_slice(&backward);

        staying = width.product(column.stay, &backward);
        departing = width.times_matrix(&width.product(column.begin, &backward), change);
        expected_spans = width.sum(&expected_spans, &width.product(column.entered, &backward));
    }
    expected_spans
}
