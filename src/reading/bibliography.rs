//! The references that were found in one document.

use std::sync::Arc;

use parsrec_documents::Found;
use parsrec_formats::{Origin, lists};
use serde::Serialize;

use super::entries::Entry;

/// The references of one document, in reading order.
#[derive(Clone, Debug)]
pub struct Bibliography {
    pub(super) name: Arc<str>,
    pub(super) found: Vec<Found>,
}

/// A found reference in JSON. `text` and `document` are the keys that a reader of JSON Lines takes.
#[derive(Serialize)]
struct FoundJson<'a> {
    document: &'a str,
    file: &'a str,
    #[serde(rename = "in-note", skip_serializing_if = "std::ops::Not::not")]
    is_in_note: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<u32>,
    text: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    written: Option<&'a str>,
}

impl Bibliography {
    /// The name of its [`Source`](crate::Source).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The references.
    pub fn references(&self) -> &[Found] {
        &self.found
    }

    /// One JSON object for each reference, with its text, file and page.
    pub fn json_objects(&self) -> Vec<String> {
        let object = |found: &Found| {
            let json = FoundJson {
                document: &self.name,
                file: &self.name,
                is_in_note: found.is_in_note,
                page: found.page,
                text: found.work(),
                written: short_form(found),
            };
            serde_json::to_string(&json).expect("a found reference has string keys")
        };
        self.found.iter().map(object).collect()
    }

    /// The references as entries to parse. "Ibid." stands for the reference that it repeats.
    pub(super) fn entries(&self) -> Vec<Entry> {
        let mut list = Vec::new();
        for (number, found) in (1..).zip(&self.found) {
            let mut read = lists::Entry::new(found.work().to_owned(), number);
            read.document = Some(self.name.to_string());
            read.origin = Some(Origin {
                file: self.name.clone(),
                page: found.page,
                is_in_note: found.is_in_note,
                written: short_form(found).map(str::to_owned),
            });
            list.push(read);
        }

        let entry = |read| Entry {
            source: self.name.clone(),
            read,
        };
        lists::with_antecedents(list)
            .into_iter()
            .map(entry)
            .collect()
    }
}

/// The "ibid." or the like that stands in the document for the reference.
fn short_form(found: &Found) -> Option<&str> {
    found.repeats.is_some().then_some(&found.text)
}
