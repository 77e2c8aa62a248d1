//! Reads the `biblStruct` elements of TEI, as GROBID writes them.

use parsrec_reference::{Field, ItemType};

use super::markup::{Element, Marked, sections};
use super::record::{Person, Record};

// The values of a title's `level`.
const ARTICLE_LEVEL: &str = "a";
const JOURNAL_LEVEL: &str = "j";
const MONOGRAPH_LEVEL: &str = "m";
const SERIES_LEVEL: &str = "s";

/// The record of each `biblStruct` in a file.
pub fn read(content: &str) -> impl Iterator<Item = Record> {
    sections(content, "biblStruct").map(record)
}

fn record(entry: &str) -> Record {
    let marked = Marked::read(entry);
    let mut record = Record::new(item_type(&marked));
    for element in &marked.elements {
        add_element(&mut record, &marked, element);
    }
    record
}

fn has_title(marked: &Marked<'_>, level: &str) -> bool {
    marked
        .all("title")
        .any(|title| title.attribute("level") == Some(level) && !marked.text_of(title).is_empty())
}

fn item_type(marked: &Marked<'_>) -> ItemType {
    if has_title(marked, JOURNAL_LEVEL) {
        ItemType::JournalArticle
    } else if !has_title(marked, MONOGRAPH_LEVEL) {
        ItemType::Document
    } else if has_title(marked, ARTICLE_LEVEL) {
        ItemType::Chapter
    } else {
        ItemType::Book
    }
}

fn add_element(record: &mut Record, marked: &Marked<'_>, element: &Element<'_>) {
    let text = marked.text_of(element);
    let subtype = ["level", "unit", "type"]
        .into_iter()
        .find_map(|name| element.attribute(name));

    match (element.name, subtype) {
        // GROBID leaves an empty element where it found nothing.
        ("title" | "author" | "editor", _) if text.is_empty() => {}
        ("title", level) => record.set(title_field(marked, level), text),
        ("author", _) => record.authors.push(person(marked, element)),
        ("editor", _) => record.editors.push(person(marked, element)),
        ("biblScope", Some("volume")) => record.set(Field::Volume, text),
        ("biblScope", Some("issue")) => record.set(Field::Issue, text),
        ("biblScope", Some("page")) => record.set(Field::Pages, &pages(element, text)),
        ("date", _) => record.set(Field::Date, element.attribute("when").unwrap_or(text)),
        ("publisher", _) => record.set(Field::Publisher, text),
        ("pubPlace", _) => record.set(Field::Place, text),
        ("idno", Some("DOI")) => record.set(Field::Doi, text),
        ("idno", Some("arXiv")) => record.set(Field::Arxiv, bare_arxiv_id(text)),
        ("idno", Some("PMID")) => record.set(Field::Pmid, text),
        ("idno", Some("ISBN")) => record.set(Field::Isbn, text),
        ("note", Some("report_type")) => record.set(Field::Genre, text),
        ("edition", _) => record.set(Field::Edition, text),
        ("ptr", _) => record.set(Field::Url, element.attribute("target").unwrap_or(text)),
        _ => {}
    }
}

fn title_field(marked: &Marked<'_>, level: Option<&str>) -> Field {
    match level {
        Some(SERIES_LEVEL) => Field::Series,
        Some(JOURNAL_LEVEL) => Field::Container,
        Some(MONOGRAPH_LEVEL) if has_title(marked, ARTICLE_LEVEL) => Field::Container,
        _ => Field::Title,
    }
}

fn pages(scope: &Element<'_>, text: &str) -> String {
    match (scope.attribute("from"), scope.attribute("to")) {
        (Some(first), Some(last)) => format!("{first}-{last}"),
        (Some(first), None) => first.to_owned(),
        (None, _) => text.to_owned(),
    }
}

/// "2101.00001" from "arXiv:2101.00001[cs]".
fn bare_arxiv_id(text: &str) -> &str {
    let id = text.trim_start_matches("arXiv:");
    id.split_once('[').map_or(id, |(id, _subject)| id)
}

/// With no `surname`, the whole text is the name of an organisation.
fn person(marked: &Marked<'_>, element: &Element<'_>) -> Person {
    let joined_children = |name| {
        let children = marked.all(name).filter(|child| element.holds(child));
        let texts: Vec<&str> = children.map(|child| marked.text_of(child)).collect();
        texts.join(" ")
    };
    let mut family = joined_children("surname");
    if family.is_empty() {
        family = marked.text_of(element).to_owned();
    }
    let given = joined_children("forename");
    Person { family, given }
}
