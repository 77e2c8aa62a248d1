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
    if let Some(meeting) = marked.all("meeting").next() {
        add_meeting(&mut record, &marked, meeting);
    }
    record
}

/// GROBID repeats the title of proceedings in `meeting`, and may put the place of a book there.
fn add_meeting(record: &mut Record, marked: &Marked<'_>, meeting: &Element<'_>) {
    let child = |name| {
        let mut children = marked.all(name);
        children.find(|child| !child.bytes.is_empty() && meeting.holds(child))
    };
    let address = child("address");
    let date = child("date");

    let details = address.into_iter().chain(date);
    let name_end = details.map(|detail| detail.bytes.start).min();
    let name = marked.text[meeting.bytes.start..name_end.unwrap_or(meeting.bytes.end)].trim();
    let is_repeated = marked
        .all("title")
        .any(|title| marked.text_of(title).contains(name));
    if !is_repeated {
        record.set(Field::EventTitle, name);
    }
    if let Some(date) = date {
        record.set(Field::EventDate, marked.text_of(date));
    }

    let place = address.map_or("", |address| marked.text_of(address));
    if !name.is_empty() || record.item_type != ItemType::Book {
        record.set(Field::EventPlace, place);
    } else if record.get(Field::Place).is_none() {
        record.set(Field::Place, place);
    }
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
    } else if has_title(marked, ARTICLE_LEVEL) && marked.has("meeting") {
        ItemType::ConferencePaper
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
        ("author", _) => record.add_name(Field::Author, person(marked, element)),
        ("editor", _) => record.add_name(Field::Editor, person(marked, element)),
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
        ("idno", Some("ISSN" | "ISSNe" | "eISSN")) => record.set(Field::Issn, text),
        ("idno", Some("PMCID")) => record.set(Field::Pmcid, text),
        ("idno", Some("docNumber")) => record.set(Field::Number, text),
        ("orgName", Some("collaboration")) => record.add_collaboration(text),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_meeting_is_an_event_unless_it_repeats_the_proceedings() {
        for (name, want) in [("Moat Days", Some("Moat Days")), ("the Fen Forum", None)] {
            let paper = record(&format!(
                r#"<title level="a">Snails</title><title level="m">Papers of the Fen Forum</title>
                <meeting>{name}<address><addrLine>Ely</addrLine></address></meeting>"#
            ));
            assert_eq!(paper.item_type, ItemType::ConferencePaper);
            assert_eq!(paper.get(Field::EventTitle), want);
            assert_eq!(paper.get(Field::EventPlace), Some("Ely"));
        }
    }
}
