//! Chooses the kernel at run time.

use std::sync::LazyLock;

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
use super::tiles;
use super::{ByteMatrix, Product, Selection, portable};
use crate::neural::bytes::rows::ByteRows;

/// A way to multiply that this processor has.
#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Vnni(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Kernel {
    /// From the quickest to the slowest.
    pub fn available() -> impl Iterator<Item = Kernel> {
        let kernels = [
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_avx512().map(Kernel::Vnni),
            #[cfg(target_arch = "x86_64")]
            fearless_simd::Level::new().as_avx2().map(Kernel::Avx2),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::new().as_neon().map(Kernel::Neon),
            Some(Kernel::Portable),
        ];
        kernels.into_iter().flatten()
    }

    /// The quickest that passes a trial, since tests reach only the kernels of their own machine.
    pub fn quickest() -> Kernel {
        static QUICKEST: LazyLock<Kernel> = LazyLock::new(|| {
            let want = Kernel::Portable.trial();
            let mut kernels = Kernel::available();
            kernels
                .find(|kernel| kernel.trial() == want)
                .unwrap_or(Kernel::Portable)
        });
        *QUICKEST
    }

    pub(super) fn run(self, product: Product<'_>) {
        match self {
            Kernel::Portable => portable::run(product),
            #[cfg(target_arch = "x86_64")]
            Kernel::Avx2(simd) => tiles::run(simd, product),
            #[cfg(target_arch = "x86_64")]
            Kernel::Vnni(simd) => tiles::run(simd, product),
            #[cfg(target_arch = "aarch64")]
            Kernel::Neon(simd) => tiles::run(simd, product),
        }
    }

    /// The product of a small square matrix and a few rows, all of arbitrary values.
    fn trial(self) -> Vec<f32> {
        const SIDE: usize = 16;
        const ROWS: usize = 11;

        let bytes: Vec<u8> = (0..SIDE * SIDE).map(|index| (index * 89) as u8).collect();
        let mut rows = ByteRows::default();
        rows.clear(SIDE);
        for row in bytes.as_chunks::<SIDE>().0.iter().take(ROWS) {
            rows.push(&row.map(|byte| f32::from(byte.cast_signed())));
        }
        let left = Selection {
            rows: &rows,
            indices: &Vec::from_iter(0..ROWS),
            offset: 0,
        };

        let mut sums = vec![0.0; ROWS * SIDE];
        ByteMatrix::new(&bytes, 1.0, SIDE, SIDE).multiply(self, &mut sums, left, None);
        sums
    }
}
