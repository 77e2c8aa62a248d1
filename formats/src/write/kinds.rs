//! Groups of types, and marks of a type, that several formats treat alike.

use parsrec_reference::ItemType;

/// The letters by which GB/T 7714 marks the type of a work.
const TYPE_MARKS: [&str; 18] = [
    "A", "C", "CM", "CP", "D", "DB", "DS", "EB", "G", "J", "K", "M", "N", "P", "PP", "R", "S", "Z",
];

/// Whether the work is in a journal, a newspaper or a magazine.
pub(super) fn is_in_periodical(item_type: ItemType) -> bool {
    matches!(
        item_type,
        ItemType::JournalArticle | ItemType::NewspaperArticle | ItemType::MagazineArticle
    )
}

/// Whether the work is a chapter, or an entry of a reference work.
pub(super) fn is_in_book(item_type: ItemType) -> bool {
    matches!(
        item_type,
        ItemType::Chapter | ItemType::EncyclopediaEntry | ItemType::DictionaryEntry
    )
}

/// Whether a medium is a mark like "J" or "EB/OL", which is a code and not words to print.
pub(super) fn is_type_mark(medium: &str) -> bool {
    let mark = medium.split_once('/').map_or(medium, |(mark, _)| mark);
    TYPE_MARKS.contains(&mark)
}
