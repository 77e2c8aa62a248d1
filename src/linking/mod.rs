//! Linking references to works, and the local catalogue to link to.

pub(crate) mod builder;
pub(crate) mod indexer;
pub(crate) mod linker;
