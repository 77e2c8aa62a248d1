//! A parse in the label format, for a user to correct and train on.

use std::io;

use parsrec_reference::labels::{Example, Span};

use super::definition::{Definition, Layout};
use super::item::Item;
use super::options::RenderOptions;

pub(super) const DEFINITION: Definition = Definition {
    name: "labels",
    description: "Spans, to correct and train on (.labels, .labels.jsonl)",
    file_endings: &[".labels", ".labels.jsonl"],
    media_type: "application/x-ndjson",
    render,
    layout: Layout::BARE,
};

fn render(item: &Item<'_>, _: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    // A value from a linked record is not in the text, and has an empty span.
    let spans = item
        .reference
        .values()
        .iter()
        .filter(|value| !value.span().is_empty())
        .map(|value| Span::new(value.field(), value.span()))
        .collect();
    let is_parsed = item.reference.error().is_none();
    let example = Example {
        text: item.reference.raw().to_owned(),
        spans,
        document: item.document.to_owned(),
        item_type: is_parsed.then(|| item.reference.item_type()),
    };
    crate::labels::write(&example, out)
}
