use std::time::Duration;

use parsrec_reference::Field;

use super::{Protocol, Reply, Request, Terms, envelope, key_words, plain_words};
use crate::Query;
use crate::query::first_number;
use crate::records::json;

const FIELDS: &str =
    "id,doi,ids,title,type,publication_year,authorships,primary_location,biblio,is_retracted";

pub const PROTOCOL: Protocol = Protocol {
    name: "openalex",
    address: "https://api.openalex.org",
    terms: |settings| Terms {
        lookups_a_second: 20.0,
        searches_a_second: 20.0,
        budget: Some((
            if settings.key.is_some() { 1000 } else { 100 },
            Duration::from_secs(24 * 3600),
            false,
        )),
    },
    requests,
    identify: |request, settings| {
        settings
            .key
            .iter()
            .fold(request, |request, key| request.bearer_auth(key))
    },
    read,
};

/// Every word of a search must match, and every search costs.
fn requests(query: &Query<'_>) -> Vec<Request> {
    let (title, pmid) = (
        plain_words(query.field(Field::Title), 30).join(" "),
        first_number(query.field(Field::Pmid)),
    );
    let years = query
        .reference
        .year()
        .map(|year| format!("publication_year:{}-{}", year - 1, year + 1))
        .unwrap_or_default();
    let (volume, page) = (
        first_number(query.field(Field::Volume)),
        first_number(query.field(Field::Pages)),
    );
    let search = |words: &str, filter: &str| {
        Request::new(
            &["works"],
            &[
                ("search", words),
                ("filter", filter),
                ("per_page", "10"),
                ("select", FIELDS),
            ],
        )
    };
    let place = [
        format!("biblio.volume:{volume},biblio.first_page:{page}"),
        years.clone(),
    ]
    .join(",");
    let requests = [
        (!query.doi.is_empty())
            .then(|| Request::new(&["works", &format!("doi:{}", query.doi)], &[])),
        (!pmid.is_empty()).then(|| Request::new(&["works", &format!("pmid:{pmid}")], &[])),
        (!title.is_empty()).then(|| search(&title, &years)),
        (!title.is_empty()).then(|| search(&title, "")),
        (!volume.is_empty() && !page.is_empty()).then(|| search("", place.trim_end_matches(','))),
        (!title.is_empty() && page.is_empty())
            .then(|| search(&key_words(query).join(" "), &years))
            .filter(|_| !key_words(query).is_empty()),
    ];
    requests.into_iter().flatten().collect()
}

fn read(body: &str) -> Result<Reply, String> {
    match envelope(body, "meta").or_else(|_| envelope(body, "results")) {
        Ok(reply) => Ok(json::list(&reply["results"])
            .iter()
            .map(json::work)
            .collect()),
        Err(_) => Ok([json::work(&envelope(body, "id")?)].into_iter().collect()),
    }
}
