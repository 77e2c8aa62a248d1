//! Words for a value that a format has no place for.

use parsrec_reference::{Field, Value};

use super::text::one_line;

/// The value as it reads in a note, which styles print: "Version 2.1", "3 vols.".
pub(super) fn remark(value: &Value) -> String {
    let text = one_line(value);
    match value.field() {
        Field::Number if text.starts_with(char::is_numeric) => format!("No. {text}"),
        Field::Container => format!("In {text}"),
        Field::EventTitle => format!("Presented at {text}"),
        Field::OriginalDate => format!("Originally published {text}"),
        Field::OriginalTitle => format!("Also titled {text}"),
        Field::ContainerAuthor => format!("In a work by {text}"),
        Field::Version => format!("Version {text}"),
        Field::NumberOfVolumes => format!("{text} vols."),
        Field::NumberOfPages => format!("{text} pp."),
        Field::Section => format!("Section {text}"),
        Field::Locator => format!("at {text}"),
        Field::Arxiv => format!("arXiv:{text}"),
        Field::Number
        | Field::EventPlace
        | Field::EventDate
        | Field::Medium
        | Field::Authority
        | Field::Status
        | Field::Archive
        | Field::ArchiveLocation
        | Field::Note => text,
        field => format!("{field}: {text}"),
    }
}
