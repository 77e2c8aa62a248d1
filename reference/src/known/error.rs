//! The error for a list of names that cannot be used.

/// Why this build cannot use the fields or cues that a model names.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum KnownError {
    /// The model was made by a release with more fields.
    #[error("the model uses the field {0:?}, which this version lacks: upgrade parsrec")]
    UnknownField(String),
    /// The model was made by a release with more kinds of cue.
    #[error("the model uses the kind of cue {0:?}, which this version lacks: upgrade parsrec")]
    UnknownCue(String),
    /// A name is in the list twice.
    #[error("the model is damaged: it lists {0:?} twice")]
    Repeated(String),
}
