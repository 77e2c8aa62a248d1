//! The part of an error that is worth showing.

use std::error::Error;

/// The message of the innermost error, such as "Connection refused". The errors that reqwest wraps
/// around it say only that a request failed.
pub fn root_cause(mut error: &dyn Error) -> String {
    while let Some(source) = error.source() {
        error = source;
    }
    error.to_string()
}
