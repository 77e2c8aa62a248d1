//! The two dialects, and their entry types.

use parsrec_reference::text::fold;
use parsrec_reference::{Field, ItemType, Reference};

/// Parts of a folded genre that mark a master's thesis.
const MASTERS_WORDS: [&str; 6] = [
    "master", "msc", "mestrado", "maestria", "diplom", "magister",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    BibTeX,
    BibLaTeX,
}

impl Dialect {
    /// This dialect's word, of the two that are given.
    pub(super) fn choose(self, bibtex: &'static str, biblatex: &'static str) -> &'static str {
        match self {
            Dialect::BibTeX => bibtex,
            Dialect::BibLaTeX => biblatex,
        }
    }

    pub(super) fn entry_type(self, reference: &Reference) -> &'static str {
        match reference.item_type() {
            ItemType::JournalArticle | ItemType::NewspaperArticle | ItemType::MagazineArticle => {
                "article"
            }
            ItemType::ConferencePaper => "inproceedings",
            ItemType::Chapter => "incollection",
            ItemType::EncyclopediaEntry | ItemType::DictionaryEntry => {
                self.choose("incollection", "inreference")
            }
            ItemType::Book => "book",
            ItemType::Thesis if is_masters(reference) => self.choose("mastersthesis", "thesis"),
            ItemType::Thesis => self.choose("phdthesis", "thesis"),
            ItemType::Report => self.choose("techreport", "report"),
            ItemType::Manuscript => "unpublished",
            ItemType::Talk => self.choose("misc", "unpublished"),
            ItemType::Webpage | ItemType::Preprint | ItemType::BlogPost => {
                self.choose("misc", "online")
            }
            ItemType::Dataset => self.choose("misc", "dataset"),
            ItemType::Software => self.choose("misc", "software"),
            ItemType::Patent => self.choose("misc", "patent"),
            ItemType::Standard => self.choose("misc", "standard"),
            ItemType::LegalCase => self.choose("misc", "jurisdiction"),
            ItemType::Legislation => self.choose("misc", "legislation"),
            ItemType::Treaty => self.choose("misc", "legal"),
            ItemType::Film => self.choose("misc", "movie"),
            _ => "misc",
        }
    }

    /// What tells the type from others that have the same entry type.
    pub(super) fn entry_subtype(self, item_type: ItemType) -> Option<&'static str> {
        if self == Dialect::BibTeX {
            return None;
        }
        match item_type {
            ItemType::NewspaperArticle => Some("newspaper"),
            ItemType::MagazineArticle => Some("magazine"),
            ItemType::Interview => Some("interview"),
            ItemType::Map => Some("map"),
            _ => None,
        }
    }
}

fn is_masters(reference: &Reference) -> bool {
    let genre = fold(reference.text(Field::Genre).unwrap_or_default());
    MASTERS_WORDS.iter().any(|word| genre.contains(word))
}
