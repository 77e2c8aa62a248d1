//! Gradient boosting on histograms, with the logistic loss.
//!
//! smartcore's boosting is not used: it sorts the rows at every node, has no logistic loss and
//! cannot go on from a fitted model.

use fastrand::Rng;
use rayon::prelude::*;

use super::ensemble::Trees;
use super::growing::{Column, Derivatives, SampledRow, grow};
use super::settings::BoostingSettings;
use crate::linear::logistic;

/// The share of the rows that one tree sees.
const ROW_SHARE: f32 = 0.7;
/// The share of the features that one tree sees.
const FEATURE_SHARE: f32 = 0.4;

/// What one row should be answered, and how much it counts.
#[derive(Clone, Copy, Debug)]
struct Target {
    answer: bool,
    weight: f32,
}

impl Target {
    fn derivatives(self, log_odds: f32) -> Derivatives {
        let probability = logistic(log_odds);
        Derivatives {
            slope: (f32::from(self.answer) - probability) * self.weight,
            curvature: probability * (1.0 - probability) * self.weight,
        }
    }
}

/// Rows of features, each with its answer and its weight.
#[derive(Clone, Debug, Default)]
pub struct Samples {
    /// The rows, one after another.
    values: Vec<f32>,
    targets: Vec<Target>,
}

impl Samples {
    /// Adds a row. Every row must have the same length.
    pub fn push(&mut self, row: &[f32], answer: bool, weight: f32) {
        self.values.extend(row);
        self.targets.push(Target { answer, weight });
    }

    /// These rows, followed by those of `other`.
    pub fn append(mut self, other: Samples) -> Samples {
        self.values.extend(other.values);
        self.targets.extend(other.targets);
        self
    }

    /// The length of a row, if there is any row.
    fn width(&self) -> Option<usize> {
        self.values.len().checked_div(self.targets.len())
    }

    /// A random share of the rows, given the log-odds that each has so far.
    fn draw(&self, log_odds: &[f32], random: &mut Rng) -> Vec<SampledRow> {
        let mut rows = Vec::new();
        for (row, (target, &log_odds)) in self.targets.iter().zip(log_odds).enumerate() {
            if random.f32() < ROW_SHARE {
                rows.push(SampledRow::at_root(row, target.derivatives(log_odds)));
            }
        }
        rows
    }
}

impl Trees {
    /// These trees, and more that correct what they get wrong on `samples`.
    ///
    /// The result is the same on every run.
    pub fn boosted(&self, samples: &Samples, settings: BoostingSettings) -> Trees {
        let mut boosted = self.clone();
        let Some(width) = samples.width() else {
            return boosted;
        };
        let rows = samples.values.par_chunks(width);
        let columns: Vec<Column> = (0..width)
            .into_par_iter()
            .map(|feature| Column::of(samples.values.iter().skip(feature).step_by(width).copied()))
            .collect();
        let features_per_tree = (width as f32 * FEATURE_SHARE).ceil() as usize;

        let mut log_odds: Vec<f32> = rows.clone().map(|row| self.log_odds(row)).collect();
        let mut random = Rng::with_seed(1);
        for _ in 0..settings.trees {
            let sampled = samples.draw(&log_odds, &mut random);
            let features = random.choose_multiple(0..width, features_per_tree);
            let tree = grow(sampled, &columns, &features, settings);
            log_odds
                .par_iter_mut()
                .zip(rows.clone())
                .for_each(|(log_odds, row)| *log_odds += tree.value(row));
            boosted.trees.push(tree);
        }
        boosted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Trees fitted on rows of two random numbers and a flag.
    fn fitted(answer: impl Fn(&[f32], &mut Rng) -> bool) -> Trees {
        let mut samples = Samples::default();
        let mut random = Rng::with_seed(7);
        for _ in 0..4000 {
            let row = [random.f32(), random.f32(), f32::from(random.bool())];
            samples.push(&row, answer(&row, &mut random), 1.0);
        }
        let settings = BoostingSettings {
            trees: 60,
            learning_rate: 0.2,
            penalty: 20.0,
        };
        Trees::default().boosted(&samples, settings)
    }

    fn mean_probability(trees: &Trees, flag: f32) -> f32 {
        let mut sum = 0.0;
        for step in 0..100 {
            let step = step as f32;
            sum += trees.probability(&[step / 100.0, 0.37 * step % 1.0, flag]);
        }
        sum / 100.0
    }

    #[test]
    fn an_interaction_is_learned_and_survives_storage() {
        let trees = fitted(|row, _| (row[0] > 0.3) != (row[2] > 0.5));
        let cases = [
            ([0.1, 0.5, 0.0], false),
            ([0.1, 0.5, 1.0], true),
            ([0.8, 0.5, 1.0], false),
        ];
        for (row, want) in cases {
            assert_eq!(trees.probability(&row) > 0.5, want, "{row:?}");
        }

        let bytes = trees.to_bytes();
        assert_eq!(Trees::from_bytes(&bytes, 3), Some(trees));
        assert_eq!(Trees::from_bytes(&bytes, 2), None);
        assert_eq!(Trees::from_bytes(&bytes[1..], 3), None);
    }

    #[test]
    fn probabilities_follow_the_frequencies() {
        let trees = fitted(|row, random| random.f32() < 0.2 + 0.6 * row[2]);
        assert!((mean_probability(&trees, 0.0) - 0.2).abs() < 0.05);
        assert!((mean_probability(&trees, 1.0) - 0.8).abs() < 0.05);
    }
}
