//! The code of each type and the tag of each field. What a tag means depends on the type.

use parsrec_reference::{Field, ItemType, Reference};

use crate::write::kinds::is_in_periodical;

pub(super) fn type_code(item_type: ItemType) -> &'static str {
    match item_type {
        ItemType::JournalArticle => "JOUR",
        ItemType::NewspaperArticle => "NEWS",
        ItemType::MagazineArticle => "MGZN",
        ItemType::ConferencePaper => "CPAPER",
        ItemType::Talk => "SLIDE",
        ItemType::Chapter => "CHAP",
        ItemType::EncyclopediaEntry => "ENCYC",
        ItemType::DictionaryEntry => "DICT",
        ItemType::Book => "BOOK",
        ItemType::Thesis => "THES",
        ItemType::Report => "RPRT",
        ItemType::Preprint => "UNPB",
        ItemType::Manuscript => "MANSCPT",
        ItemType::Webpage => "ELEC",
        ItemType::BlogPost => "BLOG",
        ItemType::Dataset => "DATA",
        ItemType::Software => "COMP",
        ItemType::Patent => "PAT",
        ItemType::Standard => "STAND",
        ItemType::LegalCase => "CASE",
        ItemType::Legislation | ItemType::Treaty => "STAT",
        ItemType::Interview => "PCOMM",
        ItemType::Film => "MPCT",
        ItemType::Map => "MAP",
        _ => "GEN",
    }
}

/// The tag of `field`, or `None` if it belongs in the note. No two fields of one reference get the
/// same tag, since readers would keep only one of them.
pub(super) fn tag_of(field: Field, reference: &Reference) -> Option<&'static str> {
    let item_type = reference.item_type();
    if let Some(tag) = own_tag(field, item_type) {
        return Some(tag);
    }
    let tag = usual_tag(field, reference)?;
    let mut values = reference.values().iter();
    let is_taken = values.any(|value| own_tag(value.field(), item_type) == Some(tag));
    (!is_taken).then_some(tag)
}

/// The tag that this type keeps for `field`, and that no other field may then take.
fn own_tag(field: Field, item_type: ItemType) -> Option<&'static str> {
    use ItemType::*;
    Some(match (field, item_type) {
        (Field::Editor, Book) => "A3",
        (Field::Container, LegalCase) => "A2",
        (Field::ContainerAuthor, Chapter) => "C2",
        (Field::EventTitle, ConferencePaper | Talk) => "T2",
        (Field::Number, Report | Standard | Patent) => "SN",
        (Field::Number, LegalCase) => "SV",
        (Field::Number, Legislation | Treaty) => "M1",
        (Field::Authority, LegalCase) => "PB",
        (Field::Authority, Patent) => "A2",
        (Field::Section, Legislation | Treaty | NewspaperArticle) => "SE",
        (Field::Version, Software | Dataset) => "ET",
        (Field::Status, Patent) => "C6",
        (Field::Medium, Film) => "C5",
        (Field::Issn, _) if is_in_periodical(item_type) => "SN",
        (Field::ArchiveLocation, _) => "AN",
        _ => return None,
    })
}

fn usual_tag(field: Field, reference: &Reference) -> Option<&'static str> {
    use ItemType::*;
    let has = |other| reference.get(other).is_some();
    Some(match (field, reference.item_type()) {
        // These tags would be read as a reporter, an office, a number and a programming language.
        (Field::Editor, LegalCase | Patent)
        | (Field::Isbn, Report | Standard | Patent)
        | (Field::Language, Software) => return None,
        (Field::Author, _) => "AU",
        (Field::Editor, _) => "A2",
        (Field::Translator, _) => "A4",
        (Field::Title, _) => "TI",
        (Field::OriginalTitle, _) => "TT",
        (Field::Container, ConferencePaper) if has(Field::EventTitle) => "C3",
        (Field::Container, _) => "T2",
        (Field::Series, Book) if !has(Field::Container) => "T2",
        (Field::Series, _) => "T3",
        (Field::Volume, _) => "VL",
        (Field::Issue, _) => "IS",
        (Field::Edition, _) => "ET",
        (Field::NumberOfVolumes, _) => "NV",
        (Field::NumberOfPages, Book | Thesis | Manuscript) if !has(Field::Pages) => "SP",
        (Field::Publisher, _) => "PB",
        (Field::Place, _) => "CY",
        (Field::EventPlace, ConferencePaper | Talk) if !has(Field::Place) => "CY",
        (Field::Genre, _) => "M3",
        (Field::Doi, _) => "DO",
        (Field::Isbn, _) => "SN",
        (Field::Url, _) => "UR",
        (Field::Pmid, _) => "AN",
        (Field::Archive, _) => "DB",
        (Field::Language, _) => "LA",
        _ => return None,
    })
}
