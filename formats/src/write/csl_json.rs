//! CSL-JSON, as one array or as one item a line.

use std::io;

use super::definition::{Definition, Layout};
use super::item::Item;
use super::options::RenderOptions;
use crate::csl::CslItem;

pub(super) const ARRAY: Definition = Definition {
    name: "csl",
    description: "A CSL-JSON array (.json)",
    file_endings: &[".json"],
    media_type: "application/json",
    render: render_object,
    layout: Layout {
        opening: "[",
        before_first: "\n",
        separator: ",\n",
        after_last: "\n",
        closing: "]\n",
        ..Layout::BARE
    },
};

pub(super) const LINES: Definition = Definition {
    name: "jsonl",
    description: "One CSL-JSON item a line (.jsonl)",
    file_endings: &[".jsonl", ".ndjson"],
    media_type: "application/x-ndjson",
    render: render_line,
    layout: Layout::BARE,
};

fn render_object(item: &Item<'_>, options: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    let csl_item = CslItem {
        reference: item.reference,
        id: &item.id(),
        extras: item.extras,
        span_unit: options.span_unit,
    };
    Ok(serde_json::to_writer(out, &csl_item)?)
}

fn render_line(item: &Item<'_>, options: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    render_object(item, options, out)?;
    out.push(b'\n');
    Ok(())
}
