//! Scores of classes, and the probabilities that they stand for.

/// A table of weights, finished or still in training.
pub trait Scorer<const CLASSES: usize> {
    /// For each class, the sum of its weights in `rows`.
    ///
    /// # Panics
    /// If a row is outside the table.
    fn scores(&self, rows: &[u32]) -> [f32; CLASSES];
}

/// From log-odds to a probability.
pub fn logistic(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// From the scores of the classes to their probabilities.
pub fn softmax<const CLASSES: usize>(scores: [f32; CLASSES]) -> [f32; CLASSES] {
    let highest = scores.into_iter().fold(f32::MIN, f32::max);
    let weights = scores.map(|score| (score - highest).exp());
    let total: f32 = weights.iter().sum();
    weights.map(|weight| weight / total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_classes_agree_with_the_logistic_even_at_large_scores() {
        let [first, second] = softmax([1001.5, 1000.0]);
        assert!((first - logistic(1.5)).abs() < 1e-6);
        assert!((second - logistic(-1.5)).abs() < 1e-6);
    }
}
