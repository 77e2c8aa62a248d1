//! BibTeX and BibLaTeX.

mod dialect;
mod entry;
mod names;

use std::io::{self, Write};

pub(super) use self::dialect::Dialect;
pub(super) use self::entry::Entry;
use super::citation_key::citation_key;
use super::definition::{Definition, Layout};
use super::item::Item;

const MEDIA_TYPE: &str = "application/x-bibtex; charset=utf-8";
const LAYOUT: Layout = Layout {
    has_citation_keys: true,
    ..Layout::BARE
};

pub(super) const BIBTEX: Definition = Definition {
    name: "bibtex",
    description: "BibTeX (.bib)",
    file_endings: &[".bib", ".bibtex"],
    media_type: MEDIA_TYPE,
    render: |item, _, out| render(item, Dialect::BibTeX, out),
    layout: LAYOUT,
};

pub(super) const BIBLATEX: Definition = Definition {
    name: "biblatex",
    description: "BibLaTeX (.biblatex)",
    file_endings: &[".biblatex"],
    media_type: MEDIA_TYPE,
    render: |item, _, out| render(item, Dialect::BibLaTeX, out),
    layout: LAYOUT,
};

fn render(item: &Item<'_>, dialect: Dialect, out: &mut Vec<u8>) -> io::Result<()> {
    let entry = Entry::new(item, dialect, &citation_key(item.reference));
    out.write_all(entry.finish().as_bytes())
}
