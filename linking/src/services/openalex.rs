//! OpenAlex's API. Every word of a search must match, and every search costs.

use std::time::Duration;

use parsrec_reference::Field;
use reqwest::blocking::RequestBuilder;

use super::pace::{Budget, Limits};
use super::protocol::{Protocol, json_reply, with_bearer_key};
use super::request::{Reply, Request};
use super::search_words::{key_words, title_words};
use super::settings::ServiceSettings;
use crate::json::item;
use crate::query::Query;
use crate::source::SearchError;

const SELECTED_FIELDS: &str =
    "id,doi,ids,title,type,publication_year,authorships,primary_location,biblio,is_retracted";
const WORKS_PER_PAGE: &str = "10";
const DAY: Duration = Duration::from_secs(24 * 3600);

/// The protocol of OpenAlex.
pub struct OpenAlex;

impl Protocol for OpenAlex {
    fn address(&self) -> &'static str {
        "https://api.openalex.org"
    }

    fn limits(&self, settings: &ServiceSettings) -> Limits {
        let budget = Budget {
            requests: if settings.key.is_some() { 1000 } else { 100 },
            window: DAY,
            counts_lookups: false,
        };
        Limits {
            budget: Some(budget),
            ..Limits::per_second(20.0)
        }
    }

    fn requests(&self, query: &Query<'_>) -> Vec<Request> {
        let pmid = query.number(Field::Pmid);
        let volume = query.number(Field::Volume);
        let page = query.number(Field::Pages);
        let title = title_words(query).join(" ");
        let key_words = key_words(query).join(" ");
        let years = match query.reference.year() {
            Some(year) => format!("publication_year:{}-{}", year - 1, year + 1),
            None => String::new(),
        };

        let mut requests = Vec::new();
        if !query.doi.is_empty() {
            requests.push(lookup("doi", &query.doi));
        }
        if !pmid.is_empty() {
            requests.push(lookup("pmid", pmid));
        }
        if !title.is_empty() {
            requests.push(search(&title, &years));
            requests.push(search(&title, ""));
        }
        if !volume.is_empty() && !page.is_empty() {
            let filter = format!("biblio.volume:{volume},biblio.first_page:{page},{years}");
            requests.push(search("", filter.trim_end_matches(',')));
        }
        if page.is_empty() && !key_words.is_empty() {
            requests.push(search(&key_words, &years));
        }
        requests
    }

    fn identify(&self, request: RequestBuilder, settings: &ServiceSettings) -> RequestBuilder {
        with_bearer_key(request, settings)
    }

    fn read(&self, body: &str) -> Result<Reply, SearchError> {
        let reply = json_reply(body, &["meta", "results", "id"])?;
        let is_list = reply.get("meta").is_some() || reply.get("results").is_some();
        if is_list {
            Ok(Reply::with_works(
                item::items(&reply["results"]).iter().map(item::work),
            ))
        } else {
            Ok(Reply::with_works([item::work(&reply)]))
        }
    }
}

fn lookup(scheme: &str, id: &str) -> Request {
    Request::new(&["works", &format!("{scheme}:{id}")], &[])
}

/// Either `words` or `filter` may be empty.
fn search(words: &str, filter: &str) -> Request {
    let parameters = [
        ("search", words),
        ("filter", filter),
        ("per_page", WORKS_PER_PAGE),
        ("select", SELECTED_FIELDS),
    ];
    Request::new(&["works"], &parameters)
}
