//! The error of reading a document.

/// Why a document could not be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum DocumentError {
    /// The pages are pictures, or their fonts do not say which letters they draw.
    #[error(
        "it has no readable text, as a scan has none; it needs OCR first, \
         for example with ocrmypdf --force-ocr"
    )]
    NeedsOcr,
    /// The file cannot be opened without a password.
    #[error("it is encrypted; remove the password first, for example with qpdf --decrypt")]
    Encrypted,
    /// The file is cut short or malformed, as the text says.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// The file is past the limit that the text names.
    #[error("it is past the limit of {0}")]
    PastLimit(String),
    /// The file is of another kind, as the text says.
    #[error("{0}")]
    Unsupported(String),
    /// A reader or a model could not be run, as the text says.
    #[error("{0}")]
    Failed(String),
}
