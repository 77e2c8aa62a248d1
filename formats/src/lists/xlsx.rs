//! The rows of an Excel workbook.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::panic::catch_unwind;

use calamine::{Data, Reader, Xlsx};
use zip::ZipArchive;

use super::columns::HEADING_SEARCH_ROWS;
use super::options::ListOptions;
use super::row::Row;
use crate::decode::error::ReadError;

// A workbook is held in memory, both packed and unpacked.
const MAX_PACKED_BYTES: u64 = 100 << 20;
const MAX_UNPACKED_BYTES: u64 = 500 << 20;
const MAX_CELLS: usize = 10_000_000;

struct Sheet {
    name: String,
    rows: Vec<Row>,
}

impl Sheet {
    fn has_column(&self, heading: &str) -> bool {
        let mut top_rows = self.rows.iter().take(HEADING_SEARCH_ROWS);
        top_rows.any(|row| row.has_heading(heading))
    }

    /// Row `number`, which is added unless it is the last row.
    fn row_mut(&mut self, number: usize) -> &mut Row {
        if self.rows.last().is_none_or(|last| last.number != number) {
            self.rows.push(Row {
                cells: Vec::new(),
                number,
                is_cut: false,
            });
        }
        let last = self.rows.len() - 1;
        &mut self.rows[last]
    }
}

/// The rows of the first sheet that has the wanted column, or else of the first that has any cell.
pub fn rows(stream: impl Read, options: &ListOptions) -> Result<Vec<Row>, ReadError> {
    let mut bytes = Vec::new();
    stream.take(MAX_PACKED_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_PACKED_BYTES {
        let megabytes = MAX_PACKED_BYTES >> 20;
        return Err(too_large(format!("a workbook may have {megabytes} MB")));
    }
    check_archive(&bytes)?;

    // The library indexes by numbers from the file, and panics on some that are wrong.
    let mut sheets =
        catch_unwind(|| read_sheets(bytes)).map_err(|_| unreadable("it is damaged"))??;
    let sheet_count = sheets.len();
    if sheet_count == 0 {
        return Ok(Vec::new());
    }

    let wanted = options.column.as_deref();
    let index = wanted.and_then(|wanted| sheets.iter().position(|sheet| sheet.has_column(wanted)));
    let sheet = sheets.swap_remove(index.unwrap_or(0));
    if sheet_count > 1 {
        let name = &sheet.name;
        (options.notify)(format!(
            "of its {sheet_count} sheets, only {name:?} was read"
        ));
    }
    Ok(sheet.rows)
}

/// The sizes that an archive declares may be false, so it is unpacked once to see.
fn check_archive(bytes: &[u8]) -> Result<(), ReadError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    if archive.file_names().any(|name| name == "word/document.xml") {
        return Err(ReadError::Unsuitable(
            "it is a Word document; copy its reference list into a text file".into(),
        ));
    }

    let mut bytes_left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        bytes_left -= io::copy(&mut part.take(bytes_left), &mut io::sink()).map_err(unreadable)?;
        if bytes_left == 0 {
            let megabytes = MAX_UNPACKED_BYTES >> 20;
            return Err(too_large(format!("it unpacks to more than {megabytes} MB")));
        }
    }
    Ok(())
}

/// The sheets that are not empty.
fn read_sheets(bytes: Vec<u8>) -> Result<Vec<Sheet>, ReadError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut sheets = Vec::new();
    let mut size = WorkbookSize::default();
    for name in workbook.sheet_names() {
        let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else {
            continue;
        };
        let mut sheet = Sheet {
            name: name.clone(),
            rows: Vec::new(),
        };

        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let text = cell_text(cell.get_value().clone().into());
            if !text.is_empty() {
                let (row_index, column_index) = cell.get_position();
                let row = sheet.row_mut(row_index as usize + 1);
                set_cell(row, column_index as usize, text, &mut size)?;
            }
        }

        if !sheet.rows.is_empty() {
            sheets.push(sheet);
        }
    }
    Ok(sheets)
}

/// How much has been read, from all sheets together.
#[derive(Default)]
struct WorkbookSize {
    /// The empty cells to the left of a filled one count too, since they take memory.
    cells: usize,
    text_bytes: u64,
}

/// Widens `row` as far as the cell, unless that would pass a limit.
fn set_cell(
    row: &mut Row,
    column_index: usize,
    text: String,
    size: &mut WorkbookSize,
) -> Result<(), ReadError> {
    let width = row.cells.len().max(column_index + 1);
    size.cells += width - row.cells.len();
    size.text_bytes += text.len() as u64;
    if size.cells > MAX_CELLS || size.text_bytes > MAX_UNPACKED_BYTES {
        let cause = format!("it has more than {MAX_CELLS} cells or too much text");
        return Err(too_large(cause));
    }

    row.cells.resize(width, String::new());
    row.cells[column_index] = text;
    Ok(())
}

/// Dates are written as in ISO 8601, without the time if it is midnight.
fn cell_text(cell: Data) -> String {
    match cell {
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            if hour == 0 && minute == 0 && second == 0 {
                return date;
            }
            format!("{date}T{hour:02}:{minute:02}:{second:02}")
        }
        other => other.to_string(),
    }
}

fn unreadable(cause: impl Display) -> ReadError {
    ReadError::Unsuitable(format!(
        "it is not a workbook that can be read ({cause}); save the references as text, CSV or xlsx"
    ))
}

fn too_large(cause: impl Display) -> ReadError {
    ReadError::Unsuitable(format!(
        "{cause}; save the sheet as CSV, which has no limit"
    ))
}
