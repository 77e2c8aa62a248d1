//! The error of reading a file.

use std::io;

/// Why a file cannot be read, or gives no more references.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The bytes could not be read or unpacked.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file is of the wrong kind, or past a limit. The message says which, and what to do.
    #[error("{0}")]
    Unsuitable(String),
}
