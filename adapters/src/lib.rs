//! External parsers behind the `Parser` trait: programs and HTTP services, declared in one TOML file.
//!
//! A tool returns records. Their values are found again in the reference, which gives spans, and drops whatever
//! the reference does not say.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec` instead.

mod adapter;
mod cache;
mod config;
mod failure;
mod http;
mod process;
mod replies;
mod tools;

pub use adapter::{Adapter, Warn};
pub use config::{AdapterSettings, ConfigError, read_config};
pub use process::stop_children_on_signal;
pub use tools::Tool;
