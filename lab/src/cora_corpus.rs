//! The Cora corpus with its own thirteen labels, whose spans take in cue words and punctuation.

use anyhow::Result;
use parsrec_formats::decode::read_text;
use parsrec_reference::Field;
use parsrec_reference::labels::{Example, Span};

use crate::folders::Folders;

/// Cora tells books from journals and institutions from publishers, so two unused fields stand in
/// for those.
const LABELS: [(&str, Field); 13] = [
    ("author", Field::Author),
    ("booktitle", Field::Series),
    ("date", Field::Date),
    ("editor", Field::Editor),
    ("institution", Field::Translator),
    ("journal", Field::Container),
    ("location", Field::Place),
    ("note", Field::Note),
    ("pages", Field::Pages),
    ("publisher", Field::Publisher),
    ("tech", Field::Genre),
    ("title", Field::Title),
    ("volume", Field::Volume),
];

/// The references. In their text, each word is followed by one space.
pub fn read(folders: &Folders) -> Result<Vec<Example>> {
    let content = read_text(&folders.corpora()?.join("parscit/cora.tagged.txt"))?;
    let lines = content.lines().filter(|line| !line.trim().is_empty());
    Ok(lines.map(parse_line).collect())
}

/// Cora's name for `field`, or "none".
pub fn label_of(field: Option<Field>) -> &'static str {
    let found = LABELS
        .iter()
        .find(|&&(_, labelled)| Some(labelled) == field);
    found.map_or("none", |&(label, _)| label)
}

fn field_of(label: &str) -> Option<Field> {
    let &(_, field) = LABELS.iter().find(|&&(name, _)| name == label)?;
    Some(field)
}

/// Reads a line such as `<author> K. Orr. </author> <title> Deep moats. </title>`.
fn parse_line(line: &str) -> Example {
    let with_spaced_tags = line.replace('<', " <").replace('>', "> ");
    let mut example = Example::default();
    let mut is_in_span = false;
    for word in with_spaced_tags.split_whitespace() {
        if let Some(tag) = tag_name(word) {
            // A closing tag names no field, so it only ends the span.
            is_in_span = false;
            if let Some(field) = field_of(tag) {
                let start = example.text.len();
                example.spans.push(Span::new(field, start..start));
                is_in_span = true;
            }
            continue;
        }

        example.text += word;
        if is_in_span && let Some(span) = example.spans.last_mut() {
            span.bytes.end = example.text.len();
        }
        example.text.push(' ');
    }
    example
}

/// What stands between the angle brackets, if `word` is a tag.
fn tag_name(word: &str) -> Option<&str> {
    word.strip_prefix('<')?.strip_suffix('>')
}
