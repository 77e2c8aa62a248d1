//! Reads the parts of a whole record from the `record` of a gold line.

use parsrec_reference::Field;
use serde_json::{Map, Value};

use crate::parts::{Part, part_name};

/// Why a `record` cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum RecordError {
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    #[error("the \"record\" must be an object")]
    NoObject,
    #[error(
        "the \"record\" has the unknown part {0:?}; expected type, authors, editors, last_page, \
         publisher, place, url, or a field that holds neither names nor a date"
    )]
    UnknownPart(String),
    #[error("the {0:?} of the \"record\" must be a string")]
    NoString(String),
    #[error("the {0:?} of the \"record\" must be a list of strings")]
    NoList(String),
}

/// Whether `record` is a whole CSL item, which a line may also give under that key.
pub fn is_csl_item(record: &Value) -> bool {
    let has_key = |key: &str| record.get(key).is_some();
    has_key("id") || Field::MAIN.iter().any(|field| has_key(field.name()))
}

/// The parts that `record` lists.
pub fn listed_parts(record: &Value) -> Result<Vec<Part>, RecordError> {
    let entries: &Map<String, Value> = record.as_object().ok_or(RecordError::NoObject)?;
    let mut parts = Vec::new();
    for (name, value) in entries {
        parts.push(part(name, value)?);
    }
    Ok(parts)
}

fn part(name: &str, value: &Value) -> Result<Part, RecordError> {
    if name == "type" {
        return match value {
            Value::String(one) => Ok(Part::Type(vec![one.clone()])),
            _ => Ok(Part::Type(strings(name, value)?)),
        };
    }
    match field_of(name) {
        Some(field @ (Field::Author | Field::Editor)) => {
            let families = strings(name, value)?;
            Ok(Part::Names { field, families })
        }
        Some(Field::Pages) => Ok(Part::LastPage(string(name, value)?)),
        Some(field) if !field.is_main() && !field.is_names() && !field.is_date() => {
            let text = string(name, value)?;
            Ok(Part::Text { field, text })
        }
        _ => Err(RecordError::UnknownPart(name.to_owned())),
    }
}

/// The field that holds the part of this name.
fn field_of(name: &str) -> Option<Field> {
    let mut fields = Field::ALL.iter().copied();
    fields.find(|&field| part_name(field) == name)
}

/// `null` is the empty string.
fn string(name: &str, value: &Value) -> Result<String, RecordError> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Null => Ok(String::new()),
        _ => Err(RecordError::NoString(name.to_owned())),
    }
}

fn strings(name: &str, value: &Value) -> Result<Vec<String>, RecordError> {
    serde_json::from_value(value.clone()).map_err(|_| RecordError::NoList(name.to_owned()))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::fixtures::{names, text, types};

    #[test]
    fn each_key_is_a_part() {
        let cases = [
            (json!({"type": "book"}), types(&["book"])),
            (json!({"type": ["book", "map"]}), types(&["book", "map"])),
            (json!({"editors": ["Orr"]}), names(Field::Editor, &["Orr"])),
            (json!({"last_page": "23"}), Part::LastPage("23".into())),
            (json!({"place": "Leeds"}), text(Field::Place, "Leeds")),
            (json!({"url": null}), text(Field::Url, "")),
            (json!({"number": "TR-7"}), text(Field::Number, "TR-7")),
        ];
        for (record, part) in cases {
            assert!(!is_csl_item(&record), "{record}");
            assert_eq!(listed_parts(&record).unwrap(), [part]);
        }
        assert!(is_csl_item(&json!({"type": "book", "title": "Moats"})));
    }

    #[test]
    fn a_malformed_record_is_refused_with_the_part_at_fault() {
        let cases = [
            (json!(["book"]), "must be an object"),
            (json!({"publsher": "Fell"}), "unknown part \"publsher\""),
            (json!({"accessed": "2001"}), "unknown part \"accessed\""),
            (json!({"authors": "Orr"}), "must be a list of strings"),
            (json!({"last_page": 23}), "\"last_page\" of the"),
        ];
        for (record, message) in cases {
            let error = listed_parts(&record).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}
