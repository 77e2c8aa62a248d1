//! The token, and the limits that keep one client from stalling the others.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::{Body, HttpBody};
use axum::extract::{Request, State};
use axum::http::header::{AUTHORIZATION, HeaderName};
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use subtle::ConstantTimeEq;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::timeout;

use super::{Refusal, Server, Shared};
use crate::cli::front_end::TooSlow;

/// The bodies of all requests together may be so many times the largest one.
const BODIES: usize = 8;
/// Documents that are read at a time. Each PDF is a process, and a hostile one keeps its place for a minute.
const DOCUMENTS: usize = 8;

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// The largest request, in megabytes; a larger one gets 413
    #[arg(long, default_value_t = 32, value_name = "MB", value_parser = clap::value_parser!(u16).range(1..=200))]
    max_body: u16,
    /// The most references in a request; more get 413
    #[arg(long, default_value_t = 10_000, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_batch: u32,
    /// The most requests that wait or are worked on; another gets 503
    #[arg(long, default_value_t = 256, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=500))]
    max_queue: u16,
    /// The seconds for sending a request, past which it gets 408, and for working on it, past which it gets 503
    #[arg(long, default_value_t = 90, value_name = "SECONDS", value_parser = clap::value_parser!(u16).range(1..))]
    timeout: u16,
}

impl Limits {
    pub fn time(self) -> Duration {
        Duration::from_secs(self.timeout.into())
    }

    fn body_bytes(self) -> usize {
        usize::from(self.max_body) << 20
    }
}

pub struct Guard {
    limits: Limits,
    token: Option<String>,
    queue: Arc<Semaphore>,
    body_bytes: Arc<Semaphore>,
    documents: Arc<Semaphore>,
    lists: Arc<Semaphore>,
}

fn busy() -> Refusal {
    Refusal::new(
        StatusCode::SERVICE_UNAVAILABLE,
        "the server is busy; send the request again",
    )
}

impl Guard {
    /// So many `lists` are worked on at a time. Each has a thread, which keeps some megabytes for its next request.
    pub fn new(limits: Limits, token: Option<String>, lists: usize) -> Guard {
        let [queue, body_bytes, documents, lists] = [
            limits.max_queue.into(),
            BODIES * limits.body_bytes(),
            DOCUMENTS,
            lists,
        ]
        .map(Semaphore::new)
        .map(Arc::new);
        Guard {
            limits,
            token,
            queue,
            body_bytes,
            documents,
            lists,
        }
    }

    pub fn queued(&self) -> usize {
        usize::from(self.limits.max_queue) - self.queue.available_permits()
    }

    pub fn max_batch(&self) -> usize {
        self.limits.max_batch as usize
    }

    pub fn check_batch(&self, references: usize) -> Result<(), Refusal> {
        match self.max_batch() {
            most if references > most => Err(Refusal::new(
                StatusCode::PAYLOAD_TOO_LARGE,
                format_args!("a request may hold {most} references"),
            )),
            _ => Ok(()),
        }
    }

    /// The whole body, and its share of the room for all bodies, which it takes only as it arrives.
    async fn read(&self, mut body: Body) -> Result<(Vec<u8>, Vec<OwnedSemaphorePermit>), Refusal> {
        let (mut bytes, mut room) = (Vec::new(), Vec::<OwnedSemaphorePermit>::new());
        loop {
            if bytes.len() as u64 + body.size_hint().lower() > self.limits.body_bytes() as u64 {
                return Err(Refusal::new(
                    StatusCode::PAYLOAD_TOO_LARGE,
                    format_args!("a request may have {} MB", self.limits.max_body),
                ));
            }
            let Some(frame) =
                std::future::poll_fn(|context| std::pin::Pin::new(&mut body).poll_frame(context))
                    .await
            else {
                return Ok((bytes, room));
            };
            let part = frame
                .map_err(|_| Refusal::malformed("the body is cut short"))?
                .into_data()
                .unwrap_or_default();
            let more = self
                .body_bytes
                .clone()
                .try_acquire_many_owned(part.len() as u32)
                .map_err(|_| busy())?;
            match room.first_mut() {
                Some(room) => room.merge(more),
                None => room.push(more),
            }
            bytes.extend(part);
        }
    }
}

/// Checks the token and reads the body. A slow client holds no place in the queue meanwhile.
pub async fn admit(
    State(server): State<Shared>,
    request: Request,
    next: Next,
) -> Result<Response, Refusal> {
    let (guard, (head, body)) = (&server.guard, request.into_parts());
    let header = |name| {
        head.headers
            .get(name)
            .and_then(|value| value.to_str().ok())
            .unwrap_or_default()
    };
    let given = header(AUTHORIZATION)
        .split_once(' ')
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
        .map_or("", |(_, token)| token.trim());
    if guard
        .token
        .as_ref()
        .is_some_and(|token| !bool::from(token.as_bytes().ct_eq(given.as_bytes())))
    {
        return Err(Refusal::new(
            StatusCode::UNAUTHORIZED,
            "this server needs its token, as Authorization: Bearer TOKEN",
        ));
    }
    // Any page that the user visits could otherwise post to their own machine.
    if head.method != Method::GET
        && header(HeaderName::from_static("sec-fetch-site")) == "cross-site"
    {
        return Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "pages of other sites may not use this server",
        ));
    }
    let too_slow = |_| {
        Refusal::new(
            StatusCode::REQUEST_TIMEOUT,
            "the body did not arrive in time",
        )
    };
    let (bytes, _room) = timeout(guard.limits.time(), guard.read(body))
        .await
        .map_err(too_slow)??;
    Ok(next.run(Request::from_parts(head, bytes.into())).await)
}

/// Does `work` on a thread of its own, and tells it its deadline. It keeps its place in the queue until it ends.
pub async fn run(
    server: Shared,
    reads_a_document: bool,
    work: impl FnOnce(&Server, Instant) -> Result<Response, Refusal> + Send + 'static,
) -> Result<Response, Refusal> {
    let (place, time) = (
        server
            .guard
            .queue
            .clone()
            .try_acquire_owned()
            .map_err(|_| busy())?,
        server.guard.limits.time(),
    );
    let deadline = Instant::now() + time;
    let worked = async {
        let turns = if reads_a_document {
            &server.guard.documents
        } else {
            &server.guard.lists
        };
        let turn = turns.clone().acquire_owned().await;
        let done = tokio::task::spawn_blocking(move || {
            let _held = (place, turn);
            work(&server, deadline)
        });
        done.await.map_err(|_| {
            Refusal::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "the request could not be served",
            )
        })?
    };
    timeout(time, worked)
        .await
        .map_err(|_| Refusal::new(StatusCode::SERVICE_UNAVAILABLE, TooSlow))?
}
