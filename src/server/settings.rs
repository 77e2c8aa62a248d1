//! The server's settings, and its start.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;

use super::connections;
use super::engine::Engine;
use super::guard::{Guard, Limits};
use super::metrics::Metrics;
use super::routes::routes;
use super::state::State;
use crate::builder::Builder;
use crate::error::Error;
use crate::finder::Finder;
use crate::linking::linker::Linker;
use crate::observer::{Event, Observer};
use crate::threads;

/// The threads that only move bytes. The work is done on others.
const NETWORK_THREADS: usize = 2;

/// Serves the page, the JSON API and GROBID's citation routes over plain HTTP. No request can name
/// a file, a command or a URL.
///
/// ```no_run
/// use parsrec::{Finder, Recommender, Server};
///
/// let server = Server::new(Recommender::builder()).finder(Finder::new().isolated("parsrec"));
/// server.run(([127, 0, 0, 1], 8070), |address| println!("http://{address}"))?;
/// # Ok::<(), parsrec::Error>(())
/// ```
#[must_use]
pub struct Server {
    builder: Builder,
    finder: Finder,
    linker: Option<Linker>,
    token: Option<String>,
    limits: Limits,
    threads: usize,
}

impl Server {
    /// Serves the builder's panel, in whichever mode a request names. The builder's observer is
    /// told of warnings.
    pub fn new(builder: Builder) -> Server {
        Server {
            builder,
            finder: Finder::new(),
            linker: None,
            token: None,
            limits: Limits::default(),
            threads: 0,
        }
    }

    /// The finder for documents. Have it [isolated](Finder::isolated) if strangers can send PDFs.
    pub fn finder(mut self, finder: Finder) -> Server {
        self.finder = finder;
        self
    }

    /// Also links, and consolidates for GROBID's clients.
    pub fn linker(mut self, linker: Linker) -> Server {
        self.linker = Some(linker);
        self
    }

    /// The bearer token that every route but the page and the health checks requires.
    pub fn token(mut self, token: impl Into<String>) -> Server {
        self.token = Some(token.into());
        self
    }

    /// The largest request, from 1 to 200 MB. The default is 32.
    pub fn max_body(mut self, megabytes: usize) -> Server {
        self.limits.body_megabytes = megabytes;
        self
    }

    /// The most references in a request. The default is 10,000.
    pub fn max_batch(mut self, references: usize) -> Server {
        self.limits.references = references;
        self
    }

    /// The most requests that wait or are worked on, from 1 to 500. The default is 256.
    pub fn max_queue(mut self, requests: usize) -> Server {
        self.limits.queued_requests = requests;
        self
    }

    /// The time for sending a request, and again for working on it. The default is 90 seconds.
    pub fn timeout(mut self, time: Duration) -> Server {
        self.limits.time = time;
        self
    }

    /// How many threads parse. The default, 0, is one for each core.
    pub fn threads(mut self, threads: usize) -> Server {
        self.threads = threads;
        self
    }

    /// Serves until SIGINT or SIGTERM, then finishes the requests in flight. `on_listening` gets
    /// the address once connections are accepted. Call it outside any async runtime.
    ///
    /// # Errors
    /// If a setting is invalid, the address cannot be used, or a second signal cuts requests short.
    pub fn run(
        self,
        address: impl Into<SocketAddr>,
        on_listening: impl FnOnce(SocketAddr),
    ) -> Result<(), Error> {
        let address = address.into();
        let observer = self.builder.observer.clone();
        self.check(address, &observer)?;
        let time = self.limits.time;
        // Made and dropped outside the runtime, since services and adapters have runtimes too.
        let state = Arc::new(self.into_state()?);

        let runtime = tokio::runtime::Builder::new_multi_thread()
            .worker_threads(NETWORK_THREADS)
            .enable_all()
            .build()
            .map_err(|cause| Error::system("start the threads", cause))?;
        let served = runtime.block_on(async {
            let listener = TcpListener::bind(address).await.map_err(|cause| {
                let action = format!("listen on {}, port {}", address.ip(), address.port());
                Error::system(action, cause)
            })?;
            connections::serve(listener, routes(&state), time, on_listening, &observer).await
        });
        if served.is_err() {
            runtime.shutdown_background();
        }
        served
    }

    fn check(&self, address: SocketAddr, observer: &Observer) -> Result<(), Error> {
        self.limits.check()?;
        if self.token.as_deref() == Some("") {
            return Err(Error::InvalidOption {
                option: "token",
                problem: "is empty",
            });
        }
        if !address.ip().is_loopback() && self.token.is_none() {
            observer.send(Event::Warning(
                "anyone who can reach this machine can use the server; set PARSREC_TOKEN to \
                 require a token",
            ));
        }
        Ok(())
    }

    fn into_state(self) -> Result<State, Error> {
        // A request that waits for a service or a tool must not hold up the others.
        let is_online = self.linker.as_ref().is_some_and(Linker::is_online);
        let concurrent_lists = if is_online || self.builder.has_added_parsers() {
            self.limits.queued_requests
        } else {
            2 + 2 * threads::count(self.threads)
        };
        Ok(State {
            observer: self.builder.observer.clone(),
            engine: Engine::new(self.builder, self.finder, self.linker, self.threads)?,
            guard: Guard::new(self.limits, self.token, concurrent_lists),
            metrics: Metrics::default(),
        })
    }
}
