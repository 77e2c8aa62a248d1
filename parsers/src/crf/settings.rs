//! How a CRF is trained.

use serde::{Deserialize, Serialize};

use crate::features::FeatureSet;

/// How a CRF is trained. A model keeps its settings, so that it can be trained again on part of
/// its data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CrfSettings {
    /// The parser's name.
    pub name: String,
    /// A line about the parser, for lists of parsers.
    pub description: String,
    /// Which features it sees.
    pub features: FeatureSet,
    /// Whether to fuse subword embeddings with the features.
    pub subwords: bool,
    /// The number of passes over the training set.
    pub epochs: usize,
    /// How many features keep their weights.
    pub most_features: usize,
    /// The share of features that each step hides, so that no single one is relied on.
    pub dropout: f32,
    /// The rate at the start. It falls to zero over the run.
    pub learning_rate: f32,
    /// The seed of every random choice.
    pub seed: u64,
}

impl CrfSettings {
    /// The usual settings, for a parser with this name and these features.
    pub fn new(name: &str, features: FeatureSet) -> CrfSettings {
        CrfSettings {
            name: name.to_owned(),
            description: String::new(),
            features,
            subwords: false,
            epochs: 4,
            most_features: 60_000,
            dropout: 0.3,
            learning_rate: 0.15,
            seed: 1,
        }
    }
}
