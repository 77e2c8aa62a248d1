//! The labelling scheme of `docs/labelling.md`, as code.
//!
//! An importer paints what its corpus says onto a [`Draft`]. Finishing the draft applies the rules
//! on which the corpora disagree, and leaves a partial label where neither the corpus nor a rule
//! settles a word. `finish.rs` lists the rules in order.

mod cue_words;
mod draft;
mod finish;
mod identifiers;
mod lookalikes;
mod meetings;
mod name_roles;
mod numbering;
mod phrases;
mod remarks;
mod reports;
mod widening;

pub(crate) use draft::{Draft, MINOR_LABELS};
