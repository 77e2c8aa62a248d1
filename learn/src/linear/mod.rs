//! A linear model over hashed features, and its learner.
//!
//! A feature is a row of a table, and a row holds one weight for each class. The caller hashes its
//! features into rows. A model with one class gives the log-odds of a yes-or-no question.

#[cfg(feature = "train")]
mod example;
#[cfg(feature = "train")]
mod learner;
mod model;
mod scores;
#[cfg(feature = "train")]
mod settings;

#[cfg(feature = "train")]
pub use example::{Example, Feature, Label, ValuedFeature};
#[cfg(feature = "train")]
pub use learner::Learner;
pub use model::{LinearModel, WeightSum};
pub use scores::{Scorer, logistic, softmax};
#[cfg(feature = "train")]
pub use settings::{LearnerSettings, Optimizer, RateSchedule};
