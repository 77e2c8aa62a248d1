//! Reads CSL-JSON. Tools disagree on the type of nearly every value, so any is accepted.

use parsrec_reference::{Field, ItemType};
use serde_json::Value;

use super::date;
use super::record::{Person, Record, with_single_spaces};

/// The keys that make up a family name, in the order in which it is written.
const FAMILY_NAME_KEYS: [&str; 5] = [
    "particle",
    "dropping-particle",
    "non-dropping-particle",
    "family",
    "literal",
];
/// The keys of a date that is not given in parts, in order of preference.
const WRITTEN_DATE_KEYS: [&str; 2] = ["raw", "literal"];
/// Keys that older versions of CSL, or databases, have for a field.
const OTHER_KEYS: [(Field, &str); 2] = [
    (Field::EventTitle, "event"),
    (Field::Number, "report-number"),
];

/// The records of an array of items, or of one item a line.
pub fn read(content: &str) -> serde_json::Result<Vec<Record>> {
    let mut records = Vec::new();
    for value in serde_json::Deserializer::from_str(content).into_iter::<Value>() {
        records.extend(one_or_many(&value?).iter().map(record));
    }
    Ok(records)
}

/// The record of one item. A date given in parts becomes "2014-02-05"; of a range, the start.
pub fn record(item: &Value) -> Record {
    let item_type = item["type"].as_str().and_then(ItemType::from_csl_name);
    let mut record = Record::new(item_type.unwrap_or(ItemType::Document));
    for &field in Field::ALL {
        let value = &item[field.name()];
        if field.is_names() {
            // Tools also give a name, or the whole list, as a plain string.
            for name in one_or_many(value).iter().filter_map(person) {
                record.add_name(field, name);
            }
            continue;
        }
        record.set(field, &text(value));
        // Our own output has the fields that CSL lacks under `custom`.
        if !field.is_csl_variable() {
            fill_gap(&mut record, field, &item["custom"][field.name()]);
        }
    }

    for (field, key) in OTHER_KEYS {
        fill_gap(&mut record, field, &item[key]);
    }
    record.add_collaboration(&text(&item["collaboration"]));
    record.has_et_al |= item["custom"]["et-al"] == true;
    record
}

fn fill_gap(record: &mut Record, field: Field, value: &Value) {
    if record.get(field).is_none() {
        record.set(field, &text(value));
    }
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

/// A string, a number or a date, or the first of those in an array. Empty if there is none.
fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        Value::Array(values) => values.first().map(text).unwrap_or_default(),
        Value::Object(_) => date_text(value),
        Value::Null | Value::Bool(_) => String::new(),
    }
}

fn date_text(date: &Value) -> String {
    let parts = &date["date-parts"];
    let start = if parts[0].is_array() {
        &parts[0]
    } else {
        parts
    };
    let year = text(start);
    if !year.is_empty() {
        return date::joined(&year, &text(&start[1]), &text(&start[2]));
    }
    let written = WRITTEN_DATE_KEYS.iter().find_map(|&key| date.get(key));
    written.map(text).unwrap_or_default()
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
        assert_eq!(record.get(Field::Date), Some("1999-05"));
        assert_eq!(record.get(Field::Arxiv), Some("2101.00001"));
        assert_eq!(record.editors[0].family, "Moat Society");
        assert_eq!(record.authors.len(), 1);
        assert_eq!(record.authors[0].family, "van Orr");
    }

    #[test]
    fn events_types_and_cut_lists_are_kept() {
        let item = r#"{"type": "speech", "event": "Moat Days", "number": 12,
            "event-date": {"date-parts": [["2019", "3", "5"], [2019, 3, 8]]},
            "original-date": {"date-parts": [[null]], "raw": "c. 1850"},
            "container-author": [{"family": "Ito", "given": "M."}], "collaboration": "MOAT",
            "author": [{"family": "Orr", "given": "K."}, {"literal": "others"}]}"#;
        let record = &read(item).unwrap()[0];

        assert_eq!(record.item_type, ItemType::Talk);
        assert_eq!(record.get(Field::EventTitle), Some("Moat Days"));
        assert_eq!(record.get(Field::EventDate), Some("2019-03-05"));
        assert_eq!(record.get(Field::OriginalDate), Some("c. 1850"));
        assert_eq!(record.get(Field::Number), Some("12"));
        assert_eq!(record.container_authors[0].family, "Ito");
        assert_eq!(record.authors[1..], [Person::literal("MOAT Collaboration")]);
        assert!(record.has_et_al);
    }
}
