//! Links a parsed reference to the work that it cites.
//!
//! Each [`Source`], a local [`Catalogue`] or an online [`Service`], offers candidate [`Work`]s. A learned reranker
//! gives the odds of each from how its fields agree with the reference, and the sources then vote.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

pub mod agreement;
pub mod catalogue;
mod linker;
mod query;
pub mod records;
pub mod services;
mod words;
mod work;

pub use catalogue::Catalogue;
pub use linker::{Linker, Reranker, SecondStage, Source};
pub use parsrec_reference::link::{Candidate, Difference, Link, Status};
pub use query::Query;
pub use services::Service;
pub use work::{Work, WorkKind};
