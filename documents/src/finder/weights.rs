//! A table of hashed features, each with a score for up to four classes.

use parsrec_learn::archive::{Bytes, ModelError};
use parsrec_reference::text::mix;

pub const CLASSES: usize = 4;
pub type Scores = [f32; CLASSES];

const BITS: u32 = 17;
pub const ROWS: usize = 1 << BITS;
/// Weights are stored as signed bytes of this step.
pub const STEP: f32 = 1.0 / 40.0;

/// The row of the feature that `values` make under one template.
#[inline]
pub fn row(template: u64, values: &[u64]) -> u32 {
    (values
        .iter()
        .fold(mix(template, template + 1), |key, &value| mix(key, value))
        >> (64 - BITS)) as u32
}

/// A rough size: each step is about half as large again.
pub fn rough(count: usize) -> u64 {
    [1, 2, 3, 5, 8, 12, 18, 27]
        .iter()
        .filter(|&&step| count >= step)
        .count() as u64
}

pub trait Scorer {
    fn scores(&self, rows: &[u32]) -> Scores;
}

#[derive(Clone, Debug)]
pub struct Weights(pub Bytes);

impl Weights {
    pub fn open(bytes: Bytes) -> Result<Weights, ModelError> {
        match bytes.len() == ROWS * CLASSES {
            true => Ok(Weights(bytes)),
            false => Err(ModelError::Damaged(
                "the finder's weights have a wrong size".into(),
            )),
        }
    }
}

impl Scorer for Weights {
    fn scores(&self, rows: &[u32]) -> Scores {
        let (table, mut sums) = (self.0.as_chunks::<CLASSES>().0, [0; CLASSES]);
        for &row in rows {
            sums.iter_mut()
                .zip(table[row as usize])
                .for_each(|(sum, weight)| *sum += i32::from(weight as i8));
        }
        sums.map(|sum| sum as f32 * STEP)
    }
}

pub fn softmax(scores: Scores) -> Scores {
    let top = scores.into_iter().fold(f32::MIN, f32::max);
    let weights = scores.map(|score| (score - top).exp());
    weights.map(|weight| weight / weights.iter().sum::<f32>())
}
