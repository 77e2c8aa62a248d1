//! Whether a confidence of 0.9 is right nine times in ten.

use serde::Serialize;

use crate::ratio::ratio;
use crate::score::FieldScore;

/// The scale of confidence is cut into this many ranges of equal width.
const BINS: usize = 10;
/// A field at least this confident is meant to need no review.
pub const SURE_CONFIDENCE: f32 = 0.99;

/// The fields in one range of confidence.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Bin {
    /// How many there are.
    pub fields: usize,
    /// Their mean confidence.
    pub confidence: f64,
    /// The share of them that is right.
    pub accuracy: f64,
}

impl Bin {
    /// The bin of those `fields` whose confidence `is_member` accepts.
    fn of(fields: &[&FieldScore], is_member: impl Fn(f32) -> bool) -> Bin {
        let mut count = 0;
        let mut right = 0;
        let mut total_confidence = 0.0;
        for field in fields.iter().filter(|field| is_member(field.confidence)) {
            count += 1;
            right += field.tally.right;
            total_confidence += f64::from(field.confidence);
        }
        Bin {
            fields: count,
            confidence: total_confidence / count.max(1) as f64,
            accuracy: ratio(right, count),
        }
    }
}

/// How well a system's confidence matches how often it is right.
#[derive(Debug, Serialize)]
pub struct Calibration {
    /// The mean distance between confidence and accuracy, over ten bins of equal width.
    pub expected_error: f64,
    /// The share of fields with [`SURE_CONFIDENCE`] or more.
    pub sure_share: f64,
    /// The share of those that are right.
    pub sure_accuracy: f64,
    /// The bins that are not empty.
    pub bins: Vec<Bin>,
}

impl Calibration {
    /// Over the values that were given and that the gold can judge.
    pub fn of<'a>(fields: impl Iterator<Item = &'a FieldScore>) -> Calibration {
        let fields: Vec<&FieldScore> = fields
            .filter(|field| field.tally.right + field.tally.false_positives > 0)
            .collect();

        let mut bins = Vec::new();
        for index in 0..BINS {
            let bin = Bin::of(&fields, |confidence| bin_index(confidence) == index);
            if bin.fields > 0 {
                bins.push(bin);
            }
        }

        let total_error: f64 = bins
            .iter()
            .map(|bin| bin.fields as f64 * (bin.confidence - bin.accuracy).abs())
            .sum();
        let sure = Bin::of(&fields, |confidence| confidence >= SURE_CONFIDENCE);

        Calibration {
            expected_error: total_error / fields.len().max(1) as f64,
            sure_share: ratio(sure.fields, fields.len()),
            sure_accuracy: sure.accuracy,
            bins,
        }
    }
}

fn bin_index(confidence: f32) -> usize {
    ((confidence * BINS as f32) as usize).min(BINS - 1)
}

#[cfg(test)]
mod tests {
    use parsrec_reference::labels::Tally;

    use super::*;

    #[test]
    fn the_error_is_weighted_by_the_fields_in_each_bin() {
        let right = Tally {
            right: 1,
            ..Tally::default()
        };
        let wrong = Tally {
            false_positives: 1,
            ..Tally::default()
        };
        let field = |confidence, tally| FieldScore {
            found: String::new(),
            confidence,
            tally,
        };
        let fields = [
            field(1.0, right),
            field(1.0, right),
            field(0.75, right),
            field(0.75, wrong),
            FieldScore::default(),
        ];

        let calibration = Calibration::of(fields.iter());
        assert_eq!(calibration.expected_error, 0.125);
        assert_eq!(calibration.sure_share, 0.5);
        assert_eq!(calibration.sure_accuracy, 1.0);
    }
}
