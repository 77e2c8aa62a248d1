//! The rows of CSV and its relatives.

use std::io;

use super::entry::MAX_LINE_BYTES;
use super::row::{Row, Rows};
use crate::decode::error::ReadError;
use crate::decode::lines::Line;

/// Excel may name the separator in a first line that starts with this.
pub const SEPARATOR_DECLARATION: &str = "sep=";
/// The separator for a table of one column. The CSV reader needs one, and text has no NUL.
const UNUSED_SEPARATOR: u8 = 0;

/// The rows that `lines` hold. Without a separator, each has one cell.
pub fn rows(
    mut lines: impl Iterator<Item = io::Result<Line>> + Send + 'static,
    separator: Option<u8>,
) -> Rows {
    let separator = separator.unwrap_or(UNUSED_SEPARATOR);
    Box::new(std::iter::from_fn(move || {
        next_row(&mut lines, separator).transpose()
    }))
}

/// Reads one line, and those after it for as long as a cell is still in its quotes.
fn next_row(
    lines: &mut impl Iterator<Item = io::Result<Line>>,
    separator: u8,
) -> Result<Option<Row>, ReadError> {
    let first = lines.find(|line| !line.as_ref().is_ok_and(is_declaration));
    let Some(first) = first.transpose()? else {
        return Ok(None);
    };

    let mut text = first.text;
    let mut is_cut = first.is_cut;
    let mut state = State::CellStart.after(&text, separator);
    while state == State::Quoted && !is_cut {
        let next = match lines.next() {
            Some(next) if text.len() <= MAX_LINE_BYTES => next?,
            _ => {
                return Err(ReadError::Unsuitable(format!(
                    "the quote that opens in line {} is never closed",
                    first.number
                )));
            }
        };
        is_cut = next.is_cut;
        state = state.after(&next.text, separator);
        text.push('\n');
        text.push_str(&next.text);
    }

    Ok(Some(Row {
        cells: cells(&text, separator),
        number: first.number,
        is_cut,
    }))
}

fn is_declaration(line: &Line) -> bool {
    line.number == 1 && line.text.starts_with(SEPARATOR_DECLARATION)
}

/// Where in a cell a byte is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// A quote opens only here.
    CellStart,
    Quoted,
    Unquoted,
}

impl State {
    fn after(self, text: &str, separator: u8) -> State {
        let mut state = self;
        for byte in text.bytes() {
            state = match (state, byte) {
                // A second quote may follow and open it again, as in "a ""b"" c".
                (State::Quoted, b'"') => State::CellStart,
                (State::Quoted, _) | (State::CellStart, b'"') => State::Quoted,
                (State::Unquoted, b'"') => State::Unquoted,
                _ if byte == separator => State::CellStart,
                _ => State::Unquoted,
            };
        }
        state
    }
}

fn cells(row: &str, separator: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator)
        .buffer_capacity(row.len() + 1)
        .from_reader(row.as_bytes());
    match reader.records().next() {
        Some(Ok(cells)) => cells.iter().map(str::to_owned).collect(),
        _ => Vec::new(),
    }
}
