//! Regressions on linfa that are drawn towards given weights, where linfa's own are drawn towards zero.
//!
//! The first feature of every sample is the constant one.

use linfa::Dataset;
use linfa::traits::Fit;
use linfa_linear::LinearRegression;
use linfa_logistic::LogisticRegression;
use ndarray::{Array1, Array2, ShapeBuilder};

/// Penalties on leaving the starting weights. The string's many n-grams need a firmer hand than the evidence.
pub const FIRM: f64 = 30.0;
pub const LOOSE: f64 = 3.0;

/// With fewer of either outcome, only the constant is fitted.
const FEWEST_OF_EACH: usize = 5;
/// The starting model's log-odds are one more feature, so large that its weight is almost free of the penalty.
const START_SCALE: f64 = 3.0;

#[derive(Default)]
pub struct Samples {
    features: Vec<f32>,
    outcomes: Vec<bool>,
}

impl Samples {
    pub fn push(&mut self, features: &[f32], outcome: bool) {
        self.features.extend(features);
        self.outcomes.push(outcome);
    }
}

/// Four decimals are more than the data supports, and keep the file short.
pub fn rounded(weight: f32) -> f32 {
    (weight * 1e4).round() / 1e4
}

fn dot(left: &[f32], right: &[f32]) -> f64 {
    left.iter()
        .zip(right)
        .map(|(left, right)| f64::from(left * right))
        .sum()
}

/// What to add to the starting log-odds, by bisection. So a parser that is never wrong comes to be trusted.
fn shift(samples: &Samples, start: &[f32], penalty: f64) -> f64 {
    let odds: Vec<f64> = samples
        .features
        .chunks(start.len())
        .map(|row| dot(row, start))
        .collect();
    let right = samples.outcomes.iter().filter(|&&outcome| outcome).count() as f64;
    let expected = |shift: f64| {
        odds.iter()
            .map(|odds| 1.0 / (1.0 + (-odds - shift).exp()))
            .sum::<f64>()
    };
    let steps = (0..20).map(|halvings| 4.0 / f64::from(1 << halvings));
    steps.fold(0.0, |shift, step| {
        if right - expected(shift) > penalty * shift {
            shift + step
        } else {
            shift - step
        }
    })
}

pub fn logistic(samples: &Samples, start: &[f32], penalty: f64) -> Vec<f32> {
    let (width, count) = (start.len(), samples.outcomes.len());
    let right = samples.outcomes.iter().filter(|&&outcome| outcome).count();
    if right.min(count - right) < FEWEST_OF_EACH {
        let mut weights = start.to_vec();
        // A model that knows nothing yet can at least learn how often the answer is right.
        if start.iter().all(|&weight| weight == 0.0) {
            weights[0] = rounded(((right + 1) as f32 / (count - right + 1) as f32).ln());
        } else {
            weights[0] = rounded(start[0] + shift(samples, start, penalty) as f32);
        }
        return weights;
    }
    // The constant's column carries the starting log-odds, since linfa adds its own intercept.
    let value = |(row, column): (usize, usize)| match column {
        0 => START_SCALE * dot(&samples.features[row * width..], start),
        _ => f64::from(samples.features[row * width + column]),
    };
    // Stored by column, because the gradient reads it that way and is otherwise several times slower.
    let records = Array2::from_shape_fn((count, width).f(), value);
    let settings = LogisticRegression::default()
        .alpha(penalty)
        .max_iterations(60)
        .gradient_tolerance(1e-2);
    let Ok(fitted) = settings.fit(&Dataset::new(
        records,
        Array1::from(samples.outcomes.clone()),
    )) else {
        return start.to_vec();
    };
    let sign = if fitted.labels().pos.class { 1.0 } else { -1.0 };
    let kept = fitted.params()[0] * START_SCALE;
    let added = std::iter::once(fitted.intercept()).chain(fitted.params().iter().copied().skip(1));
    added
        .zip(start)
        .map(|(added, &start)| rounded((sign * (added + kept * f64::from(start))) as f32))
        .collect()
}

/// Ridge regression of what `start` leaves unexplained. linfa gets the normal equations, which have a row for each
/// weight and not for each sample.
pub fn linear(features: &[f32], targets: &[f32], start: &[f32]) -> Vec<f32> {
    const PENALTY: f64 = 200.0;
    let (width, count) = (start.len(), targets.len());
    let samples = Array2::from_shape_fn((count, width), |(row, column)| {
        f64::from(features[row * width + column])
    });
    let residuals: Array1<f64> = features
        .chunks(width)
        .zip(targets)
        .map(|(row, &target)| f64::from(target) - dot(row, start))
        .collect();
    let (mut records, targets) = (samples.t().dot(&samples), samples.t().dot(&residuals));
    records
        .diag_mut()
        .iter_mut()
        .skip(1)
        .for_each(|square| *square += PENALTY);
    match LinearRegression::new()
        .with_intercept(false)
        .fit(&Dataset::new(records, targets))
    {
        Ok(fitted) => fitted
            .params()
            .iter()
            .zip(start)
            .map(|(&added, &start)| rounded(added as f32 + start))
            .collect(),
        Err(_) => start.to_vec(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logistic_recovers_the_odds_whichever_outcome_is_commoner() {
        for flip in [false, true] {
            let mut samples = Samples::default();
            for index in 0..4000 {
                let is_marked = index % 2 == 1;
                samples.push(
                    &[1.0, f32::from(is_marked)],
                    (index / 2 % 10 < if is_marked { 9 } else { 5 }) != flip,
                );
            }
            let weights = logistic(&samples, &[0.3, -0.2], 0.1);
            let want = if flip { -(9.0_f32.ln()) } else { 9.0_f32.ln() };
            assert!(
                weights[0].abs() < 0.02 && (weights[1] - want).abs() < 0.05,
                "{weights:?}"
            );
        }
    }

    #[test]
    fn an_answer_that_is_always_right_gains_trust_as_the_data_grows() {
        let constant = |count: usize| {
            let mut samples = Samples::default();
            (0..count).for_each(|_| samples.push(&[1.0, 1.0], true));
            logistic(&samples, &[0.0, -1.0], LOOSE)[0]
        };
        assert!(constant(0) == 0.0 && constant(3) < 1.0 && constant(500) > 4.0);
    }

    #[test]
    fn linear_moves_from_the_start_as_the_data_grows() {
        let slope = |count: usize| {
            let features: Vec<f32> = (0..count)
                .flat_map(|index| [1.0, (index % 2) as f32])
                .collect();
            linear(
                &features,
                &(0..count)
                    .map(|index| (index % 2) as f32)
                    .collect::<Vec<f32>>(),
                &[0.0, 0.5],
            )[1]
        };
        assert!(slope(10) < 0.52 && slope(100_000) > 0.99);
    }
}
