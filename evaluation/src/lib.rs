//! Measures parsers and the ways of choosing among them, against gold references.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

mod calibration;
pub mod gold;
mod html;
pub mod links;
pub mod protocol;
mod report;
mod score;
mod significance;
mod systems;
mod table;

pub use report::Report;
pub use systems::{evaluate, tally_of};
