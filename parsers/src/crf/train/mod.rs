//! Trains a CRF by AdaGrad on small batches.
//!
//! Threads share out the references of a batch and then the weights to update, so the result is
//! the same at any thread count.

mod start;
mod trainer;
mod weights;
