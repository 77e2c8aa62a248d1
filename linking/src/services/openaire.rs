use std::time::Duration;

use parsrec_formats::records::Person;
use parsrec_reference::Field;
use parsrec_reference::text::year_in;
use serde_json::Value;

use super::{Protocol, ROWS, Reply, Request, Terms, envelope, key_words, plain_words, quoted};
use crate::records::json::{list, page_range, person, text};
use crate::{Query, Work};

pub const PROTOCOL: Protocol = Protocol {
    name: "openaire",
    address: "https://api.openaire.eu",
    terms: |settings| Terms {
        lookups_a_second: 2.0,
        searches_a_second: 2.0,
        budget: Some((
            if settings.key.is_some() { 7200 } else { 60 },
            Duration::from_secs(3600),
            true,
        )),
    },
    requests,
    identify: |request, settings| {
        settings
            .key
            .iter()
            .fold(request, |request, key| request.bearer_auth(key))
    },
    read: |body| {
        Ok(
            list(&envelope(body, "header").or_else(|_| envelope(body, "results"))?["results"])
                .iter()
                .map(work)
                .collect::<Reply>(),
        )
    },
};

fn requests(query: &Query<'_>) -> Vec<Request> {
    let search = |name, value: &str| {
        Request::new(
            &["graph/v3/research-products"],
            &[(name, value), ("pageSize", ROWS)],
        )
    };
    let (title, few) = (
        plain_words(query.field(Field::Title), 30).join(" "),
        key_words(query),
    );
    let is_plain = query
        .doi
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "./-_".contains(c));
    let requests = [
        (!query.doi.is_empty()).then(|| {
            search(
                "pid",
                &if is_plain {
                    query.doi.clone()
                } else {
                    quoted(&query.doi)
                },
            )
        }),
        (!title.is_empty()).then(|| search("mainTitle", &quoted(&title))),
        (!few.is_empty()).then(|| {
            search(
                "search",
                &[plain_words(query.first_author(), 2), few]
                    .concat()
                    .join(" "),
            )
        }),
    ];
    requests.into_iter().flatten().collect()
}

fn work(item: &Value) -> Work {
    let of_instances = list(&item["instances"]).iter().flat_map(|instance| {
        list(&instance["pids"])
            .iter()
            .chain(list(&instance["alternateIdentifiers"]))
    });
    let pids: Vec<&Value> = list(&item["pids"]).iter().chain(of_instances).collect();
    let pid = |scheme: &str| {
        pids.iter()
            .find(|pid| pid["scheme"] == scheme)
            .map(|pid| text(&pid["value"]))
            .unwrap_or_default()
    };
    let author = |author: &Value| match text(&author["surname"]) {
        family if family.is_empty() => person(&text(&author["fullName"])),
        family => Person {
            family,
            given: text(&author["name"]),
        },
    };
    let container = &item["container"];
    let mut work = Work {
        doi: pid("doi"),
        authors: list(&item["authors"]).iter().map(author).collect(),
        title: text(&item["mainTitle"]),
        container: text(&container["name"]),
        year: year_in(&text(&item["publicationDate"])).and_then(|year| year.parse().ok()),
        volume: text(&container["vol"]),
        issue: text(&container["iss"]),
        pages: page_range(&container["sp"], &container["ep"]),
        publisher: text(&item["publisher"]),
        ..Work::default()
    };
    work.add_id("openaire", &text(&item["id"]));
    work.add_id("PMID", &pid("pmid"));
    work.tidied()
}
