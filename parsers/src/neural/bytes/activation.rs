//! The gates of an LSTM step, with functions that are as exact as bytes need.

use multiversion::multiversion;

use super::rows::to_byte;
use crate::neural::layout::GATES;

/// Where the approximation of [`tanh`] reaches 1.
const TANH_RANGE: f32 = 3.64;

/// The hyperbolic tangent to within 0.002: a Padé approximant.
#[inline(always)]
fn tanh(x: f32) -> f32 {
    let x = x.clamp(-TANH_RANGE, TANH_RANGE);
    let square = x * x;
    x * (945.0 + square * (105.0 + square)) / (945.0 + square * (420.0 + 15.0 * square))
}

#[inline(always)]
fn sigmoid(x: f32) -> f32 {
    0.5 + 0.5 * tanh(0.5 * x)
}

/// Updates the `cells` of one sequence from the sums of its `gates`, and writes its `states`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512bw", "x86_64+avx2"))]
pub fn activate(gates: &mut [f32], cells: &mut [f32], states: &mut [u8]) {
    // Short loops over slices of a known length vectorise, and their steps overlap.
    let hidden = cells.len();
    let (gates, candidates) = gates[..GATES * hidden].split_at_mut(3 * hidden);
    for gate in gates.iter_mut() {
        *gate = sigmoid(*gate);
    }

    let input = &gates[..hidden];
    let forget = &gates[hidden..][..hidden];
    let output = &gates[2 * hidden..][..hidden];
    let candidates = &candidates[..hidden];
    let states = &mut states[..hidden];
    for unit in 0..hidden {
        cells[unit] = forget[unit] * cells[unit] + input[unit] * tanh(candidates[unit]);
    }
    for unit in 0..hidden {
        states[unit] = to_byte(output[unit] * tanh(cells[unit]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_approximation_is_close_and_stays_within_one() {
        for step in -1000..=1000 {
            let x = step as f32 / 100.0;
            assert!((tanh(x) - x.tanh()).abs() < 0.002, "{x}");
            assert!(tanh(x).abs() <= 1.0, "{x}");
        }
    }
}
