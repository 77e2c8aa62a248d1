//! Works from OpenAlex's records.

use parsrec_formats::records::Person;
use serde::Deserialize;
use serde_json::Value;

use super::lenient::{self, Flag, Keyword, List, Object, Text};
use super::parts::{page_range, person};
use crate::work::{Work, WorkKind};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Record {
    id: Text,
    doi: Text,
    ids: Object<Ids>,
    #[serde(rename = "type")]
    kind: Keyword,
    authorships: List<Object<Authorship>>,
    #[serde(deserialize_with = "lenient::present")]
    title: Option<Text>,
    display_name: Text,
    primary_location: Object<Location>,
    publication_year: Text,
    biblio: Object<Biblio>,
    is_retracted: Flag,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Ids {
    pmid: Text,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Authorship {
    author: Object<Named>,
    raw_author_name: Text,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Location {
    source: Object<Named>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Named {
    display_name: Text,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Biblio {
    volume: Text,
    issue: Text,
    first_page: Text,
    last_page: Text,
}

/// The work in one record.
pub fn work(item: &Value) -> Work {
    let record: Record = lenient::read(item);
    let biblio = &record.biblio;
    let mut work = Work {
        doi: record.doi.clone(),
        kind: match record.kind.as_str() {
            "preprint" => WorkKind::Preprint,
            "erratum" | "retraction" => WorkKind::Notice,
            _ => WorkKind::Published,
        },
        authors: record
            .authorships
            .iter()
            .filter_map(|authorship| authorship.person())
            .collect(),
        title: record
            .title
            .as_ref()
            .unwrap_or(&record.display_name)
            .to_string(),
        container: record.primary_location.source.display_name.clone(),
        year: record.publication_year.parse().ok(),
        volume: biblio.volume.clone(),
        issue: biblio.issue.clone(),
        pages: page_range(&biblio.first_page, &biblio.last_page),
        is_retracted: *record.is_retracted,
        ..Work::default()
    };
    work.add_id("openalex", last_segment(&record.id));
    work.add_id("PMID", last_segment(&record.ids.pmid));
    work.tidied()
}

impl Authorship {
    fn person(&self) -> Option<Person> {
        let names = [&self.author.display_name, &self.raw_author_name];
        let name = names.into_iter().find(|name| !name.is_empty())?;
        Some(person(name))
    }
}

/// OpenAlex gives each identifier as a web address.
fn last_segment(address: &str) -> &str {
    address
        .trim_end_matches('/')
        .rsplit('/')
        .next()
        .unwrap_or_default()
}
