//! What has to be known of a service to speak to it.

use reqwest::blocking::RequestBuilder;
use serde_json::Value;

use super::pace::Limits;
use super::request::{Reply, Request};
use super::settings::ServiceSettings;
use crate::query::Query;
use crate::source::SearchError;

/// How many works a search asks for.
pub const WORKS_PER_SEARCH: &str = "5";

/// How one service is spoken to.
pub trait Protocol: Sync {
    /// The service's own base URL.
    fn address(&self) -> &'static str;

    /// What the service allows a user with these settings.
    fn limits(&self, settings: &ServiceSettings) -> Limits;

    /// Identifiers first, then ever looser searches.
    fn requests(&self, query: &Query<'_>) -> Vec<Request>;

    /// Adds the key and the contact address.
    fn identify(&self, request: RequestBuilder, settings: &ServiceSettings) -> RequestBuilder;

    /// Reads the body of a successful reply.
    fn read(&self, body: &str) -> Result<Reply, SearchError>;
}

/// A JSON reply, which is an error unless it has one of `keys`.
pub fn json_reply(body: &str, keys: &[&str]) -> Result<Value, SearchError> {
    let reply: Value = serde_json::from_str(body).map_err(|_| SearchError::NotJson)?;
    if keys.iter().all(|key| reply.get(key).is_none()) {
        return Err(SearchError::UnknownForm);
    }
    Ok(reply)
}

/// Adds the user's key, if there is one, as a bearer token.
pub fn with_bearer_key(request: RequestBuilder, settings: &ServiceSettings) -> RequestBuilder {
    match &settings.key {
        Some(key) => request.bearer_auth(key),
        None => request,
    }
}
