// SHIM: the writers' interface with JSON extras. This folder goes once `src/` has moved.
#![allow(missing_docs)]

mod spreadsheet;
mod table;

use std::io;
use std::sync::Arc;

use parsrec_reference::{Field, Reference};

pub use self::spreadsheet::{LINK_COLUMNS, ORIGIN_COLUMNS};
use super::next::{self, Renderer, Style};
use crate::{Extras, csl};

#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub reference: &'a Reference,
    pub position: usize,
    pub document: &'a str,
    pub extras: Extras<'a>,
}

impl<'a> Item<'a> {
    fn next(&self) -> next::Item<'a> {
        next::Item {
            reference: self.reference,
            position: self.position,
            document: self.document,
            extras: Default::default(),
        }
    }

    fn id(&self) -> String {
        self.next().id()
    }

    fn date(&self, field: Field, _: &str) -> Option<String> {
        self.next().date(field, '-')
    }
}

#[derive(Clone)]
pub enum Format {
    Csl,
    JsonLines,
    Table,
    BibTeX,
    BibLaTeX,
    Ris,
    Tei,
    Jats,
    Csv(Vec<String>),
    Labels,
    Styled(Arc<Style>),
}

impl Format {
    fn renderer(&self) -> Renderer {
        match self {
            Format::Csl => next::Format::Csl.into(),
            Format::JsonLines => next::Format::JsonLines.into(),
            Format::Table => next::Format::Table.into(),
            Format::BibTeX => next::Format::BibTeX.into(),
            Format::BibLaTeX => next::Format::BibLaTeX.into(),
            Format::Ris => next::Format::Ris.into(),
            Format::Tei => next::Format::Tei.into(),
            Format::Jats => next::Format::Jats.into(),
            Format::Labels => next::Format::Labels.into(),
            Format::Styled(style) => Style::clone(style).into(),
            Format::Csv(columns) => {
                Renderer::from(next::Format::Csv).with_columns(next::LeadingColumns {
                    input: columns.clone(),
                    ..Default::default()
                })
            }
        }
    }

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
                Ok(())
            }
            Format::Table => table::write(item, out),
            Format::Csv(columns) => spreadsheet::write_row(item, columns, out),
            _ => self.renderer().render(&item.next(), out),
        }
    }
}

pub struct Writer<Out>(next::Writer<Out>);

impl<Out: io::Write> Writer<Out> {
    pub fn new(format: Format, out: Out) -> io::Result<Writer<Out>> {
        next::Writer::new(&format.renderer(), out).map(Writer)
    }

    pub fn push(&mut self, rendered: &[u8]) -> io::Result<()> {
        self.0.push(rendered)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }

    pub fn finish(self) -> io::Result<Out> {
        self.0.finish()
    }
}

pub mod grobid {
    use super::Item;
    use super::next::grobid::{self, GrobidOptions};
    pub use super::next::grobid::{person, tei_list};

    pub fn bibtex(item: &Item<'_>, is_in_list: bool, has_raw: bool) -> String {
        grobid::bibtex(
            &item.next(),
            GrobidOptions {
                is_in_list,
                has_raw,
            },
        )
    }

    pub fn bibl_struct(item: &Item<'_>, is_in_list: bool, has_raw: bool) -> String {
        grobid::tei(
            &item.next(),
            GrobidOptions {
                is_in_list,
                has_raw,
            },
        )
    }
}
