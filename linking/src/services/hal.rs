//! HAL's search API.

use parsrec_reference::Field;
use reqwest::blocking::RequestBuilder;
use serde::Deserialize;

use super::pace::Limits;
use super::protocol::{Protocol, WORKS_PER_SEARCH, json_reply};
use super::request::{Reply, Request};
use super::search_words::{KEY_WORDS, key_words, plain_words, quoted, title_words};
use super::settings::ServiceSettings;
use crate::json::item::items;
use crate::json::lenient::{self, Keyword, List, Text};
use crate::json::parts::person;
use crate::query::Query;
use crate::source::SearchError;
use crate::work::{Work, WorkKind};

/// The fields of a [`Document`]. HAL answers only with those that it is asked for.
const SELECTED_FIELDS: &str = "halId_s,doiId_s,title_s,authFullName_s,publicationDateY_i,\
                               journalTitle_s,bookTitle_s,volume_s,issue_s,page_s,docType_s";
const MAX_AUTHOR_WORDS: usize = 2;

/// The protocol of HAL.
pub struct Hal;

impl Protocol for Hal {
    fn address(&self) -> &'static str {
        "https://api.archives-ouvertes.fr/search/"
    }

    fn limits(&self, _: &ServiceSettings) -> Limits {
        // It publishes no limit.
        Limits::per_second(5.0)
    }

    fn requests(&self, query: &Query<'_>) -> Vec<Request> {
        let title = title_words(query);
        let author = plain_words(query.first_author(), MAX_AUTHOR_WORDS);

        let mut requests = Vec::new();
        if !query.doi.is_empty() {
            requests.push(search(&format!(
                "doiId_s:{}",
                quoted(query.field(Field::Doi))
            )));
        }
        if !title.is_empty() {
            requests.push(search(&[&title[..], &author].concat().join(" ")));
            requests.push(search(&title.join(" ")));
        }
        if title.len() > KEY_WORDS && !author.is_empty() {
            requests.push(search(&[key_words(query), author].concat().join(" ")));
        }
        requests
    }

    fn identify(&self, request: RequestBuilder, _: &ServiceSettings) -> RequestBuilder {
        request
    }

    fn read(&self, body: &str) -> Result<Reply, SearchError> {
        // A bad query is answered with 200, and no `response`.
        let reply = json_reply(body, &["response"])?;
        let documents = items(&reply["response"]["docs"])
            .iter()
            .map(lenient::read::<Document>);
        Ok(Reply::with_works(documents.map(|document| document.work())))
    }
}

fn search(words: &str) -> Request {
    let parameters = [
        ("q", words),
        ("wt", "json"),
        ("fl", SELECTED_FIELDS),
        ("rows", WORKS_PER_SEARCH),
    ];
    // The empty segment keeps the slash at the end of the address.
    Request::new(&[""], &parameters)
}

/// HAL's record of a work.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Document {
    #[serde(rename = "halId_s")]
    id: Text,
    #[serde(rename = "doiId_s")]
    doi: Text,
    #[serde(rename = "docType_s")]
    kind: Keyword,
    #[serde(rename = "authFullName_s")]
    authors: List<Text>,
    #[serde(rename = "title_s")]
    title: Text,
    #[serde(rename = "journalTitle_s", deserialize_with = "lenient::present")]
    journal: Option<Text>,
    #[serde(rename = "bookTitle_s")]
    book: Text,
    #[serde(rename = "publicationDateY_i")]
    year: Text,
    #[serde(rename = "volume_s")]
    volume: Text,
    #[serde(rename = "issue_s")]
    issue: Text,
    #[serde(rename = "page_s")]
    pages: Text,
}

impl Document {
    fn work(&self) -> Work {
        let mut work = Work {
            doi: self.doi.clone(),
            kind: match self.kind.as_str() {
                "UNDEFINED" | "PREPRINT" => WorkKind::Preprint,
                _ => WorkKind::Published,
            },
            authors: self.authors.iter().map(|name| person(name)).collect(),
            title: self.title.clone(),
            container: self.journal.as_ref().unwrap_or(&self.book).to_string(),
            year: self.year.parse().ok(),
            volume: self.volume.clone(),
            issue: self.issue.clone(),
            pages: self.pages.clone(),
            ..Work::default()
        };
        work.add_id("hal", &self.id);
        work.tidied()
    }
}
