//! Tells the kind of work that a parsed reference cites.
//!
//! The model is a multinomial logistic regression over hashed features. `parsrec-lab types` fits it.

mod classifier;
mod features;
mod in_list;

pub use classifier::{CLASSES, TypeClassifier, decide};
pub use features::{ROWS, for_each_feature};
pub use in_list::decide_in_list;
