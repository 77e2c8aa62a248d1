//! Which encoder is meant.

use serde::{Deserialize, Serialize};

/// The encoder that the shipped head was trained on.
pub const DEFAULT_ENCODER: &str = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";

/// Which encoder to use, and how much of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EncoderSettings {
    /// A folder, or the name of a BERT model on Hugging Face.
    pub source: String,
    /// How many of its layers are run. The lower ones know most about single words, and fewer are faster.
    pub layers: usize,
}

impl Default for EncoderSettings {
    fn default() -> EncoderSettings {
        EncoderSettings {
            source: DEFAULT_ENCODER.to_owned(),
            layers: 4,
        }
    }
}
