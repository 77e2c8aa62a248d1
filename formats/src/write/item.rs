//! What a writer is given, and the views of it that several formats need.

use parsrec_reference::{Field, Reference, Value};

use super::remark::remark;
use crate::csl::Extras;

/// A reference, with what the input said about it.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    /// The fields.
    pub reference: &'a Reference,
    /// Its place in the input, from 1.
    pub position: usize,
    /// The name of the list that it belongs to, for the label format. It may be empty.
    pub document: &'a str,
    /// What else is known of it.
    pub extras: Extras<'a>,
}

/// One page, or one range of pages.
pub(super) struct PageRange<'a> {
    /// The first page, or the whole text if that is more than one range.
    pub first: &'a str,
    pub last: Option<&'a str>,
}

impl Item<'_> {
    /// An identifier that is unique in the output.
    pub(super) fn id(&self) -> String {
        format!("ref-{}", self.position)
    }

    /// Everything that goes in a format's note: the reference's own note, the values that the
    /// format has no place for, the text that no field claimed, and any error.
    pub(super) fn remarks(&self, unplaced: &[&Value]) -> Option<String> {
        let mut remarks = Vec::new();
        if let Some(note) = self.reference.text(Field::Note) {
            remarks.push(note.to_owned());
        }
        remarks.extend(unplaced.iter().copied().map(remark));
        remarks.extend(self.reference.unclaimed());
        if let Some(error) = self.reference.error() {
            remarks.push(format!("not parsed: {error}"));
        }
        (!remarks.is_empty()).then(|| remarks.join("; "))
    }

    /// A date as far as it is known, in the order of ISO 8601: "1999-04" for the separator `-`.
    pub(super) fn date(&self, field: Field, separator: char) -> Option<String> {
        let date = self.reference.get(field)?.date()?;
        let mut text = date.year.to_string();
        for part in [date.month, date.day].into_iter().flatten() {
            text += &format!("{separator}{part:02}");
        }
        Some(text)
    }

    /// The pages, taken apart if they are one range.
    pub(super) fn page_range(&self) -> Option<PageRange<'_>> {
        let pages = self.reference.text(Field::Pages)?;
        Some(match pages.split_once('-') {
            Some((first, last)) if !last.contains(['-', ',', ' ']) => PageRange {
                first,
                last: Some(last),
            },
            _ => PageRange {
                first: pages,
                last: None,
            },
        })
    }
}
