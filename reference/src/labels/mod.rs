//! Labelled references, and how an answer is judged against them.

mod example;
mod label_set;
mod tally;

pub use example::{Example, Span};
pub use label_set::LabelSet;
pub use tally::Tally;
