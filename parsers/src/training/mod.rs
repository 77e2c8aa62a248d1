//! What all trainers share: the data and its balance, the loss, and checkpoints.

pub(crate) mod checkpoint;
pub(crate) mod counts;
mod data;
mod error;
pub(crate) mod loss;
mod run;

pub use data::TrainingSet;
pub(crate) use data::{Item, Schedule};
pub use error::TrainError;
pub(crate) use error::check_rates;
pub use run::Run;
