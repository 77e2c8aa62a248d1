//! AnyStyle and ParsCit, which label whole chunks with their cue words and punctuation.

use parsrec_formats::records::markup::{Marked, sections};
use parsrec_reference::Field::*;
use parsrec_reference::ItemType;
use parsrec_reference::labels::{Example, LabelSet};

use super::item_types::with_type;
use crate::scheme::{Draft, MINOR_LABELS};

/// A "source" is a site, a database or a distributor.
const SOURCE_LABELS: LabelSet = LabelSet::of(&[Container, Publisher, Archive, Note]);

pub(super) fn read_anystyle(content: &str) -> Vec<Example> {
    sections(content, "sequence").map(label_reference).collect()
}

pub(super) fn read_parscit(content: &str) -> Vec<Example> {
    content.lines().map(label_reference).collect()
}

fn label_reference(markup: &str) -> Example {
    let marked = Marked::read(markup);
    let mut draft = Draft::new(&marked.text);

    // Some references call a whole book a container. Without the title of a part, it may be either.
    let book_labels = if marked.has("title") {
        Container.into()
    } else {
        LabelSet::of(&[Title, Container])
    };

    for element in &marked.elements {
        let bytes = &element.bytes;
        match element.name {
            "author" => draft.paint(bytes, Author),
            "editor" => draft.paint(bytes, Editor),
            "translator" => draft.paint(bytes, Translator),
            "director" | "producer" => {
                draft.paint(bytes, LabelSet::NO_FIELD | Author | Editor | Note);
            }
            "title" => draft.paint(bytes, Title),
            "journal" => draft.paint_after_in(bytes, Container),
            "container-title" | "booktitle" => draft.paint_after_in(bytes, book_labels),
            "source" => draft.paint_after_in(bytes, SOURCE_LABELS),
            "collection-title" => draft.paint(bytes, Series),
            "date" => draft.paint(bytes, Date),
            "volume" => draft.paint_numbering(bytes),
            "pages" => draft.paint(bytes, Pages),
            "edition" => draft.paint(bytes, Edition),
            "publisher" | "institution" => draft.paint(bytes, Publisher),
            "location" => draft.paint(bytes, Place),
            "genre" | "tech" => draft.paint(bytes, Genre),
            "doi" => draft.paint(bytes, Doi),
            "url" => draft.paint(bytes, Url),
            "citation-number" => draft.paint(bytes, CitationNumber),
            "medium" => draft.paint(bytes, Medium),
            "note" | "notes" if bytes.start > 0 => draft.paint_note(bytes),
            _ => {}
        }
    }
    let stated = marked.has("journal").then_some(ItemType::JournalArticle);
    with_type(draft.finish(MINOR_LABELS), stated)
}
