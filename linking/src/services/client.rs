//! Sends the requests for a reference to one service, with a cache, a pace and retries.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use reqwest::blocking::{Client, Response};
use reqwest::{StatusCode, Url};

use super::cache::Cache;
use super::pace::{Pace, retry_after};
use super::protocol::Protocol;
use super::protocols::protocol_of;
use super::request::{Reply, Request, RequestKind};
use super::service::Service;
use super::settings::ServiceSettings;
use crate::query::Query;
use crate::source::{SearchError, Source};
use crate::work::Work;

const MAX_ATTEMPTS: u32 = 3;
const TIMEOUT: Duration = Duration::from_secs(30);
/// The wait after a first failure. It doubles with each further one.
const FIRST_BACKOFF: Duration = Duration::from_millis(500);
/// A service that asks for a longer wait is not waited for, but left alone until then.
const MAX_WAIT: Duration = Duration::from_secs(60);
/// A service that is down, or refuses the key, is left alone for this long.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(60);
const MAX_REPLY_BYTES: u64 = 32 << 20;

/// Why a service cannot be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ServiceError {
    /// The address that was given for this service is not a web address.
    #[error("the address of {0} must start with http:// or https://")]
    BadAddress(Service),
    /// The folder for replies cannot be made.
    #[error("cannot keep replies in {}: {cause}", folder.display())]
    Cache {
        /// The folder that was given.
        folder: PathBuf,
        /// Why it cannot be used.
        cause: io::Error,
    },
    /// The HTTP client cannot be built, for this cause.
    #[error("{0}")]
    Client(String),
}

/// An online service, as a source of works.
pub struct ServiceClient {
    service: Service,
    protocol: &'static dyn Protocol,
    settings: ServiceSettings,
    address: Url,
    http: Client,
    /// Locked for the whole of a request, so that the service gets one at a time.
    pace: Mutex<Pace>,
    cache: Option<Cache>,
    warning: Once,
}

/// How one attempt at a request failed.
enum Failure {
    /// Trying again would not help.
    Final(SearchError),
    /// It may pass, perhaps after the wait that the service asked for.
    Passing {
        cause: SearchError,
        asked_wait: Option<Duration>,
    },
}

impl Failure {
    fn passing(cause: SearchError) -> Failure {
        Failure::Passing {
            cause,
            asked_wait: None,
        }
    }
}

impl ServiceClient {
    /// Sets up a client. Nothing is sent until a search.
    pub fn new(service: Service, settings: ServiceSettings) -> Result<ServiceClient, ServiceError> {
        let protocol = protocol_of(service);
        let address = match Url::parse(settings.address.as_deref().unwrap_or(protocol.address())) {
            Ok(address) if matches!(address.scheme(), "http" | "https") => address,
            _ => return Err(ServiceError::BadAddress(service)),
        };
        let http = parsrec_network::service_client(&address, TIMEOUT)
            .map_err(|cause| ServiceError::Client(cause.to_string()))?;
        let cache = match &settings.cache {
            Some(folder) => {
                Some(
                    Cache::open(folder, service).map_err(|cause| ServiceError::Cache {
                        folder: folder.clone(),
                        cause,
                    })?,
                )
            }
            None => None,
        };

        Ok(ServiceClient {
            service,
            protocol,
            pace: Mutex::new(Pace::new(protocol.limits(&settings))),
            settings,
            address,
            http,
            cache,
            warning: Once::new(),
        })
    }

    /// The works that a request finds, which may take a second request.
    fn works(&self, request: &Request) -> Result<Vec<Work>, SearchError> {
        let reply = self.reply(request)?;
        match reply.next {
            Some(next) => Ok(self.reply(&next)?.works),
            None => Ok(reply.works),
        }
    }

    /// The reply to a request, from the cache or else from the service.
    fn reply(&self, request: &Request) -> Result<Reply, SearchError> {
        let address = request.address(&self.address);
        if let Some(reply) = self.cached(&address) {
            return Ok(reply);
        }
        let mut pace = self.pace.lock().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have asked the same while this one waited.
        if let Some(reply) = self.cached(&address) {
            return Ok(reply);
        }

        let reply = self.send_with_retries(&address, request.kind(), &mut pace)?;
        if let Some(cache) = &self.cache {
            // A cache that cannot be written costs only time.
            let _ = cache.put(&address, &reply);
        }
        Ok(reply)
    }

    fn cached(&self, address: &Url) -> Option<Reply> {
        self.cache.as_ref()?.get(address)
    }

    fn send_with_retries(
        &self,
        address: &Url,
        kind: RequestKind,
        pace: &mut Pace,
    ) -> Result<Reply, SearchError> {
        let mut attempts = 0;
        let mut backoff = FIRST_BACKOFF;
        loop {
            std::thread::sleep(pace.admit(kind, Instant::now())?);
            let (cause, wait) = match self.send(address, kind, pace) {
                Ok(reply) => return Ok(reply),
                Err(Failure::Final(cause)) => return Err(cause),
                Err(Failure::Passing { cause, asked_wait }) => {
                    (cause, asked_wait.unwrap_or(backoff))
                }
            };
            if wait > MAX_WAIT {
                pace.pause(wait, cause.clone());
                return Err(cause);
            }
            pace.delay(wait);

            attempts += 1;
            if attempts == MAX_ATTEMPTS {
                pace.pause(PAUSE_AFTER_FAILURE, cause.clone());
                return Err(cause);
            }
            backoff *= 2;
        }
    }

    /// One attempt. `pace` learns from the reply.
    fn send(&self, address: &Url, kind: RequestKind, pace: &mut Pace) -> Result<Reply, Failure> {
        let sent = self
            .protocol
            .identify(self.http.get(address.clone()), &self.settings)
            .send();
        pace.note_reply();
        let response = match sent {
            Ok(response) => response,
            Err(error) if error.is_timeout() => return Err(Failure::passing(SearchError::Timeout)),
            Err(_) => return Err(Failure::passing(SearchError::Unreachable)),
        };
        pace.learn_rate(response.headers());
        let is_budget_spent = pace.learn_budget(response.headers());

        let status = response.status();
        match status {
            _ if status.is_success() => self.read(response),
            StatusCode::NOT_FOUND if kind == RequestKind::Lookup => Ok(Reply::default()),
            StatusCode::TOO_MANY_REQUESTS if is_budget_spent => {
                Err(Failure::Final(SearchError::OutOfBudget))
            }
            StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN => {
                let cause = SearchError::Unauthorized(status);
                pace.pause(PAUSE_AFTER_FAILURE, cause.clone());
                Err(Failure::Final(cause))
            }
            _ if status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS => {
                Err(Failure::Passing {
                    cause: SearchError::Status(status),
                    asked_wait: retry_after(response.headers()),
                })
            }
            _ => Err(Failure::Final(SearchError::Status(status))),
        }
    }

    fn read(&self, response: Response) -> Result<Reply, Failure> {
        let mut body = Vec::new();
        if response
            .take(MAX_REPLY_BYTES)
            .read_to_end(&mut body)
            .is_err()
        {
            return Err(Failure::passing(SearchError::CutShort));
        }
        self.protocol
            .read(&String::from_utf8_lossy(&body))
            .map_err(Failure::Final)
    }

    fn warn_once(&self, cause: &SearchError) {
        let Some(warn) = &self.settings.warn else {
            return;
        };
        self.warning.call_once(|| {
            warn(format!(
                "{} failed: {cause}. References that no other source links are left unchecked",
                self.service
            ));
        });
    }
}

impl Source for ServiceClient {
    fn name(&self) -> &str {
        self.service.name()
    }

    fn is_remote(&self) -> bool {
        true
    }

    fn search(
        &self,
        query: &Query<'_>,
        offer: &mut dyn FnMut(Vec<Work>) -> ControlFlow<()>,
    ) -> Result<(), SearchError> {
        let mut requests = self.protocol.requests(query);
        requests.dedup();
        for request in &requests {
            let works = self
                .works(request)
                .inspect_err(|cause| self.warn_once(cause))?;
            if offer(works).is_break() {
                break;
            }
        }
        Ok(())
    }
}
