//! How the finder's two linear models start their training.

use parsrec_learn::linear::{Learner, LearnerSettings, Optimizer, RateSchedule};

use crate::finder::hashing::{CLASSES, ROWS, Weights};

/// Leaving out this share of the features keeps a model from leaning on the words of one corpus.
const DROPOUT: f32 = 0.2;
const INITIAL_SQUARES: f32 = 0.5;
/// A trained model takes smaller first steps, so that a few documents do not undo it.
const INITIAL_SQUARES_WHEN_TRAINED: f32 = 10.0;

/// A learner that goes on from `base`, or else starts from nothing.
pub fn start(base: Option<&Weights>, epochs: usize, learning_rate: f32) -> Learner<CLASSES> {
    let settings = |initial_squares| LearnerSettings {
        epochs,
        learning_rate,
        schedule: RateSchedule::Constant,
        optimizer: Optimizer::AdaGrad { initial_squares },
        dropout: DROPOUT,
        weight_decay: 0.0,
    };
    match base {
        Some(base) => Learner::from_model(base, settings(INITIAL_SQUARES_WHEN_TRAINED)),
        None => Learner::new(ROWS, settings(INITIAL_SQUARES)),
    }
}
