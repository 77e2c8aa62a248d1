//! Requests to services, with a bound on the reply. No message holds an address, a header or a body: any of
//! them may carry a key.

use std::time::Duration;

use reqwest::{RequestBuilder, StatusCode};

use crate::AdapterSettings;
use crate::failure::{Failure, MAX_REPLY_BYTES};

/// A service that asks for a longer pause is as good as down.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

pub struct Client {
    client: Option<reqwest::Client>,
    api_key_env: Option<String>,
}

impl Client {
    pub fn new(settings: &AdapterSettings) -> reqwest::Result<Client> {
        let build = || parsrec_network::parser_client(&settings.url);
        Ok(Client {
            client: settings.kind.is_service().then(build).transpose()?,
            api_key_env: settings.api_key_env.clone(),
        })
    }

    pub fn post(&self, url: &str) -> Result<RequestBuilder, Failure> {
        let request = self
            .client
            .as_ref()
            .ok_or_else(|| Failure::Unavailable("it is not a service".into()))?
            .post(url);
        let Some(variable) = &self.api_key_env else {
            return Ok(request);
        };
        let key = std::env::var(variable).map_err(|_| {
            Failure::Unavailable(format!("the environment variable {variable} is not set"))
        })?;
        Ok(request.bearer_auth(key.trim()))
    }
}

fn failure(error: reqwest::Error) -> Failure {
    let (is_unreachable, error) = (
        error.is_connect() || error.is_builder(),
        error.without_url(),
    );
    let cause = parsrec_network::root_cause(&error);
    if is_unreachable {
        Failure::Unavailable(format!("cannot connect: {cause}"))
    } else {
        Failure::Broken(format!("the connection failed: {cause}"))
    }
}

/// The body, or `None` for "no content". `pause` is how long to wait for a busy service that does not say.
pub async fn send(request: RequestBuilder, pause: Duration) -> Result<Option<String>, Failure> {
    let mut reply = request.send().await.map_err(failure)?;
    let answered = format!("it answered {}", reply.status());
    match reply.status() {
        StatusCode::NO_CONTENT => return Ok(None),
        StatusCode::SERVICE_UNAVAILABLE | StatusCode::TOO_MANY_REQUESTS => {
            let asked = reply
                .headers()
                .get("Retry-After")
                .and_then(|value| value.to_str().ok()?.trim().parse().ok());
            let pause = asked.map_or(pause, Duration::from_secs);
            return Err(if pause > LONGEST_PAUSE {
                Failure::Unavailable(format!("{answered}, and asks to wait {pause:?}"))
            } else {
                Failure::Busy(pause)
            });
        }
        status if status.is_redirection() || matches!(status.as_u16(), 401..=405) => {
            return Err(Failure::Unavailable(answered));
        }
        status if !status.is_success() => return Err(Failure::Broken(answered)),
        _ => {}
    }
    let mut body = Vec::new();
    while let Some(chunk) = reply.chunk().await.map_err(failure)? {
        body.extend(chunk);
        if body.len() > MAX_REPLY_BYTES {
            return Err(Failure::too_long());
        }
    }
    Ok(Some(String::from_utf8_lossy(&body).into_owned()))
}
