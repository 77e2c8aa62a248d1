//! What the learner learns from: features, a label and a weight.

use super::scores::{logistic, softmax};

/// Keeps the allowed classes from having no probability at all to share.
const SMALLEST_PROBABILITY: f32 = 1e-20;

/// One thing to learn.
#[derive(Clone, Debug)]
pub struct Example<L, F = u32> {
    /// Its features.
    pub features: Vec<F>,
    /// Its right answer: see [`Label`].
    pub label: L,
    /// How much it counts. The usual weight is one.
    pub weight: f32,
}

/// An input of a linear model. A plain `u32` is the row of a feature that is present.
pub trait Feature: Copy {
    /// The row that holds its weights.
    fn row(self) -> usize;

    /// What its weights are multiplied by.
    fn value(self) -> f32;
}

impl Feature for u32 {
    #[inline]
    fn row(self) -> usize {
        self as usize
    }

    #[inline]
    fn value(self) -> f32 {
        1.0
    }
}

/// A feature with a value, such as one element of a dense vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ValuedFeature {
    /// The row that holds its weights.
    pub row: u32,
    /// What its weights are multiplied by.
    pub value: f32,
}

impl Feature for ValuedFeature {
    #[inline]
    fn row(self) -> usize {
        self.row as usize
    }

    #[inline]
    fn value(self) -> f32 {
        self.value
    }
}

/// The right answer of an example.
///
/// A `bool` answers a yes-or-no question. An array says of each class whether it is allowed, so a
/// label may be partial: the learner then does not choose among the allowed classes.
pub trait Label<const CLASSES: usize> {
    /// The slope of the label's log-likelihood with respect to each score.
    fn slopes(&self, scores: [f32; CLASSES]) -> [f32; CLASSES];
}

impl Label<1> for bool {
    fn slopes(&self, [log_odds]: [f32; 1]) -> [f32; 1] {
        [f32::from(*self) - logistic(log_odds)]
    }
}

impl<const CLASSES: usize> Label<CLASSES> for [bool; CLASSES] {
    fn slopes(&self, scores: [f32; CLASSES]) -> [f32; CLASSES] {
        let probabilities = softmax(scores);
        let allowed: [f32; CLASSES] = std::array::from_fn(|class| {
            f32::from(self[class]) * (probabilities[class] + SMALLEST_PROBABILITY)
        });
        let allowed_total: f32 = allowed.iter().sum();
        std::array::from_fn(|class| allowed[class] / allowed_total - probabilities[class])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slopes_of_a_partial_label_agree_with_finite_differences() {
        let scores = [0.3, -1.0, 0.8];
        let log_likelihood = |scores: [f32; 3]| {
            let probabilities = softmax(scores);
            (probabilities[0] + probabilities[1]).ln()
        };

        let slopes = [true, true, false].slopes(scores);
        for (class, slope) in slopes.into_iter().enumerate() {
            let mut raised = scores;
            raised[class] += 0.001;
            let difference = (log_likelihood(raised) - log_likelihood(scores)) / 0.001;
            assert!((slope - difference).abs() < 0.002, "class {class}");
        }
    }
}
