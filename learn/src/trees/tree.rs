//! One decision tree, and the bytes that store it.

/// Every tree is full to this depth, so that a walk has no branch to mispredict.
pub(super) const DEPTH: usize = 6;
pub(super) const LEAVES: usize = 1 << DEPTH;
pub(super) const ROOT: usize = 1;

/// A stored tree is its features, then its thresholds, then its leaves, all little-endian.
pub(super) const TREE_BYTES: usize = LEAVES * (size_of::<u16>() + 2 * size_of::<f32>());
/// A stored leaf of this size or more, in log-odds, is a sign of damage.
const LEAF_LIMIT: f32 = 1e3;

/// Node `n` has the children `2n` and `2n + 1`. A value above the threshold goes to the second.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tree {
    /// For each inner node, the feature that it reads.
    pub features: [u16; LEAVES],
    pub thresholds: [f32; LEAVES],
    pub leaves: [f32; LEAVES],
}

impl Tree {
    /// The leaf that a row of features reaches.
    #[inline]
    pub fn value(&self, row: &[f32]) -> f32 {
        let [value] = Tree::values(std::array::from_ref(self), row);
        value
    }

    /// The leaf that it reaches in each of `trees`.
    #[inline]
    pub fn values<const COUNT: usize>(trees: &[Tree; COUNT], row: &[f32]) -> [f32; COUNT] {
        // A remainder spares a check of bounds.
        let mut nodes = [ROOT; COUNT];
        for _ in 0..DEPTH {
            for (node, tree) in nodes.iter_mut().zip(trees) {
                let value = row[usize::from(tree.features[*node % LEAVES])];
                *node = 2 * *node + usize::from(value > tree.thresholds[*node % LEAVES]);
            }
        }
        std::array::from_fn(|index| trees[index].leaves[nodes[index] % LEAVES])
    }

    pub fn write(&self, bytes: &mut Vec<u8>) {
        for feature in self.features {
            bytes.extend(feature.to_le_bytes());
        }
        for value in self.thresholds.iter().chain(&self.leaves) {
            bytes.extend(value.to_le_bytes());
        }
    }

    /// `None` unless the tree is sound and reads only the first `width` features.
    pub fn read(bytes: &[u8; TREE_BYTES], width: usize) -> Option<Tree> {
        let (features, floats) = bytes.split_at(LEAVES * size_of::<u16>());
        let (features, _) = features.as_chunks();
        let (floats, _) = floats.as_chunks();
        let tree = Tree {
            features: std::array::from_fn(|node| u16::from_le_bytes(features[node])),
            thresholds: std::array::from_fn(|node| f32::from_le_bytes(floats[node])),
            leaves: std::array::from_fn(|leaf| f32::from_le_bytes(floats[LEAVES + leaf])),
        };

        let fits_rows = tree
            .features
            .iter()
            .all(|&feature| usize::from(feature) < width);
        let has_sound_leaves = tree.leaves.iter().all(|leaf| leaf.abs() < LEAF_LIMIT);
        (fits_rows && has_sound_leaves).then_some(tree)
    }
}
