//! Regressions whose penalty draws them towards given starting weights.
//!
//! They are built on linfa's, whose penalty draws towards zero. The first feature of every sample
//! is the constant one, so the first weight is the intercept.

use linfa::Dataset;
use linfa::traits::Fit;
use linfa_linear::{LinearError, LinearRegression};
use linfa_logistic::LogisticRegression;
use ndarray::{Array1, Array2, ShapeBuilder};

/// With fewer samples of either outcome, only the intercept is fitted.
const MIN_SAMPLES_PER_OUTCOME: usize = 5;
/// The starting model's log-odds are one more feature. Scaled up by this, their weight is almost
/// free of the penalty.
const START_SCALE: f64 = 3.0;
const MAX_ITERATIONS: u64 = 60;
const GRADIENT_TOLERANCE: f64 = 1e-2;

/// The search for an intercept alone. Its first step is in log-odds, and each is half the last.
const BISECTION_STEPS: usize = 20;
const FIRST_BISECTION_STEP: f64 = 4.0;

/// The linear regression's penalty on leaving the starting weights.
const RIDGE_PENALTY: f64 = 200.0;

/// Why a regression has no weights.
#[derive(Debug, thiserror::Error)]
pub enum RegressionError {
    #[error(transparent)]
    Logistic(#[from] linfa_logistic::error::Error),
    #[error(transparent)]
    Linear(#[from] LinearError<f64>),
    #[error("its weights are not finite")]
    NotFinite,
}

/// What a logistic regression learns from.
#[derive(Clone, Default)]
pub struct Samples {
    /// Sample after sample.
    features: Vec<f32>,
    outcomes: Vec<bool>,
}

impl Samples {
    pub fn push(&mut self, features: impl IntoIterator<Item = f32>, outcome: bool) {
        self.features.extend(features);
        self.outcomes.push(outcome);
    }

    fn count(&self, outcome: bool) -> usize {
        self.outcomes
            .iter()
            .filter(|&&other| other == outcome)
            .count()
    }
}

/// Four decimals are more than the data supports, and keep the file short.
pub fn rounded(weight: f32) -> f32 {
    (weight * 1e4).round() / 1e4
}

/// Stops at the end of the shorter slice.
fn dot(left: &[f32], right: &[f32]) -> f64 {
    left.iter()
        .zip(right)
        .map(|(left, right)| f64::from(left * right))
        .sum()
}

/// JSON cannot hold a weight that is not finite, so a model with one could not be read back.
fn finite(weights: Vec<f32>) -> Result<Vec<f32>, RegressionError> {
    if weights.iter().all(|weight| weight.is_finite()) {
        Ok(weights)
    } else {
        Err(RegressionError::NotFinite)
    }
}

/// Logistic regression, with `penalty` on leaving the weights `start`.
pub fn logistic(
    samples: &Samples,
    start: &[f32],
    penalty: f64,
) -> Result<Vec<f32>, RegressionError> {
    if samples.count(true).min(samples.count(false)) < MIN_SAMPLES_PER_OUTCOME {
        let mut weights = start.to_vec();
        weights[0] = rounded(intercept_alone(samples, start, penalty));
        return finite(weights);
    }

    let dataset = Dataset::new(
        records(samples, start),
        Array1::from(samples.outcomes.clone()),
    );
    let fitted = LogisticRegression::default()
        .alpha(penalty)
        .max_iterations(MAX_ITERATIONS)
        .gradient_tolerance(GRADIENT_TOLERANCE)
        .fit(&dataset)?;

    // linfa chooses which outcome it calls positive.
    let sign = if fitted.labels().pos.class { 1.0 } else { -1.0 };
    // The first column held the starting log-odds, so its weight says how much of `start` is kept.
    let mut added = fitted.params().to_vec();
    let share_of_start = added[0] * START_SCALE;
    added[0] = fitted.intercept();
    let weights = added.iter().zip(start).map(|(added, &start)| {
        let weight = sign * (added + share_of_start * f64::from(start));
        rounded(weight as f32)
    });
    finite(weights.collect())
}

/// The samples as linfa takes them. It adds its own intercept, so the constant's column carries the
/// starting log-odds.
fn records(samples: &Samples, start: &[f32]) -> Array2<f64> {
    let width = start.len();
    // Stored by column, because the gradient reads it that way and is otherwise several times
    // slower.
    let shape = (samples.outcomes.len(), width).f();
    Array2::from_shape_fn(shape, |(row, column)| match column {
        0 => START_SCALE * dot(&samples.features[row * width..], start),
        _ => f64::from(samples.features[row * width + column]),
    })
}

/// The best intercept if the other weights stay as in `start`. With it, a parser that is never
/// wrong comes to be trusted.
fn intercept_alone(samples: &Samples, start: &[f32], penalty: f64) -> f32 {
    let right = samples.count(true);
    if start.iter().all(|&weight| weight == 0.0) {
        // A model that knows nothing yet can at least learn how often the answer is right.
        return ((right + 1) as f32 / (samples.count(false) + 1) as f32).ln();
    }

    // Bisection for the shift at which the right answers beyond those expected balance the penalty.
    let log_odds: Vec<f64> = samples
        .features
        .chunks(start.len())
        .map(|row| dot(row, start))
        .collect();
    let mut shift = 0.0;
    let mut step = FIRST_BISECTION_STEP;
    for _ in 0..BISECTION_STEPS {
        let expected: f64 = log_odds
            .iter()
            .map(|odds| 1.0 / (1.0 + (-odds - shift).exp()))
            .sum();
        if right as f64 - expected > penalty * shift {
            shift += step;
        } else {
            shift -= step;
        }
        step /= 2.0;
    }
    start[0] + shift as f32
}

/// Ridge regression of what the weights `start` leave unexplained. `features` holds sample after
/// sample.
pub fn linear(
    features: &[f32],
    targets: &[f32],
    start: &[f32],
) -> Result<Vec<f32>, RegressionError> {
    let width = start.len();
    let samples = Array2::from_shape_fn((targets.len(), width), |(row, column)| {
        f64::from(features[row * width + column])
    });
    let residuals: Array1<f64> = features
        .chunks(width)
        .zip(targets)
        .map(|(row, &target)| f64::from(target) - dot(row, start))
        .collect();

    // linfa gets the normal equations, which have a row for each weight and not for each sample.
    let mut coefficients = samples.t().dot(&samples);
    let right_hand_side = samples.t().dot(&residuals);
    // The intercept is free of the penalty.
    for square in coefficients.diag_mut().iter_mut().skip(1) {
        *square += RIDGE_PENALTY;
    }
    let equations = Dataset::new(coefficients, right_hand_side);
    let fitted = LinearRegression::new()
        .with_intercept(false)
        .fit(&equations)?;

    let mut weights = Vec::with_capacity(width);
    for (&added, &start) in fitted.params().iter().zip(start) {
        weights.push(rounded(added as f32 + start));
    }
    finite(weights)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logistic_recovers_the_odds_whichever_outcome_is_commoner() {
        for is_flipped in [false, true] {
            let mut samples = Samples::default();
            for index in 0..4000 {
                let is_marked = index % 2 == 1;
                let right_in_ten = if is_marked { 9 } else { 5 };
                let is_right = index / 2 % 10 < right_in_ten;
                samples.push([1.0, f32::from(is_marked)], is_right != is_flipped);
            }
            let weights = logistic(&samples, &[0.3, -0.2], 0.1).unwrap();
            let slope = if is_flipped {
                -(9.0_f32.ln())
            } else {
                9.0_f32.ln()
            };
            assert!(weights[0].abs() < 0.02, "{weights:?}");
            assert!((weights[1] - slope).abs() < 0.05, "{weights:?}");
        }
    }

    #[test]
    fn an_answer_that_is_always_right_gains_trust_as_the_data_grows() {
        let intercept = |count: usize| {
            let mut samples = Samples::default();
            for _ in 0..count {
                samples.push([1.0, 1.0], true);
            }
            logistic(&samples, &[0.0, -1.0], 3.0).unwrap()[0]
        };
        assert_eq!(intercept(0), 0.0);
        assert!(intercept(3) < 1.0);
        assert!(intercept(500) > 4.0);
    }

    #[test]
    fn linear_moves_from_the_start_as_the_data_grows() {
        let slope = |count: usize| {
            let targets: Vec<f32> = (0..count).map(|index| (index % 2) as f32).collect();
            let features: Vec<f32> = targets.iter().flat_map(|&target| [1.0, target]).collect();
            linear(&features, &targets, &[0.0, 0.5]).unwrap()[1]
        };
        assert!(slope(10) < 0.52);
        assert!(slope(100_000) > 0.99);
    }
}
