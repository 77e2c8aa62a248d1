//! Counts requests for Prometheus, and gives every reply the headers that keep it from being run as a page.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::header::{CONTENT_SECURITY_POLICY, X_CONTENT_TYPE_OPTIONS};
use axum::middleware::Next;
use axum::response::IntoResponse;

use super::Shared;

const BOUNDS: [f64; 7] = [0.001, 0.01, 0.1, 1.0, 10.0, 60.0, f64::INFINITY];
const POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

#[derive(Default)]
struct Route {
    by_status: BTreeMap<u16, u64>,
    within_bounds: [u64; BOUNDS.len()],
    seconds: f64,
}

#[derive(Default)]
pub struct Metrics {
    routes: Mutex<BTreeMap<String, Route>>,
    references: AtomicU64,
}

pub async fn observe(
    State(server): State<Shared>,
    request: Request,
    next: Next,
) -> impl IntoResponse {
    // Never the path as it was sent, or clients could make series without end.
    let name = request
        .extensions()
        .get::<MatchedPath>()
        .map_or("other", MatchedPath::as_str)
        .to_owned();
    let started = Instant::now();
    let response = next.run(request).await;
    let (mut routes, seconds) = (
        server
            .metrics
            .routes
            .lock()
            .unwrap_or_else(PoisonError::into_inner),
        started.elapsed().as_secs_f64(),
    );
    let route = routes.entry(name).or_default();
    *route
        .by_status
        .entry(response.status().as_u16())
        .or_default() += 1;
    route
        .within_bounds
        .iter_mut()
        .zip(BOUNDS)
        .for_each(|(count, bound)| *count += u64::from(seconds <= bound));
    route.seconds += seconds;
    (
        [
            (CONTENT_SECURITY_POLICY, POLICY),
            (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        ],
        response,
    )
}

impl Metrics {
    pub fn count_references(&self, count: usize) {
        self.references.fetch_add(count as u64, Ordering::Relaxed);
    }

    pub fn render(&self, queued: usize) -> String {
        let heading = |name: &str, kind: &str, help: &str| {
            format!("# HELP parsrec_{name} {help}\n# TYPE parsrec_{name} {kind}\n")
        };
        let mut requests = heading("requests_total", "counter", "Requests that were answered.");
        let mut times = heading(
            "request_duration_seconds",
            "histogram",
            "From a request's head to its reply.",
        );
        for (name, route) in &*self.routes.lock().unwrap_or_else(PoisonError::into_inner) {
            for (status, count) in &route.by_status {
                let _ = writeln!(
                    requests,
                    "parsrec_requests_total{{route=\"{name}\",status=\"{status}\"}} {count}"
                );
            }
            for (bound, count) in BOUNDS.iter().zip(route.within_bounds) {
                let bound = bound.to_string().replace("inf", "+Inf");
                let _ = writeln!(
                    times,
                    "parsrec_request_duration_seconds_bucket{{route=\"{name}\",le=\"{bound}\"}} {count}"
                );
            }
            let _ = writeln!(
                times,
                "parsrec_request_duration_seconds_sum{{route=\"{name}\"}} {}",
                route.seconds
            );
            let _ = writeln!(
                times,
                "parsrec_request_duration_seconds_count{{route=\"{name}\"}} {}",
                route.within_bounds[BOUNDS.len() - 1]
            );
        }
        let references = heading(
            "references_total",
            "counter",
            "References that were taken in.",
        );
        let queue = heading(
            "queued_requests",
            "gauge",
            "Requests that wait or are worked on.",
        );
        let count = self.references.load(Ordering::Relaxed);
        format!(
            "{requests}{times}{references}parsrec_references_total {count}\n{queue}parsrec_queued_requests {queued}\n"
        )
    }
}
