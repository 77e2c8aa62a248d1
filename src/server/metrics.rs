//! Counts requests for Prometheus.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// The upper bounds of the histogram of durations.
const BUCKET_SECONDS: [f64; 7] = [0.001, 0.01, 0.1, 1.0, 10.0, 60.0, f64::INFINITY];

#[derive(Default)]
struct RouteCounts {
    by_status: BTreeMap<u16, u64>,
    /// Each bucket also counts the requests of those before it.
    buckets: [u64; BUCKET_SECONDS.len()],
    seconds: f64,
}

type Routes = BTreeMap<String, RouteCounts>;

#[derive(Default)]
pub struct Metrics {
    routes: Mutex<Routes>,
    references: AtomicU64,
}

impl Metrics {
    pub fn count_request(&self, route: String, status: u16, duration: Duration) {
        let mut routes = self.routes.lock().unwrap_or_else(PoisonError::into_inner);
        let counts = routes.entry(route).or_default();
        let seconds = duration.as_secs_f64();
        *counts.by_status.entry(status).or_default() += 1;
        counts.seconds += seconds;
        for (count, bound) in counts.buckets.iter_mut().zip(BUCKET_SECONDS) {
            *count += u64::from(seconds <= bound);
        }
    }

    pub fn count_references(&self, count: usize) {
        self.references.fetch_add(count as u64, Ordering::Relaxed);
    }

    pub fn render(&self, queued_requests: usize) -> String {
        let mut text = String::new();
        self.write(queued_requests, &mut text)
            .expect("a string takes any text");
        text
    }

    fn write(&self, queued_requests: usize, out: &mut String) -> fmt::Result {
        let routes = self.routes.lock().unwrap_or_else(PoisonError::into_inner);
        write_statuses(&routes, out)?;
        write_durations(&routes, out)?;

        let name = "parsrec_references_total";
        write_heading(name, "counter", "References that were taken in.", out)?;
        writeln!(out, "{name} {}", self.references.load(Ordering::Relaxed))?;

        let name = "parsrec_queued_requests";
        write_heading(name, "gauge", "Requests that wait or are worked on.", out)?;
        writeln!(out, "{name} {queued_requests}")
    }
}

fn write_heading(name: &str, kind: &str, help: &str, out: &mut String) -> fmt::Result {
    writeln!(out, "# HELP {name} {help}\n# TYPE {name} {kind}")
}

fn write_statuses(routes: &Routes, out: &mut String) -> fmt::Result {
    let name = "parsrec_requests_total";
    write_heading(name, "counter", "Requests that were answered.", out)?;
    for (route, counts) in routes {
        for (status, count) in &counts.by_status {
            writeln!(
                out,
                r#"{name}{{route="{route}",status="{status}"}} {count}"#
            )?;
        }
    }
    Ok(())
}

fn write_durations(routes: &Routes, out: &mut String) -> fmt::Result {
    let name = "parsrec_request_duration_seconds";
    write_heading(
        name,
        "histogram",
        "From a request's head to its reply.",
        out,
    )?;
    for (route, counts) in routes {
        for (bound, count) in BUCKET_SECONDS.iter().zip(counts.buckets) {
            let bound = bound.to_string().replace("inf", "+Inf");
            writeln!(
                out,
                r#"{name}_bucket{{route="{route}",le="{bound}"}} {count}"#
            )?;
        }
        let total: u64 = counts.by_status.values().sum();
        writeln!(out, r#"{name}_sum{{route="{route}"}} {}"#, counts.seconds)?;
        writeln!(out, r#"{name}_count{{route="{route}"}} {total}"#)?;
    }
    Ok(())
}
