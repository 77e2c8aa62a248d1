//! Products of small matrices.
//!
//! General libraries first copy their operands into a tiled order, which takes as long as the product itself for
//! the few rows of an LSTM step. This reads them where they are.

use pulp::{Arch, Simd, WithSimd};

/// Every matrix on the right of a product has a multiple of this many columns.
pub const COLUMN_BLOCK: usize = 32;

/// The left side of a product: `rows` by `depth`, with any strides, so that transposing is free.
#[derive(Clone, Copy)]
pub struct Left<'a> {
    values: &'a [f32],
    depth: usize,
    row_stride: usize,
    depth_stride: usize,
}

impl<'a> Left<'a> {
    /// `values` holds rows of `width`.
    pub fn rows(values: &'a [f32], width: usize) -> Left<'a> {
        Left {
            values,
            depth: width,
            row_stride: width,
            depth_stride: 1,
        }
    }

    /// The transpose of the same.
    #[cfg(feature = "train")]
    pub fn columns(values: &'a [f32], width: usize) -> Left<'a> {
        Left {
            values,
            depth: values.len() / width,
            row_stride: 1,
            depth_stride: width,
        }
    }
}

/// `sum += left × right`, where `sum` and `right` have rows of `width`.
/// Each result is summed in the same order whatever rows are beside it, so batching changes no bit.
pub fn add_product(sum: &mut [f32], left: Left<'_>, right: &[f32], width: usize) {
    assert!(width.is_multiple_of(COLUMN_BLOCK) && right.len() == left.depth * width);
    Arch::new().dispatch(Product {
        sum,
        left,
        right,
        width,
    });
}

/// The depth that one pass covers, so that its rows of `right` stay in the cache.
const DEPTH_BLOCK: usize = 128;

struct Product<'a> {
    sum: &'a mut [f32],
    left: Left<'a>,
    right: &'a [f32],
    width: usize,
}

impl WithSimd for Product<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Product {
            sum,
            left,
            right,
            width,
        } = self;
        let (rows, mut factors) = (sum.len() / width, [0.0; 8 * DEPTH_BLOCK]);
        for (pass, right) in right.chunks(DEPTH_BLOCK * width).enumerate() {
            let mut row = 0;
            while row < rows {
                let left = Left {
                    values: &left.values
                        [row * left.row_stride + pass * DEPTH_BLOCK * left.depth_stride..],
                    ..left
                };
                let rest = Product {
                    sum: &mut sum[row * width..],
                    left,
                    right,
                    width,
                };
                // Two vectors of sums for each row, as many as the registers hold.
                row += match rows - row {
                    8.. if S::REGISTER_COUNT >= 32 => rest.strip::<S, 8>(simd, &mut factors),
                    6.. => rest.strip::<S, 6>(simd, &mut factors),
                    4.. => rest.strip::<S, 4>(simd, &mut factors),
                    2.. => rest.strip::<S, 2>(simd, &mut factors),
                    _ => rest.strip::<S, 1>(simd, &mut factors),
                };
            }
        }
    }
}

impl Product<'_> {
    /// Adds the first `ROWS` rows of the product, and returns that number.
    #[inline(always)]
    fn strip<S: Simd, const ROWS: usize>(self, simd: S, factors: &mut [f32]) -> usize {
        let Product {
            sum,
            left,
            right,
            width,
        } = self;
        let factors = &mut factors.as_chunks_mut::<ROWS>().0[..right.len() / width];
        for (step, factors) in factors.iter_mut().enumerate() {
            for (row, factor) in factors.iter_mut().enumerate() {
                *factor = left.values[row * left.row_stride + step * left.depth_stride];
            }
        }
        let (right, sum) = (
            S::as_simd_f32s(right).0.as_chunks::<2>().0,
            S::as_mut_simd_f32s(sum).0.as_chunks_mut::<2>().0,
        );
        let stride = width / (2 * S::F32_LANES);
        for block in 0..stride {
            let mut sums = [sum[block]; ROWS];
            for row in 0..ROWS {
                sums[row] = sum[row * stride + block];
            }
            for (step, factors) in factors.iter().enumerate() {
                let [low, high] = right[step * stride + block];
                for row in 0..ROWS {
                    let factor = simd.splat_f32s(factors[row]);
                    sums[row] = [
                        simd.mul_add_e_f32s(factor, low, sums[row][0]),
                        simd.mul_add_e_f32s(factor, high, sums[row][1]),
                    ];
                }
            }
            for row in 0..ROWS {
                sum[row * stride + block] = sums[row];
            }
        }
        ROWS
    }
}

#[cfg(feature = "train")]
pub fn transpose(values: &[f32], width: usize, transposed: &mut [f32]) {
    let height = values.len() / width;
    // In bands, so that the writes stay within a few cache lines.
    for (band, rows) in values.chunks(16 * width).enumerate() {
        for (column, target) in transposed.chunks_exact_mut(height).enumerate() {
            target[16 * band..]
                .iter_mut()
                .zip(rows.chunks_exact(width))
                .for_each(|(target, row)| *target = row[column]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_agrees_with_the_plain_product() {
        let mut random = fastrand::Rng::with_seed(1);
        let (rows, depth, width) = (23, 150, 64);
        let mut matrix = |size: usize| (0..size).map(|_| random.f32() - 0.5).collect::<Vec<f32>>();
        let (left, right) = (matrix(rows * depth), matrix(depth * width));
        let mut kernels = vec![Arch::new(), Arch::Scalar];
        #[cfg(target_arch = "x86_64")]
        kernels.extend(pulp::x86::V3::try_new().map(Arch::V3));
        for kernel in kernels {
            let mut sum = vec![1.0; rows * width];
            kernel.dispatch(Product {
                sum: &mut sum,
                left: Left::rows(&left, depth),
                right: &right,
                width,
            });
            for (cell, found) in sum.into_iter().enumerate() {
                let want: f32 = (0..depth)
                    .map(|step| {
                        left[cell / width * depth + step] * right[step * width + cell % width]
                    })
                    .sum();
                assert!((found - 1.0 - want).abs() < 1e-4);
            }
        }
    }
}
