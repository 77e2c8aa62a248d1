//! The settings of gradient boosting.

/// How many trees are grown, and how boldly.
#[derive(Clone, Copy, Debug)]
pub struct BoostingSettings {
    /// How many trees are added.
    pub trees: usize,
    /// What the value of each leaf is multiplied by.
    pub learning_rate: f32,
    /// Shrinks the leaves that few rows reach.
    pub penalty: f32,
}
