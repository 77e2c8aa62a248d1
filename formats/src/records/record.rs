//! The fields of a work, without a reference string.

use std::collections::BTreeMap;

use parsrec_reference::text::{fold, year_in};
use parsrec_reference::{Field, ItemType};
use serde::{Deserialize, Serialize};

use super::date::DateParts;

/// What databases put in a list of names where it is cut, once folded.
const ET_AL_NAMES: [&str; 2] = ["others", "etal"];
/// A name with one of these words is already that of a group.
const GROUP_WORDS: [&str; 5] = ["collaboration", "consortium", "group", "project", "team"];

/// A person, or an organisation, which has only a `family` name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Person {
    /// The family name, with any particle such as "van".
    pub family: String,
    /// The given names or initials. Empty if there are none.
    pub given: String,
}

impl Person {
    /// An organisation, or another name that is not given in parts.
    pub fn literal(name: &str) -> Person {
        Person {
            family: with_single_spaces(name),
            given: String::new(),
        }
    }

    /// Whether the name is in one piece, as that of an organisation is.
    pub fn is_literal(&self) -> bool {
        self.given.is_empty()
    }

    /// Whether this is no name, but "others" or "et al.", even one that was split like a name.
    fn is_et_al(&self) -> bool {
        if self.is_literal() {
            return ET_AL_NAMES.contains(&fold(&self.family).as_str());
        }
        self.given == "et" && self.family.trim_end_matches('.') == "al"
    }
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
    /// The authors of the book that holds the work, in order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub container_authors: Vec<Person>,
    /// Whether the work has more authors than are listed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_et_al: bool,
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
            container_authors: Vec::new(),
            has_et_al: false,
            values: BTreeMap::new(),
        }
    }

    /// The people and organisations of a field. Empty if the field is not a list of names.
    pub fn names(&self, field: Field) -> &[Person] {
        match field {
            Field::Author => &self.authors,
            Field::Editor => &self.editors,
            Field::Translator => &self.translators,
            Field::ContainerAuthor => &self.container_authors,
            _ => &[],
        }
    }

    /// The list of a field of names, to change. `None` for any other field.
    pub fn names_mut(&mut self, field: Field) -> Option<&mut Vec<Person>> {
        match field {
            Field::Author => Some(&mut self.authors),
            Field::Editor => Some(&mut self.editors),
            Field::Translator => Some(&mut self.translators),
            Field::ContainerAuthor => Some(&mut self.container_authors),
            _ => None,
        }
    }

    /// Adds to a field of names. An "others" is no name: among authors, it sets `has_et_al`.
    pub(super) fn add_name(&mut self, field: Field, person: Person) {
        if person.is_et_al() {
            self.has_et_al |= field == Field::Author;
        } else if let Some(names) = self.names_mut(field) {
            names.push(person);
        }
    }

    /// Adds the group behind a paper, unless it is among the authors. It goes last, because works
    /// are matched by their first author. Databases leave out the word "Collaboration".
    pub(super) fn add_collaboration(&mut self, name: &str) {
        let folded = fold(name);
        let is_listed = |author: &Person| {
            let whole_name = fold(&format!("{} {}", author.given, author.family));
            let is_group = author.is_literal() || names_a_group(&whole_name);
            is_group && whole_name.contains(&folded)
        };
        if folded.is_empty() || self.authors.iter().any(is_listed) {
            return;
        }
        let suffix = if names_a_group(&folded) {
            ""
        } else {
            " Collaboration"
        };
        self.authors
            .push(Person::literal(&format!("{name}{suffix}")));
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

    /// The year, month and day of any field that holds a date.
    pub fn date(&self, field: Field) -> Option<DateParts> {
        DateParts::read(self.get(field)?)
    }

    /// The first four digits in a row of the date.
    pub fn year(&self) -> Option<&str> {
        year_in(self.get(Field::Date)?)
    }
}

fn names_a_group(folded_name: &str) -> bool {
    GROUP_WORDS.iter().any(|word| folded_name.contains(word))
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

#[cfg(test)]
mod tests {
    use super::*;

    /// A new field of names needs its own list.
    #[test]
    fn every_field_of_names_has_a_list() {
        for &field in Field::ALL {
            let mut record = Record::default();
            record.add_name(field, Person::literal("Moat Society"));
            assert_eq!(record.names(field).len() == 1, field.is_names(), "{field}");
        }
    }

    #[test]
    fn a_record_of_an_older_cache_is_read_and_written_alike() {
        let stored = r#"{"authors":[],"editors":[],"translators":[],"values":{"title":"Moats"}}"#;
        let record: Record = serde_json::from_str(stored).unwrap();
        assert_eq!(serde_json::to_string(&record).unwrap(), stored);
    }

    #[test]
    fn a_collaboration_is_listed_once_and_last() {
        let cases: [(&str, &str, &[&str]); 4] = [
            ("Orr", "MOAT", &["Orr", "MOAT Collaboration"]),
            ("Orr", "Moat Working Group", &["Orr", "Moat Working Group"]),
            (
                "The MOAT Collaboration",
                "MOAT",
                &["The MOAT Collaboration"],
            ),
            ("Orr", " ", &["Orr"]),
        ];
        for (author, collaboration, want) in cases {
            let mut record = Record::default();
            record.authors.push(Person::literal(author));
            record.add_collaboration(collaboration);
            let names: Vec<&str> = record.authors.iter().map(|name| &*name.family).collect();
            assert_eq!(names, want);
        }
    }
}
