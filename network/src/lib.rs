//! The HTTP client set-up for external parsers, online services and downloads.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

mod cache;
mod cause;
mod client;
mod download;

pub use self::cache::cache_folder;
pub use self::cause::root_cause;
pub use self::client::{parser_client, service_client};
pub use self::download::{DownloadError, download};
