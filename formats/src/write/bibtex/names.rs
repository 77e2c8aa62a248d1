//! What each dialect calls each field. No two fields of one reference get the same name.

use parsrec_reference::{Field, ItemType, Reference};

use super::dialect::Dialect;
use crate::write::kinds::{is_in_book, is_in_periodical};

/// The name of `field` in the entry of `reference`, or `None` if it belongs in the note.
pub(super) fn field_name(
    field: Field,
    reference: &Reference,
    dialect: Dialect,
) -> Option<&'static str> {
    let item_type = reference.item_type();
    let has = |other| reference.get(other).is_some();
    // Both dialects call an issue `number`.
    let is_number_the_issue = is_in_periodical(item_type) || !has(Field::Number);
    Some(match field {
        Field::Author => "author",
        Field::Editor => "editor",
        Field::Translator => "translator",
        Field::Title => "title",
        Field::Container if is_in_periodical(item_type) => {
            dialect.choose("journal", "journaltitle")
        }
        Field::Container if is_in_book(item_type) => "booktitle",
        Field::Container if item_type == ItemType::ConferencePaper => "booktitle",
        Field::Series => "series",
        Field::Volume => "volume",
        Field::Issue if is_number_the_issue => "number",
        Field::Number if !is_number_the_issue => "number",
        Field::Pages => "pages",
        Field::Edition => "edition",
        Field::Publisher => match item_type {
            ItemType::Thesis => dialect.choose("school", "institution"),
            ItemType::Report => "institution",
            _ => "publisher",
        },
        Field::Place => dialect.choose("address", "location"),
        Field::Genre => "type",
        Field::Doi => "doi",
        Field::Url => "url",
        Field::Isbn => "isbn",
        Field::Issn => "issn",
        Field::Pmid => "pmid",
        Field::Pmcid => "pmcid",
        Field::Language => "language",
        _ if dialect == Dialect::BibTeX => return bibtex_name(field, reference),
        _ => return biblatex_name(field, item_type),
    })
}

/// BibTeX has few fields, so some stand in for others that the reference lacks.
fn bibtex_name(field: Field, reference: &Reference) -> Option<&'static str> {
    let lacks = |other| reference.get(other).is_none();
    let is_paper = reference.item_type() == ItemType::ConferencePaper;
    let is_misc = Dialect::BibTeX.entry_type(reference) == "misc";
    Some(match field {
        Field::Container if reference.item_type() != ItemType::Manuscript => "howpublished",
        Field::EventTitle if is_paper && lacks(Field::Container) => "booktitle",
        Field::EventTitle if is_misc && lacks(Field::Container) => "howpublished",
        Field::EventPlace if is_paper && lacks(Field::Place) => "address",
        _ => return None,
    })
}

fn biblatex_name(field: Field, item_type: ItemType) -> Option<&'static str> {
    let is_law = matches!(
        item_type,
        ItemType::LegalCase | ItemType::Legislation | ItemType::Treaty
    );
    Some(match field {
        Field::Container if is_law => "journaltitle",
        Field::Container => "booktitle",
        Field::Issue => "issue",
        Field::EventTitle => "eventtitle",
        Field::EventPlace => "venue",
        Field::EventDate => "eventdate",
        Field::OriginalDate => "origdate",
        Field::OriginalTitle => "origtitle",
        Field::ContainerAuthor => "bookauthor",
        Field::Version => "version",
        Field::NumberOfVolumes => "volumes",
        Field::NumberOfPages => "pagetotal",
        Field::Authority if item_type == ItemType::LegalCase => "institution",
        Field::Authority if is_law || item_type == ItemType::Standard => "organization",
        Field::Status => "pubstate",
        _ => return None,
    })
}
