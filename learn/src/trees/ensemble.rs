//! A fitted sum of trees.

use super::tree::{TREE_BYTES, Tree};
use crate::linear::logistic;

/// A sum of trees. One with no trees gives even odds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trees {
    pub(super) trees: Vec<Tree>,
}

impl Trees {
    /// The log-odds that the answer is yes, for a row of features.
    pub fn log_odds(&self, row: &[f32]) -> f32 {
        self.trees.iter().map(|tree| tree.value(row)).sum()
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
