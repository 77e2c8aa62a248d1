//! The machinery that the learned parts share. It knows nothing about references.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

pub mod archive;
#[cfg(feature = "encoder")]
pub mod encoder;
pub mod lattice;
pub mod linear;
pub mod simd;
pub mod trees;
pub mod vector;
