//! The HTTP client set-up for external parsers, online services and downloads.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.
