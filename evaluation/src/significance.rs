//! Whether a difference would hold on other documents.

use parsrec_reference::labels::Tally;
use serde::{Serialize, Serializer};
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

/// How many times the bootstrap draws the documents anew.
const RESAMPLES: usize = 1000;
/// A 95% interval leaves out 2.5% of the resamples at each end.
const RESAMPLES_PER_TAIL: usize = RESAMPLES / 40;
/// Fixed, so that a report can be repeated.
const BOOTSTRAP_SEED: u64 = 1;

/// A 95% confidence interval. It is serialised as `[low, high]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The lower end.
    pub low: f64,
    /// The upper end.
    pub high: f64,
}

impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.low, self.high].serialize(serializer)
    }
}

/// The two-sided p-value of a paired t-test over each document's F1. `None` with one document, or
/// no variation.
pub fn paired_t_test(left: &[Tally], right: &[Tally]) -> Option<f64> {
    let differences: Vec<f64> = left
        .iter()
        .zip(right)
        .map(|(left, right)| left.f1() - right.f1())
        .collect();
    let count = differences.len() as f64;
    let standard_error = differences.iter().std_dev() / count.sqrt();
    let t = differences.iter().mean() / standard_error;
    if !t.is_finite() {
        return None;
    }
    let distribution = StudentsT::new(0.0, 1.0, count - 1.0).ok()?;
    Some(2.0 * distribution.sf(t.abs()))
}

/// The interval of `measure`, which is given the indices of each resample of the documents. Every
/// call draws the same resamples.
pub fn bootstrap(document_count: usize, measure: impl Fn(&[usize]) -> f64) -> Interval {
    let mut random = fastrand::Rng::with_seed(BOOTSTRAP_SEED);
    let mut drawn = vec![0; document_count];
    let mut values = Vec::with_capacity(RESAMPLES);
    for _ in 0..RESAMPLES {
        drawn.fill_with(|| random.u32(..document_count as u32) as usize);
        values.push(measure(&drawn));
    }
    values.sort_by(f64::total_cmp);
    Interval {
        low: values[RESAMPLES_PER_TAIL],
        high: values[RESAMPLES - 1 - RESAMPLES_PER_TAIL],
    }
}

/// The F1 of the drawn documents together.
pub fn f1_of(documents: &[Tally], drawn: &[usize]) -> f64 {
    drawn
        .iter()
        .map(|&document| documents[document])
        .sum::<Tally>()
        .f1()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Documents whose F1 is each of `tenths`, divided by ten.
    fn documents(tenths: &[usize]) -> Vec<Tally> {
        let document = |&right| Tally {
            right,
            false_positives: 10 - right,
            false_negatives: 10 - right,
        };
        tenths.iter().map(document).collect()
    }

    #[test]
    fn the_t_test_agrees_with_the_closed_form() {
        // The differences 0.1, 0.2 and 0.3 give t² = 12, and at two degrees of freedom
        // p = 1 - t / √(2 + t²).
        let p = paired_t_test(&documents(&[6, 7, 8]), &documents(&[5, 5, 5])).unwrap();
        assert!((p - (1.0 - (12.0_f64 / 14.0).sqrt())).abs() < 1e-9);
        assert_eq!(paired_t_test(&documents(&[6]), &documents(&[5])), None);
    }

    #[test]
    fn the_interval_is_about_two_standard_errors_wide() {
        let sample = documents(&[4, 8].repeat(50));
        let interval = bootstrap(sample.len(), |drawn| f1_of(&sample, drawn));
        assert!((interval.low - 0.56).abs() < 0.01, "{interval:?}");
        assert!((interval.high - 0.64).abs() < 0.01, "{interval:?}");
    }
}
