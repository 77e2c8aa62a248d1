//! TEI and BibTeX as GROBID's routes give them. They differ from a file in their keys and in what
//! surrounds the items.

use super::bibtex::{Dialect, Entry};
use super::item::Item;
use super::latex;
pub use super::tei::person;
use super::tei::{self, OptionalParts};

/// What a request to one of GROBID's routes asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GrobidOptions {
    /// Whether the reference is one of a list. Those are numbered from 0.
    pub is_in_list: bool,
    /// Whether to add the text of the reference, as `includeRawCitations` asks.
    pub has_raw: bool,
}

/// One `biblStruct`.
pub fn tei(item: &Item<'_>, options: GrobidOptions) -> String {
    let parts = OptionalParts {
        has_id: options.is_in_list,
        has_raw: options.has_raw,
    };
    tei::bibl_struct(item, parts)
}

/// A TEI document around `items`, with no XML declaration.
pub fn tei_list(items: &str) -> String {
    let layout = &tei::DEFINITION.layout;
    let root = match layout.opening.split_once('\n') {
        Some((_declaration, root)) => root,
        None => layout.opening,
    };
    [root, items, layout.closing].concat()
}

/// One BibTeX entry, whose key is its number in the list, or -1.
pub fn bibtex(item: &Item<'_>, options: GrobidOptions) -> String {
    let key = if options.is_in_list {
        (item.position - 1).to_string()
    } else {
        "-1".to_owned()
    };
    let mut entry = Entry::new(item, Dialect::BibTeX, &key);
    if options.has_raw {
        entry.add("raw", &latex::escaped(item.reference.raw()));
    }
    entry.finish()
}
