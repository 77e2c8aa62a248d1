//! The online services. Each gets one request at a time, at its own pace.

mod cache;
mod crossref;
mod hal;
mod openaire;
mod openalex;
mod pace;
mod pubmed;

use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use reqwest::blocking::{Client, RequestBuilder};
use reqwest::{StatusCode, Url, redirect};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use self::cache::Cache;
use self::pace::{OUT_OF_BUDGET, Pace, Terms, retry_after};
use crate::{Query, Source, Work};

const ROWS: &str = "5";
const ATTEMPTS: u32 = 3;
const TIMEOUT: Duration = Duration::from_secs(30);
/// A service that asks for a longer wait is left alone until then, and one that is down for this long.
const LONGEST_WAIT: Duration = Duration::from_secs(60);
const MAX_REPLY_BYTES: u64 = 32 << 20;

/// How one service is spoken to.
pub struct Protocol {
    pub name: &'static str,
    address: &'static str,
    terms: fn(&ServiceSettings) -> Terms,
    /// Identifiers first, then ever looser searches.
    requests: fn(&Query<'_>) -> Vec<Request>,
    /// Adds the key and the contact address.
    identify: fn(RequestBuilder, &ServiceSettings) -> RequestBuilder,
    read: fn(&str) -> Result<Reply, String>,
}

pub const PROTOCOLS: [&Protocol; 5] = [
    &crossref::PROTOCOL,
    &openalex::PROTOCOL,
    &openaire::PROTOCOL,
    &pubmed::PROTOCOL,
    &hal::PROTOCOL,
];

impl Protocol {
    /// The works in the body of a reply.
    pub fn works(&self, body: &str) -> Result<Vec<Work>, String> {
        (self.read)(body).map(|reply| reply.works)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Request {
    path: Vec<String>,
    parameters: Vec<(String, String)>,
}

impl Request {
    fn new(path: &[&str], parameters: &[(&str, &str)]) -> Request {
        let given = parameters.iter().filter(|(_, value)| !value.is_empty());
        Request {
            // A part of a DOI must not climb the path.
            path: path
                .iter()
                .flat_map(|part| {
                    if part.contains("/.") {
                        vec![*part]
                    } else {
                        part.split('/').collect()
                    }
                })
                .map(str::to_owned)
                .collect(),
            parameters: given
                .map(|&(name, value)| (name.to_owned(), value.to_owned()))
                .collect(),
        }
    }

    fn is_search(&self) -> bool {
        !self.parameters.is_empty()
    }
}

#[derive(Default, Serialize, Deserialize)]
struct Reply {
    works: Vec<Work>,
    /// For a reply that only names the records to fetch.
    next: Option<Request>,
}

impl FromIterator<Work> for Reply {
    fn from_iter<Works: IntoIterator<Item = Work>>(works: Works) -> Reply {
        Reply {
            works: works.into_iter().take(25).collect(),
            next: None,
        }
    }
}

/// The words of a user's text in lower case. That leaves no sign or keyword of any service's query language.
fn plain_words(text: &str, most: usize) -> Vec<String> {
    let words = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty() && word.len() < 40)
        .map(str::to_lowercase);
    words
        .filter(|word| !["and", "or", "not"].contains(&word.as_str()))
        .take(most)
        .collect()
}

/// The longest few words of the title, for when the whole of it has a slip or lacks a subtitle.
fn key_words(query: &Query<'_>) -> Vec<String> {
    let mut words = plain_words(query.field(parsrec_reference::Field::Title), 12);
    words.retain(|word| word.chars().all(char::is_alphabetic));
    words.sort_by_key(|word| std::cmp::Reverse(word.len()));
    words.truncate(3);
    words
}

/// As a phrase, in which only a quote and a backslash mean anything.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The part of a JSON reply that must be there.
fn envelope(body: &str, key: &str) -> Result<Value, String> {
    let reply: Value = serde_json::from_str(body).map_err(|_| "its reply is not JSON")?;
    if reply.get(key).is_some() {
        Ok(reply)
    } else {
        Err("its reply is an error, or in an unknown form".into())
    }
}

#[derive(Clone, Default)]
pub struct ServiceSettings {
    /// In place of the service's own.
    pub address: Option<String>,
    pub key: Option<String>,
    pub mailto: Option<String>,
    pub cache: Option<PathBuf>,
    /// Told once if the service fails.
    pub warn: Option<Arc<dyn Fn(String) + Send + Sync>>,
}

pub struct Service {
    protocol: &'static Protocol,
    settings: ServiceSettings,
    address: Url,
    client: Client,
    pace: Mutex<Pace>,
    cache: Option<Cache>,
    warned: Once,
}

impl Service {
    pub fn new(protocol: &'static Protocol, settings: ServiceSettings) -> Result<Service, String> {
        let address = Url::parse(settings.address.as_deref().unwrap_or(protocol.address)).ok();
        let address = address.filter(|address| matches!(address.scheme(), "http" | "https"));
        let address = address.ok_or_else(|| {
            format!(
                "the address of {} must start with http:// or https://",
                protocol.name
            )
        })?;
        // It fails only if a provider is installed already.
        #[allow(
            deprecated,
            reason = "the other provider adds minutes of C to every build"
        )]
        let _ = rustls::crypto::ring::default_provider().install_default();
        // A key must not follow a redirect to another host.
        let within_origin = redirect::Policy::custom(|step| match step.previous() {
            [first, rest @ ..] if rest.len() < 4 && first.origin() == step.url().origin() => {
                step.follow()
            }
            _ => step.stop(),
        });
        let mut client = Client::builder()
            .timeout(TIMEOUT)
            .redirect(within_origin)
            .user_agent(concat!("parsrec/", env!("CARGO_PKG_VERSION")));
        if matches!(
            address.host_str(),
            Some("localhost" | "127.0.0.1" | "[::1]")
        ) {
            client = client.no_proxy();
        }
        let cache = settings.cache.as_deref().map(|folder| {
            Cache::open(folder, protocol.name)
                .map_err(|cause| format!("cannot keep replies in {}: {cause}", folder.display()))
        });
        Ok(Service {
            client: client.build().map_err(|cause| cause.to_string())?,
            pace: Mutex::new(Pace::new((protocol.terms)(&settings))),
            cache: cache.transpose()?,
            warned: Once::new(),
            protocol,
            settings,
            address,
        })
    }

    fn reply(&self, request: &Request) -> Result<Reply, String> {
        let mut address = self.address.clone();
        address
            .path_segments_mut()
            .iter_mut()
            .for_each(|path| _ = path.pop_if_empty().extend(&request.path));
        request
            .parameters
            .iter()
            .for_each(|(name, value)| _ = address.query_pairs_mut().append_pair(name, value));
        let cached = || self.cache.as_ref()?.get(address.as_str());
        if let Some(reply) = cached() {
            return Ok(reply);
        }
        let mut pace = self.pace.lock().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have asked the same while this one waited.
        let reply =
            cached().map_or_else(|| self.send(&address, request.is_search(), &mut pace), Ok)?;
        // A cache that cannot be written costs only time.
        self.cache
            .iter()
            .for_each(|cache| _ = cache.put(address.as_str(), &reply));
        Ok(reply)
    }

    /// No error holds the address or the body, since either may hold a key.
    fn send(&self, address: &Url, is_search: bool, pace: &mut Pace) -> Result<Reply, String> {
        let mut cause = String::new();
        for attempt in 0..ATTEMPTS {
            std::thread::sleep(pace.admit(is_search, Instant::now())?);
            let sent =
                (self.protocol.identify)(self.client.get(address.clone()), &self.settings).send();
            pace.note_reply();
            let mut wait = Duration::from_millis(500 << attempt);
            match sent {
                Err(error) => {
                    cause = if error.is_timeout() {
                        "it does not answer in time"
                    } else {
                        "it cannot be reached"
                    }
                    .into()
                }
                Ok(response) => {
                    let (status, is_spent) = (response.status(), pace.learn(response.headers()));
                    cause = format!("it answers {status}");
                    match status {
                        StatusCode::NOT_FOUND if !is_search => return Ok(Reply::default()),
                        StatusCode::TOO_MANY_REQUESTS if is_spent => {
                            return Err(OUT_OF_BUDGET.into());
                        }
                        StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN => {
                            cause += "; check its key";
                            break;
                        }
                        _ if status.is_success() => {
                            let mut body = Vec::new();
                            match response.take(MAX_REPLY_BYTES).read_to_end(&mut body) {
                                Ok(_) => {
                                    return (self.protocol.read)(&String::from_utf8_lossy(&body));
                                }
                                Err(_) => cause = "its reply was cut short".into(),
                            }
                        }
                        _ if status.is_server_error()
                            || status == StatusCode::TOO_MANY_REQUESTS =>
                        {
                            wait = retry_after(response.headers()).unwrap_or(wait);
                        }
                        _ => return Err(cause),
                    }
                }
            }
            if wait > LONGEST_WAIT {
                pace.close(wait, &cause);
                return Err(cause);
            }
            pace.delay(wait);
        }
        pace.close(LONGEST_WAIT, &cause);
        Err(cause)
    }
}

impl Source for Service {
    fn name(&self) -> &str {
        self.protocol.name
    }

    fn is_remote(&self) -> bool {
        true
    }

    fn search(
        &self,
        query: &Query<'_>,
        offer: &mut dyn FnMut(Vec<Work>) -> bool,
    ) -> Result<(), String> {
        let mut requests = (self.protocol.requests)(query);
        requests.dedup();
        let mut search = || {
            for request in &requests {
                let reply = self.reply(request)?;
                if offer(reply.next.map_or(Ok(reply.works), |next| {
                    self.reply(&next).map(|reply| reply.works)
                })?) {
                    break;
                }
            }
            Ok(())
        };
        search().inspect_err(|cause: &String| {
            let warning = format!(
                "{} failed: {cause}. References that no other source links are left unchecked",
                self.name()
            );
            self.warned.call_once(|| {
                self.settings
                    .warn
                    .iter()
                    .for_each(|warn| warn(warning.clone()))
            });
        })
    }
}
