//! A logistic regression that says whether one reference ends and another begins between two
//! stretches of text. `parsrec-lab rebuild` fits it.

mod features;
mod model;

pub(super) use self::features::CONTEXT_BYTES;
pub use self::features::{WEIGHTS, features};
pub use self::model::WEIGHT_STEP;
pub(super) use self::model::log_odds;
