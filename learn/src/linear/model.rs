//! A finished model, whose 8-bit weights are read in place.

use super::scores::Scorer;
use crate::archive::{Archive, Bytes, ModelError};

const WEIGHTS_SECTION: &str = "weights";
const STEP_SECTION: &str = "step";

/// A table of `ROWS` hashed features, each with a weight for each of `CLASSES` classes.
///
/// A weight is stored as a signed byte, which counts steps of a fixed size.
#[derive(Clone, Debug, PartialEq)]
pub struct LinearModel<const ROWS: usize, const CLASSES: usize> {
    weights: Bytes,
    step: f32,
}

impl<const ROWS: usize, const CLASSES: usize> LinearModel<ROWS, CLASSES> {
    /// A model of `weights`, which go row by row. `None` if they do not fill the table exactly.
    pub fn from_bytes(weights: Bytes, step: f32) -> Option<Self> {
        (weights.len() == ROWS * CLASSES).then_some(LinearModel { weights, step })
    }

    /// Reads the sections that [`to_archive`](Self::to_archive) writes, without copying weights.
    pub fn open(archive: &Archive) -> Result<Self, ModelError> {
        let weights = archive.get(WEIGHTS_SECTION)?;
        let step = archive.json(STEP_SECTION)?;
        Self::from_bytes(weights, step)
            .ok_or_else(|| ModelError::Damaged("its weights have a wrong size".into()))
    }

    /// An archive with the sections `weights` and `step`. The caller may add others.
    pub fn to_archive(&self) -> Archive {
        let mut archive = Archive::default();
        archive.add_json(STEP_SECTION, &self.step);
        archive.add(WEIGHTS_SECTION, self.weights.clone());
        archive
    }

    /// The weights as they are stored, row by row.
    pub fn bytes(&self) -> &Bytes {
        &self.weights
    }

    /// An empty sum, for a caller that makes its features one by one and keeps no list of them.
    #[inline]
    pub fn start_sum(&self) -> WeightSum<'_, ROWS, CLASSES> {
        let (rows, _) = self.weights.as_chunks::<CLASSES>();
        WeightSum {
            table: rows.first_chunk().expect("the size was checked on loading"),
            step: self.step,
            totals: [0; CLASSES],
        }
    }
}

impl<const ROWS: usize, const CLASSES: usize> Scorer<CLASSES> for LinearModel<ROWS, CLASSES> {
    #[inline(always)]
    fn scores(&self, rows: &[u32]) -> [f32; CLASSES] {
        let mut sum = self.start_sum();
        for &row in rows {
            sum.add(row);
        }
        sum.scores()
    }
}

/// The weights of the features seen so far. They are added as integers, so order does not matter.
#[derive(Clone, Debug)]
pub struct WeightSum<'a, const ROWS: usize, const CLASSES: usize> {
    table: &'a [[u8; CLASSES]; ROWS],
    step: f32,
    totals: [i32; CLASSES],
}

impl<const ROWS: usize, const CLASSES: usize> WeightSum<'_, ROWS, CLASSES> {
    /// Adds the weights of one feature.
    ///
    /// # Panics
    /// If the row is outside the table.
    #[inline]
    pub fn add(&mut self, row: u32) {
        for (total, weight) in self.totals.iter_mut().zip(self.table[row as usize]) {
            *total += i32::from(weight.cast_signed());
        }
    }

    /// The score of each class.
    #[inline]
    pub fn scores(&self) -> [f32; CLASSES] {
        self.totals.map(|total| total as f32 * self.step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> LinearModel<3, 2> {
        let weights = [1, -2, 10, 20, -128, 127].map(i8::cast_unsigned);
        LinearModel::from_bytes(weights.to_vec().into(), 0.5).unwrap()
    }

    #[test]
    fn scores_are_sums_of_signed_steps() {
        assert_eq!(sample().scores(&[]), [0.0, 0.0]);
        assert_eq!(sample().scores(&[0, 2, 2]), [-127.5, 126.0]);
    }

    #[test]
    fn a_stored_model_opens_only_at_its_own_size() {
        let archive = Archive::open(sample().to_archive().to_bytes()).unwrap();
        assert_eq!(LinearModel::open(&archive), Ok(sample()));
        assert!(LinearModel::<4, 2>::open(&archive).is_err());
    }
}
