//! CSV: the input's other columns, and then one for each field.
//!
//! Programs may read the columns by position, so a new one goes after all the others.

use std::io;

use parsrec_reference::Field;
use serde_json::{Map, Value, json};

use super::definition::{Definition, Layout};
use super::item::Item;
use super::options::{LeadingColumns, RenderOptions};
use super::text::one_line;
use crate::csl::has_et_al;

pub(super) const DEFINITION: Definition = Definition {
    name: "csv",
    description: "A row for each reference, after the input's other columns (.csv)",
    file_endings: &[".csv"],
    media_type: "text/csv; charset=utf-8",
    render: render_row,
    layout: Layout {
        heading: Some(render_heading),
        ..Layout::BARE
    },
};

/// Each row has a writer of its own, so its buffer is small.
const ROW_BUFFER_BYTES: usize = 1024;

/// A column that is neither the input's nor a field.
struct Column {
    name: &'static str,
    /// Gives `None` for an empty cell.
    cell: fn(&Item<'_>) -> Option<String>,
}

const ORIGIN_COLUMNS: &[Column] = &[
    Column {
        name: "source-file",
        cell: |item| Some(item.extras.origin?.file.to_string()),
    },
    Column {
        name: "source-page",
        cell: |item| Some(item.extras.origin?.page?.to_string()),
    },
];

const LINK_COLUMNS: &[Column] = &[
    Column {
        name: "link-status",
        cell: |item| Some(item.extras.link?.link.status.name().to_owned()),
    },
    Column {
        name: "link-DOI",
        cell: |item| item.extras.link?.link.doi().map(str::to_owned),
    },
    Column {
        name: "link-probability",
        cell: |item| Some(json_cell(&json!(item.extras.link?.probability()))),
    },
    Column {
        name: "link-enriched",
        cell: |item| {
            let fields = item.extras.link?.enriched;
            (!fields.is_empty()).then(|| json_cell(&json!(fields)))
        },
    },
];

const BEFORE_FIELDS: &[Column] = &[
    Column {
        name: "id",
        cell: |item| Some(item.id()),
    },
    Column {
        name: "type",
        cell: |item| Some(item.reference.item_type().csl_name().to_owned()),
    },
];

/// The fields whose columns stand between [`BEFORE_FIELDS`] and [`AFTER_FIELDS`].
const FIRST_FIELDS: &[Field] = &[
    Field::Author,
    Field::Editor,
    Field::Translator,
    Field::Title,
    Field::Container,
    Field::Series,
    Field::Date,
    Field::Volume,
    Field::Issue,
    Field::Pages,
    Field::Edition,
    Field::Publisher,
    Field::Place,
    Field::Genre,
    Field::Doi,
    Field::Arxiv,
    Field::Pmid,
    Field::Isbn,
    Field::Url,
    Field::Accessed,
    Field::CitationNumber,
    Field::Note,
];

const AFTER_FIELDS: &[Column] = &[
    Column {
        name: "unclaimed",
        cell: |item| Some(item.reference.unclaimed().join("; ")),
    },
    Column {
        name: "confidence",
        cell: |item| Some(format!("{:.4}", item.reference.confidence())),
    },
    Column {
        name: "error",
        cell: |item| item.reference.error().map(ToString::to_string),
    },
    Column {
        name: "raw",
        cell: |item| Some(item.reference.raw().to_owned()),
    },
];

/// It holds, as JSON, the columns that the first row of the input did not have.
const OTHER_COLUMNS: &str = "other-columns";

const BEFORE_LATER_FIELDS: &[Column] = &[
    Column {
        name: "type-confidence",
        cell: |item| Some(format!("{:.4}", item.reference.type_confidence())),
    },
    Column {
        name: "et-al",
        cell: |item| has_et_al(item.reference).then(|| "true".to_owned()),
    },
];

/// The fields whose columns come last.
fn later_fields() -> impl Iterator<Item = Field> {
    let fields = Field::ALL.iter().copied();
    fields.filter(|field| !FIRST_FIELDS.contains(field))
}

fn render_heading(options: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    let leading = leading_names(&options.columns);
    let mut parsed = Vec::new();
    parsed.extend(BEFORE_FIELDS.iter().map(|column| column.name));
    parsed.extend(FIRST_FIELDS.iter().map(|field| field.name()));
    parsed.extend(AFTER_FIELDS.iter().map(|column| column.name));
    parsed.push(OTHER_COLUMNS);
    parsed.extend(BEFORE_LATER_FIELDS.iter().map(|column| column.name));
    parsed.extend(later_fields().map(Field::name));

    // The input's columns keep their names, and ours give way.
    let mut cells: Vec<String> = leading.iter().map(|&name| name.to_owned()).collect();
    for name in parsed {
        if leading.iter().any(|taken| taken.eq_ignore_ascii_case(name)) {
            cells.push(format!("parsed-{name}"));
        } else {
            cells.push(name.to_owned());
        }
    }
    write_record(cells, out)
}

fn render_row(item: &Item<'_>, options: &RenderOptions, out: &mut Vec<u8>) -> io::Result<()> {
    let leading = leading_names(&options.columns);
    let mut cells = Vec::new();
    cells.extend(leading.iter().map(|name| leading_cell(item, name)));
    cells.extend(BEFORE_FIELDS.iter().map(|column| (column.cell)(item)));
    cells.extend(FIRST_FIELDS.iter().map(|&field| field_cell(item, field)));
    cells.extend(AFTER_FIELDS.iter().map(|column| (column.cell)(item)));
    cells.push(other_columns_cell(item, &leading));
    cells.extend(BEFORE_LATER_FIELDS.iter().map(|column| (column.cell)(item)));
    cells.extend(later_fields().map(|field| field_cell(item, field)));
    write_record(cells.into_iter().map(Option::unwrap_or_default), out)
}

fn leading_names(columns: &LeadingColumns) -> Vec<&str> {
    let mut names: Vec<&str> = columns.input.iter().map(String::as_str).collect();
    if columns.has_origins {
        names.extend(ORIGIN_COLUMNS.iter().map(|column| column.name));
    }
    if columns.has_links {
        names.extend(LINK_COLUMNS.iter().map(|column| column.name));
    }
    names
}

/// The input's cell of that name if the row has one, or else ours.
fn leading_cell(item: &Item<'_>, name: &str) -> Option<String> {
    for (input_name, value) in item.extras.columns {
        if input_name == name {
            return Some(json_cell(value));
        }
    }
    let mut added = ORIGIN_COLUMNS.iter().chain(LINK_COLUMNS);
    let column = added.find(|column| column.name == name)?;
    (column.cell)(item)
}

fn field_cell(item: &Item<'_>, field: Field) -> Option<String> {
    let value = item.reference.get(field)?;
    // One calendar date cannot give the days of a meeting.
    if field == Field::EventDate {
        return Some(value.text().to_owned());
    }
    Some(item.date(field, '-').unwrap_or_else(|| one_line(value)))
}

fn other_columns_cell(item: &Item<'_>, leading: &[&str]) -> Option<String> {
    let mut others = Map::new();
    for (name, value) in item.extras.columns {
        if !leading.contains(&name.as_str()) {
            others.insert(name.clone(), value.clone());
        }
    }
    (!others.is_empty()).then(|| Value::Object(others).to_string())
}

/// A string without its quotes, nothing for null, and any other value as JSON.
fn json_cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn write_record(cells: impl IntoIterator<Item = String>, out: &mut Vec<u8>) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .buffer_capacity(ROW_BUFFER_BYTES)
        .from_writer(out);
    writer.write_record(cells.into_iter().map(without_formula))?;
    writer.flush()
}

/// A spreadsheet would run a cell like `=A1` as a formula. An apostrophe marks it as text.
fn without_formula(cell: String) -> String {
    let starts_like_formula = cell
        .trim_start_matches(' ')
        .starts_with(['=', '+', '-', '@', '\t', '\r']);
    if starts_like_formula && cell.parse::<f64>().is_err() {
        format!("'{cell}")
    } else {
        cell
    }
}
