//! Reads the citations of JATS, the XML of journal articles.

use parsrec_reference::{Field, ItemType};

use super::date;
use super::markup::{Element, Marked, sections};
use super::record::{Person, Record};

/// The elements that hold the title of a part of a larger work, in order of preference.
const PART_TITLES: [&str; 4] = ["article-title", "chapter-title", "part-title", "data-title"];
/// The elements whose text is the value of a field.
const PLAIN_ELEMENTS: &[(&str, Field)] = &[
    ("volume", Field::Volume),
    ("issue", Field::Issue),
    ("publisher-name", Field::Publisher),
    ("publisher-loc", Field::Place),
    ("series", Field::Series),
    ("edition", Field::Edition),
    ("isbn", Field::Isbn),
    ("elocation-id", Field::Pages),
    ("issn", Field::Issn),
    ("conf-loc", Field::EventPlace),
    ("conf-date", Field::EventDate),
    ("trans-title", Field::OriginalTitle),
    ("version", Field::Version),
    ("patent", Field::Number),
];

/// The record of each `element-citation` in a file.
pub fn read(content: &str) -> impl Iterator<Item = Record> {
    sections(content, "element-citation").map(record)
}

/// The field of the names in a `person-group`.
pub fn role(group: &Element<'_>) -> Field {
    match group.attribute("person-group-type") {
        Some("editor" | "compiler" | "guest-editor") => Field::Editor,
        Some("translator") => Field::Translator,
        _ => Field::Author,
    }
}

/// The record of one `element-citation` or `mixed-citation`, given with its tags.
pub fn record(citation: &str) -> Record {
    let marked = Marked::read(citation);
    let mut record = Record::new(item_type(&marked));
    set_titles(&mut record, &marked);

    for &(name, field) in PLAIN_ELEMENTS {
        record.set(field, marked.first_text(name).unwrap_or_default());
    }
    set_dates(&mut record, &marked);
    set_page_count(&mut record, &marked);
    match (marked.first_text("fpage"), marked.first_text("lpage")) {
        (Some(first), Some(last)) => record.set(Field::Pages, &format!("{first}-{last}")),
        (Some(first), None) => record.set(Field::Pages, first),
        (None, _) => {}
    }
    for identifier in marked.all("pub-id") {
        match identifier.attribute("pub-id-type") {
            Some("doi") => record.set(Field::Doi, marked.text_of(identifier)),
            Some("pmid") => record.set(Field::Pmid, marked.text_of(identifier)),
            Some("pmcid" | "pmc") => record.set(Field::Pmcid, marked.text_of(identifier)),
            Some("arxiv") => record.set(Field::Arxiv, marked.text_of(identifier)),
            Some("std-designation") => record.set(Field::Number, marked.text_of(identifier)),
            _ => {}
        }
    }

    add_people(&mut record, &marked);
    record
}

fn part_title<'a>(marked: &'a Marked<'_>) -> Option<&'a str> {
    PART_TITLES
        .into_iter()
        .find_map(|name| marked.first_text(name))
}

fn item_type(marked: &Marked<'_>) -> ItemType {
    let root = marked.elements.first();
    match root.and_then(|root| root.attribute("publication-type")) {
        Some("journal") => ItemType::JournalArticle,
        Some("confproc") => ItemType::ConferencePaper,
        Some("book") if part_title(marked).is_some() => ItemType::Chapter,
        Some("book") => ItemType::Book,
        Some("thesis") => ItemType::Thesis,
        Some("report" | "gov") => ItemType::Report,
        Some("web" | "webpage" | "website") => ItemType::Webpage,
        Some("blog") => ItemType::BlogPost,
        Some("newspaper" | "news") => ItemType::NewspaperArticle,
        Some("preprint") => ItemType::Preprint,
        Some("data" | "dataset" | "database") => ItemType::Dataset,
        Some("software") => ItemType::Software,
        Some("standard" | "std") => ItemType::Standard,
        Some("poster") => ItemType::Talk,
        Some("patent") => ItemType::Patent,
        _ => ItemType::Document,
    }
}

/// `source` is the container of a part, but the title of a whole work.
fn set_titles(record: &mut Record, marked: &Marked<'_>) {
    let part_title = part_title(marked);
    let meeting = marked.first_text("conf-name");
    let source = marked.first_text("source").or(meeting);
    if meeting != source {
        record.set(Field::EventTitle, meeting.unwrap_or_default());
    }
    let is_article = match record.item_type {
        ItemType::JournalArticle => true,
        ItemType::Document => marked.has("volume"),
        _ => false,
    };

    if part_title.is_some() || is_article {
        record.set(Field::Title, part_title.unwrap_or_default());
        record.set(Field::Container, source.unwrap_or_default());
    } else {
        record.set(Field::Title, source.unwrap_or_default());
    }
}

fn set_dates(record: &mut Record, marked: &Marked<'_>) {
    let part = |name| marked.first_text(name).unwrap_or_default();
    record.set(
        Field::Date,
        &date::joined(part("year"), part("month"), part("day")),
    );

    // The text of a date of access has words around it, which are not part of the value.
    for date in marked.all("date-in-citation") {
        if date.attribute("content-type") == Some("access-date")
            && let Some(value) = date.attribute("iso-8601-date")
        {
            record.set(Field::Accessed, value);
        }
    }
}

fn set_page_count(record: &mut Record, marked: &Marked<'_>) {
    for size in marked.all("size") {
        if matches!(size.attribute("units"), Some("page" | "pages")) {
            let count = marked.text_of(size).trim_end_matches(['p', '.', ' ']);
            record.set(Field::NumberOfPages, count);
        }
    }
}

fn add_people(record: &mut Record, marked: &Marked<'_>) {
    for element in &marked.elements {
        if element.name == "etal" {
            record.has_et_al |= role_of_et_al(marked, element) == Field::Author;
        }
        let Some(person) = person(marked, element) else {
            continue;
        };
        let group = marked
            .all("person-group")
            .find(|group| group.holds(element));
        record.add_name(group.map_or(Field::Author, role), person);
    }
}

/// An `etal` cuts the list that starts last before it, be it inside that list or after it.
fn role_of_et_al(marked: &Marked<'_>, et_al: &Element<'_>) -> Field {
    let groups = marked.all("person-group");
    let group = groups
        .filter(|group| group.bytes.start < et_al.bytes.start)
        .last();
    group.map_or(Field::Author, role)
}

/// The person or organisation that `element` names, if it names one.
fn person(marked: &Marked<'_>, element: &Element<'_>) -> Option<Person> {
    let child_text = |name| {
        let child = marked.all(name).find(|child| element.holds(child));
        child.map_or("", |child| marked.text_of(child)).to_owned()
    };
    let person = match element.name {
        "name" | "string-name" => Person {
            family: child_text("surname"),
            given: child_text("given-names"),
        },
        "collab" => Person {
            family: marked.text_of(element).to_owned(),
            given: String::new(),
        },
        _ => return None,
    };
    (!person.family.is_empty()).then_some(person)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_source_is_a_container_only_for_a_part() {
        let book = record(r#"<c publication-type="book"><source>Wet ground</source></c>"#);
        assert_eq!(book.get(Field::Title), Some("Wet ground"));
        assert_eq!(book.get(Field::Container), None);

        let chapter = record(
            r#"<c publication-type="book"><chapter-title>Snails</chapter-title>
            <person-group person-group-type="editor"><collab>Moat Society</collab></person-group>
            <source>Wet ground</source><fpage>12</fpage><lpage>30</lpage></c>"#,
        );
        assert_eq!(chapter.item_type, ItemType::Chapter);
        assert_eq!(chapter.get(Field::Container), Some("Wet ground"));
        assert_eq!(chapter.get(Field::Pages), Some("12-30"));
        assert_eq!(chapter.editors[0].family, "Moat Society");
    }

    #[test]
    fn a_meeting_and_a_cut_list_are_kept() {
        let paper = record(
            r#"<c publication-type="confproc"><person-group><collab>Moat Society</collab><etal/>
            </person-group><article-title>Snails</article-title><source>Wet ground</source>
            <conf-name>Moat Days</conf-name><conf-loc>Ely</conf-loc>
            <year>1999</year><month>May</month></c>"#,
        );
        assert_eq!(paper.get(Field::EventTitle), Some("Moat Days"));
        assert_eq!(paper.get(Field::EventPlace), Some("Ely"));
        assert_eq!(paper.get(Field::Date), Some("1999-05"));
        assert!(paper.has_et_al);
    }
}
