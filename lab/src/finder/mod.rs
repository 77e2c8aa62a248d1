//! Trains and measures the finder.
//!
//! Few real documents are labelled. So `compose` makes up more of them as blocks of text, and
//! `typeset` lays those out as lines.

mod block;
mod command;
mod compose;
mod generated;
mod heads;
mod held_out;
mod lexicon;
mod score;
mod sources;
mod training_set;
mod typeset;

pub use command::{Command, run};
