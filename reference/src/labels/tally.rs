//! Counts of right and wrong values.

use std::iter::Sum;
use std::ops::AddAssign;

/// Counts of values. A wrong value is both a false positive and a false negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Values that were found, and are right.
    pub right: usize,
    /// Values that were found, but are not in the labels.
    pub false_positives: usize,
    /// Values that are in the labels, but were not found.
    pub false_negatives: usize,
}

impl Tally {
    /// The false positives and false negatives together.
    pub fn errors(self) -> usize {
        self.false_positives + self.false_negatives
    }

    /// The F1 score. It is one when there was nothing to find and nothing was found.
    pub fn f1(self) -> f64 {
        if self.errors() == 0 {
            return 1.0;
        }
        2.0 * self.right as f64 / (2 * self.right + self.errors()) as f64
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Tally) {
        self.right += other.right;
        self.false_positives += other.false_positives;
        self.false_negatives += other.false_negatives;
    }
}

impl Sum for Tally {
    fn sum<Tallies: Iterator<Item = Tally>>(tallies: Tallies) -> Tally {
        let mut sum = Tally::default();
        for tally in tallies {
            sum += tally;
        }
        sum
    }
}
