//! Boosted decision trees that give the log-odds of a yes-or-no question.

#[cfg(feature = "train")]
mod fit;

#[cfg(feature = "train")]
pub use fit::{BoostingSettings, Samples};

/// Every tree is full to this depth, so that a walk has no branch to mispredict.
const DEPTH: usize = 6;
const LEAVES: usize = 1 << DEPTH;
const TREE_BYTES: usize = LEAVES * (2 + 4 + 4);

/// Node 1 is the root, and node `n` has the children `2n` and `2n + 1`. A value above the threshold goes right.
#[derive(Clone, Debug, PartialEq)]
struct Tree {
    features: [u16; LEAVES],
    thresholds: [f32; LEAVES],
    leaves: [f32; LEAVES],
}

impl Tree {
    #[inline]
    fn value(&self, row: &[f32]) -> f32 {
        let step = |node: usize, _| {
            2 * node + usize::from(row[usize::from(self.features[node])] > self.thresholds[node])
        };
        self.leaves[(0..DEPTH).fold(1, step) - LEAVES]
    }
}

/// A sum of trees. One with no trees gives even odds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trees(Vec<Tree>);

impl Trees {
    pub fn log_odds(&self, row: &[f32]) -> f32 {
        self.0.iter().map(|tree| tree.value(row)).sum()
    }

    pub fn probability(&self, row: &[f32]) -> f32 {
        logistic(self.log_odds(row))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.0.len() * TREE_BYTES);
        for tree in &self.0 {
            bytes.extend(
                tree.features
                    .iter()
                    .flat_map(|feature| feature.to_le_bytes()),
            );
            bytes.extend(
                tree.thresholds
                    .iter()
                    .chain(&tree.leaves)
                    .flat_map(|value| value.to_le_bytes()),
            );
        }
        bytes
    }

    /// `None` unless the bytes are whole trees that read rows of `width` features.
    pub fn from_bytes(bytes: &[u8], width: usize) -> Option<Trees> {
        let (trees, []) = bytes.as_chunks::<TREE_BYTES>() else {
            return None;
        };
        let read = |bytes: &[u8; TREE_BYTES]| {
            let (features, floats) = bytes.split_at(2 * LEAVES);
            let float = |at: usize| f32::from_le_bytes(floats.as_chunks().0[at]);
            let tree = Tree {
                features: std::array::from_fn(|at| u16::from_le_bytes(features.as_chunks().0[at])),
                thresholds: std::array::from_fn(float),
                leaves: std::array::from_fn(|at| float(LEAVES + at)),
            };
            let is_sound = tree
                .features
                .iter()
                .all(|&feature| usize::from(feature) < width)
                && tree.leaves.iter().all(|leaf| leaf.abs() < 1e3);
            is_sound.then_some(tree)
        };
        trees.iter().map(read).collect::<Option<_>>().map(Trees)
    }
}

/// From log-odds to a probability.
pub fn logistic(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}
