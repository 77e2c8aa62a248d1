//! Arithmetic on rows, written once for widths known at compile time and for any other.
//!
//! A kernel is generic over a [`Width`]. With a [`Fixed`] one its rows stay in registers and its
//! bounds checks vanish. With [`Dynamic`] it is over ten times slower, so `with_width` should list
//! every width that a shipped model has.

use std::ops::{Deref, DerefMut};

use super::labels::LANES;

/// Evaluates `$body` with `$width` bound to the fastest [`Width`] for rows of `$length` floats.
macro_rules! with_width {
    ($length:expr, |$width:ident| $body:expr) => {
        with_width!($length, |$width| $body, fixed: 16, 24, 32, 40, 48)
    };
    ($length:expr, |$width:ident| $body:expr, fixed: $($fixed:literal),*) => {
        match $length {
            $($fixed => {
                let $width = $crate::lattice::width::Fixed::<$fixed>;
                $body
            })*
            length => {
                let $width = $crate::lattice::width::Dynamic(length);
                $body
            }
        }
    };
}
pub(super) use with_width;

/// The length of a row, and the operations on rows of that length.
pub(super) trait Width: Copy {
    /// A row that is held by value.
    type Row: DerefMut<Target = [f32]>;

    /// The length of a row.
    fn get(self) -> usize;

    /// A row with `value` for every label.
    fn filled(self, value: f32) -> Self::Row;

    /// A row with `value_of(label)` for each label.
    #[inline(always)]
    fn row(self, value_of: impl Fn(usize) -> f32) -> Self::Row {
        let mut row = self.filled(0.0);
        for label in 0..self.get() {
            row[label] = value_of(label);
        }
        row
    }

    #[inline(always)]
    fn product(self, left: &[f32], right: &[f32]) -> Self::Row {
        self.row(|label| left[label] * right[label])
    }

    #[inline(always)]
    fn sum(self, left: &[f32], right: &[f32]) -> Self::Row {
        self.row(|label| left[label] + right[label])
    }

    #[inline(always)]
    fn scaled(self, row: &[f32], factor: f32) -> Self::Row {
        self.row(|label| row[label] * factor)
    }

    /// The product of a row and a square matrix.
    #[inline(always)]
    fn times_matrix(self, row: &[f32], matrix: &[f32]) -> Self::Row {
        let width = self.get();

        // Two running sums, so that the additions need not wait for each other.
        let mut even = self.filled(0.0);
        let mut odd = self.filled(0.0);
        for pair in 0..width / 2 {
            let rows = &matrix[2 * pair * width..][..2 * width];
            even = self.row(|label| even[label] + row[2 * pair] * rows[label]);
            odd = self.row(|label| odd[label] + row[2 * pair + 1] * rows[width + label]);
        }

        // Through memory, or with AVX2 the compiler shuffles lanes more than it multiplies, and
        // takes three times as long.
        std::hint::black_box(self.sum(&even, &odd))
    }

    /// The sum of a row's values.
    #[inline(always)]
    fn total(self, row: &[f32]) -> f32 {
        self.reduce(row, |left, right| left + right)
    }

    /// Combines a row's values into one, in an order that vectorises.
    #[inline(always)]
    fn reduce(self, row: &[f32], combine: impl Fn(f32, f32) -> f32) -> f32 {
        let vectors = row[..self.get()].as_chunks::<LANES>().0;
        let mut lanes = vectors[0];
        for vector in &vectors[1..] {
            for lane in 0..LANES {
                lanes[lane] = combine(lanes[lane], vector[lane]);
            }
        }
        let even = combine(combine(lanes[0], lanes[4]), combine(lanes[2], lanes[6]));
        let odd = combine(combine(lanes[1], lanes[5]), combine(lanes[3], lanes[7]));
        combine(even, odd)
    }
}

/// Unlike `f32::max`, this is one instruction, since it makes no promise about NaN.
#[inline(always)]
pub(super) fn larger(left: f32, right: f32) -> f32 {
    if left > right { left } else { right }
}

/// A width that is known at compile time.
#[derive(Clone, Copy)]
pub(super) struct Fixed<const WIDTH: usize>;

impl<const WIDTH: usize> Width for Fixed<WIDTH> {
    type Row = FixedRow<WIDTH>;

    #[inline(always)]
    fn get(self) -> usize {
        WIDTH
    }

    #[inline(always)]
    fn filled(self, value: f32) -> FixedRow<WIDTH> {
        FixedRow([value; WIDTH])
    }
}

/// An array that dereferences to a slice, as a `Vec` does.
pub(super) struct FixedRow<const WIDTH: usize>([f32; WIDTH]);

impl<const WIDTH: usize> Deref for FixedRow<WIDTH> {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &self.0
    }
}

impl<const WIDTH: usize> DerefMut for FixedRow<WIDTH> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.0
    }
}

/// Any width. Its rows are on the heap.
#[derive(Clone, Copy)]
pub(super) struct Dynamic(pub usize);

impl Width for Dynamic {
    type Row = Vec<f32>;

    #[inline(always)]
    fn get(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn filled(self, value: f32) -> Vec<f32> {
        vec![value; self.0]
    }
}
