//! How far a reference and a work agree, field by field.
//!
//! Most things are measured twice: against the parsed field, and against the whole text, in case
//! the parse is wrong. A measure is `None` where a side lacks what it compares. "Cited" means as
//! the reference has it, and "recorded" as the work's record has it.

mod authors;
mod container;
mod features;
mod measures;
mod numbers;
mod title;
mod whole;

pub use features::{FEATURE_COUNT, features};
pub use whole::Agreement;
