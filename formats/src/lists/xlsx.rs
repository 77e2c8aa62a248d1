//! The rows of an Excel workbook.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Xlsx};

use super::rows::Row;
use super::{ListOptions, ReadError};

/// What a workbook may unpack to. It is all held in memory.
const MAX_UNPACKED_BYTES: u64 = 500 << 20;
/// A workbook is read whole.
const MAX_WORKBOOK_BYTES: u64 = 100 << 20;
const MAX_CELLS: usize = 10_000_000;

fn unsuitable(cause: impl std::fmt::Display) -> ReadError {
    ReadError::Unsuitable(format!(
        "it is not a workbook that can be read ({cause}); save the references as text, CSV or xlsx"
    ))
}

/// Those of the first sheet that has the wanted column, or else any cells.
pub fn rows(stream: impl Read, options: &ListOptions) -> Result<Vec<Row>, ReadError> {
    let mut bytes = Vec::new();
    stream
        .take(MAX_WORKBOOK_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_WORKBOOK_BYTES {
        return Err(ReadError::Unsuitable(format!(
            "a workbook may have {} MB; save the sheet as CSV, which has no limit",
            MAX_WORKBOOK_BYTES >> 20
        )));
    }
    check_archive(&bytes)?;
    // The library indexes by numbers from the file, and panics on some that are wrong.
    let sheets =
        std::panic::catch_unwind(|| sheets(bytes)).map_err(|_| unsuitable("it is damaged"))??;
    let has_column = |rows: &[Row]| {
        options.column.as_ref().is_some_and(|wanted| {
            rows.iter()
                .take(10)
                .any(|row| row.position(wanted).is_some())
        })
    };
    let chosen = sheets
        .iter()
        .position(|(_, rows)| has_column(rows))
        .unwrap_or(0);
    if sheets.len() > 1 {
        (options.notify)(format!(
            "of its {} sheets, only {:?} was read",
            sheets.len(),
            sheets[chosen].0
        ));
    }
    Ok(sheets
        .into_iter()
        .nth(chosen)
        .map(|(_, rows)| rows)
        .unwrap_or_default())
}

/// The sizes that an archive declares may be false, so it is unpacked once to see.
fn check_archive(bytes: &[u8]) -> Result<(), ReadError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unsuitable)?;
    if archive.file_names().any(|name| name == "word/document.xml") {
        return Err(ReadError::Unsuitable(
            "it is a Word document; copy its reference list into a text file".into(),
        ));
    }
    let mut left = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        left -= io::copy(
            &mut archive.by_index(index).map_err(unsuitable)?.take(left),
            &mut io::sink(),
        )
        .map_err(unsuitable)?;
        if left == 0 {
            return Err(ReadError::Unsuitable(format!(
                "it unpacks to more than {} MB; save the sheet as CSV, which has no limit",
                MAX_UNPACKED_BYTES >> 20
            )));
        }
    }
    Ok(())
}

fn sheets(bytes: Vec<u8>) -> Result<Vec<(String, Vec<Row>)>, ReadError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unsuitable)?;
    let (mut sheets, mut count, mut size) = (Vec::new(), 0, 0);
    for name in workbook.sheet_names() {
        let Ok(mut cells) = workbook.worksheet_cells_reader(&name) else {
            continue;
        };
        let mut rows: Vec<Row> = Vec::new();
        while let Some(cell) = cells.next_cell().map_err(unsuitable)? {
            let (text, (row, column)) =
                (text(cell.get_value().clone().into()), cell.get_position());
            if text.is_empty() {
                continue;
            }
            if rows
                .last()
                .is_none_or(|last| last.number != row as usize + 1)
            {
                rows.push(Row {
                    cells: Vec::new(),
                    number: row as usize + 1,
                    is_cut: false,
                });
            }
            let Some(Row { cells, .. }) = rows.last_mut() else {
                continue;
            };
            let width = cells.len().max(column as usize + 1);
            (count, size) = (count + width - cells.len(), size + text.len() as u64);
            if count > MAX_CELLS || size > MAX_UNPACKED_BYTES {
                return Err(ReadError::Unsuitable(format!(
                    "it has more than {MAX_CELLS} cells or too much text; save the sheet as CSV, which has no limit"
                )));
            }
            cells.resize(width, String::new());
            cells[column as usize] = text;
        }
        sheets.extend((!rows.is_empty()).then_some((name, rows)));
    }
    Ok(sheets)
}

fn text(cell: Data) -> String {
    match cell {
        Data::DateTime(moment) if moment.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            let time = if (hour, minute, second) == (0, 0, 0) {
                String::new()
            } else {
                format!("T{hour:02}:{minute:02}:{second:02}")
            };
            format!("{year:04}-{month:02}-{day:02}{time}")
        }
        cell => cell.to_string(),
    }
}
