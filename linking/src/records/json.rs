//! Works from the JSON of CSL, Crossref and OpenAlex, whether in a dump or in a reply.

use parsrec_formats::records::{Person, csl};
use serde_json::Value;

use crate::{Work, WorkKind};

/// A string or a number, or the first of a list of them.
pub fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().to_owned(),
        Value::Number(number) => number.to_string(),
        Value::Array(values) => values.first().map(text).unwrap_or_default(),
        _ => String::new(),
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// From "Karin van Orr" or "van Orr, Karin".
pub fn person(name: &str) -> Person {
    let (family, given) = name
        .split_once(',')
        .or_else(|| name.rsplit_once(' ').map(|(given, family)| (family, given)))
        .unwrap_or((name, ""));
    Person {
        family: family.trim().to_owned(),
        given: given.trim().to_owned(),
    }
}

pub fn page_range(first: &Value, last: &Value) -> String {
    match (text(first), text(last)) {
        (first, last) if last.is_empty() || first.is_empty() || first == last => first,
        (first, last) => format!("{first}-{last}"),
    }
}

pub fn work(item: &Value) -> Work {
    let is_openalex = ["authorships", "publication_year"]
        .iter()
        .any(|key| item.get(key).is_some());
    if is_openalex {
        openalex(item)
    } else {
        csl_or_crossref(item)
    }
}

/// Crossref's records are nearly CSL.
fn csl_or_crossref(item: &Value) -> Work {
    let mut work = Work::from_record(&csl::record(item));
    let (subtitle, kind) = (text(&item["subtitle"]), text(&item["type"]));
    if !subtitle.is_empty() && !work.title.contains(&subtitle) {
        work.title = format!("{}: {subtitle}", work.title);
    }
    let fallbacks = [
        (&mut work.pages, &item["article-number"]),
        (&mut work.doi, &item["doi"]),
        (&mut work.container, &item["institution"][0]["name"]),
    ];
    fallbacks
        .into_iter()
        .filter(|(own, _)| own.is_empty())
        .for_each(|(own, other)| *own = text(other));
    // An issue is cited by the year in which it was printed.
    work.year = text(&item["published-print"]["date-parts"])
        .parse()
        .ok()
        .or(work.year);
    if work.authors.is_empty() {
        let groups = list(&item["author"])
            .iter()
            .map(|author| text(&author["name"]))
            .filter(|name| !name.is_empty());
        work.authors = groups
            .map(|family| Person {
                family,
                given: String::new(),
            })
            .collect();
    }
    let is_own_update = |update: &Value| text(&update["DOI"]).eq_ignore_ascii_case(&work.doi);
    if kind == "posted-content" {
        work.kind = WorkKind::Preprint;
    } else if !list(&item["update-to"]).iter().all(is_own_update) {
        work.kind = WorkKind::Notice;
    }
    let is_retraction = |update: &Value| {
        matches!(
            update["type"].as_str(),
            Some("retraction" | "withdrawal" | "removal")
        )
    };
    work.is_retracted |= list(&item["updated-by"]).iter().any(is_retraction)
        || text(&item["status"]).eq_ignore_ascii_case("retracted")
        || [
            &item["retracted"],
            &item["is_retracted"],
            &item["custom"]["retracted"],
        ]
        .contains(&&Value::Bool(true));
    let id = text(&item["id"]);
    work.add_id(
        "id",
        if id.eq_ignore_ascii_case(&work.doi) {
            ""
        } else {
            &id
        },
    );
    work.tidied()
}

fn openalex(item: &Value) -> Work {
    let name = |authorship: &Value| {
        [
            &authorship["author"]["display_name"],
            &authorship["raw_author_name"],
        ]
        .map(text)
        .into_iter()
        .find(|name| !name.is_empty())
    };
    let biblio = &item["biblio"];
    let mut work = Work {
        doi: text(&item["doi"]),
        kind: match item["type"].as_str() {
            Some("preprint") => WorkKind::Preprint,
            Some("erratum" | "retraction") => WorkKind::Notice,
            _ => WorkKind::Published,
        },
        authors: list(&item["authorships"])
            .iter()
            .filter_map(name)
            .map(|name| person(&name))
            .collect(),
        title: text(item.get("title").unwrap_or(&item["display_name"])),
        container: text(&item["primary_location"]["source"]["display_name"]),
        year: text(&item["publication_year"]).parse().ok(),
        volume: text(&biblio["volume"]),
        issue: text(&biblio["issue"]),
        pages: page_range(&biblio["first_page"], &biblio["last_page"]),
        is_retracted: item["is_retracted"] == true,
        ..Work::default()
    };
    for (scheme, address) in [("openalex", &item["id"]), ("PMID", &item["ids"]["pmid"])] {
        work.add_id(
            scheme,
            text(address)
                .trim_end_matches('/')
                .rsplit('/')
                .next()
                .unwrap_or_default(),
        );
    }
    work.tidied()
}
