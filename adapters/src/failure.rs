//! The ways in which a call to a tool fails.

use std::time::Duration;

const MAX_REPLY_MEGABYTES: usize = 16;
/// No reply may be longer than this.
pub const MAX_REPLY_BYTES: usize = MAX_REPLY_MEGABYTES << 20;

/// Why a call gave no records.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    /// It is not installed, not listening, or refuses us whatever we send.
    #[error("{0}")]
    Unavailable(String),
    /// It may answer after this pause. The user sees the message only once the retries are spent.
    #[error("it stays busy")]
    Busy(Duration),
    #[error("it gave no answer within {0:?}")]
    TimedOut(Duration),
    /// It crashed or returned rubbish, perhaps because of one reference.
    #[error("{0}")]
    Broken(String),
}

impl Failure {
    /// The reply passed [`MAX_REPLY_BYTES`].
    pub fn too_long() -> Failure {
        Failure::Broken(format!(
            "its reply is longer than the limit of {MAX_REPLY_MEGABYTES} MB"
        ))
    }
}
