//! Arithmetic on slices, written so that it vectorises inside a caller compiled for wide registers.

/// The length must be a multiple of eight. Eight running sums are what lets it vectorise.
#[inline(always)]
#[cfg(feature = "train")]
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    let mut lanes = [0.0; 8];
    for (left, right) in left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0) {
        for lane in 0..8 {
            lanes[lane] += left[lane] * right[lane];
        }
    }
    ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6]))
        + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))
}

#[inline(always)]
#[cfg(feature = "train")]
pub fn squared_length(vector: &[f32]) -> f32 {
    dot(vector, vector)
}

#[inline(always)]
pub fn add_scaled(sum: &mut [f32], scale: f32, vector: &[f32]) {
    for (sum, value) in sum.iter_mut().zip(vector) {
        *sum += scale * value;
    }
}

#[inline(always)]
pub fn sigmoid(x: f32) -> f32 {
    1.0 / (1.0 + exp(-x))
}

#[inline(always)]
pub fn tanh(x: f32) -> f32 {
    2.0 * sigmoid(2.0 * x) - 1.0
}

/// `e^x` to seven digits, in arithmetic that vectorises and gives the same bits on every processor.
/// The argument is held within ±40, so that products of a few never overflow or vanish.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding this pushes the fraction out of a float, leaving the nearest integer in its low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let x = x.clamp(-40.0, 40.0);
    let shifted = x * std::f32::consts::LOG2_E + ROUNDER;
    let halvings = shifted - ROUNDER;
    let rest = x - halvings * 0.693_359_4 + halvings * 2.121_944_4e-4;
    let series = 1.0
        + rest
            * (1.0
                + rest
                    * (0.5
                        + rest
                            * (1.0 / 6.0
                                + rest
                                    * (1.0 / 24.0 + rest * (1.0 / 120.0 + rest * (1.0 / 720.0))))));
    series * f32::from_bits(shifted.to_bits().wrapping_add(127) << 23)
}
