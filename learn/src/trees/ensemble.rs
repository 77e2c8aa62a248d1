//! A fitted sum of trees.

use super::tree::{TREE_BYTES, Tree};
use crate::linear::logistic;

/// Each step of a walk waits for the last, so this many trees are walked side by side.
const TREES_AT_ONCE: usize = 4;
/// If so many trees give log-odds this far from even, the answer is clear.
const FIRST_TREES: usize = 48;
const CLEAR_LOG_ODDS: f32 = 2.5;

/// A sum of trees. One with no trees gives even odds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trees {
    pub(super) trees: Vec<Tree>,
}

impl Trees {
    /// The log-odds that the answer is yes, for a row of features.
    pub fn log_odds(&self, row: &[f32]) -> f32 {
        add_values(0.0, &self.trees, row)
    }

    /// The [`probability`](Trees::probability), in less time if the first trees leave little doubt.
    /// The later ones mostly refine the close cases.
    pub fn quick_probability(&self, row: &[f32]) -> f32 {
        let (first, later) = self.trees.split_at(self.trees.len().min(FIRST_TREES));
        let log_odds = add_values(0.0, first, row);
        if log_odds.abs() > CLEAR_LOG_ODDS {
            return logistic(log_odds);
        }
        logistic(add_values(log_odds, later, row))
    }

    /// The probability that the answer is yes, for a row of features.
    pub fn probability(&self, row: &[f32]) -> f32 {
        logistic(self.log_odds(row))
    }

    /// The bytes that [`from_bytes`](Self::from_bytes) reads.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.trees.len() * TREE_BYTES);
        for tree in &self.trees {
            tree.write(&mut bytes);
        }
        bytes
    }

    /// `None` unless the bytes are whole trees that read rows of `width` features.
    pub fn from_bytes(bytes: &[u8], width: usize) -> Option<Trees> {
        let (stored, rest) = bytes.as_chunks::<TREE_BYTES>();
        if !rest.is_empty() {
            return None;
        }
        let trees = stored
            .iter()
            .map(|bytes| Tree::read(bytes, width))
            .collect::<Option<_>>()?;
        Some(Trees { trees })
    }
}

fn add_values(mut sum: f32, trees: &[Tree], row: &[f32]) -> f32 {
    let (groups, rest) = trees.as_chunks::<TREES_AT_ONCE>();
    for group in groups {
        for value in Tree::values(group, row) {
            sum += value;
        }
    }
    for tree in rest {
        sum += tree.value(row);
    }
    sum
}
