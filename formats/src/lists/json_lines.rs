//! JSON Lines: an object a line, with the reference under one key.

use std::{fmt, io};

use parsrec_reference::ParseError;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::Value;

use super::entry::{Entries, Entry};
use super::options::ListOptions;
use crate::decode::lines::Line;
use crate::json::json_cause;
use crate::origin::Columns;

const DEFAULT_KEY: &str = "text";

/// Why a line gives no reference.
#[derive(Debug, thiserror::Error)]
enum LineError<'a> {
    #[error("the line is not valid JSON Lines: {}", json_cause(.0))]
    Invalid(serde_json::Error),
    #[error("the object has no key {0:?}; name the right one with --column")]
    MissingKey(&'a str),
    #[error("the value of {0:?} is not a string")]
    NotString(&'a str),
}

/// Whether the line starts as a JSON object does.
pub fn is_object(line: &str) -> bool {
    line.strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with('"'))
}

/// An entry for each line that is not blank. One that cannot be read has a `problem`.
pub fn entries(
    lines: impl Iterator<Item = io::Result<Line>> + Send + 'static,
    options: &ListOptions,
) -> Entries {
    let key = options.column.as_deref().unwrap_or(DEFAULT_KEY).to_owned();
    Box::new(lines.filter_map(move |line| match line {
        Ok(line) if line.text.trim().is_empty() => None,
        Ok(line) => Some(Ok(entry(line, &key))),
        Err(error) => Some(Err(error.into())),
    }))
}

fn entry(line: Line, key: &str) -> Entry {
    let problem = match parse_line(&line, key) {
        Ok(entry) => return entry,
        Err(_) if line.is_cut => ParseError::TooLong,
        Err(error) => ParseError::Failed(error.to_string()),
    };
    Entry::new(line.text, line.number).with_problem(problem)
}

fn parse_line<'a>(line: &Line, key: &'a str) -> Result<Entry, LineError<'a>> {
    let mut columns = parse_object(&line.text).map_err(LineError::Invalid)?;
    let text = match remove_column(&mut columns, key) {
        Some(Value::String(text)) => text,
        Some(Value::Null) => String::new(),
        Some(_) => return Err(LineError::NotString(key)),
        None => return Err(LineError::MissingKey(key)),
    };
    Ok(Entry {
        document: document(&columns),
        columns,
        ..Entry::new(text, line.number)
    })
}

/// Takes out the value of `key`, or else of a key that differs from it only in case.
fn remove_column(columns: &mut Columns, key: &str) -> Option<Value> {
    let names = || columns.iter().map(|(name, _)| name);
    let index = names()
        .position(|name| name == key)
        .or_else(|| names().position(|name| name.eq_ignore_ascii_case(key)))?;
    let (_, value) = columns.remove(index);
    Some(value)
}

fn document(columns: &Columns) -> Option<String> {
    let (_, value) = columns
        .iter()
        .find(|(name, value)| name == "document" && !value.is_null())?;
    match value {
        Value::String(name) => Some(name.clone()),
        other => Some(other.to_string()),
    }
}

fn parse_object(json: &str) -> serde_json::Result<Columns> {
    let mut deserializer = serde_json::Deserializer::from_str(json);
    let columns = deserializer.deserialize_map(ColumnsVisitor)?;
    deserializer.end()?;
    Ok(columns)
}

/// Reads an object with its keys in order.
struct ColumnsVisitor;

impl<'de> Visitor<'de> for ColumnsVisitor {
    type Value = Columns;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON object")
    }

    fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Columns, Map::Error> {
        let mut columns = Columns::new();
        while let Some(column) = map.next_entry()? {
            columns.push(column);
        }
        Ok(columns)
    }
}
