//! Runs a trained tagger on 8-bit integers, about four times as fast as on floats.
//!
//! Products are exact and each row is computed alone, so a result depends neither on the processor
//! nor on the references beside it.

mod activation;
mod lstm;
mod matrix;
mod network;
mod rows;
mod spellings;

pub(super) use network::ByteNetwork;
