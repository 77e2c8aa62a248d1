//! What a linker asks of a local catalogue or an online service.

use std::ops::ControlFlow;

use reqwest::StatusCode;

use crate::query::Query;
use crate::work::Work;

/// The name of the source that is a local catalogue.
pub const INDEX_NAME: &str = "index";

/// Somewhere to look for works.
pub trait Source: Send + Sync {
    /// Its name in links and messages.
    fn name(&self) -> &str;

    /// Whether asking it sends the reference to another machine.
    fn is_remote(&self) -> bool;

    /// Offers candidates, from ever looser searches, until `offer` breaks off.
    fn search(
        &self,
        query: &Query<'_>,
        offer: &mut dyn FnMut(Vec<Work>) -> ControlFlow<()>,
    ) -> Result<(), SearchError>;
}

/// Why a search was cut short. The message follows the name of the source.
///
/// No error holds a service's address or reply, since either may hold a key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// The index could not be read, for this cause.
    #[error("it is damaged: {0}")]
    IndexUnreadable(String),
    /// Reading the index panicked.
    #[error("it is damaged")]
    IndexDamaged,
    /// The service allows no more requests for now.
    #[error("its budget of requests is spent")]
    OutOfBudget,
    /// The request timed out.
    #[error("it does not answer in time")]
    Timeout,
    /// No connection could be made.
    #[error("it cannot be reached")]
    Unreachable,
    /// The service answered with an error status.
    #[error("it answers {0}")]
    Status(StatusCode),
    /// The service answered 401 or 403.
    #[error("it answers {0}; check its key")]
    Unauthorized(StatusCode),
    /// The connection broke during the reply.
    #[error("its reply was cut short")]
    CutShort,
    /// The reply should have been JSON.
    #[error("its reply is not JSON")]
    NotJson,
    /// The reply lacks the part that holds the works.
    #[error("its reply is an error, or in an unknown form")]
    UnknownForm,
    /// The reply says that the request was wrong.
    #[error("it refused the request")]
    Refused,
}
