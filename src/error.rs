//! The library's error.

use std::io;
use std::path::{Path, PathBuf};

/// Why a call failed. A reference that cannot be parsed is no such failure: see
/// [`Reference::error`](crate::Reference::error).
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

    /// A file or a stream could not be written.
    #[error("cannot write {}: {cause}", output_name(path))]
    Unwritable {
        /// The file, if it is one.
        path: Option<PathBuf>,
        /// What the system reported.
        cause: io::Error,
    },
    /// Writing this file would destroy one that is being read.
    #[error("{} is also an input, and would be overwritten; choose another output", .0.display())]
    OutputIsInput(PathBuf),
    /// A list, a table or a file of records could not be read.
    #[error("cannot read {name}: {cause}")]
    BadInput {
        /// The name of the source.
        name: String,
        /// What is wrong with it, and what to do.
        cause: String,
    },
    /// A document could not be read.
    #[cfg(feature = "find")]
    #[error("cannot read {name}: {cause}")]
    BadDocument {
        /// The name of the source.
        name: String,
        /// What is wrong with it.
        cause: parsrec_documents::DocumentError,
    },
    /// A folder has no file of a kind that references are found in.
    #[error("the folder {} holds no PDF, DOCX, HTML, Markdown or text file", .0.display())]
    NoDocuments(PathBuf),
    /// Each of so many files failed. The observer was told why.
    #[error("none of the {0} files could be read")]
    NoFileRead(usize),

    /// A mode or the like was asked for by a name that none has.
    #[error("there is no {kind} named {name:?}; choose from {}", available.join(", "))]
    UnknownName {
        /// What was asked for, such as "mode".
        kind: &'static str,
        /// The name asked for.
        name: String,
        /// The names that there are.
        available: Vec<&'static str>,
    },
    /// An option is out of its range, or does not go with another.
    #[error("{option} {problem}")]
    InvalidOption {
        /// The option, by the name of its flag.
        option: &'static str,
        /// What is wrong with it.
        problem: &'static str,
    },
    /// A new parser was given the name of an embedded one.
    #[error("an embedded parser is named {0:?}; choose another name")]
    ReservedName(String),
    /// The file that declares external parsers is faulty, as the text says.
    #[error("{0}")]
    BadConfig(String),
    /// An external parser does not answer, as the text says.
    #[error("{0}")]
    ExternalParser(String),
    /// A pretrained encoder could not be downloaded or used, as the text says.
    #[error("{0}")]
    Encoder(String),

    /// Labelled references or records are faulty. The text names the file and the line.
    #[error("{0}")]
    BadData(String),
    /// The data is sound, but too little for the job, as the text says.
    #[error("{0}")]
    TooLittleData(String),
    /// A model could not be trained or fitted, as the text says.
    #[error("{0}")]
    Training(String),

    /// A file of works could not be added to an index.
    #[error("cannot index {name}, so the index is left as it was: {cause}")]
    NotIndexed {
        /// The name of the source.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// Links were asked for with neither an index nor a service.
    #[error("there is nothing to link to: no index and no source was given")]
    NothingToLinkTo,
    /// An online service's settings are faulty, as the text says.
    #[error("{0}")]
    BadService(String),
    /// The work was given up at its deadline.
    #[error("the request took longer than its limit")]
    TooSlow,
    /// The system refused threads, a socket or the like.
    #[error("cannot {action}: {cause}")]
    System {
        /// What was tried.
        action: String,
        /// What the system reported.
        cause: io::Error,
    },
}

fn output_name(path: &Option<PathBuf>) -> String {
    match path {
        Some(path) => path.display().to_string(),
        None => "the output".to_owned(),
    }
}

impl Error {
    pub(crate) fn unreadable(path: &Path, cause: io::Error) -> Error {
        Error::Unreadable {
            path: path.to_owned(),
            cause,
        }
    }

    pub(crate) fn system(action: impl Into<String>, cause: io::Error) -> Error {
        Error::System {
            action: action.into(),
            cause,
        }
    }

    pub(crate) fn bad_model(path: &Path, cause: impl ToString) -> Error {
        Error::BadModel {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }
}
