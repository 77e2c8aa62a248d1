//! Writes a pipeline's items, or items and references that a caller holds.

use parsrec_formats::write::LeadingColumns;
use parsrec_reference::Reference;

use super::item::Item;
use super::output::{Layout, Output};
use super::rendering::ItemRenderer;
use super::run::{Pipeline, Summary};
use super::sink::Sink;
use crate::error::Error;
use crate::reading::entries::{Entries, Entry};

impl Pipeline {
    /// The items as one text, in a format or a citation style.
    ///
    /// # Errors
    /// As [`Pipeline::parse`].
    pub fn render(&self, entries: Entries, layout: impl Into<Layout>) -> Result<String, Error> {
        let mut bytes = Vec::new();
        self.write(entries, [Output::new(layout, &mut bytes)])?;
        Ok(String::from_utf8(bytes).expect("every layout is UTF-8"))
    }

    /// Streams the items to each output that takes them, in flat memory.
    ///
    /// ```
    /// use parsrec::{Entries, Format, Output, Pipeline};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let bibliography = folder.path().join("sure.bib");
    /// let texts = ["Orr K. Deep moats. J Earthw. 1999;4(2):31-49.", "Lunch at noon"];
    /// let entries = Entries::list(texts);
    /// let sure = Output::file(Format::BibTeX, bibliography).confidence(0.8..);
    /// let doubtful = Output::new(Format::Table, std::io::stderr()).confidence(..0.8);
    /// let summary = Pipeline::default().write(entries, [sure, doubtful])?;
    /// assert_eq!(summary.written, [1, 1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`Pipeline::parse`], or if writing fails. Files are then left as they were.
    pub fn write<'a>(
        &self,
        mut entries: Entries,
        outputs: impl IntoIterator<Item = Output<'a>>,
    ) -> Result<Summary, Error> {
        // Input that cannot be read at all gives an error and no output.
        let has_documents = entries.has_documents;
        let mut columns = leading_columns(entries.peek()?, self.worker.links());
        columns.has_origins |= has_documents;

        let mut pipeline = self.clone();
        let mut renderers = Vec::new();
        let mut sinks = Vec::new();
        for output in outputs {
            pipeline.worker.explains |= output.options.needs_explanations();
            let renderer = ItemRenderer::new(output.options, &columns);
            sinks.push(Sink::open(output.target, &renderer)?);
            renderers.push(renderer);
        }

        let render = |items: Vec<Item>| -> Vec<_> {
            renderers
                .iter()
                .map(|renderer| renderer.render(&items))
                .collect()
        };
        let mut outcome = pipeline.for_each_batch(entries, render, |batches| {
            for (sink, batch) in sinks.iter_mut().zip(batches) {
                sink.push(batch)?;
            }
            Ok(())
        });

        if let Ok(summary) = &mut outcome {
            summary.written = sinks.iter().map(|sink| sink.written).collect();
        }
        for sink in sinks {
            let closed = sink.close(outcome.is_ok());
            outcome = outcome.and_then(|summary| closed.map(|()| summary));
        }
        outcome
    }
}

impl Output<'_> {
    /// Writes these items as the whole output.
    ///
    /// # Errors
    /// If writing fails. A file is then left as it was.
    pub fn write_items(self, items: &[Item]) -> Result<(), Error> {
        let first = items.first();
        let has_links = first.is_some_and(|item| item.linked.is_some());
        let columns = leading_columns(first.map(Item::entry), has_links);
        let renderer = ItemRenderer::new(self.options, &columns);
        let mut sink = Sink::open(self.target, &renderer)?;
        sink.push(renderer.render(items))?;
        sink.close(true)
    }

    /// Writes these references as the whole output.
    ///
    /// # Errors
    /// If writing fails. A file is then left as it was.
    pub fn write_references(self, references: &[Reference]) -> Result<(), Error> {
        let entries = Entries::batch(references.iter().map(Reference::raw));
        let mut items = Vec::new();
        for (entry, reference) in entries.zip(references) {
            items.push(Item {
                entry: entry?,
                position: items.len() + 1,
                reference: reference.clone(),
                linked: None,
                explanation: None,
            });
        }
        self.write_items(&items)
    }
}

/// The columns before the fields in a CSV. The first entry decides them.
fn leading_columns(first: Option<&Entry>, has_links: bool) -> LeadingColumns {
    let mut columns = LeadingColumns {
        input: Vec::new(),
        has_origins: false,
        has_links,
    };
    if let Some(Entry { read, .. }) = first {
        columns.input = read.columns.iter().map(|(name, _)| name.clone()).collect();
        columns.has_origins = read.origin.is_some();
    }
    columns
}
