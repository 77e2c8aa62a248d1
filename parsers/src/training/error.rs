//! Why training fails, and the checks of settings that every trainer makes.

use parsrec_learn::archive::ModelError;

/// Why training did not start or finish.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    /// The training set is empty.
    #[error("there is no labelled reference to train on")]
    NoExamples,
    /// A setting is out of its range.
    #[error("{setting} must be {allowed}, not {given}")]
    Setting {
        /// The setting, in words.
        setting: &'static str,
        /// Its range, in words.
        allowed: &'static str,
        /// The value that it was given.
        given: f64,
    },
    /// A checkpoint or an encoder could not be used.
    #[error("{0}")]
    Failed(String),
}

impl From<ModelError> for TrainError {
    fn from(cause: ModelError) -> TrainError {
        TrainError::Failed(cause.to_string())
    }
}

/// Checks the rates of dropout and of learning.
pub(crate) fn check_rates(dropout: f32, learning_rate: f32) -> Result<(), TrainError> {
    if !(0.0..1.0).contains(&dropout) {
        return Err(TrainError::Setting {
            setting: "dropout",
            allowed: "from 0 to below 1",
            given: dropout.into(),
        });
    }
    if learning_rate.is_nan() || learning_rate <= 0.0 {
        return Err(TrainError::Setting {
            setting: "the learning rate",
            allowed: "above 0",
            given: learning_rate.into(),
        });
    }
    Ok(())
}
