//! TEI `bibl` elements.

use parsrec_formats::records::markup::{Element, Marked, sections, without_comments};
use parsrec_reference::Field::*;
use parsrec_reference::ItemType;
use parsrec_reference::labels::{Example, LabelSet};

use super::item_types::with_type;
use crate::scheme::{Draft, MINOR_LABELS};

pub(super) fn read(content: &str) -> Vec<Example> {
    let content = without_comments(content);
    let is_indented = content.contains("<output type=\"bibl\">");

    let mut examples = Vec::new();
    for markup in sections(&content, "bibl") {
        if is_indented {
            examples.push(label_reference(&unindent(markup)));
        } else {
            examples.push(label_reference(markup));
        }
    }
    examples
}

/// The legal footnotes put each element on a line of its own, which adds spaces that the text never
/// had.
fn unindent(markup: &str) -> String {
    let mut joined = String::new();
    for line in markup.lines().map(str::trim) {
        let is_closing = line.starts_with("</") || line.starts_with([',', '.', ')', '/', ':', ';']);
        if !is_closing && !Marked::read(&joined).text.ends_with(['(', '‘', '/']) {
            joined.push(' ');
        }
        joined.push_str(line);
    }
    joined
}

fn label_reference(markup: &str) -> Example {
    let marked = Marked::read(markup);
    let mut draft = Draft::new(&marked.text);
    for element in &marked.elements {
        paint_element(&mut draft, &marked, element);
    }
    let stated = has_subtype(&marked, "title", &["j"]).then_some(ItemType::JournalArticle);
    with_type(draft.finish(MINOR_LABELS), stated)
}

fn paint_element(draft: &mut Draft, marked: &Marked<'_>, element: &Element<'_>) {
    let bytes = &element.bytes;
    match (element.name, subtype(element).as_str()) {
        ("author", _) | ("orgName", "collaboration") => draft.paint(bytes, Author),
        ("editor", _) => draft.paint(bytes, Editor),
        ("title", "j") => draft.paint(bytes, Container),
        ("title", "m") => draft.paint(bytes, monograph_labels(marked)),
        ("title", "s") => draft.paint(bytes, Series),
        ("title", _) => draft.paint(bytes, Title),
        ("date", _) => draft.paint(bytes, Date),
        ("biblScope", "vol" | "volume") => draft.paint(bytes, Volume),
        ("biblScope", "issue") => draft.paint(bytes, Issue),
        ("biblScope", "pp" | "page") => draft.paint(bytes, Pages),
        ("citedRange", "page") if has_subtype(marked, "biblScope", &["page"]) => {
            draft.paint(bytes, Locator);
        }
        // Where the work's own pages are not given, this may be the first of them.
        ("citedRange", "page") => draft.paint_pages_or_locator(bytes),
        ("meeting", _) => draft.paint(bytes, EventTitle),
        ("orgName", "court") => draft.paint(bytes, Authority),
        ("publisher", _) => draft.paint(bytes, Publisher),
        ("orgName", _) if has_subtype(marked, "idno", &["casenumber"]) => {
            draft.paint(bytes, LabelSet::of(&[Authority, Author, Publisher]));
        }
        // An organisation inside another field is a part of that field.
        ("orgName", _) if draft.is_unpainted(bytes) => draft.paint(bytes, Publisher),
        ("pubPlace" | "pubplace", _) => draft.paint(bytes, Place),
        ("edition", _) => draft.paint(bytes, Edition),
        ("ptr", _) => draft.paint(bytes, Url),
        ("idno", "doi") => draft.paint(bytes, Doi),
        ("idno", "arxiv") => draft.paint(bytes, Arxiv),
        ("note", "signal") | ("ref", _) => draft.paint(bytes, LabelSet::NO_FIELD),
        ("note", "report" | "document-type") => draft.paint(bytes, Genre),
        ("idno", "report" | "casenumber") => draft.paint_number(bytes),
        ("idno", "") => draft.paint_remark(bytes, MINOR_LABELS),
        ("note" | "notes", _) => draft.paint_note(bytes),
        _ => {}
    }
}

/// A book is the container of a part with a title, and otherwise most likely the work itself.
fn monograph_labels(marked: &Marked<'_>) -> LabelSet {
    if has_subtype(marked, "title", &["a", ""]) {
        return Container.into();
    }
    let may_hold_untitled_part = has_subtype(marked, "title", &["j"])
        || has_subtype(marked, "biblScope", &["pp", "page"])
        || (marked.has("editor") && marked.has("author"));
    if may_hold_untitled_part {
        LabelSet::of(&[Title, Container])
    } else {
        Title.into()
    }
}

/// The attribute that refines an element, in lower case; empty if it has none.
fn subtype(element: &Element<'_>) -> String {
    ["level", "unit", "type"]
        .into_iter()
        .find_map(|name| element.attribute(name))
        .unwrap_or_default()
        .to_lowercase()
}

fn has_subtype(marked: &Marked<'_>, name: &str, subtypes: &[&str]) -> bool {
    marked
        .all(name)
        .any(|element| subtypes.contains(&subtype(element).as_str()))
}
