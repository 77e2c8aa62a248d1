//! How often each score is expected to count, which is the gradient of the logarithm of the
//! summed weight of all paths.

use multiversion::multiversion;

use super::column::{COLUMN_ROWS, column_at};
use super::transitions::Transitions;
use super::width::Width;
use crate::vector::add_scaled;

/// Adds `sign` times the expected counts to the gradients. `changes` is a matrix of zeros, for
/// scratch space.
#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
pub(super) fn add_expectations<W: Width>(
    width: W,
    columns: &[f32],
    transitions: &Transitions,
    sign: f32,
    changes: &mut [f32],
    score_gradient: &mut [f32],
    transition_gradient: &mut [f32],
) {
    let length = width.get();
    let tokens = columns.len() / (COLUMN_ROWS * length);
    let changes = &mut changes[..length * length];

    let mut stays = width.filled(0.0);
    for (position, gradient) in score_gradient.chunks_exact_mut(3 * length).enumerate() {
        let column = column_at(columns, length, position);
        let inside = width.product(column.forward, column.backward);
        let begins = width.product(column.entered, column.backward);
        let ends = width.product(column.forward, column.leaving);
        add_scaled(&mut gradient[..length], sign, &inside);
        add_scaled(&mut gradient[length..2 * length], sign, &begins);
        add_scaled(&mut gradient[2 * length..], sign, &ends);
        stays = width.row(|label| stays[label] + (inside[label] - begins[label]));

        if position + 1 == tokens {
            break;
        }
        let next = column_at(columns, length, position + 1);
        let ending = width.product(column.forward, column.end);
        let onward = width.product(next.begin, next.backward);
        for (changes, &ending) in changes.chunks_exact_mut(length).zip(ending.iter()) {
            if ending != 0.0 {
                add_scaled(changes, ending, &onward);
            }
        }
    }

    for from in 0..length {
        let row = from * length..(from + 1) * length;
        let weights = &transitions.change_weights[row.clone()];
        let expected = width.product(&changes[row.clone()], weights);
        let gradient = &mut transition_gradient[row];
        add_scaled(gradient, sign, &expected);
        gradient[from] += sign * stays[from];
    }
}
