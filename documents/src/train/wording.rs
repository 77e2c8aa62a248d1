//! Trains the linear model that judges a line by its words.

use super::learner;
use super::prepared::Prepared;
use crate::finder::hashing::{WEIGHT_STEP, Weights};

const EPOCHS: usize = 3;
const LEARNING_RATE: f32 = 0.08;

/// A model that has learned the lines of `documents`, going on from `base` if there is one.
pub fn train<'a>(documents: impl Iterator<Item = &'a Prepared>, base: Option<&Weights>) -> Weights {
    let mut examples = Vec::new();
    for document in documents {
        for (index, example) in document.examples.iter().enumerate() {
            if document.line_weight(index).is_some() {
                examples.push(example);
            }
        }
    }

    let mut learner = learner::start(base, EPOCHS, LEARNING_RATE);
    learner.fit(examples);
    learner.finish(WEIGHT_STEP)
}
