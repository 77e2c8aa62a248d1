//! What happens to every request before and after its handler.

use std::time::Instant;

use axum::extract::{MatchedPath, Request};
use axum::http::header::{CONTENT_SECURITY_POLICY, X_CONTENT_TYPE_OPTIONS};
use axum::http::request::Parts;
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::guard::Workload;
use super::refusal::Refusal;
use super::state::{Shared, State};
use crate::error::Error;

const CONTENT_POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; \
                              form-action 'none'; frame-ancestors 'none'";

/// Counts the request, and gives its reply the headers that keep it from being run as a page.
pub async fn observe(state: Shared, request: Request, next: Next) -> impl IntoResponse {
    // Never the path as it was sent, or clients could make series without end.
    let matched = request.extensions().get::<MatchedPath>();
    let route = matched.map_or("other", MatchedPath::as_str).to_owned();
    let started = Instant::now();
    let response = next.run(request).await;
    state
        .metrics
        .count_request(route, response.status().as_u16(), started.elapsed());

    let headers = [
        (CONTENT_SECURITY_POLICY, CONTENT_POLICY),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    (headers, response)
}

/// Checks the token and reads the body. A slow client holds no place in the queue meanwhile.
pub async fn admit(state: Shared, request: Request, next: Next) -> Result<Response, Refusal> {
    let (head, body) = request.into_parts();
    state.guard.check_token(bearer_token(&head))?;
    // Any page that the user visits could otherwise post to their own machine.
    if head.method != Method::GET && header(&head, "sec-fetch-site") == "cross-site" {
        let cause = "pages of other sites may not use this server";
        return Err(Refusal::new(StatusCode::FORBIDDEN, cause));
    }

    let (bytes, _room) = state.guard.read_body(body).await?;
    Ok(next.run(Request::from_parts(head, bytes.into())).await)
}

/// Does `work` on a thread of its own, and tells it its deadline. The request keeps its place in
/// the queue until the work ends, even if its reply has gone.
pub async fn run(
    state: Shared,
    workload: Workload,
    work: impl FnOnce(&State, Instant) -> Result<Response, Refusal> + Send + 'static,
) -> Result<Response, Refusal> {
    let place = state.guard.enter_queue()?;
    let time = state.guard.time();
    let deadline = Instant::now() + time;

    let in_turn = async {
        let turn = state.guard.wait_for_turn(workload).await;
        let done = tokio::task::spawn_blocking(move || {
            let _held = (place, turn);
            work(&state, deadline)
        });
        done.await.unwrap_or_else(|_| {
            let cause = "the request could not be served";
            Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, cause))
        })
    };
    let in_time = tokio::time::timeout(time, in_turn).await;
    in_time.map_err(|_| Error::TooSlow)?
}

fn header<'a>(head: &'a Parts, name: &str) -> &'a str {
    let value = head.headers.get(name);
    value
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default()
}

fn bearer_token(head: &Parts) -> &str {
    match header(head, "authorization").split_once(' ') {
        Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => token.trim(),
        _ => "",
    }
}
