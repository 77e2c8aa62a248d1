//! How a transformer takes part in training the tagger above it.

use parsrec_learn::archive::Archive;

use crate::training::TrainError;

/// Gives the tokens of training items their vectors from a transformer, and may learn from the
/// result.
pub(crate) trait TrainingEncoder: Sync {
    /// Tells encoders apart, so that a checkpoint is not resumed with another.
    fn identity(&self) -> u64 {
        0
    }

    /// For the items with these indices, the vectors of their tokens.
    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError>;

    /// Learns from the gradient of the vectors last returned, one after another. `rate_share` is
    /// the share of the learning rate that applies.
    fn learn(&mut self, _gradient: Vec<f32>, _rate_share: f32) -> Result<(), TrainError> {
        Ok(())
    }

    /// Adds what it has learned to a checkpoint.
    fn save(&self, _state: &mut Archive) -> Result<(), TrainError> {
        Ok(())
    }

    /// Takes that back from a checkpoint.
    fn restore(&mut self, _state: &Archive) -> Result<(), TrainError> {
        Ok(())
    }
}

/// For a tagger without a transformer.
pub(super) struct NoEncoder;

impl TrainingEncoder for NoEncoder {
    fn encode(&mut self, items: &[usize]) -> Result<Vec<Vec<f32>>, TrainError> {
        Ok(vec![Vec::new(); items.len()])
    }
}
