//! What can go wrong in fitting.

use parsrec_reference::Field;

/// A regression that could not be fitted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FitError {
    /// The one that predicts from the string whether a parser gets a field right.
    #[error("cannot fit the regression of when {parser} gets the field {field} right: {cause}")]
    FieldRegression {
        /// The parser's name.
        parser: String,
        /// The field.
        field: Field,
        /// What the solver reported.
        cause: String,
    },
    /// The one that predicts a parser's span F1 from the string.
    #[error("cannot fit the regression of the span F1 of {parser}: {cause}")]
    F1Regression {
        /// The parser's name.
        parser: String,
        /// What the solver reported.
        cause: String,
    },
    /// The one that judges a parser's answers for a field.
    #[error("cannot fit the judge of {parser} for the field {field}: {cause}")]
    Judge {
        /// The parser's name.
        parser: String,
        /// The field.
        field: Field,
        /// What the solver reported.
        cause: String,
    },
    /// The one that judges the answers of unfitted parsers for a field.
    #[error("cannot fit the judge of all parsers for the field {field}: {cause}")]
    PooledJudge {
        /// The field.
        field: Field,
        /// What the solver reported.
        cause: String,
    },
}

/// A failure that fitting worked around. The model is usable.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FitWarning {
    /// The random forest that rates n-grams for a parser failed. They are chosen by the other
    /// parsers' forests or, without any, by how common they are.
    #[error("the n-grams were chosen without regard to {parser}, whose forest failed: {cause}")]
    ForestFailed {
        /// The parser's name.
        parser: String,
        /// What the forest reported.
        cause: String,
    },
}
