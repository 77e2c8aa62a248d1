//! The limits on size that every reader keeps to.

use crate::error::DocumentError;

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 200 << 20;
/// The most text in a file, once it is unpacked.
const MAX_TEXT_BYTES: usize = 50 << 20;
pub(super) const MAX_LINES: usize = 1_000_000;

/// Fails if a file of this many bytes is too large to read.
pub fn check_size(length: u64) -> Result<(), DocumentError> {
    if length > MAX_FILE_BYTES as u64 {
        return Err(past_megabytes(MAX_FILE_BYTES, "for a file"));
    }
    Ok(())
}

pub(super) fn check_text_size(length: usize) -> Result<(), DocumentError> {
    if length > MAX_TEXT_BYTES {
        return Err(past_megabytes(MAX_TEXT_BYTES, "of text"));
    }
    Ok(())
}

/// The error for a limit in bytes. `subject` follows the size, as in "50 MB of text".
pub(super) fn past_megabytes(limit_bytes: usize, subject: &str) -> DocumentError {
    DocumentError::PastLimit(format!("{} MB {subject}", limit_bytes >> 20))
}
