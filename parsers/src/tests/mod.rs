//! Tests that train, store and open whole parsers of every architecture.

mod examples;
mod resuming;
mod schemas;
#[cfg(feature = "transformer")]
mod transformer;
