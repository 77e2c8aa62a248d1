//! `parsrec serve`

mod api;
mod connections;
mod grobid;
mod guard;
mod metrics;
mod refusal;

use std::net::{IpAddr, Ipv4Addr};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use axum::Router;
use axum::extract::{DefaultBodyLimit, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::routing::{get, post};
use rayon::ThreadPool;
use tokio::net::TcpListener;

use self::guard::{Guard, Limits};
use self::metrics::Metrics;
use self::refusal::Refusal;
use super::front_end::Engine;
use super::panel::PanelOptions;
use super::report;
use super::sources::SourceOptions;

const AFTER_HELP: &str = "\
If PARSREC_TOKEN is set, every route but the page and the health checks needs `Authorization: Bearer TOKEN`.

Examples:
  parsrec serve --port 8070
  parsrec serve --index catalogue.index      also link, and consolidate for GROBID's clients
  curl localhost:8070/v1/parse --data-binary @paper.pdf";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    /// The port to listen on; 0 takes a free one
    #[arg(long, default_value_t = 8070, value_name = "N")]
    port: u16,
    /// The address to listen on. With 0.0.0.0, other machines can connect
    #[arg(long, default_value_t = Ipv4Addr::LOCALHOST.into(), value_name = "ADDRESS", value_parser = address)]
    host: IpAddr,
    /// A file that holds the bearer token to require
    #[arg(long, value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// A finder from `train --finder`
    #[arg(long, value_name = "FILE")]
    finder: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    sources: SourceOptions,
    #[command(flatten)]
    panel: PanelOptions,
}

fn address(text: &str) -> Result<IpAddr, std::net::AddrParseError> {
    if text == "localhost" {
        Ok(Ipv4Addr::LOCALHOST.into())
    } else {
        text.parse()
    }
}

struct Server {
    engine: Engine,
    pool: ThreadPool,
    guard: Guard,
    metrics: Metrics,
}

type Shared = Arc<Server>;

fn routes(server: &Shared) -> Router {
    let file = |kind: &'static str, content: &'static str| {
        get(async move || ([(CONTENT_TYPE, kind)], content))
    };
    let version = concat!(
        r#"{"version":""#,
        env!("CARGO_PKG_VERSION"),
        r#"","revision":"parsrec"}"#
    );
    let guarded = Router::new()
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
        .route(
            "/metrics",
            get(async |State(server): State<Shared>| server.metrics.render(server.guard.queued())),
        )
        .route_layer(axum::middleware::from_fn_with_state(
            server.clone(),
            guard::admit,
        ));
    guarded
        .route(
            "/",
            file("text/html; charset=utf-8", include_str!("page/index.html")),
        )
        .route(
            "/page.css",
            file("text/css; charset=utf-8", include_str!("page/page.css")),
        )
        .route(
            "/page.js",
            file(
                "text/javascript; charset=utf-8",
                include_str!("page/page.js"),
            ),
        )
        .route(
            "/card.js",
            file(
                "text/javascript; charset=utf-8",
                include_str!("page/card.js"),
            ),
        )
        .route(
            "/spans.js",
            file(
                "text/javascript; charset=utf-8",
                include_str!("page/spans.js"),
            ),
        )
        .route(
            "/openapi.json",
            file("application/json", include_str!("openapi.json")),
        )
        .route("/health", file("application/json", r#"{"status":"ok"}"#))
        .route("/api/isalive", file("text/plain; charset=utf-8", "true"))
        .route("/api/version", file("application/json", version))
        .fallback(async || {
            Refusal::new(
                StatusCode::NOT_FOUND,
                "there is no such route; /openapi.json lists them",
            )
        })
        .method_not_allowed_fallback(async || {
            Refusal::new(
                StatusCode::METHOD_NOT_ALLOWED,
                "the route takes another method; see /openapi.json",
            )
        })
        .layer(DefaultBodyLimit::disable())
        .layer(axum::middleware::from_fn_with_state(
            server.clone(),
            metrics::observe,
        ))
        .with_state(server.clone())
}

pub fn run(mut arguments: Arguments, pool: ThreadPool) -> Result<()> {
    arguments.panel.leaves_signals = true;
    let from_file = arguments
        .token_file
        .as_deref()
        .map(parsrec_datasets::read_text)
        .transpose()?;
    let token = from_file
        .or_else(|| std::env::var("PARSREC_TOKEN").ok())
        .map(|token| token.trim().to_owned());
    ensure!(
        token.as_ref().is_none_or(|token| !token.is_empty()),
        "the token is empty"
    );
    if !arguments.host.is_loopback() && token.is_none() {
        report(
            "warning",
            "anyone who can reach this machine can use the server; set PARSREC_TOKEN to require a token",
        );
    }
    // A request that waits for a service or a tool must not hold up the others.
    let may_wait = arguments.sources.is_online() || arguments.panel.config.is_some();
    let lists = if may_wait {
        u16::MAX.into()
    } else {
        2 + 2 * pool.current_num_threads()
    };
    // Made and dropped outside the runtime, since the clients of services and adapters have runtimes of their own.
    let server = Arc::new(Server {
        engine: Engine::new(
            &arguments.panel,
            &arguments.sources,
            arguments.finder.clone(),
        )?,
        guard: Guard::new(arguments.limits, token, lists),
        metrics: Metrics::default(),
        pool,
    });
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(2)
        .enable_all()
        .build()?;
    runtime.block_on(async {
        let (host, port) = (arguments.host, arguments.port);
        let listener = TcpListener::bind((host, port))
            .await
            .with_context(|| format!("cannot listen on {host}, port {port}"))?;
        connections::serve(listener, routes(&server), arguments.limits.time()).await
    })
}
