//! Turns items into the bytes of one output, on any thread.

use std::io::{self, Write};
use std::ops::{Bound, RangeBounds};

use parsrec_formats::write::printable;
use parsrec_formats::write::{LeadingColumns, Renderer};

use super::item::Item;
use super::output::{Layout, OutputOptions};

pub(super) struct ItemRenderer {
    options: OutputOptions,
    /// `None` for explanations, which are no file format.
    pub format: Option<Renderer>,
}

/// The items of one batch that one output takes.
pub(super) struct Rendered {
    bytes: Vec<u8>,
    /// Where each item ends.
    ends: Vec<usize>,
}

impl ItemRenderer {
    /// The bytes of a CSL-JSON item are mostly fewer than this.
    const USUAL_ITEM_BYTES: usize = 1400;

    pub fn new(options: OutputOptions, columns: &LeadingColumns) -> ItemRenderer {
        let renderer = match &options.layout {
            Layout::Format(format) => Some(Renderer::from(*format)),
            Layout::Style(style) => Some(Renderer::from(style.clone())),
            Layout::Explanation => None,
        };
        let format = renderer.map(|renderer| {
            let renderer = renderer
                .with_columns(columns.clone())
                .with_span_unit(options.span_unit);
            if options.has_colours {
                renderer.with_colours()
            } else {
                renderer
            }
        });
        ItemRenderer { options, format }
    }

    pub fn render(&self, items: &[Item]) -> io::Result<Rendered> {
        let mut bytes = Vec::with_capacity(Self::USUAL_ITEM_BYTES * items.len());
        let mut ends = Vec::with_capacity(items.len());
        for item in items.iter().filter(|item| self.takes(item)) {
            match &self.format {
                Some(format) => self.render_item(format, item, &mut bytes)?,
                None => explain(item, &mut bytes)?,
            }
            ends.push(bytes.len());
        }
        Ok(Rendered { bytes, ends })
    }

    fn takes(&self, item: &Item) -> bool {
        match self.options.confidence {
            (Bound::Unbounded, Bound::Unbounded) => true,
            range => range.contains(&item.reference.confidence()),
        }
    }

    fn render_item(&self, format: &Renderer, item: &Item, out: &mut Vec<u8>) -> io::Result<()> {
        let candidates = match &item.explanation {
            Some(explanation) if self.options.has_candidates => {
                Some(explanation.candidates(&item.reference))
            }
            _ => None,
        };
        format.render(&item.writable(candidates.as_deref()), out)
    }
}

fn explain(item: &Item, out: &mut Vec<u8>) -> io::Result<()> {
    writeln!(
        out,
        "#{} {}",
        item.position,
        printable(item.reference.raw())
    )?;
    if let Some(explanation) = &item.explanation {
        explanation.write(&item.reference, out)?;
    }
    writeln!(out)
}

impl Rendered {
    pub fn items(&self) -> impl Iterator<Item = &[u8]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts
            .zip(&self.ends)
            .map(|(&start, &end)| &self.bytes[start..end])
    }
}
