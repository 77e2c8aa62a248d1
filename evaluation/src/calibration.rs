//! Whether a confidence of 0.9 is right nine times in ten.

use serde::Serialize;

use crate::score::Cell;

const BINS: usize = 10;
/// A field at least this confident is meant to need no review.
pub const SURE: f32 = 0.99;

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Bin {
    pub fields: usize,
    pub confidence: f64,
    pub accuracy: f64,
}

#[derive(Debug, Serialize)]
pub struct Calibration {
    /// The mean distance between confidence and accuracy, over ten bins of equal width.
    pub expected_error: f64,
    /// The share of fields with confidence 0.99 or more, and the share of those that are right.
    pub sure_share: f64,
    pub sure_accuracy: f64,
    pub bins: Vec<Bin>,
}

fn bin<'a>(cells: impl Iterator<Item = &'a &'a Cell>) -> Bin {
    let (fields, confidence, right) = cells.fold((0, 0.0, 0), |sum, cell| {
        (
            sum.0 + 1,
            sum.1 + f64::from(cell.confidence),
            sum.2 + cell.tally.right,
        )
    });
    Bin {
        fields,
        confidence: confidence / fields.max(1) as f64,
        accuracy: right as f64 / fields.max(1) as f64,
    }
}

impl Calibration {
    /// Over the values that were given and that the gold can judge.
    pub fn of<'a>(cells: impl Iterator<Item = &'a Cell>) -> Calibration {
        let cells: Vec<&Cell> = cells
            .filter(|cell| cell.tally.right + cell.tally.false_positives > 0)
            .collect();
        let place = |cell: &Cell| ((cell.confidence * BINS as f32) as usize).min(BINS - 1);
        let bins: Vec<Bin> = (0..BINS)
            .map(|index| bin(cells.iter().filter(|cell| place(cell) == index)))
            .filter(|bin| bin.fields > 0)
            .collect();
        let (sure, count) = (
            bin(cells.iter().filter(|cell| cell.confidence >= SURE)),
            cells.len().max(1) as f64,
        );
        let expected_error = bins
            .iter()
            .map(|bin| bin.fields as f64 * (bin.confidence - bin.accuracy).abs())
            .sum::<f64>()
            / count;
        Calibration {
            expected_error,
            sure_share: sure.fields as f64 / count,
            sure_accuracy: sure.accuracy,
            bins,
        }
    }
}

#[cfg(test)]
mod tests {
    use parsrec_reference::labels::Tally;

    use super::*;

    #[test]
    fn the_error_is_weighted_by_the_fields_in_each_bin() {
        let cell = |confidence, right: usize| Cell {
            found: String::new(),
            confidence,
            tally: Tally {
                right,
                false_positives: 1 - right,
                false_negatives: 0,
            },
        };
        let calibration = Calibration::of(
            [
                cell(1.0, 1),
                cell(1.0, 1),
                cell(0.75, 1),
                cell(0.75, 0),
                Cell::default(),
            ]
            .iter(),
        );
        assert_eq!(
            (
                calibration.expected_error,
                calibration.sure_share,
                calibration.sure_accuracy
            ),
            (0.125, 0.5, 1.0)
        );
    }
}
