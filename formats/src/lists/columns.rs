//! Finds the heading row of a table, and the column that holds the references.

use std::collections::HashSet;

use parsrec_reference::text::fold;

use super::row::{Row, is_like_reference};
use crate::decode::error::ReadError;

/// How many rows from the top are searched for a heading by its name.
pub const HEADING_SEARCH_ROWS: usize = 10;
/// An error message names no more columns than this.
const MAX_LISTED_COLUMNS: usize = 30;
/// What a column of references is usually called, folded.
const USUAL_HEADINGS: [&str; 12] = [
    "text",
    "reference",
    "references",
    "ref",
    "citation",
    "citations",
    "raw",
    "rawreference",
    "unstructured",
    "bibliography",
    "referenz",
    "referencia",
];

fn is_usual_heading(cell: &str) -> bool {
    USUAL_HEADINGS.contains(&fold(cell).as_str())
}

/// The index of the row that has the `wanted` heading or a usual one. Failing that, of the first
/// row that is more than half full, unless references start before it.
pub fn heading_row(sample: &[Row], wanted: Option<&str>) -> Option<usize> {
    let most_filled = sample.iter().map(Row::filled_cells).max()?;
    // A title above a table of several columns has only one cell.
    let min_heading_cells = most_filled.min(2);
    let names_the_column = |row: &Row| match wanted {
        Some(wanted) => wanted.parse::<usize>().is_err() && row.has_heading(wanted),
        None => row.cells.iter().any(|cell| is_usual_heading(cell)),
    };

    let mut top_rows = sample.iter().take(HEADING_SEARCH_ROWS);
    let named =
        top_rows.position(|row| names_the_column(row) && row.filled_cells() >= min_heading_cells);
    if named.is_some() {
        return named;
    }

    let holds_reference = |row: &Row| {
        row.cells.iter().any(|cell| is_like_reference(cell))
            && row.filled_cells() * 2 > min_heading_cells
    };
    let first_reference = sample.iter().position(holds_reference);
    let above = &sample[..first_reference.unwrap_or(sample.len())];
    let is_mostly_filled = |row: &Row| row.filled_cells() * 2 > most_filled;
    let named = above.iter().position(names_the_column);
    named.or_else(|| above.iter().position(is_mostly_filled))
}

/// The name of a column that has no heading.
pub fn default_name(index: usize) -> String {
    format!("column {}", index + 1)
}

/// The name of a column whose heading an earlier column has too.
fn repeated_name(heading: &str, index: usize) -> String {
    format!("{heading} ({})", index + 1)
}

/// Gives each of `width` columns a name of its own, so that none is lost in the output.
pub fn column_names(heading: Option<&Row>, width: usize) -> Vec<String> {
    let mut taken = HashSet::new();
    let mut names = Vec::new();
    for index in 0..width {
        let cell = heading.and_then(|heading| heading.cells.get(index));
        let cell = cell.map_or("", |cell| cell.trim());
        if cell.is_empty() {
            names.push(default_name(index));
        } else if taken.insert(cell) {
            names.push(cell.to_owned());
        } else {
            names.push(repeated_name(cell, index));
        }
    }
    names
}

/// The index of the `wanted` column, or else of the only one that seems to hold references.
pub fn reference_column(
    names: &[String],
    sample: &[Row],
    wanted: Option<&str>,
) -> Result<usize, ReadError> {
    let candidates = match wanted {
        Some(wanted) => columns_called(wanted, names)?,
        None => likely_columns(names, sample),
    };
    if let [only] = candidates[..] {
        return Ok(only);
    }
    Err(ReadError::Unsuitable(format!(
        "the column of references is ambiguous: it could be {}; give its name or number with \
         --column",
        quoted_list(candidates.iter().map(|&index| &names[index]))
    )))
}

/// The columns that `wanted` names: exactly, or else in another case, or else by number.
fn columns_called(wanted: &str, names: &[String]) -> Result<Vec<usize>, ReadError> {
    let mut found = columns_where(names, |index, name| {
        name == wanted || name == repeated_name(wanted, index)
    });
    if found.is_empty() {
        found = columns_where(names, |_, name| {
            name.to_lowercase() == wanted.to_lowercase()
        });
    }
    if found.is_empty() {
        found = columns_where(names, |index, _| wanted.parse() == Ok(index + 1));
    }
    if found.is_empty() {
        return Err(ReadError::Unsuitable(format!(
            "it has no column {wanted:?}; the columns are {}",
            quoted_list(names.iter())
        )));
    }
    Ok(found)
}

/// The columns that mostly hold references, or else those with a usual heading, or else all.
fn likely_columns(names: &[String], sample: &[Row]) -> Vec<usize> {
    let mut found = columns_where(names, |index, _| {
        let cells = sample.iter().filter_map(|row| row.cells.get(index));
        cells.filter(|cell| is_like_reference(cell)).count() * 2 > sample.len()
    });
    if found.is_empty() {
        found = columns_where(names, |_, name| is_usual_heading(name));
    }
    if found.is_empty() {
        found = (0..names.len()).collect();
    }
    found
}

fn columns_where(names: &[String], condition: impl Fn(usize, &str) -> bool) -> Vec<usize> {
    (0..names.len())
        .filter(|&index| condition(index, &names[index]))
        .collect()
}

fn quoted_list<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let quoted: Vec<String> = names
        .take(MAX_LISTED_COLUMNS)
        .map(|name| format!("{name:?}"))
        .collect();
    quoted.join(", ")
}
