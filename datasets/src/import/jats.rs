//! JATS `mixed-citation`.

use parsrec_formats::records::jats::{record, role};
use parsrec_formats::records::markup::{Element, Marked, sections};
use parsrec_reference::Field::*;
use parsrec_reference::labels::{Example, LabelSet};

use super::item_types::with_type;
use super::jats_separators::Separators;
use super::paired::align;
use crate::scheme::{Draft, MINOR_LABELS};

/// The elements that hold the title of a part of a larger work.
const PART_TITLES: [&str; 3] = ["article-title", "chapter-title", "part-title"];

pub(super) fn read(content: &str) -> Vec<Example> {
    let separators = Separators::for_article(content);
    let mut references: Vec<&str> = sections(content, "ref").collect();
    if references.is_empty() {
        references = sections(content, "mixed-citation").collect();
    }
    references
        .into_iter()
        .filter_map(|reference| label_reference(reference, &separators))
        .collect()
}

/// `None` if the reference has no text, or neither a record nor tags that say what is in it.
fn label_reference(reference: &str, separators: &Separators) -> Option<Example> {
    let citation = sections(reference, "mixed-citation").next()?;
    if let Some(element_citation) = sections(reference, "element-citation").next() {
        let text = Marked::read(citation).text;
        let record = record(element_citation);
        return Some(with_type(align(&text, &record), Some(record.item_type)));
    }
    if !citation.contains("<source") {
        return None;
    }
    let label = sections(reference, "label").next();
    let example = label_by_tags(&separators.restore(citation, label));
    Some(with_type(example, Some(record(citation).item_type)))
}

fn label_by_tags(markup: &str) -> Example {
    let marked = Marked::read(markup);
    let mut draft = Draft::new(&marked.text);
    for element in &marked.elements {
        if let Some(labels) = labels_of(&marked, element) {
            draft.paint(&element.bytes, labels);
        }
    }

    // Article numbers, and sometimes whole titles, are left untagged.
    let mut leftover_labels = MINOR_LABELS;
    for field in [Pages, Title, Author] {
        if !draft.has(field) {
            leftover_labels = leftover_labels | field;
        }
    }
    draft.finish(leftover_labels)
}

fn labels_of(marked: &Marked<'_>, element: &Element<'_>) -> Option<LabelSet> {
    let field = match element.name {
        "label" => CitationNumber,
        "person-group" => role(element),
        "name" | "string-name" | "collab" if is_in_person_group(marked, element) => return None,
        "name" | "string-name" | "collab" if is_before_titles(marked, element) => Author,
        "name" | "string-name" | "collab" => Editor,
        name if PART_TITLES.contains(&name) => Title,
        "source" => return Some(source_labels(marked)),
        "conf-name" => return Some(LabelSet::of(&[Container, EventTitle])),
        "conf-loc" => EventPlace,
        "conf-date" if marked.has("year") => EventDate,
        "conf-date" => return Some(LabelSet::of(&[EventDate, Date])),
        "trans-title" => OriginalTitle,
        // Its number is split from its words later.
        "patent" => Genre,
        "series" => Series,
        "year" => Date,
        "volume" => Volume,
        "issue" if is_article_number(marked, element) => Pages,
        "issue" => Issue,
        "fpage" | "lpage" | "elocation-id" | "page-range" => Pages,
        "edition" => Edition,
        "publisher-name" => Publisher,
        "publisher-loc" => Place,
        "issn" => Issn,
        "pub-id" if element.attribute("pub-id-type") == Some("doi") => Doi,
        _ => return None,
    };
    Some(field.into())
}

/// A `source` is the container of a part, or the title of a whole work.
fn source_labels(marked: &Marked<'_>) -> LabelSet {
    let has_part_title = PART_TITLES.iter().any(|name| marked.has(name));
    let is_journal = marked
        .all("mixed-citation")
        .any(|root| root.attribute("publication-type") == Some("journal"));
    let may_be_untitled_part = !has_part_title && (is_journal || marked.has("fpage"));

    if marked.has("conf-name") || may_be_untitled_part {
        LabelSet::of(&[Title, Container])
    } else if has_part_title {
        Container.into()
    } else {
        Title.into()
    }
}

fn is_in_person_group(marked: &Marked<'_>, name: &Element<'_>) -> bool {
    marked.all("person-group").any(|group| group.holds(name))
}

fn is_before_titles(marked: &Marked<'_>, name: &Element<'_>) -> bool {
    let first_title = marked
        .elements
        .iter()
        .find(|element| element.name.ends_with("title"));
    first_title.is_none_or(|title| name.bytes.start < title.bytes.start)
}

/// One publisher tags article numbers as issues: "14:191".
fn is_article_number(marked: &Marked<'_>, issue: &Element<'_>) -> bool {
    !marked.has("fpage") && marked.text[..issue.bytes.start].ends_with(':')
}
