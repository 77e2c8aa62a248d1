//! Fits the logistic regression that tells where a reference ends.

use parsrec_formats::lists::split::boundary::{WEIGHT_STEP, WEIGHTS};
use parsrec_learn::linear::{Learner, LearnerSettings, Optimizer, RateSchedule};
use parsrec_reference::known::KnownCues;

use super::samples;
use crate::corpora::Corpus;

const SETTINGS: LearnerSettings = LearnerSettings {
    epochs: 3,
    learning_rate: 0.25,
    schedule: RateSchedule::DividedByEpoch,
    optimizer: Optimizer::AdaGrad {
        initial_squares: 1.0,
    },
    dropout: 0.2,
    weight_decay: 0.0,
};

/// The bytes of the model file.
pub fn fit(corpora: &[Corpus]) -> Vec<u8> {
    let cues = KnownCues::current();
    let mut learner = Learner::new(WEIGHTS, SETTINGS);
    learner.fit(&samples::draw(corpora, &cues));

    let mut archive = learner.finish::<WEIGHTS>(WEIGHT_STEP).to_archive();
    archive.add_json("cues", &cues);
    archive.to_bytes()
}
