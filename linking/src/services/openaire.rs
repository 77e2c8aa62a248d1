//! OpenAIRE's Graph API.

use std::time::Duration;

use parsrec_formats::records::Person;
use parsrec_reference::text::year_in;
use reqwest::blocking::RequestBuilder;
use serde::Deserialize;

use super::pace::{Budget, Limits};
use super::protocol::{Protocol, WORKS_PER_SEARCH, json_reply, with_bearer_key};
use super::request::{Reply, Request};
use super::search_words::{key_words, plain_words, quoted, title_words};
use super::settings::ServiceSettings;
use crate::json::item::items;
use crate::json::lenient::{self, Keyword, List, Object, Text};
use crate::json::parts::{page_range, person};
use crate::query::Query;
use crate::source::SearchError;
use crate::work::Work;

const MAX_AUTHOR_WORDS: usize = 2;
const HOUR: Duration = Duration::from_secs(3600);

/// The protocol of OpenAIRE.
pub struct OpenAire;

impl Protocol for OpenAire {
    fn address(&self) -> &'static str {
        "https://api.openaire.eu"
    }

    fn limits(&self, settings: &ServiceSettings) -> Limits {
        let budget = Budget {
            requests: if settings.key.is_some() { 7200 } else { 60 },
            window: HOUR,
            counts_lookups: true,
        };
        Limits {
            budget: Some(budget),
            ..Limits::per_second(2.0)
        }
    }

    fn requests(&self, query: &Query<'_>) -> Vec<Request> {
        let title = title_words(query).join(" ");
        let key_words = key_words(query);

        let mut requests = Vec::new();
        if !query.doi.is_empty() {
            requests.push(search("pid", &quoted_unless_plain(&query.doi)));
        }
        if !title.is_empty() {
            requests.push(search("mainTitle", &quoted(&title)));
        }
        if !key_words.is_empty() {
            let author = plain_words(query.first_author(), MAX_AUTHOR_WORDS);
            requests.push(search("search", &[author, key_words].concat().join(" ")));
        }
        requests
    }

    fn identify(&self, request: RequestBuilder, settings: &ServiceSettings) -> RequestBuilder {
        with_bearer_key(request, settings)
    }

    fn read(&self, body: &str) -> Result<Reply, SearchError> {
        let reply = json_reply(body, &["header", "results"])?;
        let products = items(&reply["results"])
            .iter()
            .map(lenient::read::<Product>);
        Ok(Reply::with_works(products.map(|product| product.work())))
    }
}

fn search(parameter: &str, value: &str) -> Request {
    let parameters = [(parameter, value), ("pageSize", WORKS_PER_SEARCH)];
    Request::new(&["graph/v3/research-products"], &parameters)
}

fn quoted_unless_plain(doi: &str) -> String {
    let is_plain =
        |character: char| character.is_ascii_alphanumeric() || "./-_".contains(character);
    if doi.chars().all(is_plain) {
        doi.to_owned()
    } else {
        quoted(doi)
    }
}

/// OpenAIRE's record of a work.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Product {
    id: Text,
    pids: List<Object<Identifier>>,
    instances: List<Object<Instance>>,
    authors: List<Object<Author>>,
    main_title: Text,
    container: Object<Container>,
    publication_date: Text,
    publisher: Text,
}

/// A copy of the work at one publisher or repository.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Instance {
    pids: List<Object<Identifier>>,
    alternate_identifiers: List<Object<Identifier>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Identifier {
    scheme: Keyword,
    value: Text,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Author {
    surname: Text,
    name: Text,
    full_name: Text,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Container {
    name: Text,
    #[serde(rename = "vol")]
    volume: Text,
    #[serde(rename = "iss")]
    issue: Text,
    #[serde(rename = "sp")]
    first_page: Text,
    #[serde(rename = "ep")]
    last_page: Text,
}

impl Product {
    fn work(&self) -> Work {
        let container = &self.container;
        let mut work = Work {
            doi: self.identifier("doi").to_owned(),
            authors: self.authors.iter().map(|author| author.person()).collect(),
            title: self.main_title.clone(),
            container: container.name.clone(),
            year: year_in(&self.publication_date).and_then(|year| year.parse().ok()),
            volume: container.volume.clone(),
            issue: container.issue.clone(),
            pages: page_range(&container.first_page, &container.last_page),
            publisher: self.publisher.clone(),
            ..Work::default()
        };
        work.add_id("openaire", &self.id);
        work.add_id("PMID", self.identifier("pmid"));
        work.tidied()
    }

    /// The first identifier of a scheme, of the work or else of a copy; empty if there is none.
    fn identifier(&self, scheme: &str) -> &str {
        let of_copies = self.instances.iter().flat_map(|instance| {
            instance
                .pids
                .iter()
                .chain(instance.alternate_identifiers.iter())
        });
        let mut identifiers = self.pids.iter().chain(of_copies);
        identifiers
            .find(|id| id.scheme.as_str() == scheme)
            .map_or("", |id| &id.value)
    }
}

impl Author {
    fn person(&self) -> Person {
        if self.surname.is_empty() {
            return person(&self.full_name);
        }
        Person {
            family: self.surname.clone(),
            given: self.name.clone(),
        }
    }
}
