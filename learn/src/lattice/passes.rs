//! The forward and backward passes, in scaled probabilities.

use std::ops::Range;

use fearless_simd::Simd;

use super::column::{Column, column_at, column_at_mut, column_count};
use super::labels::TokenScores;
use super::row::Row;
use super::transitions::Transitions;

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
#[derive(Clone, Copy)]
pub(super) struct LogProduct {
    log: f64,
    pending: f64,
}

impl Default for LogProduct {
    fn default() -> LogProduct {
        LogProduct {
            log: 0.0,
            pending: 1.0,
        }
    }
}

impl LogProduct {
    #[inline(always)]
    fn multiply(&mut self, factor: f32) {
        self.pending *= f64::from(factor);
        if !SAFE_SCALES.contains(&self.pending) {
            self.take_logarithm();
        }
    }

    #[cold]
    fn take_logarithm(&mut self) {
        self.log = self.logarithm();
        self.pending = 1.0;
    }

    pub fn logarithm(self) -> f64 {
        self.log + self.pending.ln()
    }
}

/// Fills in the columns of one or more tokens, and the expected number of spans of each label.
/// Returns the summed weight of all allowed paths.
#[inline(always)]
pub(super) fn run_passes<S: Simd, const N: usize>(
    simd: S,
    scores: &[f32],
    transitions: &Transitions,
    allowed: Option<&[bool]>,
    columns: &mut [f32],
    expected_spans: &mut [f32],
) -> LogProduct {
    let width = Row::<S, N>::WIDTH;
    let tokens = column_count(columns, width);
    let mut total = LogProduct::default();

    // One for each label that is allowed, and zero for the others.
    let mut mask = Row::<S, N>::padded(simd, transitions.labels().count(), 1.0, 0.0);
    for position in 0..tokens {
        if let Some(allowed) = allowed {
            mask = mask_of(simd, &allowed[position * width..][..width]);
        }
        let token = TokenScores::new(&scores[position * 3 * width..], width);
        let column = column_at_mut(columns, width, position);
        total.log += f64::from(weigh_token(simd, token, mask, transitions, column));
    }
    forward_pass::<S, N>(simd, transitions, columns, &mut total);

    let last = column_at(columns, width, tokens - 1);
    let last_scale = (Row::<S, N>::load(simd, last.forward) * Row::load(simd, last.end)).total();
    backward_pass::<S, N>(simd, transitions, columns, last_scale).store(expected_spans);
    total.multiply(last_scale);
    total
}

#[inline(always)]
fn mask_of<S: Simd, const N: usize>(simd: S, allowed: &[bool]) -> Row<S, N> {
    let mut mask = Row::<S, N>::filled(simd, 0.0).to_array();
    for (value, &is_allowed) in mask.as_flattened_mut().iter_mut().zip(allowed) {
        *value = f32::from(is_allowed);
    }
    Row::load(simd, mask.as_flattened())
}

/// Turns a token's scores into its weights. Inside weights are relative to its best inside score,
/// which is returned.
#[inline(always)]
fn weigh_token<S: Simd, const N: usize>(
    simd: S,
    token: TokenScores<'_>,
    mask: Row<S, N>,
    transitions: &Transitions,
    column: Column<&mut [f32]>,
) -> f32 {
    let inside = Row::load(simd, token.inside);
    let best = inside.where_above(mask, 0.0, f32::MIN).largest();
    let inside = (inside - Row::filled(simd, best)).clamp(-INSIDE_RANGE, 0.0);
    let begin = Row::<S, N>::load(simd, token.begin).clamp(-EDGE_RANGE, EDGE_RANGE);
    let end = Row::<S, N>::load(simd, token.end).clamp(-EDGE_RANGE, EDGE_RANGE);

    let inside = inside.exp() * mask;
    (inside * begin.exp()).store(column.begin);
    (inside * Row::load(simd, &transitions.stay_weights)).store(column.stay);
    end.exp().store(column.end);
    best
}

/// Fills in `forward` and `entered`. Each column is scaled to sum to one, and `total` is
/// multiplied by the scales.
#[inline(always)]
fn forward_pass<S: Simd, const N: usize>(
    simd: S,
    transitions: &Transitions,
    columns: &mut [f32],
    total: &mut LogProduct,
) {
    let width = Row::<S, N>::WIDTH;
    let mut previous = Row::<S, N>::filled(simd, 0.0);
    let mut arriving = Row::<S, N>::filled(simd, 1.0);
    for position in 0..column_count(columns, width) {
        let column = column_at_mut(columns, width, position);
        let begin = Row::load(simd, column.begin);
        let stay = Row::load(simd, column.stay);
        let entered = begin * arriving;
        let forward = entered + stay * previous;

        let scale = forward.total();
        let inverse = 1.0 / scale;
        let shares = forward * inverse;
        previous = shares.where_above(shares, NEGLIGIBLE, 0.0);
        let ending = previous * Row::load(simd, column.end);
        arriving = ending.times_matrix(&transitions.change_weights);

        previous.store(column.forward);
        (entered * inverse).store(column.entered);
        (begin * inverse).store(column.begin);
        (stay * inverse).store(column.stay);
        total.multiply(scale);
    }
}

/// Fills in `backward` and `leaving`, and returns the expected number of spans of each label.
#[inline(always)]
fn backward_pass<S: Simd, const N: usize>(
    simd: S,
    transitions: &Transitions,
    columns: &mut [f32],
    last_scale: f32,
) -> Row<S, N> {
    let width = Row::<S, N>::WIDTH;
    let mut staying = Row::filled(simd, 0.0);
    let mut departing = Row::filled(simd, 1.0 / last_scale);
    let mut expected_spans = Row::filled(simd, 0.0);
    for position in (0..column_count(columns, width)).rev() {
        let column = column_at_mut(columns, width, position);
        let leaving = Row::load(simd, column.end) * departing;
        // A path that the forward pass dropped must not come back.
        let backward = (leaving + staying).where_above(Row::load(simd, column.forward), 0.0, 0.0);
        leaving.store(column.leaving);
        backward.store(column.backward);

        staying = Row::load(simd, column.stay) * backward;
        let beginning = Row::load(simd, column.begin) * backward;
        departing = beginning.times_matrix(&transitions.change_weights_transposed);
        expected_spans = expected_spans + Row::load(simd, column.entered) * backward;
    }
    expected_spans
}
