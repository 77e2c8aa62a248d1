//! Turns the rows of a table into entries.

use parsrec_reference::ParseError;

use super::columns::{column_names, default_name, heading_row, reference_column};
use super::entry::{Entries, Entry};
use super::options::ListOptions;
use super::row::{Row, Rows};
use crate::decode::error::ReadError;

/// How many rows are looked at before the first reference is given out.
const SAMPLE_ROWS: usize = 50;

/// An entry for each row below the heading that is not blank.
pub fn entries(rows: Rows, options: &ListOptions) -> Result<Entries, ReadError> {
    let mut rows = rows
        .filter(|row| !row.as_ref().is_ok_and(Row::is_blank))
        .peekable();
    let mut sample = Vec::new();
    while sample.len() < SAMPLE_ROWS
        && let Some(Ok(row)) = rows.next_if(Result::is_ok)
    {
        sample.push(row);
    }
    if sample.is_empty() {
        let errors = rows.filter_map(Result::err);
        return Ok(Box::new(errors.map(Err)));
    }

    let heading = take_heading(&mut sample, options);
    let width = sample.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let heading_width = heading.as_ref().map_or(0, |row| row.cells.len());
    let names = column_names(heading.as_ref(), width.max(heading_width));
    let text_column = reference_column(&names, &sample, options.column.as_deref())?;

    let all_rows = sample.into_iter().map(Ok).chain(rows);
    let entries = all_rows.map(move |row| Ok(entry(row?, &names, text_column)));
    Ok(Box::new(entries))
}

/// Takes the heading row out of `sample`, and drops the rows above it.
fn take_heading(sample: &mut Vec<Row>, options: &ListOptions) -> Option<Row> {
    let index = heading_row(sample, options.column.as_deref())?;
    if index > 0 {
        (options.notify)(format!(
            "row {} is above the heading, and was passed over",
            sample[0].number
        ));
    }
    sample.drain(..=index).next_back()
}

fn entry(mut row: Row, names: &[String], text_column: usize) -> Entry {
    if row.cells.len() < names.len() {
        row.cells.resize(names.len(), String::new());
    }
    let mut entry = Entry::new(row.cells[text_column].trim(), row.number);
    if row.is_cut {
        return entry.with_problem(ParseError::TooLong);
    }

    for (index, cell) in row.cells.into_iter().enumerate() {
        if index != text_column {
            let name = names.get(index).cloned();
            let name = name.unwrap_or_else(|| default_name(index));
            entry.columns.push((name, cell.into()));
        }
    }
    entry
}
