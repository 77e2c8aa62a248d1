//! Tells the kind of work that a parsed reference cites.
//!
//! The model is a multinomial logistic regression over hashed features. `parsrec-lab types` fits it.

mod classifier;
mod features;

pub use classifier::{CLASSES, TypeClassifier, decide};
pub use features::{ROWS, for_each_feature};
