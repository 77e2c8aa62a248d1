//! Which encoder is meant.

use serde::{Deserialize, Serialize};

use super::pinned::DEFAULT_ENCODER;

/// Which encoder to use, and how much of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct EncoderSettings {
    /// A folder, or the name of a BERT model on Hugging Face.
    pub source: String,
    /// How many of its layers are run. The lower ones know most about single words, and fewer are
    /// faster.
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
