//! The instructions of NEON.

use std::arch::aarch64::{
    int8x8_t, int16x8_t, int32x4_t, vaddq_s16, vmlal_s8, vpaddlq_s16, vpaddq_s16,
};

use bytemuck::cast;
use fearless_simd::prelude::*;
use fearless_simd::{Neon, i32x16, kernel};

use super::block::{Panel, PanelQuad, QUAD};
use super::tiles::Multiplier;

/// A vector has the sums of two columns.
const VECTORS: usize = 8;

impl Multiplier for Neon {
    /// A 16-bit sum for each weight of a quad. One may wrap around, but not the sum of a half with
    /// its start.
    type Sums = [int16x8_t; VECTORS];
    const ROWS: usize = 2;

    #[inline(always)]
    fn start(self, _: &Panel) -> Self::Sums {
        bytemuck::Zeroable::zeroed()
    }

    #[inline(always)]
    fn add(self, mut sums: Self::Sums, inputs: [u8; QUAD], weights: &PanelQuad) -> Self::Sums {
        // An input is below 128, so it is the same as a signed byte.
        let inputs: int8x8_t = cast([inputs; 2]);
        let weights: [int8x8_t; VECTORS] = cast(weights.0);
        for (sum, weights) in sums.iter_mut().zip(weights) {
            *sum = add_products(self, *sum, inputs, weights);
        }
        sums
    }

    #[inline(always)]
    fn finish(self, sums: Self::Sums, panel: &Panel) -> i32x16<Self> {
        let starts: [int16x8_t; VECTORS / 2] = cast(panel.starts);
        let totals: [int32x4_t; VECTORS / 2] = std::array::from_fn(|index| {
            join(self, sums[2 * index], sums[2 * index + 1], starts[index])
        });
        i32x16::load_array(self, cast(totals))
    }
}

kernel!(
    #[inline(always)]
    fn add_products(
        _simd: Neon,
        sums: int16x8_t,
        inputs: int8x8_t,
        weights: int8x8_t,
    ) -> int16x8_t {
        vmlal_s8(sums, inputs, weights)
    }
);

kernel!(
    #[inline(always)]
    fn join(_simd: Neon, left: int16x8_t, right: int16x8_t, starts: int16x8_t) -> int32x4_t {
        vpaddlq_s16(vaddq_s16(vpaddq_s16(left, right), starts))
    }
);
