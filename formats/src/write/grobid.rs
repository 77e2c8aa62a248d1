//! TEI and BibTeX as GROBID's routes give them, which differs from a file in its keys and its envelope.

pub use super::tei::{bibl_struct, person};
use super::{Item, bibtex, tei};

/// With no XML declaration.
pub fn tei_list(items: &str) -> String {
    [
        tei::OPENING
            .split_once('\n')
            .map_or(tei::OPENING, |(_, root)| root),
        items,
        tei::CLOSING,
    ]
    .concat()
}

pub fn bibtex(item: &Item<'_>, is_in_list: bool, has_raw: bool) -> String {
    let key = if is_in_list {
        (item.position - 1).to_string()
    } else {
        "-1".into()
    };
    bibtex::entry_with(item, false, &key, has_raw)
}
