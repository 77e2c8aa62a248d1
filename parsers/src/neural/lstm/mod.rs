//! A bidirectional LSTM over a batch of sequences of any lengths, without padding.

#[cfg(feature = "train")]
mod backward;
mod forward;
mod packing;

pub use forward::Trace;
pub use packing::Packing;
