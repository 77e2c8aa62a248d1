//! Whether a difference would hold on other documents.

use parsrec_reference::labels::Tally;
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

const RESAMPLES: usize = 1000;

/// The two-sided p-value of a paired t-test over each document's F1. `None` with one document, or no variation.
pub fn paired_t_test(left: &[Tally], right: &[Tally]) -> Option<f64> {
    let differences: Vec<f64> = left
        .iter()
        .zip(right)
        .map(|(left, right)| left.f1() - right.f1())
        .collect();
    let count = differences.len() as f64;
    let t = differences.iter().mean() / (differences.iter().std_dev() / count.sqrt());
    let distribution = StudentsT::new(0.0, 1.0, count - 1.0)
        .ok()
        .filter(|_| t.is_finite())?;
    Some(2.0 * distribution.sf(t.abs()))
}

/// The 95% interval of `measure`, over resamples of `count` documents. Every call draws the same resamples.
pub fn bootstrap(count: usize, measure: impl Fn(&[usize]) -> f64) -> [f64; 2] {
    let mut random = fastrand::Rng::with_seed(1);
    let mut values: Vec<f64> = (0..RESAMPLES)
        .map(|_| {
            measure(
                &(0..count)
                    .map(|_| random.u32(..count as u32) as usize)
                    .collect::<Vec<_>>(),
            )
        })
        .collect();
    values.sort_by(f64::total_cmp);
    [
        values[RESAMPLES / 40],
        values[RESAMPLES - 1 - RESAMPLES / 40],
    ]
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

    fn documents(tenths: &[usize]) -> Vec<Tally> {
        tenths
            .iter()
            .map(|&right| Tally {
                right,
                false_positives: 10 - right,
                false_negatives: 10 - right,
            })
            .collect()
    }

    #[test]
    fn the_t_test_agrees_with_the_closed_form() {
        // The differences 0.1, 0.2 and 0.3 give t² = 12, and at two degrees of freedom p = 1 - t / √(2 + t²).
        let p = paired_t_test(&documents(&[6, 7, 8]), &documents(&[5, 5, 5])).unwrap();
        assert!((p - (1.0 - (12.0_f64 / 14.0).sqrt())).abs() < 1e-9);
        assert_eq!(paired_t_test(&documents(&[6]), &documents(&[5])), None);
    }

    #[test]
    fn the_interval_is_about_two_standard_errors_wide() {
        let sample = documents(&[4, 8].repeat(50));
        let [low, high] = bootstrap(sample.len(), |drawn| f1_of(&sample, drawn));
        assert!(
            (low - 0.56).abs() < 0.01 && (high - 0.64).abs() < 0.01,
            "{low} to {high}"
        );
    }
}
