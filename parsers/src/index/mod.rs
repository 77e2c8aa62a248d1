//! Maps hashed keys to slots, straight from a model's bytes.
//!
//! A key picks one bucket of sixteen 16-bit fingerprints, so a look-up is one vector comparison and
//! never probes further. That has two costs. A key that finds its bucket full is left out, so keys
//! go in by importance. And one absent key in 5,000 is taken for another.

mod bucket;
mod slots;
mod table;

pub use slots::Slots;
pub use table::Index;
