//! The features that the trees judge a line by: its wording and its place, and those of the lines
//! around it.

mod facts;
mod features;
mod likeness;
mod neighbours;
mod outline;

pub use features::{Context, FEATURE_COUNT};
