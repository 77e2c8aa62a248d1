//! References whose work is known, with the faults and the look-alikes that make linking hard.
//!
//! A `match` on `random.u8(..100)` gives each fault a range, whose length is its chance in percent.

mod draws;
mod editing;
mod look_alikes;
mod maker;
mod seed;
mod slips;
mod variants;

pub use maker::{Case, CaseMaker};
pub use seed::Seed;
