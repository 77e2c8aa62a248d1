//! Boosted decision trees that give the log-odds of a yes-or-no question.

#[cfg(feature = "train")]
mod boosting;
mod ensemble;
#[cfg(feature = "train")]
mod growing;
#[cfg(feature = "train")]
mod settings;
mod tree;

#[cfg(feature = "train")]
pub use boosting::Samples;
pub use ensemble::Trees;
#[cfg(feature = "train")]
pub use settings::BoostingSettings;
