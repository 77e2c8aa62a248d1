//! Links a parsed reference to the work that it cites.
//!
//! Each [`Source`], a local [`Catalogue`] or an online [`Service`], offers candidate [`Work`]s. A
//! learned [`Reranker`] gives the odds of each from how its fields agree with the reference, and
//! the sources then vote. [`check`] turns the links of a document into findings for its editor.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

pub mod agreement;
pub mod catalogue;
pub mod check;
mod json;
mod linker;
mod query;
pub mod records;
mod reranker;
pub mod services;
mod source;
mod text;
mod verdict;
mod vote;
mod work;

pub use catalogue::Catalogue;
pub use check::{CheckReport, Concern, Finding};
pub use linker::Linker;
pub use parsrec_reference::link::{Candidate, Difference, Link, Status};
pub use query::Query;
pub use reranker::{Blend, Reranker};
pub use services::{Service, ServiceClient, ServiceError, ServiceSettings, UnknownService};
pub use source::{SearchError, Source};
pub use work::{Work, WorkKind};
