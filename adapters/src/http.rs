//! Requests to services, with a bound on the reply. No message holds an address, a header or a
//! body: any of them may carry a key.

use std::time::Duration;

use parsrec_network::{parser_client, root_cause};
use reqwest::{RequestBuilder, Response, StatusCode};

use crate::failure::{Failure, MAX_REPLY_BYTES};
use crate::settings::AdapterSettings;

/// A service that asks for a longer pause is treated as down.
const MAX_PAUSE: Duration = Duration::from_secs(60);

/// Starts the requests to one tool.
pub struct Client {
    /// `None` for a program, which is spared the time that setting up TLS takes.
    client: Option<reqwest::Client>,
    api_key_env: Option<String>,
}

impl Client {
    pub fn new(settings: &AdapterSettings) -> reqwest::Result<Client> {
        let client = if settings.kind.is_service() {
            Some(parser_client(&settings.url)?)
        } else {
            None
        };
        Ok(Client {
            client,
            api_key_env: settings.api_key_env.clone(),
        })
    }

    /// A request that carries the key, if the tool has one.
    pub fn post(&self, url: &str) -> Result<RequestBuilder, Failure> {
        let Some(client) = &self.client else {
            return Err(Failure::Unavailable("it is not a service".into()));
        };
        let request = client.post(url);
        let Some(variable) = &self.api_key_env else {
            return Ok(request);
        };
        let key = std::env::var(variable).map_err(|_| {
            Failure::Unavailable(format!("the environment variable {variable} is not set"))
        })?;
        Ok(request.bearer_auth(key.trim()))
    }
}

/// The body of the reply, or `None` for "no content". `default_pause` is how long to wait for a
/// busy service that does not say.
pub async fn send(
    request: RequestBuilder,
    default_pause: Duration,
) -> Result<Option<String>, Failure> {
    let mut reply = request.send().await.map_err(connection_failure)?;
    if reply.status() == StatusCode::NO_CONTENT {
        return Ok(None);
    }
    if !reply.status().is_success() {
        return Err(status_failure(&reply, default_pause));
    }

    let mut body = Vec::new();
    while let Some(chunk) = reply.chunk().await.map_err(connection_failure)? {
        body.extend(chunk);
        if body.len() > MAX_REPLY_BYTES {
            return Err(Failure::too_long());
        }
    }
    Ok(Some(String::from_utf8_lossy(&body).into_owned()))
}

fn connection_failure(error: reqwest::Error) -> Failure {
    let is_unreachable = error.is_connect() || error.is_builder();
    let cause = root_cause(&error.without_url());
    if is_unreachable {
        Failure::Unavailable(format!("cannot connect: {cause}"))
    } else {
        Failure::Broken(format!("the connection failed: {cause}"))
    }
}

fn status_failure(reply: &Response, default_pause: Duration) -> Failure {
    let answered = format!("it answered {}", reply.status());
    match reply.status().as_u16() {
        // Too many requests, or unavailable for now.
        429 | 503 => {
            let pause = retry_after(reply).unwrap_or(default_pause);
            if pause > MAX_PAUSE {
                Failure::Unavailable(format!("{answered}, and asks to wait {pause:?}"))
            } else {
                Failure::Busy(pause)
            }
        }
        // A redirect, or a wrong key or address: other references would fare no better.
        300..=399 | 401..=405 => Failure::Unavailable(answered),
        _ => Failure::Broken(answered),
    }
}

fn retry_after(reply: &Response) -> Option<Duration> {
    let seconds = reply.headers().get("Retry-After")?.to_str().ok()?;
    Some(Duration::from_secs(seconds.trim().parse().ok()?))
}
