use parsrec_reference::Field;

use super::{Protocol, ROWS, Reply, Request, Terms, envelope, plain_words};
use crate::Query;
use crate::records::json;

pub const PROTOCOL: Protocol = Protocol {
    name: "crossref",
    address: "https://api.crossref.org",
    terms: |settings| match settings.mailto.is_some() || settings.key.is_some() {
        true => Terms {
            lookups_a_second: 10.0,
            searches_a_second: 3.0,
            budget: None,
        },
        false => Terms {
            lookups_a_second: 5.0,
            searches_a_second: 1.0,
            budget: None,
        },
    },
    requests,
    identify: |request, settings| {
        let request = settings.mailto.iter().fold(request, |request, mailto| {
            request.query(&[("mailto", mailto)])
        });
        settings.key.iter().fold(request, |request, key| {
            request.header("Crossref-Plus-API-Token", format!("Bearer {key}"))
        })
    },
    read,
};

fn requests(query: &Query<'_>) -> Vec<Request> {
    let words = |text, most| plain_words(text, most).join(" ");
    let (whole, title) = (words(&query.text, 80), words(query.field(Field::Title), 30));
    let search = |parameters: &[(&str, &str)]| {
        Request::new(&["works"], &[parameters, &[("rows", ROWS)]].concat())
    };
    let requests = [
        (!query.doi.is_empty()).then(|| Request::new(&["works", &query.doi], &[])),
        (whole.len() > 10).then(|| search(&[("query.bibliographic", &whole)])),
        (!title.is_empty()).then(|| {
            search(&[
                ("query.bibliographic", &title),
                ("query.author", &words(query.first_author(), 4)),
            ])
        }),
        (title.len() > 25).then(|| search(&[("query.bibliographic", &title)])),
    ];
    requests.into_iter().flatten().collect()
}

fn read(body: &str) -> Result<Reply, String> {
    let message = &envelope(body, "message")?["message"];
    match message.get("items") {
        Some(items) => Ok(json::list(items).iter().map(json::work).collect()),
        None if message.get("DOI").is_some() => Ok([json::work(message)].into_iter().collect()),
        None => Err("it refused the request".into()),
    }
}
