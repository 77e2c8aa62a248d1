//! The values that enter a layer, as bytes.

use multiversion::multiversion;

/// A value is a whole number of steps, at most this many either side of zero. More would leave
/// fewer for the weights, since sums must fit 16 bits.
pub const LEVELS: u8 = 40;
/// A row counts as having a value at least this large, so that its step is never zero.
const SMALLEST_RANGE: f32 = 1e-6;

/// Rows of values. A byte is a number of steps plus [`LEVELS`], which makes it unsigned.
#[derive(Default)]
pub struct ByteRows {
    pub width: usize,
    pub bytes: Vec<u8>,
    /// The size of a step in each row.
    pub steps: Vec<f32>,
}

impl ByteRows {
    /// Removes every row, and keeps the memory.
    pub fn clear(&mut self, width: usize) {
        self.width = width;
        self.bytes.clear();
        self.steps.clear();
    }

    /// Makes room for `count` rows of LSTM states, which lie between -1 and 1.
    pub fn reset_for_states(&mut self, width: usize, count: usize) {
        self.clear(width);
        self.bytes.resize(width * count, 0);
        self.steps.resize(count, 1.0 / f32::from(LEVELS));
    }

    /// Adds a row, with the finest step that reaches its largest value. The number of values must
    /// be a multiple of eight.
    pub fn push(&mut self, values: &[f32]) {
        let start = self.bytes.len();
        self.bytes.resize(start + values.len(), 0);
        self.steps.push(round_row(values, &mut self.bytes[start..]));
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.width..][..self.width]
    }
}

/// Writes `values` as `bytes`, and returns their step.
#[multiversion(targets("x86_64+avx2"))]
fn round_row(values: &[f32], bytes: &mut [u8]) -> f32 {
    let mut lanes = [SMALLEST_RANGE; 8];
    for chunk in values.as_chunks::<8>().0 {
        for (largest, value) in lanes.iter_mut().zip(chunk) {
            *largest = if value.abs() > *largest {
                value.abs()
            } else {
                *largest
            };
        }
    }
    let range = lanes.into_iter().fold(0.0, f32::max);
    let inverse = 1.0 / range;
    for (byte, value) in bytes.iter_mut().zip(values) {
        *byte = to_byte(value * inverse);
    }
    range / f32::from(LEVELS)
}

/// The byte for a value between -1 and 1.
#[inline(always)]
pub fn to_byte(value: f32) -> u8 {
    // Adding this leaves the nearest integer in a float's low bits. Unlike a cast, it vectorises.
    const ROUNDER: f32 = 12_582_912.0 + LEVELS as f32;
    (value * f32::from(LEVELS) + ROUNDER).to_bits() as u8
}

/// The reverse of [`to_byte`].
#[inline(always)]
pub fn from_byte(byte: u8) -> f32 {
    (f32::from(byte) - f32::from(LEVELS)) * (1.0 / f32::from(LEVELS))
}
