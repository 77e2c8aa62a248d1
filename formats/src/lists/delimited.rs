//! CSV and its relatives, with the separator found by trying each.

use std::io;

use super::ReadError;
use super::entry::MAX_LINE_BYTES;
use super::rows::{Row, Rows};
use crate::decode::lines::Line;

const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];
const SAMPLE: usize = 200;

fn cells(record: &str, separator: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(separator)
        .buffer_capacity(record.len() + 1)
        .from_reader(record.as_bytes());
    reader
        .records()
        .next()
        .and_then(Result::ok)
        .map(|cells| cells.iter().map(str::to_owned).collect())
        .unwrap_or_default()
}

/// Whether a cell is still in its quotes after `line`. A quote opens only at the start of a cell.
fn is_open_after(line: &str, separator: u8, mut is_open: bool) -> bool {
    let mut may_open = !is_open;
    for byte in line.bytes() {
        // A doubled quote closes and opens again.
        (is_open, may_open) = match byte {
            b'"' if is_open => (false, true),
            b'"' => (may_open, false),
            _ => (is_open, !is_open && byte == separator),
        };
    }
    is_open
}

pub fn rows(
    mut lines: impl Iterator<Item = io::Result<Line>> + Send + 'static,
    separator: u8,
) -> Rows {
    let row = move || {
        let Line {
            mut text,
            number,
            mut is_cut,
        } = match lines.find(|line| {
            !line
                .as_ref()
                .is_ok_and(|line| line.number == 1 && line.text.starts_with("sep="))
        })? {
            Ok(line) => line,
            Err(error) => return Some(Err(error.into())),
        };
        let mut is_open = !is_cut && is_open_after(&text, separator, false);
        while is_open {
            let next = match lines.next().filter(|_| text.len() <= MAX_LINE_BYTES) {
                Some(Ok(next)) => next,
                Some(Err(error)) => return Some(Err(error.into())),
                None => {
                    return Some(Err(ReadError::Unsuitable(format!(
                        "the quote that opens in line {number} is never closed"
                    ))));
                }
            };
            is_cut |= next.is_cut;
            is_open = !is_cut && is_open_after(&next.text, separator, true);
            text = text + "\n" + &next.text;
        }
        Some(Ok(Row {
            cells: cells(&text, separator),
            number,
            is_cut,
        }))
    };
    Box::new(std::iter::from_fn(row))
}

/// The number of cells in each of the first rows that has any.
fn widths(start: &[Line], separator: u8) -> Vec<usize> {
    let sample: Vec<io::Result<Line>> = start.iter().take(SAMPLE).cloned().map(Ok).collect();
    rows(sample.into_iter(), separator)
        .map_while(Result::ok)
        .filter(|row| !row.is_blank())
        .map(|row| row.cells.len())
        .collect()
}

/// The share of rows that have the commonest number of cells, if that is more than one.
fn regularity(widths: &[usize]) -> f32 {
    let alike = |width: &usize| widths.iter().filter(|&other| other == width).count();
    widths
        .iter()
        .filter(|&&width| width > 1)
        .map(alike)
        .max()
        .unwrap_or(0) as f32
        / widths.len().max(1) as f32
}

/// Excel's "sep=" line, or else the separator that gives the rows most evenly many cells.
pub fn separator(start: &[Line]) -> u8 {
    if let Some(&[declared]) = start
        .first()
        .and_then(|line| line.text.strip_prefix("sep="))
        .map(str::as_bytes)
    {
        return declared;
    }
    // In references, commas and semicolons are followed by a space; between cells they seldom are.
    let is_bare = |separator: u8| {
        let all = start.iter().take(SAMPLE).flat_map(|line| {
            line.text
                .as_bytes()
                .split(move |&byte| byte == separator)
                .skip(1)
        });
        all.filter(|rest| !rest.starts_with(b" ")).count() * 2
            >= start
                .iter()
                .take(SAMPLE)
                .filter(|line| !line.text.trim().is_empty())
                .count()
    };
    let merit =
        |separator: u8| regularity(&widths(start, separator)) + 0.3 * f32::from(is_bare(separator));
    let best = SEPARATORS
        .into_iter()
        .rev()
        .max_by(|&left, &right| merit(left).total_cmp(&merit(right)));
    // With one column nothing separates, and a stray comma must not cut a reference.
    best.filter(|&best| {
        regularity(&widths(start, best)) >= 0.5
            && (is_bare(best)
                || widths(start, best)
                    .windows(2)
                    .all(|pair| pair[0] == pair[1]))
    })
    .unwrap_or(0)
}

/// Whether a file that is named like a table is only a list, with no heading and no quotes.
pub fn is_plain_list(start: &[Line]) -> bool {
    let mut written = start
        .iter()
        .map(|line| line.text.trim())
        .filter(|text| !text.is_empty());
    let has_cells = |text: &str| {
        text.contains('\t')
            || text.starts_with('"')
            || [",\"", ";\""].iter().any(|quoted| text.contains(quoted))
    };
    written
        .clone()
        .next()
        .is_some_and(|first| super::rows::is_like_reference(first) && first.contains(", "))
        && !written.any(has_cells)
        && matches!(separator(start), 0 | b',')
}
