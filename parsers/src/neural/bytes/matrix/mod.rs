//! Products of rows of bytes and a matrix of bytes.
//!
//! AVX2 and NEON multiply bytes into 16-bit sums. Widening each sum would halve the speed, so each
//! column gets a step with which no sum can overflow, and sums are widened once for a whole block.
//! Every kernel gives the same bits.

#[cfg(target_arch = "aarch64")]
mod arm;
mod block;
mod kernel;
mod portable;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod tiles;
#[cfg(target_arch = "x86_64")]
mod x86;

use self::block::{Block, PANEL_COLUMNS, QUAD};
use self::kernel::Kernel;
use super::rows::ByteRows;

/// A deeper matrix is cut into blocks, or its steps would be too coarse.
const MAX_BLOCK_DEPTH: usize = 192;

/// A matrix, laid out for the kernels.
#[derive(Debug)]
pub struct ByteMatrix {
    blocks: Vec<Block>,
    columns: usize,
}

/// Some rows of a [`ByteRows`], from the column `offset` on.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    pub rows: &'a ByteRows,
    pub indices: &'a [usize],
    pub offset: usize,
}

/// The work of a kernel: a row of `sums` for each selected row of `left`, times `block`.
struct Product<'a> {
    block: &'a Block,
    left: Selection<'a>,
    /// If given, the products are added to this row, and replace the sums.
    bias: Option<&'a [f32]>,
    sums: &'a mut [f32],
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
        self.multiply(Kernel::quickest(), sums, left, None);
    }

    /// Sets a row of `sums` to `bias` plus the product of each selected row and the matrix.
    pub fn set_product(&self, sums: &mut [f32], left: Selection<'_>, bias: &[f32]) {
        self.multiply(Kernel::quickest(), sums, left, Some(bias));
    }

    fn multiply(
        &self,
        kernel: Kernel,
        sums: &mut [f32],
        left: Selection<'_>,
        mut bias: Option<&[f32]>,
    ) {
        for block in &self.blocks {
            kernel.run(Product {
                block,
                left,
                bias: bias.take(),
                sums,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DEPTH: usize = 256;
    const WIDTH: usize = 32;
    const STEP: f32 = 0.01;

    /// The product, after a check that every kernel of this processor gives the same bits.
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

        let product_by = |kernel| {
            let mut sums = vec![f32::NAN; indices.len() * WIDTH];
            matrix.multiply(kernel, &mut sums, left, Some(&[0.0; WIDTH]));
            sums
        };
        let plain = product_by(Kernel::Portable);
        for kernel in Kernel::available() {
            assert_eq!(product_by(kernel), plain, "{kernel:?}");
        }
        plain
    }

    #[test]
    fn products_are_near_those_of_floats() {
        let mut random = fastrand::Rng::with_seed(1);
        let stored: Vec<u8> = (0..DEPTH * WIDTH).map(|_| random.u8(..)).collect();
        let values: Vec<f32> = (0..15 * DEPTH).map(|_| random.f32() - 0.5).collect();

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
