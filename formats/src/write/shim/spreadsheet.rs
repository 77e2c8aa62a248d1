//! CSV: the input's other columns, and then one for each field.

use std::io::{self, Write};

use parsrec_reference::Field;
use serde_json::Value;

use super::Item;
use super::table::shown;

pub const ORIGIN_COLUMNS: [&str; 2] = ["source-file", "source-page"];
pub const LINK_COLUMNS: [&str; 4] = [
    "link-status",
    "link-DOI",
    "link-probability",
    "link-enriched",
];

fn write(cells: impl Iterator<Item = String>, out: impl Write) -> io::Result<()> {
    // A spreadsheet would run such a cell as a formula. The apostrophe is its sign for text.
    let is_like_formula = |cell: &str| {
        cell.trim_start_matches(' ')
            .starts_with(['=', '+', '-', '@', '\t', '\r'])
            && cell.parse::<f64>().is_err()
    };
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .buffer_capacity(1024)
        .from_writer(out);
    writer.write_record(cells.map(|cell| {
        if is_like_formula(&cell) {
            format!("'{cell}")
        } else {
            cell
        }
    }))?;
    writer.flush()
}

pub fn write_row(item: &Item<'_>, columns: &[String], out: impl Write) -> io::Result<()> {
    let reference = item.reference;
    let origin = item.extras.origin.map(|origin| serde_json::json!(origin));
    let passed = columns.iter().map(|column| {
        let own = || origin.as_ref()?.get(column.strip_prefix("source-")?);
        let linked = || item.extras.link?.get(column.strip_prefix("link-")?);
        let given = item
            .extras
            .columns
            .iter()
            .find(|(name, _)| name == column)
            .map(|(_, value)| value);
        match given.or_else(own).or_else(linked) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.clone(),
            Some(other) => other.to_string(),
        }
    });
    let fields = Field::ALL.iter().map(|&field| {
        item.date(field, "-")
            .or_else(|| reference.get(field).map(shown))
            .unwrap_or_default()
    });
    let others: serde_json::Map<String, Value> = item
        .extras
        .columns
        .iter()
        .filter(|(name, _)| !columns.contains(name))
        .cloned()
        .collect();
    let after = [
        reference.unclaimed().join("; "),
        format!("{:.4}", reference.confidence()),
        reference
            .error()
            .map(ToString::to_string)
            .unwrap_or_default(),
        reference.raw().to_owned(),
        if others.is_empty() {
            String::new()
        } else {
            Value::Object(others).to_string()
        },
    ];
    write(
        passed
            .chain([item.id(), reference.item_type().csl_name().to_owned()])
            .chain(fields)
            .chain(after),
        out,
    )
}
