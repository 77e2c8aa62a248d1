//! Tells a list of references from a document that holds some, and reads either.

use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use parsrec_documents::read::{self, DocumentFormat};
use parsrec_formats::lists::{Entries, Options, Split};

use crate::Finder;
use crate::cli::documents::{self, Unread, name_of};
use crate::cli::report;

/// Markup with less text than this is no paper.
const SHORTEST_PAPER: usize = 300;

pub struct Opener {
    pub options: Options,
    pub finder: Finder,
    pub unread: Unread,
    pub bar: ProgressBar,
}

/// Whether a whole file is a document. Markdown and HTML may be just a list, and then no line of it may be lost.
pub fn is_document(finder: &Finder, bytes: &[u8], name: &str) -> bool {
    match DocumentFormat::of(bytes, name) {
        DocumentFormat::Pdf => true,
        DocumentFormat::Docx => read::is_docx(bytes) || name.to_lowercase().ends_with(".docx"),
        DocumentFormat::Html if DocumentFormat::of(bytes, "") == DocumentFormat::Html => true,
        DocumentFormat::Text => false,
        DocumentFormat::Html | DocumentFormat::Markdown => {
            finder.read(bytes.to_vec(), name).is_ok_and(|document| {
                let length: usize = document.lines.iter().map(|line| line.text.len() + 1).sum();
                let found = || {
                    finder
                        .find_in(&document)
                        .iter()
                        .flatten()
                        .map(|found| found.text.len() + 1)
                        .sum()
                };
                document.lines.iter().any(|line| line.is_note)
                    || length.saturating_sub(found()) > SHORTEST_PAPER.max(length / 5)
            })
        }
    }
}

impl Opener {
    pub fn entries(&self, file: &Path, is_known_document: bool) -> Result<Entries> {
        let name = name_of(file);
        let cannot_read = || format!("cannot read {name}");
        if is_known_document {
            let document = documents::read(&self.finder, file);
            self.bar
                .inc(file.metadata().map_or(0, |metadata| metadata.len()));
            return self.found(document, &name);
        }
        let (mut bytes, mut start) = (
            self.bar
                .wrap_read(documents::open(file).with_context(cannot_read)?),
            vec![0; 1024],
        );
        // One read, so that someone typing is not kept waiting.
        let length = bytes.read(&mut start).with_context(cannot_read)?;
        start.truncate(length);
        let (kind, rest) = (
            DocumentFormat::of(&start, &name),
            if length == 0 { 0 } else { u64::MAX },
        );
        let mut bytes: Box<dyn Read + Send> = Box::new(Cursor::new(start).chain(bytes.take(rest)));
        let is_told_to_be_list =
            self.options.split == Split::Lines || self.options.column.is_some();
        if kind == DocumentFormat::Pdf || kind != DocumentFormat::Text && !is_told_to_be_list {
            let whole = match documents::read_whole(file, bytes) {
                Ok(whole) => whole,
                Err(error) => return self.found(Err(error.context(cannot_read())), &name),
            };
            if is_document(&self.finder, &whole, &name) {
                if matches!(kind, DocumentFormat::Html | DocumentFormat::Markdown) {
                    report(
                        "note",
                        format_args!(
                            "{name} is read as a document; --split lines takes each line for a reference"
                        ),
                    );
                }
                return self.found(
                    self.finder.read(whole, &name).with_context(cannot_read),
                    &name,
                );
            }
            bytes = Box::new(Cursor::new(whole));
        }
        let source = name.clone();
        let notify = Arc::new(move |note| report("note", format_args!("{source}: {note}")));
        let options = Options {
            may_pause: !file.is_file(),
            notify,
            ..self.options.clone()
        };
        parsrec_formats::lists::read(bytes, &name, &options).with_context(cannot_read)
    }

    fn found(
        &self,
        document: Result<parsrec_documents::Document>,
        name: &Arc<str>,
    ) -> Result<Entries> {
        let found = self.unread.excuse(
            document.and_then(|document| documents::search(&self.finder, &document, name)),
        )?;
        Ok(Box::new(
            documents::entries(&found, name).into_iter().map(Ok),
        ))
    }
}
