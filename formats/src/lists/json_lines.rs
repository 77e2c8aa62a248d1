//! JSON Lines: an object a line, with the reference under one key.

use std::io;

use parsrec_reference::ParseError;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::{Entries, Entry, ListOptions};
use crate::Columns;
use crate::decode::lines::Line;
use crate::json::json_cause;

pub fn is_object(line: &str) -> bool {
    line.strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// Reads an object with its keys in order.
struct InOrder;

impl<'de> Visitor<'de> for InOrder {
    type Value = Columns;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("a JSON object")
    }

    fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Columns, Map::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

pub fn entries(
    lines: impl Iterator<Item = io::Result<Line>> + Send + 'static,
    options: &ListOptions,
) -> Entries {
    let key = options.column.clone().unwrap_or_else(|| "text".to_owned());
    let lines = lines.filter(|line| !line.as_ref().is_ok_and(|line| line.text.trim().is_empty()));
    Box::new(lines.map(move |line| Ok(entry(line?, &key))))
}

fn entry(line: Line, key: &str) -> Entry {
    let mut json = serde_json::Deserializer::from_str(&line.text);
    let read = json
        .deserialize_map(InOrder)
        .and_then(|columns| json.end().map(|()| columns));
    let fail = |cause: String| {
        Entry::new(line.text.clone(), line.number).with_problem(if line.is_cut {
            ParseError::TooLong
        } else {
            ParseError::Failed(cause)
        })
    };
    let mut columns = match read {
        Ok(columns) => columns,
        Err(error) => {
            return fail(format!(
                "the line is not valid JSON Lines: {}",
                json_cause(&error)
            ));
        }
    };
    let at = columns
        .iter()
        .position(|(name, _)| name == key)
        .or_else(|| {
            columns
                .iter()
                .position(|(name, _)| name.eq_ignore_ascii_case(key))
        });
    let text = match at.map(|at| columns.remove(at).1) {
        Some(Value::String(text)) => text,
        Some(Value::Null) => String::new(),
        Some(_) => return fail(format!("the value of {key:?} is not a string")),
        None => {
            return fail(format!(
                "the object has no key {key:?}; name the right one with --column"
            ));
        }
    };
    let document = columns
        .iter()
        .find(|(name, value)| name == "document" && !value.is_null());
    let document = document.map(|(_, value)| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned)
    });
    Entry {
        document,
        columns,
        ..Entry::new(text, line.number)
    }
}
