//! Linked Books: a token a line, with its field, the kind of source cited, and its place in the
//! reference.

use std::ops::Range;

use parsrec_reference::Field::*;
use parsrec_reference::labels::{Example, LabelSet};

use super::footnotes::doubt_pages;
use super::item_types::with_type;
use crate::scheme::{Draft, MINOR_LABELS};

/// No space stands before these.
const CLOSING_MARKS: [char; 11] = ['.', ',', ';', ':', ')', ']', '»', '’', '\'', '-', '?'];
/// No space stands after these.
const OPENING_MARKS: [char; 6] = ['(', '[', '«', '’', '\'', '-'];

/// One line of the corpus.
struct Row<'a> {
    word: &'a str,
    label: &'a str,
    /// Whether the source is a publication, which the corpus calls "secondary".
    cites_publication: bool,
    begins_reference: bool,
    ends_reference: bool,
}

impl<'a> Row<'a> {
    fn parse(line: &'a str) -> Option<Row<'a>> {
        let columns: Vec<&str> = line.split(' ').collect();
        let [word, label, source, position] = columns[..] else {
            return None;
        };
        Some(Row {
            word,
            label,
            cites_publication: source.ends_with("secondary"),
            begins_reference: position == "b-r",
            ends_reference: position == "e-r",
        })
    }
}

/// Neighbouring words with the same label.
struct Chunk<'a> {
    label: &'a str,
    bytes: Range<usize>,
}

/// Only whole references to publications are kept: most entries cite archives, or are fragments.
pub(super) fn read(content: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut rows = Vec::new();
    for row in content.lines().filter_map(Row::parse) {
        if row.begins_reference {
            rows.clear();
        }
        let ends_publication = row.ends_reference && row.cites_publication;
        rows.push(row);

        if ends_publication
            && is_whole_reference(&rows)
            && let Some(example) = label_reference(&rows)
        {
            examples.push(example);
        }
    }
    examples
}

fn is_whole_reference(rows: &[Row<'_>]) -> bool {
    let has = |label| rows.iter().any(|row| row.label == label);
    let first = &rows[0];
    let opens_with_author = first.label == "author" && first.word.starts_with(char::is_uppercase);
    opens_with_author && has("title") && (has("year") || has("publicationnumber-year"))
}

/// `None` if the corpus has let the title run on over its container.
fn label_reference(rows: &[Row<'_>]) -> Option<Example> {
    let (text, chunks) = join_words(rows);
    let mut draft = Draft::new(&text);
    for chunk in &chunks {
        let bytes = &chunk.bytes;
        let is_after_title = draft.has(Title);
        match chunk.label {
            "author" if is_after_title => draft.paint(bytes, Editor),
            "author" => draft.paint(bytes, Author),
            "title" if is_after_title => draft.paint_after_in(bytes, Container),
            "title" if includes_container(&text[bytes.clone()]) => return None,
            "title" => draft.paint(bytes, Title),
            "year" => draft.paint(bytes, Date),
            "volume" | "publicationnumber-year" => draft.paint_numbering(bytes),
            "pagination" => draft.paint(bytes, Pages),
            "publisher" => draft.paint(bytes, Publisher),
            "publicationplace" => draft.paint(bytes, Place),
            "conjunction" => draft.paint(bytes, LabelSet::NO_FIELD),
            _ => {}
        }
    }
    let mut example = draft.finish(MINOR_LABELS | Container | Volume);
    doubt_pages(&mut example);
    Some(with_type(example, None))
}

fn includes_container(title: &str) -> bool {
    title.contains(", in ") || title.contains('«')
}

/// The text of a reference, with spaces where a typist would put them, and its chunks.
fn join_words<'a>(rows: &[Row<'a>]) -> (String, Vec<Chunk<'a>>) {
    let mut text = String::new();
    let mut chunks = Vec::new();
    for same_label in rows.chunk_by(|left, right| left.label == right.label) {
        let start = text.len();
        for row in same_label {
            let is_attached = row.word.starts_with(CLOSING_MARKS) || text.ends_with(OPENING_MARKS);
            if !text.is_empty() && !is_attached {
                text.push(' ');
            }
            text.push_str(row.word);
        }
        chunks.push(Chunk {
            label: same_label[0].label,
            bytes: start..text.len(),
        });
    }
    (text, chunks)
}
