//! What a tagger reads, its shape, and how it is trained.

use serde::{Deserialize, Serialize};

use super::matrix::COLUMN_BLOCK;
use crate::embeddings::WIDTH;
use crate::features::FeatureSet;

/// What a tagger is told about each token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sources {
    /// Handcrafted features, whose embeddings are summed.
    pub features: FeatureSet,
    /// A word2vec embedding of the word.
    pub words: bool,
    /// The summed embeddings of its byte-pair pieces.
    pub subwords: bool,
    /// An LSTM over its characters.
    pub characters: bool,
    /// The width of a transformer's vector for the token; zero for none.
    pub encoder_width: usize,
}

impl Sources {
    /// Neural ParsCit: words, characters and capitalisation.
    pub const BILSTM: Sources = Sources {
        features: FeatureSet::Case,
        words: true,
        subwords: false,
        characters: true,
        encoder_width: 0,
    };

    /// Subword embeddings joined with the handcrafted features.
    pub const FUSED: Sources = Sources {
        features: FeatureSet::Core,
        words: false,
        subwords: true,
        characters: false,
        encoder_width: 0,
    };

    /// A transformer's vector, with the token's case and punctuation. Training fills in the width.
    pub const ENCODER: Sources = Sources {
        features: FeatureSet::Case,
        words: false,
        subwords: false,
        characters: false,
        encoder_width: 0,
    };

    /// How many bags a token has. A bag is a sum of embeddings: one of its features, and perhaps
    /// one of its word and one of its subwords.
    pub(super) fn bags(self) -> usize {
        1 + usize::from(self.words) + usize::from(self.subwords)
    }

    /// Where the summary of its characters starts in a token's input: after the bags.
    pub(super) fn characters_offset(self) -> usize {
        self.bags() * WIDTH
    }

    /// Where the encoder's vector starts in a token's input: after the summary of its characters.
    pub(super) fn encoder_offset(self) -> usize {
        self.characters_offset() + usize::from(self.characters) * WIDTH
    }

    /// The width of a token's input.
    pub(super) fn input_width(self) -> usize {
        self.encoder_offset() + self.encoder_width.next_multiple_of(COLUMN_BLOCK)
    }
}

/// The shape of a tagger, and how it is trained.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TaggerSettings {
    /// The parser's name.
    pub name: String,
    /// A line about the parser, for lists of parsers.
    pub description: String,
    /// What it is told about each token.
    pub sources: Sources,
    /// The units in each direction of a layer: a multiple of 32.
    pub hidden: usize,
    /// The number of LSTM layers.
    pub layers: usize,
    /// How many features, words, pieces and characters have an embedding.
    pub most_embeddings: usize,
    /// The number of passes over the training set.
    pub epochs: usize,
    /// The share of each layer's inputs that each step hides.
    pub dropout: f32,
    /// The peak of the rate, which rises at first and then falls to zero.
    pub learning_rate: f32,
    /// The seed of every random choice.
    pub seed: u64,
}

impl TaggerSettings {
    /// The usual settings, for a parser with this name and these sources.
    pub fn new(name: &str, sources: Sources) -> TaggerSettings {
        TaggerSettings {
            name: name.to_owned(),
            description: String::new(),
            sources,
            hidden: 96,
            layers: 1,
            most_embeddings: 24_000,
            epochs: 6,
            dropout: 0.2,
            learning_rate: 0.004,
            seed: 1,
        }
    }
}
