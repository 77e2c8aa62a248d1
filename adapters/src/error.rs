//! The errors of setting up an external parser.

use std::io;
use std::path::PathBuf;

use parsrec_formats::decode::ReadError;

use crate::failure::Failure;
use crate::tool::Tool;

pub(crate) const MAX_BATCH: usize = 1024;
pub(crate) const MAX_CONCURRENCY: usize = 256;
pub(crate) const MAX_TIMEOUT_SECONDS: f64 = 86_400.0;

/// Why the declared parsers cannot be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// The file cannot be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: ReadError,
    },
    /// The file is not TOML, or has an unknown key or a value of the wrong type.
    #[error("{}, line {line}: {cause}", path.display())]
    Malformed {
        /// The file.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// The file has no table of a parser.
    #[error("{} declares no parser; add a table such as [parsers.grobid]", path.display())]
    NoParsers {
        /// The file.
        path: PathBuf,
    },
    /// A parser's table lacks a setting, or has one that cannot be used.
    #[error("{}, line {line}: [parsers.{name}]: {cause}", path.display())]
    BadSetting {
        /// The file.
        path: PathBuf,
        /// The line on which the table starts, from 1.
        line: usize,
        /// The name of the parser.
        name: String,
        /// What is wrong with the table.
        cause: SettingError,
    },
    /// The folder for the tool's answers cannot be used.
    #[error("cannot use the cache {}: {cause}", path.display())]
    Cache {
        /// The folder.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// No HTTP client can be made.
    #[error("cannot set up {name}: {cause}")]
    Setup {
        /// The name of the parser.
        name: String,
        /// What went wrong.
        cause: String,
    },
}

/// What is wrong with the table of one parser. No message repeats a value, which may be a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingError {
    /// The parser's name is empty, or could not be a part of a file's name.
    #[error("a name holds only letters, digits, - _ and .")]
    BadName,
    /// There is no `kind`, and the table is not named after a tool.
    #[error("give a kind: one of {}", Tool::ALL.map(Tool::name).join(", "))]
    NoKind,
    /// A service has a `command`.
    #[error("a service takes a url, not a command")]
    CommandForService,
    /// CERMINE has no `jar`.
    #[error("give the jar")]
    NoJar,
    /// The `command` is missing or empty.
    #[error("give the command, as a list of its words")]
    NoCommand,
    /// A service has no `url`, or not one for HTTP.
    #[error("give a url that starts with http:// or https://")]
    BadUrl,
    /// A language model has no `model`.
    #[error("give the model's name")]
    NoModel,
    /// `api_key_env` does not look like the name of a variable.
    #[error("api_key_env is the name of an environment variable, in capitals, and not the key")]
    BadKeyVariable,
    /// `batch` or `concurrency` is zero or too large.
    #[error("batch must be from 1 to {MAX_BATCH}, and concurrency from 1 to {MAX_CONCURRENCY}")]
    BadBatchOrConcurrency,
    /// `timeout` is not positive, or is longer than a day.
    #[error("timeout is in seconds, above 0 and at most {MAX_TIMEOUT_SECONDS}")]
    BadTimeout,
}

/// A tool does not answer. The message says why, and how to install or start it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{failure}; {}", tool.advice())]
pub struct CheckError {
    pub(crate) tool: Tool,
    pub(crate) failure: Failure,
}
