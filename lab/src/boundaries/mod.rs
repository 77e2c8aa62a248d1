//! Fits the model that tells where a reference ends, and measures the splitting of wrapped lists.

mod layout;
mod measure;
mod model;
mod samples;

pub use measure::measure;
pub use model::fit;
