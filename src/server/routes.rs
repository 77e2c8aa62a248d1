//! Which path leads to which handler.

use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::middleware::from_fn_with_state;
use axum::routing::{MethodRouter, get, post};

use super::refusal::Refusal;
use super::state::{Shared, State};
use super::{admission, api, grobid};

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";
const JSON: &str = "application/json";
const TEXT: &str = "text/plain; charset=utf-8";

const VERSION: &str = concat!(
    r#"{"version":""#,
    env!("CARGO_PKG_VERSION"),
    r#"","revision":"parsrec"}"#
);

pub fn routes(state: &Arc<State>) -> Router {
    guarded_routes()
        .route_layer(from_fn_with_state(state.clone(), admission::admit))
        .merge(open_routes())
        .fallback(no_such_route)
        .method_not_allowed_fallback(wrong_method)
        // The guard has a limit of its own.
        .layer(DefaultBodyLimit::disable())
        .layer(from_fn_with_state(state.clone(), admission::observe))
        .with_state(state.clone())
}

/// These need the token, if there is one.
fn guarded_routes() -> Router<Arc<State>> {
    Router::new()
        .route("/v1/parse", post(api::parse))
        .route("/v1/link", post(api::link))
        .route("/v1/find", post(api::find))
        .route(
            "/api/processCitation",
            post(grobid::citation).put(grobid::citation),
        )
        .route("/api/processCitationList", post(grobid::citation_list))
        .route(
            "/api/processCitationNames",
            post(grobid::names).put(grobid::names),
        )
        .route(
            "/api/processReferences",
            post(grobid::references).put(grobid::references),
        )
        .route("/metrics", get(metrics))
}

fn open_routes() -> Router<Arc<State>> {
    Router::new()
        .route("/", fixed(HTML, include_str!("page/index.html")))
        .route("/page.css", fixed(CSS, include_str!("page/page.css")))
        .route("/page.js", fixed(SCRIPT, include_str!("page/page.js")))
        .route("/card.js", fixed(SCRIPT, include_str!("page/card.js")))
        .route("/spans.js", fixed(SCRIPT, include_str!("page/spans.js")))
        .route("/api.js", fixed(SCRIPT, include_str!("page/api.js")))
        .route("/dom.js", fixed(SCRIPT, include_str!("page/dom.js")))
        .route("/fields.js", fixed(SCRIPT, include_str!("page/fields.js")))
        .route("/list.js", fixed(SCRIPT, include_str!("page/list.js")))
        .route("/status.js", fixed(SCRIPT, include_str!("page/status.js")))
        .route(
            "/storage.js",
            fixed(SCRIPT, include_str!("page/storage.js")),
        )
        .route("/table.js", fixed(SCRIPT, include_str!("page/table.js")))
        .route("/types.js", fixed(SCRIPT, include_str!("page/types.js")))
        .route("/words.js", fixed(SCRIPT, include_str!("page/words.js")))
        .route("/openapi.json", fixed(JSON, include_str!("openapi.json")))
        .route("/health", fixed(JSON, r#"{"status":"ok"}"#))
        .route("/api/isalive", fixed(TEXT, "true"))
        .route("/api/version", fixed(JSON, VERSION))
}

fn fixed(media_type: &'static str, content: &'static str) -> MethodRouter<Arc<State>> {
    get(async move || ([(CONTENT_TYPE, media_type)], content))
}

async fn metrics(state: Shared) -> String {
    state.metrics.render(state.guard.queued_requests())
}

async fn no_such_route() -> Refusal {
    Refusal::new(
        StatusCode::NOT_FOUND,
        "there is no such route; /openapi.json lists them",
    )
}

async fn wrong_method() -> Refusal {
    Refusal::new(
        StatusCode::METHOD_NOT_ALLOWED,
        "the route takes another method; see /openapi.json",
    )
}
