//! Trains a tagger: Adam for the layers, AdaGrad for the embeddings.
//!
//! A batch is cut into shards of a fixed size, one for a thread, so the result is the same at any
//! thread count.

pub(crate) mod encoder;
pub(crate) mod epochs;
mod gradient;
mod optimisers;
mod quantise;
pub(crate) mod start;
#[cfg(test)]
mod tests;
mod trainer;
mod widen;
