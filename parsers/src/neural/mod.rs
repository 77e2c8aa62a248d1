//! Neural taggers: embeddings of a token feed a bidirectional LSTM, which gives a CRF its scores.
//!
//! The [`Sources`] of the embeddings make the difference between the published designs.

mod batch;
mod bytes;
mod layout;
mod lstm;
mod matrix;
mod network;
mod quantised;
mod settings;
mod tagger;
#[cfg(feature = "train")]
pub(crate) mod train;
mod vocabulary;

pub use settings::{Sources, TaggerSettings};
pub use tagger::Tagger;
