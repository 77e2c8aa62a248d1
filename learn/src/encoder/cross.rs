//! A pretrained cross-encoder: it reads two texts together, and scores how well the second answers the first.

use super::tokens::Encoder;
use super::{EncoderError, EncoderSettings};

/// The one that the linker's second stage was calibrated for.
pub const CROSS_ENCODER: &str = "cross-encoder/ms-marco-MiniLM-L6-v2";

#[derive(Debug)]
pub struct CrossEncoder(Encoder);

impl CrossEncoder {
    /// From a folder, or else downloaded once.
    pub fn load(folder: Option<&str>) -> Result<CrossEncoder, EncoderError> {
        let encoder = Encoder::load(&EncoderSettings {
            source: folder.unwrap_or(CROSS_ENCODER).to_owned(),
            layers: usize::MAX,
        })?;
        encoder
            .bert
            .tensor("classifier.weight")
            .map_err(|_| encoder.error("it is no cross-encoder"))?;
        Ok(CrossEncoder(encoder))
    }

    pub fn scores(&self, first: &str, seconds: &[String]) -> Result<Vec<f32>, EncoderError> {
        let score = |second: &String| {
            let (ids, first_length) = self.0.pair(first, second)?;
            self.0
                .bert
                .relevance(ids, first_length)
                .map_err(|cause| self.0.error(cause))
        };
        seconds.iter().map(score).collect()
    }
}
