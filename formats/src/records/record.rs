//! The fields of a work, without a reference string.

use std::collections::BTreeMap;

use parsrec_reference::text::year_in;
use parsrec_reference::{Field, ItemType};
use serde::{Deserialize, Serialize};

/// A person, or an organisation, which has only a `family` name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Person {
    /// The family name, with any particle such as "van".
    pub family: String,
    /// The given names or initials. Empty if there are none.
    pub given: String,
}

/// One work.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    /// The kind of work. It is not serialised.
    #[serde(skip, default = "unknown_type")]
    pub item_type: ItemType,
    /// The authors, in order.
    pub authors: Vec<Person>,
    /// The editors, in order.
    pub editors: Vec<Person>,
    /// The translators, in order.
    pub translators: Vec<Person>,
    /// The fields that are not names. None is empty.
    values: BTreeMap<Field, String>,
}

impl Record {
    /// A record with no fields.
    pub fn new(item_type: ItemType) -> Record {
        Record {
            item_type,
            authors: Vec::new(),
            editors: Vec::new(),
            translators: Vec::new(),
            values: BTreeMap::new(),
        }
    }

    /// The value of a field that is not a list of names.
    pub fn get(&self, field: Field) -> Option<&str> {
        self.values.get(&field).map(String::as_str)
    }

    /// Stores `value` with single spaces; an empty one removes the field.
    pub fn set(&mut self, field: Field, value: &str) {
        let value = with_single_spaces(value);
        if value.is_empty() {
            self.values.remove(&field);
        } else {
            self.values.insert(field, value);
        }
    }

    /// The first four digits in a row of the date.
    pub fn year(&self) -> Option<&str> {
        year_in(self.get(Field::Date)?)
    }
}

/// `text` trimmed, and with one space between its words.
pub(super) fn with_single_spaces(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn unknown_type() -> ItemType {
    ItemType::Document
}

impl Default for Record {
    fn default() -> Record {
        Record::new(unknown_type())
    }
}
