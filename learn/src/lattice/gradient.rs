//! How often each score is expected to count, which is the gradient of the logarithm of the
//! summed weight of all paths.

use fearless_simd::Simd;

use super::column::{column_at, column_count};
use super::row::Row;
use super::transitions::Transitions;

/// Adds `sign` times the expected counts to the gradients. `changes` is a matrix of zeros, for
/// scratch space.
#[inline(always)]
pub(super) fn add_expectations<S: Simd, const N: usize>(
    simd: S,
    columns: &[f32],
    transitions: &Transitions,
    sign: f32,
    changes: &mut [f32],
    score_gradient: &mut [f32],
    transition_gradient: &mut [f32],
) {
    let width = Row::<S, N>::WIDTH;
    let tokens = column_count(columns, width);

    let mut stays = Row::<S, N>::filled(simd, 0.0);
    for (position, gradient) in score_gradient.chunks_exact_mut(3 * width).enumerate() {
        let column = column_at(columns, width, position);
        let forward = Row::load(simd, column.forward);
        let backward = Row::load(simd, column.backward);
        let inside = forward * backward;
        let begins = Row::load(simd, column.entered) * backward;
        let ends = forward * Row::load(simd, column.leaving);
        (inside * sign).add_to(gradient);
        (begins * sign).add_to(&mut gradient[width..]);
        (ends * sign).add_to(&mut gradient[2 * width..]);
        stays = stays + (inside - begins);

        if position + 1 == tokens {
            break;
        }
        let next = column_at(columns, width, position + 1);
        let ending = (forward * Row::load(simd, column.end)).to_array();
        let onward = Row::<S, N>::load(simd, next.begin) * Row::load(simd, next.backward);
        for (changes, &ending) in changes.chunks_exact_mut(width).zip(ending.as_flattened()) {
            if ending != 0.0 {
                (onward * ending).add_to(changes);
            }
        }
    }

    let stays = stays.to_array();
    for (from, stays) in stays.as_flattened().iter().enumerate() {
        let start = from * width;
        let weights = Row::<S, N>::load(simd, &transitions.change_weights[start..]);
        let expected = Row::load(simd, &changes[start..]) * weights;
        (expected * sign).add_to(&mut transition_gradient[start..]);
        transition_gradient[start + from] += sign * stays;
    }
}
