//! The width of embeddings, which their trainer and the networks share.

/// How many numbers every embedding has.
pub const WIDTH: usize = 64;
