//! Learns which parser to trust, and asks a panel of parsers accordingly.
//!
//! A [`MetaModel`] holds plain weights. A [`Panel`] joins it to parsers and follows a [`Strategy`].
//! The weights are of two kinds. Regressions on the reference string predict how well a parser
//! will do before it runs. *Judges* are regressions that rate a parser's answer after it has run.
//! The *arbiter* then settles the fields in dispute, and rates the whole record.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

mod answer;
mod arbiter;
mod ask;
mod coherence;
mod deliberation;
mod evidence;
#[cfg(feature = "fit")]
pub mod fit;
mod hearing;
mod judge;
pub mod list;
mod model;
mod ngrams;
mod packed;
mod panel;
mod per_field;
mod plausibility;
mod proposal;
mod reading;
mod schedule;
mod select;
mod stored;
mod strategy;
mod string_features;
mod string_regressions;

pub use deliberation::{Candidate, Deliberation, ReadingKind};
pub use model::{MetaModel, ParserModel};
pub use panel::Panel;
pub use stored::MetaModelError;
pub use strategy::Strategy;

#[cfg(all(test, feature = "fit"))]
mod tests;
