//! Crossref's REST API.

use reqwest::blocking::RequestBuilder;

use super::pace::Limits;
use super::protocol::{Protocol, WORKS_PER_SEARCH, json_reply};
use super::request::{Reply, Request};
use super::search_words::{plain_words, title_words};
use super::settings::ServiceSettings;
use crate::json::item;
use crate::query::Query;
use crate::source::SearchError;

const MAX_TEXT_WORDS: usize = 80;
const MAX_AUTHOR_WORDS: usize = 4;
/// A shorter text, or a shorter title without its author, is not worth a search.
const MIN_TEXT_BYTES: usize = 11;
const MIN_LONE_TITLE_BYTES: usize = 26;

const ANONYMOUS_LIMITS: Limits = Limits {
    lookups_per_second: 5.0,
    searches_per_second: 1.0,
    budget: None,
};
/// For a user who gives a contact address or a key.
const POLITE_LIMITS: Limits = Limits {
    lookups_per_second: 10.0,
    searches_per_second: 3.0,
    budget: None,
};

/// The protocol of Crossref.
pub struct Crossref;

impl Protocol for Crossref {
    fn address(&self) -> &'static str {
        "https://api.crossref.org"
    }

    fn limits(&self, settings: &ServiceSettings) -> Limits {
        if settings.mailto.is_some() || settings.key.is_some() {
            POLITE_LIMITS
        } else {
            ANONYMOUS_LIMITS
        }
    }

    fn requests(&self, query: &Query<'_>) -> Vec<Request> {
        let text = plain_words(&query.text, MAX_TEXT_WORDS).join(" ");
        let title = title_words(query).join(" ");
        let author = plain_words(query.first_author(), MAX_AUTHOR_WORDS).join(" ");

        let mut requests = Vec::new();
        if !query.doi.is_empty() {
            requests.push(Request::new(&["works", &query.doi], &[]));
        }
        if text.len() >= MIN_TEXT_BYTES {
            requests.push(search(&text, ""));
        }
        if !title.is_empty() {
            requests.push(search(&title, &author));
        }
        if title.len() >= MIN_LONE_TITLE_BYTES {
            requests.push(search(&title, ""));
        }
        requests
    }

    fn identify(&self, mut request: RequestBuilder, settings: &ServiceSettings) -> RequestBuilder {
        if let Some(mailto) = &settings.mailto {
            request = request.query(&[("mailto", mailto)]);
        }
        if let Some(key) = &settings.key {
            request = request.header("Crossref-Plus-API-Token", format!("Bearer {key}"));
        }
        request
    }

    fn read(&self, body: &str) -> Result<Reply, SearchError> {
        let reply = json_reply(body, &["message"])?;
        let message = &reply["message"];
        if let Some(list) = message.get("items") {
            Ok(Reply::with_works(item::items(list).iter().map(item::work)))
        } else if message.get("DOI").is_some() {
            Ok(Reply::with_works([item::work(message)]))
        } else {
            Err(SearchError::Refused)
        }
    }
}

/// `author` may be empty.
fn search(words: &str, author: &str) -> Request {
    let parameters = [
        ("query.bibliographic", words),
        ("query.author", author),
        ("rows", WORKS_PER_SEARCH),
    ];
    Request::new(&["works"], &parameters)
}
