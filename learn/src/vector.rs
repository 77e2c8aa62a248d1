//! Arithmetic on slices, written so that it vectorises inside a caller compiled for wide registers.

/// The dot product. The length must be a multiple of eight.
#[inline(always)]
#[cfg(feature = "train")]
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    // Eight running sums are what lets it vectorise.
    let mut lanes = [0.0; 8];
    for (left, right) in left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0) {
        for lane in 0..8 {
            lanes[lane] += left[lane] * right[lane];
        }
    }
    let even = (lanes[0] + lanes[4]) + (lanes[2] + lanes[6]);
    let odd = (lanes[1] + lanes[5]) + (lanes[3] + lanes[7]);
    even + odd
}

/// The sum of the squares. The length must be a multiple of eight.
#[inline(always)]
#[cfg(feature = "train")]
pub fn squared_length(vector: &[f32]) -> f32 {
    dot(vector, vector)
}

/// `sum += scale * vector`, as far as the shorter of the two goes.
#[inline(always)]
pub fn add_scaled(sum: &mut [f32], scale: f32, vector: &[f32]) {
    for (sum, value) in sum.iter_mut().zip(vector) {
        *sum += scale * value;
    }
}

/// The logistic function, by way of [`exp`].
#[inline(always)]
pub fn sigmoid(x: f32) -> f32 {
    1.0 / (1.0 + exp(-x))
}

/// The hyperbolic tangent, by way of [`exp`].
#[inline(always)]
pub fn tanh(x: f32) -> f32 {
    2.0 * sigmoid(2.0 * x) - 1.0
}

/// `e^x` to seven digits, in arithmetic that vectorises and gives the same bits on every processor.
///
/// The argument is held within ±40, so that products of a few never overflow or vanish.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    exponential!(x.clamp(-40.0, 40.0), f32)
}

/// [`exp`] of a float or of a vector of floats, which must lie within ±40.
macro_rules! exponential {
    ($x:expr, $float:ty) => {{
        // Adding this pushes the fraction out of a float, leaving the nearest integer in its low
        // bits.
        const ROUNDER: f32 = 12_582_912.0;
        // ln 2 is the first of these less the second. The first multiplies without rounding.
        const LN_2_COARSE: f32 = 0.693_359_4;
        const LN_2_EXCESS: f32 = 2.121_944_4e-4;
        const EXPONENT_BIAS: u32 = 127;
        const FRACTION_BITS: u32 = 23;

        // e^x = 2^power * e^rest, with a whole power and a small rest.
        let x = $x;
        let shifted = x * std::f32::consts::LOG2_E + ROUNDER;
        let power = shifted - ROUNDER;
        let rest = x - power * LN_2_COARSE + power * LN_2_EXCESS;

        // The Taylor series of e^rest, by Horner's rule.
        let mut series = rest * (1.0 / 720.0) + 1.0 / 120.0;
        series = rest * series + 1.0 / 24.0;
        series = rest * series + 1.0 / 6.0;
        series = rest * series + 0.5;
        series = rest * series + 1.0;
        series = rest * series + 1.0;

        series * <$float>::from_bits((shifted.to_bits() + EXPONENT_BIAS) << FRACTION_BITS)
    }};
}
pub(crate) use exponential;
