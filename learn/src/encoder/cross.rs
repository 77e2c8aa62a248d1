//! A pretrained cross-encoder: it reads two texts together, and scores how well the second answers
//! the first.

use super::error::EncoderError;
use super::model::Encoder;
use super::pinned::CROSS_ENCODER;
use super::settings::EncoderSettings;

/// An encoder with a head that scores a pair of texts.
#[derive(Debug)]
pub struct CrossEncoder {
    encoder: Encoder,
}

impl CrossEncoder {
    /// Loads the one in `folder`, or else the default one, which is downloaded once.
    pub fn load(folder: Option<&str>) -> Result<CrossEncoder, EncoderError> {
        let encoder = Encoder::load(&EncoderSettings {
            source: folder.unwrap_or(CROSS_ENCODER).to_owned(),
            layers: usize::MAX,
        })?;
        if !encoder.bert.has_classifier() {
            return Err(encoder.error("it is no cross-encoder"));
        }
        Ok(CrossEncoder { encoder })
    }

    /// How well each of `answers` fits `query`. Higher is better.
    pub fn scores(&self, query: &str, answers: &[String]) -> Result<Vec<f32>, EncoderError> {
        answers
            .iter()
            .map(|answer| self.score(query, answer))
            .collect()
    }

    fn score(&self, query: &str, answer: &str) -> Result<f32, EncoderError> {
        let pair = self.encoder.pair(query, answer)?;
        let score = self.encoder.bert.relevance(pair);
        score.map_err(|cause| self.encoder.error(cause))
    }
}
