//! Learns which parser to trust, and asks a panel of parsers accordingly.
//!
//! A [`MetaModel`] holds plain weights. A [`Panel`] joins it to parsers and follows a [`Strategy`].
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

mod candidates;
#[cfg(feature = "fit")]
pub mod fit;
mod model;
mod panel;
mod plausibility;
mod select;
mod string_features;

pub use model::{MetaModel, MetaModelError, ParserModel};
pub use panel::{Candidate, Deliberation, Panel, Strategy};

#[cfg(all(test, feature = "fit"))]
mod tests;
