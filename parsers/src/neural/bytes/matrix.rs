//! Products of rows of bytes and a matrix of bytes.
//!
//! AVX2 multiplies bytes in pairs into 16-bit sums. Widening each sum would halve the speed, so each
//! column gets a step with which no sum can overflow, and sums are widened once for a whole block.

use std::ops::Range;

use super::rows::{ByteRows, LEVELS};

/// The columns that one vector has weights for.
const VECTOR_COLUMNS: usize = 8;
/// The inputs that one vector has weights for. Each half of them has a 16-bit sum of its own.
const QUAD: usize = 4;
/// The vectors side by side in a panel.
const PANEL_VECTORS: usize = 2;
/// A matrix is padded to a multiple of this many columns.
pub const PANEL_COLUMNS: usize = PANEL_VECTORS * VECTOR_COLUMNS;
/// A deeper matrix is cut into blocks, or its steps would be too coarse.
const MAX_BLOCK_DEPTH: usize = 192;
/// The most that the magnitudes of the weights of one sum may add up to.
const MAX_WEIGHT_SUM: i32 = i16::MAX as i32 / LEVELS as i32;

/// The weights of one quad of inputs for the columns of one panel.
type PanelQuad = [[[i8; QUAD]; VECTOR_COLUMNS]; PANEL_VECTORS];

/// A matrix, laid out for the kernels.
#[derive(Debug)]
pub struct ByteMatrix {
    blocks: Vec<Block>,
    columns: usize,
}

/// The weights of some of the inputs.
#[derive(Debug)]
struct Block {
    inputs: Range<usize>,
    panels: Vec<Panel>,
    /// The quads of one panel after another.
    weights: Vec<PanelQuad>,
}

/// What a block knows of [`PANEL_COLUMNS`] columns.
#[derive(Clone, Debug, Default)]
struct Panel {
    /// What each sum starts from, so that the offset of the unsigned inputs cancels.
    starts: [[[i16; 2]; VECTOR_COLUMNS]; PANEL_VECTORS],
    steps: [[f32; VECTOR_COLUMNS]; PANEL_VECTORS],
}

/// Some rows of a [`ByteRows`], from the column `offset` on.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    pub rows: &'a ByteRows,
    pub indices: &'a [usize],
    pub offset: usize,
}

impl ByteMatrix {
    /// The first `columns` of a stored matrix, which has rows of `width` signed bytes that count
    /// `step`. Its depth is a multiple of four.
    pub fn new(stored: &[u8], step: f32, width: usize, columns: usize) -> ByteMatrix {
        let columns = columns.next_multiple_of(PANEL_COLUMNS);
        let depth = stored.len() / width;
        let block_count = depth.div_ceil(MAX_BLOCK_DEPTH);
        let block_depth = depth.div_ceil(block_count).next_multiple_of(QUAD);

        let mut blocks = Vec::new();
        for start in (0..depth).step_by(block_depth) {
            let inputs = start..depth.min(start + block_depth);
            let rows = &stored[inputs.start * width..inputs.end * width];
            blocks.push(Block::new(inputs, rows, step, width, columns));
        }
        ByteMatrix { blocks, columns }
    }

    /// The number of columns, with the padding.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Adds the product of each selected row and the matrix to a row of `sums`.
    pub fn add_product(&self, sums: &mut [f32], left: Selection<'_>) {
        for block in &self.blocks {
            #[cfg(target_arch = "x86_64")]
            if let Some(simd) = pulp::x86::V3::try_new() {
                avx2::add_product(simd, block, sums, left);
                continue;
            }
            block.add_product(sums, left);
        }
    }
}

impl Block {
    fn new(inputs: Range<usize>, rows: &[u8], step: f32, width: usize, columns: usize) -> Block {
        let quad_count = inputs.len() / QUAD;
        let scales = column_scales(rows, width, columns);
        let mut panels = vec![Panel::default(); columns / PANEL_COLUMNS];
        let mut weights = vec![PanelQuad::default(); panels.len() * quad_count];

        let mut rounded = vec![0_i8; columns];
        let mut sums = [vec![0_i16; columns], vec![0_i16; columns]];
        for (input, row) in rows.chunks_exact(width).enumerate() {
            let half_sums = &mut sums[input % QUAD / 2];
            for column in 0..columns {
                rounded[column] = round(f32::from(row[column].cast_signed()) * scales[column]);
                half_sums[column] += i16::from(rounded[column]);
            }
            for (panel, values) in rounded.chunks_exact(PANEL_COLUMNS).enumerate() {
                let quads = weights[panel * quad_count + input / QUAD].as_flattened_mut();
                for (quad, &value) in quads.iter_mut().zip(values) {
                    quad[input % QUAD] = value;
                }
            }
        }

        for column in 0..columns {
            let panel = &mut panels[column / PANEL_COLUMNS];
            let starts = [0, 1].map(|half| -sums[half][column] * i16::from(LEVELS));
            panel.starts.as_flattened_mut()[column % PANEL_COLUMNS] = starts;
            panel.steps.as_flattened_mut()[column % PANEL_COLUMNS] = step / scales[column];
        }
        Block {
            inputs,
            panels,
            weights,
        }
    }

    /// The selected row at `position`, as quads of this block's inputs, and its step.
    #[inline(always)]
    fn inputs_of<'a>(&self, left: Selection<'a>, position: usize) -> (&'a [[u8; QUAD]], f32) {
        let index = left.indices[position];
        let bytes = &left.rows.row(index)[left.offset..][self.inputs.clone()];
        (bytes.as_chunks().0, left.rows.steps[index])
    }

    /// The kernel for any processor.
    fn add_product(&self, sums: &mut [f32], left: Selection<'_>) {
        let columns = self.panels.len() * PANEL_COLUMNS;
        for (position, sums) in sums.chunks_exact_mut(columns).enumerate() {
            let (inputs, row_step) = self.inputs_of(left, position);
            let panels = self
                .panels
                .iter()
                .zip(self.weights.chunks_exact(inputs.len()));
            for ((panel, weights), sums) in panels.zip(sums.chunks_exact_mut(PANEL_COLUMNS)) {
                // One total for each weight of a quad, which lets the loop vectorise.
                let mut totals = [0_i16; PANEL_COLUMNS * QUAD];
                for (quad, weights) in inputs.iter().zip(weights) {
                    let values = quad.map(|byte| i16::from(byte) - i16::from(LEVELS));
                    let weights = weights.as_flattened().as_flattened();
                    for index in 0..totals.len() {
                        totals[index] += values[index % QUAD] * i16::from(weights[index]);
                    }
                }
                let steps = panel.steps.as_flattened();
                for (column, parts) in totals.chunks_exact(QUAD).enumerate() {
                    let total: i32 = parts.iter().map(|&part| i32::from(part)).sum();
                    sums[column] += total as f32 * (steps[column] * row_step);
                }
            }
        }
    }
}

/// For each column, the factor of at most 1 that keeps both its sums within [`MAX_WEIGHT_SUM`].
fn column_scales(rows: &[u8], width: usize, columns: usize) -> Vec<f32> {
    let mut magnitudes = [vec![0_i32; columns], vec![0_i32; columns]];
    for (input, row) in rows.chunks_exact(width).enumerate() {
        for (total, byte) in magnitudes[input % QUAD / 2].iter_mut().zip(row) {
            *total += i32::from(byte.cast_signed()).abs();
        }
    }
    // Rounding may add half a step to each weight of a sum, which has half the inputs.
    let room = MAX_WEIGHT_SUM - (rows.len() / width).div_ceil(4) as i32;
    let larger = magnitudes[0]
        .iter()
        .zip(&magnitudes[1])
        .map(|(low, high)| *low.max(high));
    larger
        .map(|total| room as f32 / total.max(room) as f32)
        .collect()
}

/// The nearest integer, in arithmetic that vectorises.
fn round(value: f32) -> i8 {
    const ROUNDER: f32 = 12_582_912.0;
    (value + ROUNDER).to_bits() as i8
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::__m256i;

    use bytemuck::cast;
    use pulp::x86::V3;

    use super::{Block, PANEL_COLUMNS, PANEL_VECTORS, QUAD, Selection, VECTOR_COLUMNS};

    pub fn add_product(simd: V3, block: &Block, sums: &mut [f32], left: Selection<'_>) {
        simd.vectorize(
            #[inline(always)]
            || {
                let columns = block.panels.len() * PANEL_COLUMNS;
                let mut done = 0;
                while done < left.indices.len() {
                    let sums = &mut sums[done * columns..];
                    // As many rows at once as leave their sums in registers.
                    done += match left.indices.len() - done {
                        4.. => add_rows::<4>(simd, block, sums, left, done),
                        2.. => add_rows::<2>(simd, block, sums, left, done),
                        _ => add_rows::<1>(simd, block, sums, left, done),
                    };
                }
            },
        );
    }

    /// Adds the products of `ROWS` rows from the position `first` on, and returns that number.
    #[inline(always)]
    fn add_rows<const ROWS: usize>(
        simd: V3,
        block: &Block,
        sums: &mut [f32],
        left: Selection<'_>,
        first: usize,
    ) -> usize {
        let V3 { avx, avx2, .. } = simd;
        let quad_count = block.inputs.len() / QUAD;
        let mut inputs: [&[[u8; QUAD]]; ROWS] = [&[]; ROWS];
        let mut row_steps = [0.0; ROWS];
        for row in 0..ROWS {
            let (quads, step) = block.inputs_of(left, first + row);
            inputs[row] = &quads[..quad_count];
            row_steps[row] = step;
        }

        let (sums, _) = sums.as_chunks_mut::<VECTOR_COLUMNS>();
        let vectors_per_row = block.panels.len() * PANEL_VECTORS;
        for (number, panel) in block.panels.iter().enumerate() {
            let weights = &block.weights[number * quad_count..][..quad_count];
            let mut totals: [[__m256i; PANEL_VECTORS]; ROWS] = [cast(panel.starts); ROWS];
            for quad in 0..quad_count {
                let weights: [__m256i; PANEL_VECTORS] = cast(weights[quad]);
                for row in 0..ROWS {
                    let values = avx._mm256_set1_epi32(i32::from_le_bytes(inputs[row][quad]));
                    for (total, weights) in totals[row].iter_mut().zip(weights) {
                        let products = avx2._mm256_maddubs_epi16(values, weights);
                        *total = avx2._mm256_add_epi16(*total, products);
                    }
                }
            }

            let ones = avx._mm256_set1_epi16(1);
            for row in 0..ROWS {
                let row_step = avx._mm256_set1_ps(row_steps[row]);
                for vector in 0..PANEL_VECTORS {
                    let total = avx2._mm256_madd_epi16(totals[row][vector], ones);
                    let step = avx._mm256_mul_ps(cast(panel.steps[vector]), row_step);
                    let product = avx._mm256_mul_ps(avx._mm256_cvtepi32_ps(total), step);
                    let sum = &mut sums[row * vectors_per_row + number * PANEL_VECTORS + vector];
                    *sum = cast(avx._mm256_add_ps(cast(*sum), product));
                }
            }
        }
        ROWS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DEPTH: usize = 256;
    const WIDTH: usize = 32;
    const STEP: f32 = 0.01;

    /// The product by the quickest kernel, after a check that the plain one gives the same bits.
    fn product(stored: &[u8], values: &[f32]) -> Vec<f32> {
        let matrix = ByteMatrix::new(stored, STEP, WIDTH, WIDTH);
        let mut rows = ByteRows::default();
        rows.clear(DEPTH);
        for row in values.chunks_exact(DEPTH) {
            rows.push(row);
        }
        let indices: Vec<usize> = (0..rows.steps.len()).collect();
        let left = Selection {
            rows: &rows,
            indices: &indices,
            offset: 0,
        };

        let mut quick = vec![0.0; indices.len() * WIDTH];
        let mut plain = quick.clone();
        matrix.add_product(&mut quick, left);
        for block in &matrix.blocks {
            block.add_product(&mut plain, left);
        }
        assert_eq!(quick, plain);
        quick
    }

    #[test]
    fn products_are_near_those_of_floats() {
        let mut random = fastrand::Rng::with_seed(1);
        let stored: Vec<u8> = (0..DEPTH * WIDTH).map(|_| random.u8(..)).collect();
        let values: Vec<f32> = (0..7 * DEPTH).map(|_| random.f32() - 0.5).collect();

        for (cell, found) in product(&stored, &values).into_iter().enumerate() {
            let term = |input: usize| {
                let weight = stored[input * WIDTH + cell % WIDTH].cast_signed();
                values[cell / WIDTH * DEPTH + input] * f32::from(weight) * STEP
            };
            let want: f32 = (0..DEPTH).map(term).sum();
            assert!((found - want).abs() < 0.3, "{found} for {want}");
        }
    }

    #[test]
    fn the_largest_sums_do_not_overflow() {
        for (weight, value) in [(127_i8, 1.0), (-128, 1.0), (127, -1.0)] {
            let found = product(&[weight.cast_unsigned(); DEPTH * WIDTH], &[value; DEPTH]);
            let want = DEPTH as f32 * f32::from(weight) * STEP * value;
            assert!(
                (found[0] / want - 1.0).abs() < 0.05,
                "{} for {want}",
                found[0]
            );
        }
    }
}
