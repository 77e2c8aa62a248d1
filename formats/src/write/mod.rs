//! One writer for each output format.
//!
//! [`Format::render`] depends on nothing but its item, so any thread can do it. A [`Writer`] then puts the
//! rendered items in a file, with what goes before, between and after them.

mod atomic;
mod bibtex;
pub mod grobid;
mod jats;
mod ris;
mod spreadsheet;
mod styled;
mod table;
mod tei;
mod xml;

use std::io::{self, Write};
use std::sync::Arc;

use parsrec_reference::labels::{Example, Span};
use parsrec_reference::{Field, Reference};

pub use self::atomic::AtomicFile;
pub use self::spreadsheet::{LINK_COLUMNS, ORIGIN_COLUMNS};
pub use self::styled::Style;
pub use self::table::printable;
use crate::{Extras, csl, labels};

/// A reference, with what the input said about it.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub reference: &'a Reference,
    /// In the input, from 1.
    pub position: usize,
    pub document: &'a str,
    pub extras: Extras<'a>,
}

impl Item<'_> {
    fn id(&self) -> String {
        format!("ref-{}", self.position)
    }

    /// The note and the text that no field claimed, for formats with one place for both.
    fn remarks(&self) -> Option<String> {
        let error = self
            .reference
            .error()
            .map(|error| format!("not parsed: {error}"));
        let remarks: Vec<String> = self
            .reference
            .text(Field::Note)
            .map(str::to_owned)
            .into_iter()
            .chain(self.reference.unclaimed())
            .chain(error)
            .collect();
        (!remarks.is_empty()).then(|| remarks.join("; "))
    }

    /// A date as far as it is known, in the order of ISO 8601.
    fn date(&self, field: Field, separator: &str) -> Option<String> {
        let date = self.reference.get(field)?.date()?;
        let parts = [date.month, date.day]
            .into_iter()
            .flatten()
            .map(|part| format!("{separator}{part:02}"));
        Some(date.year.to_string() + &parts.collect::<String>())
    }

    /// The first and last page, if the pages are one range or one page.
    fn page_range(&self) -> Option<(&str, Option<&str>)> {
        let pages = self.reference.text(Field::Pages)?;
        Some(
            pages
                .split_once('-')
                .filter(|(_, last)| !last.contains(['-', ',', ' ']))
                .map_or((pages, None), |(first, last)| (first, Some(last))),
        )
    }
}

/// An output format.
#[derive(Clone)]
pub enum Format {
    /// A CSL-JSON array.
    Csl,
    /// One CSL-JSON item a line.
    JsonLines,
    /// Coloured fields, for people.
    Table,
    BibTeX,
    BibLaTeX,
    Ris,
    Tei,
    Jats,
    /// With these columns before the fields: the input's, and any of [`ORIGIN_COLUMNS`] and [`LINK_COLUMNS`].
    Csv(Vec<String>),
    Labels,
    /// Text in a citation style.
    Styled(Arc<Style>),
}

impl Format {
    /// Adds one item to `out`.
    pub fn render(&self, item: &Item<'_>, out: &mut Vec<u8>) -> io::Result<()> {
        match self {
            Format::Csl | Format::JsonLines => {
                serde_json::to_writer(
                    &mut *out,
                    &csl::Item {
                        reference: item.reference,
                        id: &item.id(),
                        extras: item.extras,
                    },
                )?;
                out.extend(matches!(self, Format::JsonLines).then_some(b'\n'));
            }
            Format::Table => table::write(item, out)?,
            Format::BibTeX | Format::BibLaTeX => {
                out.extend(bibtex::entry(item, matches!(self, Format::BibLaTeX)).bytes())
            }
            Format::Ris => out.extend(ris::record(item).bytes()),
            Format::Tei => out.extend(tei::bibl_struct(item, true, true).bytes()),
            Format::Jats => out.extend(jats::reference(item).bytes()),
            Format::Csv(columns) => spreadsheet::write_row(item, columns, out)?,
            Format::Labels => {
                let written = item
                    .reference
                    .values()
                    .iter()
                    .filter(|value| !value.span().is_empty());
                let spans = written
                    .map(|value| Span::new(value.field(), value.span()))
                    .collect();
                labels::write(
                    &Example {
                        text: item.reference.raw().to_owned(),
                        spans,
                        document: item.document.to_owned(),
                    },
                    out,
                )?;
            }
            Format::Styled(style) => writeln!(out, "{}", printable(&style.render(item)))?,
        }
        Ok(())
    }
}

/// Writes rendered items as one file.
pub struct Writer<Out> {
    format: Format,
    out: Out,
    is_empty: bool,
    keys: bibtex::Keys,
}

impl<Out: Write> Writer<Out> {
    pub fn new(format: Format, mut out: Out) -> io::Result<Writer<Out>> {
        match &format {
            Format::Csl => out.write_all(b"[")?,
            Format::Tei => out.write_all(tei::OPENING.as_bytes())?,
            Format::Jats => out.write_all(jats::OPENING.as_bytes())?,
            Format::Csv(columns) => spreadsheet::write_heading(columns, &mut out)?,
            _ => {}
        }
        Ok(Writer {
            format,
            out,
            is_empty: true,
            keys: bibtex::Keys::default(),
        })
    }

    pub fn push(&mut self, rendered: &[u8]) -> io::Result<()> {
        let is_first = std::mem::take(&mut self.is_empty);
        match self.format {
            Format::Csl => self
                .out
                .write_all(if is_first { b"\n" } else { b",\n" })
                .and_then(|()| self.out.write_all(rendered)),
            Format::BibTeX | Format::BibLaTeX => self.keys.write_unique(rendered, &mut self.out),
            _ => self.out.write_all(rendered),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    pub fn finish(mut self) -> io::Result<Out> {
        self.out.write_all(match self.format {
            Format::Csl if self.is_empty => b"]\n",
            Format::Csl => b"\n]\n",
            Format::Tei => tei::CLOSING.as_bytes(),
            Format::Jats => jats::CLOSING.as_bytes(),
            _ => b"",
        })?;
        self.out.flush().map(|()| self.out)
    }
}
