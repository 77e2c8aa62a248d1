//! Measures parsers and the ways of choosing among them, against gold references.
//!
//! *F1* is ParsRec's metric over the values of eight fields, averaged over corpora. A *whole
//! record* is right when those are, and every other part that the gold can judge, such as its type.
//! [`evaluate`] gives both figures for every system, and [`measure`] for one. *Token F1*, in
//! [`tokens`], is what published taggers report.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

mod calibration;
mod comparison;
mod confusion;
#[cfg(test)]
mod fixtures;
mod folding;
pub mod gold;
mod html;
mod labelled_parts;
pub mod links;
mod listed_parts;
mod measurement;
mod mistakes;
mod outcome;
mod pages;
mod parts;
pub mod protocol;
mod ratio;
mod record_scores;
mod replay;
mod report;
mod score;
mod significance;
mod system_scores;
mod systems;
mod table;
mod text;
pub mod tokens;
mod typing;

pub use labelled_parts::labelled_reference;
pub use measurement::{Measurement, measure};
pub use record_scores::RecordScores;
pub use report::{Report, evaluate};
pub use significance::Interval;
pub use system_scores::SystemScores;
pub use systems::SystemKind;
pub use typing::{DecideType, keep_type};
