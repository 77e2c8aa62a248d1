//! The kinds of work that are generated, by their keys in the files of conventions.

use parsrec_reference::ItemType::{self, *};

const KEYS: [(&str, ItemType); 26] = [
    ("article", JournalArticle),
    ("book", Book),
    ("chapter", Chapter),
    ("conference", ConferencePaper),
    ("thesis", Thesis),
    ("report", Report),
    ("preprint", Preprint),
    ("web", Webpage),
    ("dataset", Dataset),
    ("patent", Patent),
    ("newspaper", NewspaperArticle),
    ("magazine", MagazineArticle),
    ("talk", Talk),
    ("blog", BlogPost),
    ("encyclopedia", EncyclopediaEntry),
    ("dictionary", DictionaryEntry),
    ("software", Software),
    ("standard", Standard),
    ("case", LegalCase),
    ("legislation", Legislation),
    ("treaty", Treaty),
    ("manuscript", Manuscript),
    ("interview", Interview),
    ("film", Film),
    ("map", Map),
    ("document", Document),
];

/// The type of the kind with this key.
pub(super) fn type_of(key: &str) -> Option<ItemType> {
    let row = KEYS.iter().find(|(known, _)| *known == key);
    row.map(|&(_, item_type)| item_type)
}

/// The key of the kind with this type.
pub(super) fn key_of(item_type: ItemType) -> &'static str {
    let row = KEYS.iter().find(|(_, known)| *known == item_type);
    row.map_or("document", |&(key, _)| key)
}

/// Whether most CSL styles have a layout for the type. They write the others as if they were books.
pub(super) fn suits_csl(item_type: ItemType) -> bool {
    matches!(
        item_type,
        JournalArticle
            | Book
            | Chapter
            | ConferencePaper
            | Thesis
            | Report
            | Webpage
            | NewspaperArticle
            | Talk
    )
}

/// Whether a reference to the type often gives the month or the day.
pub(super) fn may_have_full_date(item_type: ItemType) -> bool {
    !matches!(item_type, Book | Chapter | Thesis)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_type_has_a_key() {
        for &item_type in ItemType::ALL {
            assert_eq!(type_of(key_of(item_type)), Some(item_type));
        }
    }
}
