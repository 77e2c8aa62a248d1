//! Makes up papers from the prose of real ones, with lists and notes of real and generated
//! references.

mod citation;
mod list;
mod material;
mod notes;
mod paper;
mod phrases;

pub use material::Material;
pub use paper::{essay, paper};
