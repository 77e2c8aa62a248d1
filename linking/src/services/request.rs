//! A request to any service, and what its reply gave. Caches store both as JSON.

use reqwest::Url;
use serde::{Deserialize, Serialize};

use crate::work::Work;

/// Any more works in a reply are ignored.
const MAX_WORKS: usize = 25;

/// A GET request, without the service's address or the user's key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Request {
    /// The segments after the service's address.
    path: Vec<String>,
    parameters: Vec<(String, String)>,
}

/// Services limit the two kinds of request apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RequestKind {
    /// For one record, by an identifier in the path.
    Lookup,
    /// Any request with parameters.
    Search,
}

impl Request {
    /// A part of `path` may have slashes. Parameters whose value is empty are left out.
    pub fn new(path: &[&str], parameters: &[(&str, &str)]) -> Request {
        let mut segments = Vec::new();
        for &part in path {
            // A DOI with `/..` must not climb the path. As one segment, its slashes are escaped.
            if part.contains("/.") {
                segments.push(part.to_owned());
            } else {
                segments.extend(part.split('/').map(str::to_owned));
            }
        }
        let parameters = parameters
            .iter()
            .filter(|(_, value)| !value.is_empty())
            .map(|&(name, value)| (name.to_owned(), value.to_owned()))
            .collect();
        Request {
            path: segments,
            parameters,
        }
    }

    pub fn kind(&self) -> RequestKind {
        if self.parameters.is_empty() {
            RequestKind::Lookup
        } else {
            RequestKind::Search
        }
    }

    /// Its whole address, at the service whose address is `base`.
    pub fn address(&self, base: &Url) -> Url {
        let mut address = base.clone();
        if let Ok(mut segments) = address.path_segments_mut() {
            segments.pop_if_empty().extend(&self.path);
        }
        for (name, value) in &self.parameters {
            address.query_pairs_mut().append_pair(name, value);
        }
        address
    }
}

/// What a reply gave.
#[derive(Default, Serialize, Deserialize)]
pub struct Reply {
    pub works: Vec<Work>,
    /// For a reply that only names the records to fetch.
    pub next: Option<Request>,
}

impl Reply {
    pub fn with_works(works: impl IntoIterator<Item = Work>) -> Reply {
        Reply {
            works: works.into_iter().take(MAX_WORKS).collect(),
            next: None,
        }
    }
}
