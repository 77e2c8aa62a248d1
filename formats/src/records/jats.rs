use parsrec_reference::Field::*;
use parsrec_reference::ItemType;

use super::markup::{Element, Marked, sections};
use super::{Person, Record};

pub fn read(content: &str) -> impl Iterator<Item = Record> {
    sections(content, "element-citation").map(record)
}

/// The field of the names in a `person-group`.
pub fn role(group: &Element<'_>) -> parsrec_reference::Field {
    match group.attribute("person-group-type") {
        Some("editor" | "compiler" | "guest-editor") => Editor,
        Some("translator") => Translator,
        _ => Author,
    }
}

pub fn record(citation: &str) -> Record {
    let marked = Marked::read(citation);
    let part = ["article-title", "chapter-title", "part-title"]
        .into_iter()
        .find_map(|name| marked.first_text(name));
    let mut record = Record::new(
        match marked
            .elements
            .first()
            .and_then(|root| root.attribute("publication-type"))
        {
            Some("journal") => ItemType::JournalArticle,
            Some("confproc") => ItemType::ConferencePaper,
            Some("book") if part.is_some() => ItemType::Chapter,
            Some("book") => ItemType::Book,
            Some("thesis") => ItemType::Thesis,
            Some("report" | "gov") => ItemType::Report,
            Some("web" | "webpage") => ItemType::Webpage,
            Some("patent") => ItemType::Patent,
            _ => ItemType::Document,
        },
    );
    let source = marked
        .first_text("source")
        .or(marked.first_text("conf-name"));
    let (title, container) = if part.is_some()
        || record.item_type == ItemType::JournalArticle
        || record.item_type == ItemType::Document && marked.has("volume")
    {
        (part, source)
    } else {
        (source, None)
    };
    record.set(Title, title.unwrap_or_default());
    record.set(Container, container.unwrap_or_default());
    let plain = [
        ("year", Date),
        ("volume", Volume),
        ("issue", Issue),
        ("publisher-name", Publisher),
        ("publisher-loc", Place),
        ("series", Series),
        ("edition", Edition),
        ("isbn", Isbn),
        ("elocation-id", Pages),
    ];
    for (name, field) in plain {
        record.set(field, marked.first_text(name).unwrap_or_default());
    }
    if let Some(first) = marked.first_text("fpage") {
        record.set(
            Pages,
            &marked
                .first_text("lpage")
                .map_or(first.to_owned(), |last| format!("{first}-{last}")),
        );
    }
    for element in &marked.elements {
        let inside = |name| {
            marked
                .all(name)
                .find(|child| element.holds(child))
                .map(|child| marked.text_of(child).to_owned())
        };
        let person = match (element.name, element.attribute("pub-id-type")) {
            ("pub-id", Some(kind @ ("doi" | "pmid"))) => {
                record.set(
                    if kind == "doi" { Doi } else { Pmid },
                    marked.text_of(element),
                );
                continue;
            }
            ("name" | "string-name", _) => Person {
                family: inside("surname").unwrap_or_default(),
                given: inside("given-names").unwrap_or_default(),
            },
            ("collab", _) => Person {
                family: marked.text_of(element).to_owned(),
                given: String::new(),
            },
            _ => continue,
        };
        match marked
            .all("person-group")
            .find(|group| group.holds(element))
            .map(role)
        {
            _ if person.family.is_empty() => {}
            Some(Editor) => record.editors.push(person),
            Some(Translator) => record.translators.push(person),
            _ => record.authors.push(person),
        }
    }
    record
}
