//! From sources to the references in them.

pub(crate) mod bibliography;
pub(crate) mod documents;
pub(crate) mod entries;
pub(crate) mod failures;
mod lists;
mod parallel;
pub(crate) mod reader;
