use std::io;
use std::path::PathBuf;

/// Why a model or an index could not be loaded, or a recommender not be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        cause: io::Error,
    },
    /// A file is no model, is damaged, or was written by a newer parsrec.
    #[error("{}: {cause}", path.display())]
    BadModel {
        /// The file.
        path: PathBuf,
        /// Which of those it is.
        cause: String,
    },
    /// A parser was asked for, by name or by a meta-model, that is not there.
    #[error("there is no parser named {name:?}; the parsers are {}", available.join(", "))]
    UnknownParser {
        /// The name asked for.
        name: String,
        /// The names that there are.
        available: Vec<String>,
    },
    /// Two different parsers have one name.
    #[error("two parsers are named {0:?}")]
    DuplicateParser(String),
    /// A folder holds no index, a damaged one, or one from a newer parsrec, as the text says.
    #[error("{0}")]
    BadIndex(String),
}
