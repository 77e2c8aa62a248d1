//! Finds the separator of a table by trying each.

use std::io;

use super::delimited::{SEPARATOR_DECLARATION, rows};
use super::row::is_like_reference;
use crate::decode::lines::Line;

/// In order of preference.
const SEPARATORS: [u8; 4] = *b"\t;|,";
const SAMPLE_LINES: usize = 200;
/// Added to the regularity of a separator that is mostly not followed by a space.
const UNSPACED_BONUS: f32 = 0.3;
/// Below this regularity, the file has one column.
const MIN_REGULARITY: f32 = 0.5;

/// The separator that Excel's "sep=" line names, or else the one that cuts the rows most evenly.
/// `None` if there is one column, where a stray comma must not cut a reference.
pub fn separator(start: &[Line]) -> Option<u8> {
    let declared = start.first()?.text.strip_prefix(SEPARATOR_DECLARATION);
    if let Some(&[separator]) = declared.map(str::as_bytes) {
        return Some(separator);
    }

    let sample = &start[..start.len().min(SAMPLE_LINES)];
    // Of equals, `max_by` takes the last.
    let best = SEPARATORS
        .into_iter()
        .rev()
        .map(|separator| Trial::run(sample, separator))
        .max_by(|left, right| left.score().total_cmp(&right.score()))?;
    best.is_convincing().then_some(best.separator)
}

/// Whether a file that is named like a table is only a list, with no heading and no quotes.
pub fn is_plain_list(start: &[Line]) -> bool {
    let mut texts = start
        .iter()
        .map(|line| line.text.trim())
        .filter(|text| !text.is_empty());
    let Some(first) = texts.clone().next() else {
        return false;
    };
    is_like_reference(first)
        && first.contains(", ")
        && !texts.any(has_tab_or_quoted_cell)
        && matches!(separator(start), None | Some(b','))
}

fn has_tab_or_quoted_cell(text: &str) -> bool {
    text.contains('\t') || text.starts_with('"') || text.contains(",\"") || text.contains(";\"")
}

/// What one separator makes of the first lines.
struct Trial {
    separator: u8,
    /// The number of cells in each row that is not blank.
    widths: Vec<usize>,
    /// Whether the separator often has no space after it. In references, commas and semicolons are
    /// followed by a space; between cells they seldom are.
    is_unspaced: bool,
}

impl Trial {
    fn run(sample: &[Line], separator: u8) -> Trial {
        let lines: Vec<io::Result<Line>> = sample.iter().cloned().map(Ok).collect();
        let widths = rows(lines.into_iter(), Some(separator))
            .map_while(Result::ok)
            .filter(|row| !row.is_blank())
            .map(|row| row.cells.len())
            .collect();

        let mut unspaced = 0;
        let mut filled_lines = 0;
        for line in sample {
            let pieces = line.text.as_bytes().split(|&byte| byte == separator);
            unspaced += pieces
                .skip(1)
                .filter(|piece| !piece.starts_with(b" "))
                .count();
            filled_lines += usize::from(!line.text.trim().is_empty());
        }

        Trial {
            separator,
            widths,
            is_unspaced: unspaced * 2 >= filled_lines,
        }
    }

    /// The share of rows that have the commonest number of cells above one.
    fn regularity(&self) -> f32 {
        let mut most_rows = 0;
        for &width in self.widths.iter().filter(|&&width| width > 1) {
            let rows = self.widths.iter().filter(|&&other| other == width).count();
            most_rows = most_rows.max(rows);
        }
        most_rows as f32 / self.widths.len().max(1) as f32
    }

    fn score(&self) -> f32 {
        self.regularity() + UNSPACED_BONUS * f32::from(self.is_unspaced)
    }

    fn is_convincing(&self) -> bool {
        let has_equal_rows = self.widths.windows(2).all(|pair| pair[0] == pair[1]);
        self.regularity() >= MIN_REGULARITY && (self.is_unspaced || has_equal_rows)
    }
}
