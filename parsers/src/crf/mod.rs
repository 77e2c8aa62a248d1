//! A CRF over hashed features, with 8-bit weights that are read in place from the model file.

mod model;
mod settings;
#[cfg(feature = "train")]
mod train;

pub use model::Crf;
pub use settings::CrfSettings;
