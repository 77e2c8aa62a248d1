//! The error of this crate.

use std::path::PathBuf;

use parsrec_formats::decode::ReadError;
use parsrec_formats::folder::FolderError;

/// Why labelled references or records could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DatasetError {
    /// A file or folder could not be opened or decoded.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file or folder.
        path: PathBuf,
        /// What went wrong.
        cause: ReadError,
    },
    /// A line of a file breaks the file's format.
    #[error("{}, line {line}: {cause}", path.display())]
    Malformed {
        /// The file.
        path: PathBuf,
        /// The number of the line, counted from 1.
        line: usize,
        /// What is wrong with the line.
        cause: String,
    },
    /// A file or folder was read, but does not hold what is needed.
    #[error("{}: {cause}", path.display())]
    Unusable {
        /// The file or folder.
        path: PathBuf,
        /// What it lacks.
        cause: String,
    },
    /// The generator was given no record that it can use.
    #[error("no record has both a title and a year, so there is nothing to generate from")]
    NothingToGenerate,
}

impl From<FolderError> for DatasetError {
    fn from(error: FolderError) -> DatasetError {
        DatasetError::Unreadable {
            path: error.path,
            cause: error.cause.into(),
        }
    }
}
