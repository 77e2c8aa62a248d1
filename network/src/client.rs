//! One HTTP client for each purpose, with its rules for redirects, proxies and time-outs.

use std::time::Duration;

use reqwest::redirect::{Action, Attempt, Policy};
use reqwest::{Url, blocking};

const USER_AGENT: &str = concat!("parsrec/", env!("CARGO_PKG_VERSION"));
const MAX_SERVICE_REDIRECTS: usize = 4;
const DOWNLOAD_CONNECT_TIMEOUT: Duration = Duration::from_secs(20);
const DOWNLOAD_TIMEOUT: Duration = Duration::from_secs(300);

/// An asynchronous client for the external parser at `address`. The caller limits the time.
///
/// References must go where the user said. So it follows no redirect, and uses no proxy for an
/// address on this machine.
pub fn parser_client(address: &str) -> reqwest::Result<reqwest::Client> {
    install_tls_provider();
    let mut builder = reqwest::Client::builder()
        .redirect(Policy::none())
        .user_agent(USER_AGENT);
    if Url::parse(address).is_ok_and(|address| is_loopback(&address)) {
        builder = builder.no_proxy();
    }
    builder.build()
}

/// A blocking client for the online catalogue at `address`.
///
/// A key must not reach another host, so it follows redirects only within one origin. It uses no
/// proxy for an address on this machine.
pub fn service_client(address: &Url, timeout: Duration) -> reqwest::Result<blocking::Client> {
    install_tls_provider();
    let mut builder = blocking::Client::builder()
        .timeout(timeout)
        .redirect(Policy::custom(follow_within_origin))
        .user_agent(USER_AGENT);
    if is_loopback(address) {
        builder = builder.no_proxy();
    }
    builder.build()
}

/// A blocking client for large public files. It follows redirects to any host, because a model hub
/// keeps its files on other hosts.
pub(crate) fn download_client() -> reqwest::Result<blocking::Client> {
    install_tls_provider();
    blocking::Client::builder()
        .connect_timeout(DOWNLOAD_CONNECT_TIMEOUT)
        .timeout(DOWNLOAD_TIMEOUT)
        .build()
}

fn install_tls_provider() {
    // It fails only if a provider is installed already.
    #[allow(
        deprecated,
        reason = "the other provider adds minutes of C to every build"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
}

fn is_loopback(address: &Url) -> bool {
    matches!(
        address.host_str(),
        Some("localhost" | "127.0.0.1" | "[::1]")
    )
}

fn follow_within_origin(attempt: Attempt<'_>) -> Action {
    let visited = attempt.previous();
    let has_same_origin = visited
        .first()
        .is_some_and(|first| first.origin() == attempt.url().origin());
    if has_same_origin && visited.len() <= MAX_SERVICE_REDIRECTS {
        attempt.follow()
    } else {
        attempt.stop()
    }
}
