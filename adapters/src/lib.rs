//! External parsers behind the `Parser` trait: programs and HTTP services, declared in one TOML
//! file.
//!
//! A tool returns records. Their values are found again in the reference, which gives spans, and
//! drops whatever the reference does not say.
//!
//! This crate is a part of `parsrec`, which re-exports its stable items. Depend on `parsrec`
//! instead.

mod adapter;
mod cache;
mod caller;
mod config;
mod error;
mod failure;
mod http;
mod patience;
mod process;
mod process_group;
mod protocols;
mod replies;
mod runtime;
mod settings;
mod tool;

pub use self::adapter::Adapter;
pub use self::caller::Warn;
pub use self::config::load_config;
pub use self::error::{CheckError, ConfigError, SettingError};
pub use self::process_group::stop_children_on_signal;
pub use self::settings::AdapterSettings;
pub use self::tool::Tool;
