//! The token, and the limits that keep one client from stalling the others.

use std::future::poll_fn;
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::http::StatusCode;
use subtle::ConstantTimeEq;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::refusal::Refusal;
use crate::error::Error;

/// The bodies of all requests together may be so many times the largest one.
const LARGEST_BODIES_AT_ONCE: usize = 8;
/// Each PDF is a process, and a hostile one keeps its place for a minute.
const DOCUMENTS_AT_ONCE: usize = 8;
const MAX_TIME: Duration = Duration::from_secs(24 * 3600);

#[derive(Clone, Copy)]
pub struct Limits {
    pub body_megabytes: usize,
    pub references: usize,
    pub queued_requests: usize,
    /// For sending a request, and again for working on it.
    pub time: Duration,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            body_megabytes: 32,
            references: 10_000,
            queued_requests: 256,
            time: Duration::from_secs(90),
        }
    }
}

impl Limits {
    pub fn check(&self) -> Result<(), Error> {
        let invalid = |option, problem| Err(Error::InvalidOption { option, problem });
        if !(1..=200).contains(&self.body_megabytes) {
            return invalid("max-body", "must be from 1 to 200");
        }
        if self.references == 0 {
            return invalid("max-batch", "must be 1 or more");
        }
        if !(1..=500).contains(&self.queued_requests) {
            return invalid("max-queue", "must be from 1 to 500");
        }
        if self.time.is_zero() || self.time > MAX_TIME {
            return invalid("timeout", "must be more than nothing, and at most a day");
        }
        Ok(())
    }

    fn body_bytes(&self) -> usize {
        self.body_megabytes << 20
    }
}

/// Lists and documents take turns apart, so that lists never wait for a slow PDF.
#[derive(Clone, Copy)]
pub enum Workload {
    List,
    Document,
}

/// A share of some limit, which is given back when it is dropped.
pub type Permit = OwnedSemaphorePermit;

pub struct Guard {
    limits: Limits,
    token: Option<String>,
    queue: Arc<Semaphore>,
    body_bytes: Arc<Semaphore>,
    documents: Arc<Semaphore>,
    lists: Arc<Semaphore>,
}

impl Guard {
    /// Each of the `concurrent_lists` has a thread, which keeps some megabytes for reuse.
    pub fn new(limits: Limits, token: Option<String>, concurrent_lists: usize) -> Guard {
        let semaphore = |permits| Arc::new(Semaphore::new(permits));
        Guard {
            limits,
            token,
            queue: semaphore(limits.queued_requests),
            body_bytes: semaphore(LARGEST_BODIES_AT_ONCE * limits.body_bytes()),
            documents: semaphore(DOCUMENTS_AT_ONCE),
            lists: semaphore(concurrent_lists),
        }
    }

    pub fn time(&self) -> Duration {
        self.limits.time
    }

    pub fn queued_requests(&self) -> usize {
        self.limits.queued_requests - self.queue.available_permits()
    }

    /// How many of a request's references to read: enough to see that they are too many.
    pub fn references_to_read(&self) -> usize {
        self.limits.references.saturating_add(1)
    }

    pub fn check_batch(&self, references: usize) -> Result<(), Refusal> {
        let limit = self.limits.references;
        if references > limit {
            return Err(Refusal::too_large(format!(
                "a request may hold {limit} references"
            )));
        }
        Ok(())
    }

    pub fn check_token(&self, given: &str) -> Result<(), Refusal> {
        let Some(token) = &self.token else {
            return Ok(());
        };
        if bool::from(token.as_bytes().ct_eq(given.as_bytes())) {
            return Ok(());
        }
        let cause = "this server needs its token, as Authorization: Bearer TOKEN";
        Err(Refusal::new(StatusCode::UNAUTHORIZED, cause))
    }

    pub fn enter_queue(&self) -> Result<Permit, Refusal> {
        self.queue.clone().try_acquire_owned().map_err(|_| busy())
    }

    pub async fn wait_for_turn(&self, workload: Workload) -> Permit {
        let turns = match workload {
            Workload::List => &self.lists,
            Workload::Document => &self.documents,
        };
        let turn = turns.clone().acquire_owned().await;
        turn.expect("the semaphore is never closed")
    }

    /// The whole body, and its share of the room for all bodies.
    pub async fn read_body(&self, body: Body) -> Result<(Vec<u8>, Permit), Refusal> {
        let in_time = tokio::time::timeout(self.limits.time, self.read_frames(body)).await;
        in_time.unwrap_or_else(|_| {
            Err(Refusal::new(
                StatusCode::REQUEST_TIMEOUT,
                "the body did not arrive in time",
            ))
        })
    }

    /// Room is taken only as the body arrives, so that announcing a large one costs nobody.
    async fn read_frames(&self, mut body: Body) -> Result<(Vec<u8>, Permit), Refusal> {
        let mut bytes = Vec::new();
        let mut room = self.take_room(0)?;
        loop {
            let least_length = bytes.len() as u64 + body.size_hint().lower();
            if least_length > self.limits.body_bytes() as u64 {
                let limit = self.limits.body_megabytes;
                return Err(Refusal::too_large(format!("a request may have {limit} MB")));
            }
            let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await
            else {
                return Ok((bytes, room));
            };
            let frame = frame.map_err(|_| Refusal::malformed("the body is cut short"))?;
            let part = frame.into_data().unwrap_or_default();
            room.merge(self.take_room(part.len())?);
            bytes.extend(part);
        }
    }

    fn take_room(&self, bytes: usize) -> Result<Permit, Refusal> {
        let room = self.body_bytes.clone();
        room.try_acquire_many_owned(bytes as u32)
            .map_err(|_| busy())
    }
}

fn busy() -> Refusal {
    Refusal::new(
        StatusCode::SERVICE_UNAVAILABLE,
        "the server is busy; send the request again",
    )
}
