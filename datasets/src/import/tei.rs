//! TEI `bibl` elements.

use parsrec_reference::Field::*;
use parsrec_reference::labels::{Example, LabelSet};

use crate::scheme::{Draft, minor_labels};
use parsrec_formats::records::markup::{Marked, sections, without_comments};

pub(super) fn read(content: &str) -> Vec<Example> {
    let content = without_comments(content);
    let is_indented = content.contains("<output type=\"bibl\">");
    let example = |markup| {
        if is_indented {
            example(&unindented(markup))
        } else {
            example(markup)
        }
    };
    sections(&content, "bibl").map(example).collect()
}

/// The legal footnotes put each element on a line of its own, which adds spaces that the text never had.
fn unindented(markup: &str) -> String {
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

fn example(markup: &str) -> Example {
    let marked = Marked::read(markup);
    let mut draft = Draft::new(&marked.text);
    let kind = |element: &parsrec_formats::records::markup::Element<'_>| {
        ["level", "unit", "type"]
            .into_iter()
            .find_map(|name| element.attribute(name))
            .unwrap_or_default()
            .to_lowercase()
    };
    let has = |name, wanted: &[&str]| {
        marked
            .all(name)
            .any(|element| wanted.contains(&kind(element).as_str()))
    };
    let monograph = if has("title", &["a", ""]) {
        Container.into()
    } else if has("title", &["j"])
        || has("biblScope", &["pp", "page"])
        || marked.has("editor") && marked.has("author")
    {
        LabelSet::of(&[Title, Container])
    } else {
        Title.into()
    };
    for element in &marked.elements {
        let bytes = &element.bytes;
        match (element.name, kind(element).as_str()) {
            ("author", _) | ("orgName", "collaboration") => draft.paint(bytes, Author),
            ("orgName", _)
                if !draft.is_free(parsrec_reference::tokens::tokens_in(draft.tokens(), bytes)) => {}
            ("editor", _) => draft.paint(bytes, Editor),
            ("title", "j") => draft.paint(bytes, Container),
            ("title", "m") => draft.paint(bytes, monograph),
            ("title", "s") => draft.paint(bytes, Series),
            ("title", _) => draft.paint(bytes, Title),
            ("date", _) => draft.paint(bytes, Date),
            ("biblScope", "vol" | "volume") => draft.paint(bytes, Volume),
            ("biblScope", "issue") => draft.paint(bytes, Issue),
            ("biblScope", "pp" | "page") => draft.paint(bytes, Pages),
            // The page that a footnote points to is the only one given, or follows the work's first page.
            ("citedRange", "page") if !has("biblScope", &["page"]) => draft.paint(bytes, Pages),
            ("publisher" | "orgName", _) => draft.paint(bytes, Publisher),
            ("pubPlace" | "pubplace", _) => draft.paint(bytes, Place),
            ("edition", _) => draft.paint(bytes, Edition),
            ("ptr", _) => draft.paint(bytes, Url),
            ("idno", "doi") => draft.paint(bytes, Doi),
            ("idno", "arxiv") => draft.paint(bytes, Arxiv),
            ("note", "signal") | ("ref", _) => draft.paint(bytes, LabelSet::NO_FIELD),
            ("note", "report" | "document-type") | ("idno", "report") => draft.paint(bytes, Genre),
            ("note" | "notes", _) => draft.paint_remark(bytes, Note),
            _ => {}
        }
    }
    draft.finish(minor_labels())
}
