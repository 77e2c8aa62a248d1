//! Trains a finder on labelled documents.

mod classes;
pub mod import;
mod labelled;
mod learner;
mod note_words;
mod prepared;
mod trainer;
mod trees;
mod wording;

pub use classes::{Class, LabelledReference};
pub use labelled::{Labelled, LabelledLine, Piece};
pub use trainer::{from_scratch, further};
