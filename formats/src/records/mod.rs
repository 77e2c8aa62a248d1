//! Bibliographic records, which are fields without a reference string: reading them, and finding their values in
//! a reference. Corpora and external parsers both give their answers this way.

pub mod align;
pub mod bibtex;
pub mod csl;
pub mod jats;
pub mod markup;
pub mod tei;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use parsrec_reference::text::year_in;
use parsrec_reference::{Field, ItemType};

/// A person, or an organisation, which has only a `family` name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Person {
    pub family: String,
    pub given: String,
}

/// One work.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    #[serde(skip, default = "unknown_type")]
    pub item_type: ItemType,
    pub authors: Vec<Person>,
    pub editors: Vec<Person>,
    pub translators: Vec<Person>,
    values: BTreeMap<Field, String>,
}

impl Record {
    pub fn new(item_type: ItemType) -> Record {
        Record {
            item_type,
            authors: Vec::new(),
            editors: Vec::new(),
            translators: Vec::new(),
            values: BTreeMap::new(),
        }
    }

    pub fn get(&self, field: Field) -> Option<&str> {
        self.values.get(&field).map(String::as_str)
    }

    /// Stores `value` with single spaces; an empty one removes the field.
    pub fn set(&mut self, field: Field, value: &str) {
        match value.split_whitespace().collect::<Vec<_>>().join(" ") {
            value if value.is_empty() => self.values.remove(&field),
            value => self.values.insert(field, value),
        };
    }

    /// The first four digits in a row of the date.
    pub fn year(&self) -> Option<&str> {
        year_in(self.get(Field::Date)?)
    }
}

fn unknown_type() -> ItemType {
    ItemType::Document
}

impl Default for Record {
    fn default() -> Record {
        Record::new(unknown_type())
    }
}
