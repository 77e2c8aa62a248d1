//! A pretrained transformer under a tagger. The encoder is large and is downloaded; only the head
//! is ours.

#[cfg(feature = "train")]
mod encoders;
mod model;
#[cfg(feature = "train")]
mod train;

pub use model::Transformer;
#[cfg(feature = "train")]
pub use train::TransformerTraining;
