//! Reads CSL-JSON. Tools disagree on the type of nearly every value, so any is accepted.

use parsrec_reference::{Field, ItemType};
use serde_json::Value;

use super::record::{Person, Record, with_single_spaces};

/// The keys that make up a family name, in the order in which it is written.
const FAMILY_NAME_KEYS: [&str; 5] = [
    "particle",
    "dropping-particle",
    "non-dropping-particle",
    "family",
    "literal",
];
/// The forms of a date, in order of preference.
const DATE_KEYS: [&str; 3] = ["date-parts", "raw", "literal"];

/// The records of an array of items, or of one item a line.
pub fn read(content: &str) -> serde_json::Result<Vec<Record>> {
    let mut records = Vec::new();
    for value in serde_json::Deserializer::from_str(content).into_iter::<Value>() {
        records.extend(one_or_many(&value?).iter().map(record));
    }
    Ok(records)
}

/// The record of one item. Of a date given in parts, only the year is kept.
pub fn record(item: &Value) -> Record {
    let mut record = Record::new(item_type(item["type"].as_str().unwrap_or_default()));
    for &field in Field::ALL.iter().filter(|field| !field.is_names()) {
        record.set(field, &text(&item[field.name()]));
        // Our own output has the fields that CSL lacks under `custom`.
        if !field.is_csl_variable() && record.get(field).is_none() {
            record.set(field, &text(&item["custom"][field.name()]));
        }
    }

    record.authors = people(&item[Field::Author.name()]);
    record.editors = people(&item[Field::Editor.name()]);
    record.translators = people(&item[Field::Translator.name()]);
    record
}

fn item_type(name: &str) -> ItemType {
    match name {
        "article-journal" | "article-magazine" | "article-newspaper" => ItemType::JournalArticle,
        "paper-conference" => ItemType::ConferencePaper,
        "chapter" | "entry-encyclopedia" | "entry-dictionary" => ItemType::Chapter,
        "book" => ItemType::Book,
        "thesis" => ItemType::Thesis,
        "report" => ItemType::Report,
        "article" => ItemType::Preprint,
        "webpage" | "post-weblog" => ItemType::Webpage,
        "dataset" => ItemType::Dataset,
        "patent" => ItemType::Patent,
        _ => ItemType::Document,
    }
}

/// Tools also give a name, or the whole list, as a plain string.
fn people(names: &Value) -> Vec<Person> {
    one_or_many(names).iter().filter_map(person).collect()
}

fn person(name: &Value) -> Option<Person> {
    let family = match name {
        Value::String(whole) => with_single_spaces(whole),
        _ => with_single_spaces(&FAMILY_NAME_KEYS.map(|key| text(&name[key])).join(" ")),
    };
    if family.is_empty() {
        return None;
    }
    let given = text(&name["given"]);
    Some(Person { family, given })
}

/// A string or number, or the first of those in an array or a date. Empty if there is none.
fn text(value: &Value) -> String {
    let inner = match value {
        Value::String(text) => return text.clone(),
        Value::Number(number) => return number.to_string(),
        Value::Array(values) => values.first(),
        Value::Object(date) => DATE_KEYS.iter().find_map(|&key| date.get(key)),
        Value::Null | Value::Bool(_) => None,
    };
    inner.map(text).unwrap_or_default()
}

fn one_or_many(value: &Value) -> &[Value] {
    match value {
        Value::Array(values) => values,
        one => std::slice::from_ref(one),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_of_any_type_are_read() {
        let item = r#"{"type": "book", "title": ["Deep  moats"], "volume": 4,
            "issued": {"date-parts": [[1999, 5]]}, "editor": "Moat Society",
            "custom": {"arxiv": "2101.00001"},
            "author": [{"non-dropping-particle": "van", "family": "Orr", "given": "K."}, {}]}"#;
        let record = &read(item).unwrap()[0];

        assert_eq!(record.item_type, ItemType::Book);
        assert_eq!(record.get(Field::Title), Some("Deep moats"));
        assert_eq!(record.get(Field::Volume), Some("4"));
        assert_eq!(record.get(Field::Date), Some("1999"));
        assert_eq!(record.get(Field::Arxiv), Some("2101.00001"));
        assert_eq!(record.editors[0].family, "Moat Society");
        assert_eq!(record.authors.len(), 1);
        assert_eq!(record.authors[0].family, "van Orr");
    }
}
