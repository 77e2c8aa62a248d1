//! Products of small matrices.
//!
//! General libraries first copy their operands into a tiled order, which takes as long as the
//! product itself for the few rows of an LSTM step. This reads them where they are.

use pulp::{Arch, Simd, WithSimd};

/// Every matrix on the right of a product has a multiple of this many columns.
pub const COLUMN_BLOCK: usize = 32;

/// The depth that one pass covers, so that its rows of the right side stay in the cache.
const DEPTH_BLOCK: usize = 128;
/// The most rows that are summed at once.
const TALLEST_STRIP: usize = 8;

/// The left side of a product: `rows` by `depth`, with any strides, so that transposing is free.
#[derive(Clone, Copy)]
pub struct LeftMatrix<'a> {
    values: &'a [f32],
    depth: usize,
    row_stride: usize,
    depth_stride: usize,
}

impl<'a> LeftMatrix<'a> {
    /// `values` holds rows of `width`.
    pub fn rows(values: &'a [f32], width: usize) -> LeftMatrix<'a> {
        LeftMatrix {
            values,
            depth: width,
            row_stride: width,
            depth_stride: 1,
        }
    }

    /// The transpose of the matrix that has rows of `width`.
    #[cfg(feature = "train")]
    pub fn columns(values: &'a [f32], width: usize) -> LeftMatrix<'a> {
        LeftMatrix {
            values,
            depth: values.len() / width,
            row_stride: 1,
            depth_stride: width,
        }
    }

    /// The part of the matrix that starts at this row and depth.
    #[inline(always)]
    fn starting_at(self, row: usize, depth: usize) -> LeftMatrix<'a> {
        LeftMatrix {
            values: &self.values[self.offset(row, depth)..],
            ..self
        }
    }

    #[inline(always)]
    fn offset(self, row: usize, depth: usize) -> usize {
        row * self.row_stride + depth * self.depth_stride
    }
}

/// `sum += left × right`, where `sum` and `right` have rows of `width`.
///
/// Each result is summed in the same order whatever rows are beside it, so batching changes no bit.
pub fn add_product(sum: &mut [f32], left: LeftMatrix<'_>, right: &[f32], width: usize) {
    assert!(width.is_multiple_of(COLUMN_BLOCK) && right.len() == left.depth * width);
    Arch::new().dispatch(Product {
        sum,
        left,
        right,
        width,
    });
}

/// The arguments of [`add_product`], for a kernel that is chosen by the processor.
struct Product<'a> {
    sum: &'a mut [f32],
    left: LeftMatrix<'a>,
    right: &'a [f32],
    width: usize,
}

impl WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let width = self.width;
        let rows = self.sum.len() / width;
        let mut factors = [0.0; TALLEST_STRIP * DEPTH_BLOCK];
        for (pass, right) in self.right.chunks(DEPTH_BLOCK * width).enumerate() {
            let mut row = 0;
            while row < rows {
                let rest = Product {
                    sum: &mut self.sum[row * width..],
                    left: self.left.starting_at(row, pass * DEPTH_BLOCK),
                    right,
                    width,
                };
                // Two vectors of sums for each row, as many as the registers hold.
                row += match rows - row {
                    8.. if S::REGISTER_COUNT >= 32 => rest.add_strip::<S, 8>(simd, &mut factors),
                    6.. => rest.add_strip::<S, 6>(simd, &mut factors),
                    4.. => rest.add_strip::<S, 4>(simd, &mut factors),
                    2.. => rest.add_strip::<S, 2>(simd, &mut factors),
                    _ => rest.add_strip::<S, 1>(simd, &mut factors),
                };
            }
        }
    }
}

impl Product<'_> {
    /// Adds the first `ROWS` rows of the product, and returns that number. `factors` is scratch
    /// space.
    #[inline(always)]
    fn add_strip<S: Simd, const ROWS: usize>(self, simd: S, factors: &mut [f32]) -> usize {
        // The strip's part of the left side, in the order in which it is read.
        let depth = self.right.len() / self.width;
        let factors = &mut factors.as_chunks_mut::<ROWS>().0[..depth];
        for (step, factors) in factors.iter_mut().enumerate() {
            for (row, factor) in factors.iter_mut().enumerate() {
                *factor = self.left.values[self.left.offset(row, step)];
            }
        }

        // A block is two vectors of columns.
        let (right, _) = S::as_simd_f32s(self.right).0.as_chunks::<2>();
        let (sum, _) = S::as_mut_simd_f32s(self.sum).0.as_chunks_mut::<2>();
        let blocks = self.width / (2 * S::F32_LANES);
        for block in 0..blocks {
            let mut sums = [sum[block]; ROWS];
            for row in 0..ROWS {
                sums[row] = sum[row * blocks + block];
            }
            for (step, factors) in factors.iter().enumerate() {
                let [low, high] = right[step * blocks + block];
                for row in 0..ROWS {
                    let factor = simd.splat_f32s(factors[row]);
                    sums[row] = [
                        simd.mul_add_e_f32s(factor, low, sums[row][0]),
                        simd.mul_add_e_f32s(factor, high, sums[row][1]),
                    ];
                }
            }
            for row in 0..ROWS {
                sum[row * blocks + block] = sums[row];
            }
        }
        ROWS
    }
}

/// Writes the transpose of `values`, which has rows of `width`.
#[cfg(feature = "train")]
pub fn transpose(values: &[f32], width: usize, transposed: &mut [f32]) {
    // A band of rows at a time, so that the writes stay within a few cache lines.
    const BAND_ROWS: usize = 16;

    let height = values.len() / width;
    for (band, rows) in values.chunks(BAND_ROWS * width).enumerate() {
        for (column, targets) in transposed.chunks_exact_mut(height).enumerate() {
            let targets = &mut targets[BAND_ROWS * band..];
            for (target, row) in targets.iter_mut().zip(rows.chunks_exact(width)) {
                *target = row[column];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_agrees_with_the_plain_product() {
        let rows = 23;
        let depth = 150;
        let width = 64;
        let mut random = fastrand::Rng::with_seed(1);
        let left: Vec<f32> = (0..rows * depth).map(|_| random.f32() - 0.5).collect();
        let right: Vec<f32> = (0..depth * width).map(|_| random.f32() - 0.5).collect();
        let plain_product = |row: usize, column: usize| -> f32 {
            (0..depth)
                .map(|step| left[row * depth + step] * right[step * width + column])
                .sum()
        };

        let kernels = [
            Some(Arch::new()),
            Some(Arch::Scalar),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Arch::V3),
        ];
        for kernel in kernels.into_iter().flatten() {
            let mut sum = vec![1.0; rows * width];
            kernel.dispatch(Product {
                sum: &mut sum,
                left: LeftMatrix::rows(&left, depth),
                right: &right,
                width,
            });
            for (cell, found) in sum.into_iter().enumerate() {
                let want = 1.0 + plain_product(cell / width, cell % width);
                assert!((found - want).abs() < 1e-4);
            }
        }
    }
}
