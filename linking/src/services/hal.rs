use parsrec_reference::Field;
use serde_json::Value;

use super::{Protocol, ROWS, Reply, Request, Terms, envelope, key_words, plain_words, quoted};
use crate::records::json::{list, person, text};
use crate::{Query, Work, WorkKind};

const FIELDS: &str = "halId_s,doiId_s,title_s,authFullName_s,publicationDateY_i,journalTitle_s,bookTitle_s,volume_s,issue_s,page_s,docType_s";

pub const PROTOCOL: Protocol = Protocol {
    name: "hal",
    address: "https://api.archives-ouvertes.fr/search/",
    // It publishes no limit.
    terms: |_| Terms {
        lookups_a_second: 5.0,
        searches_a_second: 5.0,
        budget: None,
    },
    requests,
    identify: |request, _| request,
    // A bad query is answered with 200, and no `response`.
    read: |body| {
        Ok(list(&envelope(body, "response")?["response"]["docs"])
            .iter()
            .map(work)
            .collect::<Reply>())
    },
};

fn requests(query: &Query<'_>) -> Vec<Request> {
    let search = |words: &str| {
        Request::new(
            &[""],
            &[("q", words), ("wt", "json"), ("fl", FIELDS), ("rows", ROWS)],
        )
    };
    let (title, author) = (
        plain_words(query.field(Field::Title), 30),
        plain_words(query.first_author(), 2),
    );
    let requests = [
        (!query.doi.is_empty())
            .then(|| search(&format!("doiId_s:{}", quoted(query.field(Field::Doi))))),
        (!title.is_empty()).then(|| search(&[&title[..], &author].concat().join(" "))),
        (!title.is_empty()).then(|| search(&title.join(" "))),
        (title.len() > 3 && !author.is_empty())
            .then(|| search(&[key_words(query), author.clone()].concat().join(" "))),
    ];
    requests.into_iter().flatten().collect()
}

fn work(item: &Value) -> Work {
    let mut work = Work {
        doi: text(&item["doiId_s"]),
        kind: if matches!(item["docType_s"].as_str(), Some("UNDEFINED" | "PREPRINT")) {
            WorkKind::Preprint
        } else {
            WorkKind::Published
        },
        authors: list(&item["authFullName_s"])
            .iter()
            .map(|name| person(&text(name)))
            .collect(),
        title: text(&item["title_s"]),
        container: text(item.get("journalTitle_s").unwrap_or(&item["bookTitle_s"])),
        year: text(&item["publicationDateY_i"]).parse().ok(),
        volume: text(&item["volume_s"]),
        issue: text(&item["issue_s"]),
        pages: text(&item["page_s"]),
        ..Work::default()
    };
    work.add_id("hal", &text(&item["halId_s"]));
    work.tidied()
}
