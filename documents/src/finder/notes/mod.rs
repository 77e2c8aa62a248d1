//! Cuts references out of footnotes and endnotes, with a CRF over their words.

pub(crate) mod crf;
mod features;
mod passage;
mod selection;

pub use crf::references;
pub use features::features;
pub use passage::Passage;
pub use selection::passages;
