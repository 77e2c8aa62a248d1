//! Arithmetic on rows, which hold one float for each label and stay in vector registers.
//!
//! Products and sums are never fused, so every processor gives the same bits.

use std::hint::black_box;
use std::ops::{Add, Mul, Sub};

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::labels::LANES;
use crate::vector::exponential;

/// Calls `$kernel::<_, VECTORS>(simd, ...)`, for this processor and for rows of `$width` floats.
macro_rules! with_rows {
    ($width:expr, $kernel:ident $arguments:tt) => {
        with_rows!($width, $kernel $arguments, vectors: 1 2 3 4 5 6 7 8)
    };
    ($width:expr, $kernel:ident $arguments:tt, vectors: $($vectors:literal)*) => {
        match $width / $crate::lattice::labels::LANES {
            $($vectors => with_rows!(@call $vectors, $kernel $arguments),)*
            _ => unreachable!("`Labels::new` allows no more labels"),
        }
    };
    (@call $vectors:literal, $kernel:ident($($argument:expr),* $(,)?)) => {
        $crate::with_simd!(simd => $kernel::<_, $vectors>(simd, $($argument),*))
    };
}
pub(super) use with_rows;

/// `N` vectors of floats.
#[derive(Clone, Copy)]
pub(super) struct Row<S: Simd, const N: usize>([f32x8<S>; N]);

/// The row that has `$value` for each `$index` of a vector. A closure might not be inlined, and
/// would then be compiled without the processor's vector instructions.
macro_rules! each_vector {
    ($like:expr, |$index:ident| $value:expr) => {{
        let mut row = $like;
        for $index in 0..N {
            row.0[$index] = $value;
        }
        row
    }};
}

impl<S: Simd, const N: usize> Row<S, N> {
    /// The number of floats.
    pub const WIDTH: usize = N * LANES;

    #[inline(always)]
    pub fn filled(simd: S, value: f32) -> Self {
        Row([f32x8::splat(simd, value); N])
    }

    /// The row that `values` start with.
    #[inline(always)]
    pub fn load(simd: S, values: &[f32]) -> Self {
        let (vectors, _) = values[..Self::WIDTH].as_chunks::<LANES>();
        let zeros = Self::filled(simd, 0.0);
        each_vector!(zeros, |index| f32x8::load_array_ref(simd, &vectors[index]))
    }

    /// `label` for the first `count` values, and `padding` for the rest.
    #[inline(always)]
    pub fn padded(simd: S, count: usize, label: f32, padding: f32) -> Self {
        let mut values = [[label; LANES]; N];
        values.as_flattened_mut()[count..].fill(padding);
        Self::load(simd, values.as_flattened())
    }

    /// Overwrites the start of `values`.
    #[inline(always)]
    pub fn store(self, values: &mut [f32]) {
        let (vectors, _) = values[..Self::WIDTH].as_chunks_mut::<LANES>();
        for (vector, values) in self.0.into_iter().zip(vectors) {
            *values = vector.to_array();
        }
    }

    /// Adds the row to the start of `sums`.
    #[cfg(any(test, feature = "train"))]
    #[inline(always)]
    pub fn add_to(self, sums: &mut [f32]) {
        (Self::load(self.simd(), sums) + self).store(sums);
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        each_vector!(self, |index| self.0[index].max(other.0[index]))
    }

    #[inline(always)]
    pub fn clamp(self, lowest: f32, highest: f32) -> Self {
        each_vector!(self, |index| self.0[index].max(lowest).min(highest))
    }

    /// This row where `test` is above `threshold`, and `otherwise` elsewhere.
    #[inline(always)]
    pub fn where_above(self, test: Self, threshold: f32, otherwise: f32) -> Self {
        let otherwise = f32x8::splat(self.simd(), otherwise);
        each_vector!(self, |index| {
            let is_above = test.0[index].simd_gt(threshold);
            is_above.select(self.0[index], otherwise)
        })
    }

    /// The values must lie within ±40.
    #[inline(always)]
    pub fn exp(self) -> Self {
        each_vector!(self, |index| exponential!(self.0[index], f32x8<S>))
    }

    #[inline(always)]
    pub fn total(self) -> f32 {
        let mut sums = self.0[0];
        for &vector in &self.0[1..] {
            sums += vector;
        }
        sums.reduce_sum()
    }

    #[inline(always)]
    pub fn largest(self) -> f32 {
        let mut largest = self.0[0];
        for &vector in &self.0[1..] {
            largest = largest.max(vector);
        }
        largest.reduce_max()
    }

    /// The position of the largest value; of equals, the first.
    #[inline(always)]
    pub fn position_of_largest(self) -> usize {
        let largest = self.largest();
        let mut positions = 0_u64;
        for (index, vector) in self.0.into_iter().enumerate() {
            positions |= vector.simd_eq(largest).to_bitmask() << (index * LANES);
        }
        // No value equals a NaN, which only damaged weights give.
        positions.trailing_zeros() as usize % u64::BITS as usize
    }

    /// The product of the row and a square matrix.
    #[inline(always)]
    pub fn times_matrix(self, matrix: &[f32]) -> Self {
        let simd = self.simd();
        let matrix = &matrix[..Self::WIDTH * Self::WIDTH];
        let factors = self.to_array();
        // A value is spread over a vector three times as fast from memory as from a register.
        let factors = black_box(&factors);

        // Two running sums, so that the additions need not wait for each other.
        let mut sums = [Self::filled(simd, 0.0); 2];
        for pair in 0..Self::WIDTH / 2 {
            for (half, sum) in sums.iter_mut().enumerate() {
                let from = 2 * pair + half;
                let row = Self::load(simd, &matrix[from * Self::WIDTH..]);
                *sum = *sum + row * factors.as_flattened()[from];
            }
        }
        sums[0] + sums[1]
    }

    /// Like [`Row::times_matrix`], with sums for products and maxima for sums.
    #[inline(always)]
    pub fn best_through(self, matrix: &[f32]) -> Self {
        let simd = self.simd();
        let matrix = &matrix[..Self::WIDTH * Self::WIDTH];
        let terms = self.to_array();
        let terms = black_box(&terms);

        let mut best = [Self::filled(simd, f32::NEG_INFINITY); 2];
        for pair in 0..Self::WIDTH / 2 {
            for (half, best) in best.iter_mut().enumerate() {
                let from = 2 * pair + half;
                let row = Self::load(simd, &matrix[from * Self::WIDTH..]);
                *best = best.max(row + Self::filled(simd, terms.as_flattened()[from]));
            }
        }
        best[0].max(best[1])
    }

    #[inline(always)]
    pub fn to_array(self) -> [[f32; LANES]; N] {
        let mut values = [[0.0; LANES]; N];
        self.store(values.as_flattened_mut());
        values
    }

    #[inline(always)]
    fn simd(self) -> S {
        self.0[0].simd
    }
}

impl<S: Simd, const N: usize> Add for Row<S, N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        each_vector!(self, |index| self.0[index] + other.0[index])
    }
}

impl<S: Simd, const N: usize> Sub for Row<S, N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        each_vector!(self, |index| self.0[index] - other.0[index])
    }
}

impl<S: Simd, const N: usize> Mul for Row<S, N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        each_vector!(self, |index| self.0[index] * other.0[index])
    }
}

impl<S: Simd, const N: usize> Mul<f32> for Row<S, N> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        each_vector!(self, |index| self.0[index] * factor)
    }
}
