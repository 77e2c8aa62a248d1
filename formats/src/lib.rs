//! Reads references from files as people save them, and writes parsed references out.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

pub mod read;
pub mod write;
