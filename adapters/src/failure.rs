//! The ways a call fails, and how long a failing tool is put up with.

use std::sync::Mutex;
use std::time::Duration;

/// No reply may be longer than this.
pub const MAX_REPLY_BYTES: usize = 16 << 20;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    /// It is not installed, not listening, or refuses us whatever we send.
    #[error("{0}")]
    Unavailable(String),
    #[error("it stays busy")]
    Busy(Duration),
    #[error("it gave no answer within {0:?}")]
    TimedOut(Duration),
    /// It crashed or returned rubbish, perhaps because of one reference.
    #[error("{0}")]
    Broken(String),
}

impl Failure {
    pub fn too_long() -> Failure {
        Failure::Broken(format!(
            "its reply is longer than the limit of {} MB",
            MAX_REPLY_BYTES >> 20
        ))
    }

    /// How much patience it uses up.
    fn weight(&self) -> u32 {
        match self {
            Failure::Unavailable(_) => FULL,
            Failure::TimedOut(_) => FULL / 2,
            Failure::Busy(_) | Failure::Broken(_) => 1,
        }
    }
}

/// Enough to halve the largest batch down to the one reference that breaks a tool.
const FULL: u32 = 16;

/// One budget for the whole run. Failures spend it and answers restore it; once it is gone, the tool is not
/// called again.
pub struct Patience(Mutex<Result<u32, Failure>>);

impl Default for Patience {
    fn default() -> Patience {
        Patience(Mutex::new(Ok(FULL)))
    }
}

impl Patience {
    /// The failure that ended it, if one has.
    pub fn check(&self) -> Result<(), Failure> {
        self.0
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner())
            .clone()
            .map(drop)
    }

    pub fn note(&self, failure: Option<&Failure>) {
        let mut state = self
            .0
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner());
        let Ok(left) = *state else { return };
        *state = match failure {
            None => Ok(FULL.min(left + 2)),
            Some(failure) if failure.weight() < left => Ok(left - failure.weight()),
            Some(failure) => Err(failure.clone()),
        };
    }
}
