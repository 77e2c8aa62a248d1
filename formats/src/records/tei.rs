use parsrec_reference::Field::*;
use parsrec_reference::ItemType;

use super::markup::{Marked, sections};
use super::{Person, Record};

pub fn read(content: &str) -> impl Iterator<Item = Record> {
    sections(content, "biblStruct").map(record)
}

fn record(entry: &str) -> Record {
    let marked = Marked::read(entry);
    let has_level = |level| {
        marked.all("title").any(|title| {
            title.attribute("level") == Some(level) && !marked.text_of(title).is_empty()
        })
    };
    let mut record = Record::new(match (has_level("a"), has_level("j"), has_level("m")) {
        (_, true, _) => ItemType::JournalArticle,
        (true, _, true) => ItemType::Chapter,
        (false, _, true) => ItemType::Book,
        _ => ItemType::Document,
    });
    for element in &marked.elements {
        let text = marked.text_of(element);
        match (
            element.name,
            ["level", "unit", "type"]
                .into_iter()
                .find_map(|name| element.attribute(name)),
        ) {
            // GROBID leaves an empty title where it found none.
            ("title", _) if text.is_empty() => {}
            ("title", Some("s")) => record.set(Series, text),
            ("title", Some("j")) => record.set(Container, text),
            ("title", Some("m")) if has_level("a") => record.set(Container, text),
            ("title", _) => record.set(Title, text),
            ("biblScope", Some("volume")) => record.set(Volume, text),
            ("biblScope", Some("issue")) => record.set(Issue, text),
            ("biblScope", Some("page")) => {
                match (element.attribute("from"), element.attribute("to")) {
                    (Some(first), Some(last)) => record.set(Pages, &format!("{first}-{last}")),
                    (first, _) => record.set(Pages, first.unwrap_or(text)),
                }
            }
            ("date", _) => record.set(Date, element.attribute("when").unwrap_or(text)),
            ("publisher", _) => record.set(Publisher, text),
            ("pubPlace", _) => record.set(Place, text),
            ("idno", Some("DOI")) => record.set(Doi, text),
            ("idno", Some("arXiv")) => record.set(
                Arxiv,
                text.trim_start_matches("arXiv:")
                    .split('[')
                    .next()
                    .unwrap_or(text),
            ),
            ("idno", Some("PMID")) => record.set(Pmid, text),
            ("idno", Some("ISBN")) => record.set(Isbn, text),
            ("note", Some("report_type")) => record.set(Genre, text),
            ("edition", _) => record.set(Edition, text),
            ("ptr", _) => record.set(Url, element.attribute("target").unwrap_or(text)),
            (role @ ("author" | "editor"), _) if !text.is_empty() => {
                let parts = |name| {
                    marked
                        .all(name)
                        .filter(|part| element.holds(part))
                        .map(|part| marked.text_of(part))
                        .collect::<Vec<_>>()
                        .join(" ")
                };
                let family = Some(parts("surname"))
                    .filter(|family| !family.is_empty())
                    .unwrap_or_else(|| text.to_owned());
                let people = if role == "author" {
                    &mut record.authors
                } else {
                    &mut record.editors
                };
                people.push(Person {
                    family,
                    given: parts("forename"),
                });
            }
            _ => {}
        }
    }
    record
}
