//! The instructions of AVX2, and of AVX-512 with VNNI.

use std::arch::x86_64::{
    __m256i, __m512i, _mm256_add_epi16, _mm256_madd_epi16, _mm256_maddubs_epi16, _mm256_set1_epi16,
    _mm256_set1_epi32, _mm512_dpbusd_epi32, _mm512_madd_epi16, _mm512_set1_epi16,
    _mm512_set1_epi32,
};

use bytemuck::cast;
use fearless_simd::prelude::*;
use fearless_simd::{Avx2, Avx512, i32x8, i32x16, kernel};

use super::block::{Panel, PanelQuad, QUAD};
use super::tiles::Multiplier;

impl Multiplier for Avx2 {
    /// Two 16-bit sums for each column.
    type Sums = [__m256i; 2];
    const ROWS: usize = 4;

    #[inline(always)]
    fn start(self, panel: &Panel) -> Self::Sums {
        cast(panel.starts)
    }

    #[inline(always)]
    fn add(self, [left, right]: Self::Sums, inputs: [u8; QUAD], weights: &PanelQuad) -> Self::Sums {
        let inputs = i32::from_le_bytes(inputs);
        let [left_weights, right_weights] = cast(weights.0);
        [
            add_pairs(self, left, inputs, left_weights),
            add_pairs(self, right, inputs, right_weights),
        ]
    }

    #[inline(always)]
    fn finish(self, [left, right]: Self::Sums, _: &Panel) -> i32x16<Self> {
        join_halves(self, left).combine(join_halves(self, right))
    }
}

kernel!(
    #[inline(always)]
    fn add_pairs(_simd: Avx2, sums: __m256i, inputs: i32, weights: __m256i) -> __m256i {
        _mm256_add_epi16(
            sums,
            _mm256_maddubs_epi16(_mm256_set1_epi32(inputs), weights),
        )
    }
);

kernel!(
    #[inline(always)]
    fn join_halves(simd: Avx2, sums: __m256i) -> i32x8<Avx2> {
        _mm256_madd_epi16(sums, _mm256_set1_epi16(1)).simd_into(simd)
    }
);

impl Multiplier for Avx512 {
    /// One 32-bit sum for each column.
    type Sums = __m512i;
    const ROWS: usize = 8;

    #[inline(always)]
    fn start(self, panel: &Panel) -> __m512i {
        join_wide_halves(self, cast(panel.starts))
    }

    #[inline(always)]
    fn add(self, sums: __m512i, inputs: [u8; QUAD], weights: &PanelQuad) -> __m512i {
        add_quads(self, sums, i32::from_le_bytes(inputs), cast(weights.0))
    }

    #[inline(always)]
    fn finish(self, sums: __m512i, _: &Panel) -> i32x16<Self> {
        sums.simd_into(self)
    }
}

kernel!(
    #[inline(always)]
    fn add_quads(_simd: Avx512, sums: __m512i, inputs: i32, weights: __m512i) -> __m512i {
        _mm512_dpbusd_epi32(sums, _mm512_set1_epi32(inputs), weights)
    }
);

kernel!(
    #[inline(always)]
    fn join_wide_halves(_simd: Avx512, halves: __m512i) -> __m512i {
        _mm512_madd_epi16(halves, _mm512_set1_epi16(1))
    }
);
