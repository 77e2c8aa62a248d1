//! A row of a table, from CSV or from a workbook.

use crate::decode::error::ReadError;

/// A shorter cell is not taken for a reference.
const MIN_REFERENCE_BYTES: usize = 25;

/// The rows of a table, read as they are asked for.
pub type Rows = Box<dyn Iterator<Item = Result<Row, ReadError>> + Send>;

/// One row, with its cells as text.
#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<String>,
    /// The row of the sheet, or the line that it starts on, from 1.
    pub number: usize,
    /// Whether one of its lines passed the limit on length.
    pub is_cut: bool,
}

impl Row {
    pub fn is_blank(&self) -> bool {
        self.filled_cells() == 0
    }

    pub fn filled_cells(&self) -> usize {
        self.cells
            .iter()
            .filter(|cell| !cell.trim().is_empty())
            .count()
    }

    /// Whether one of the cells is `heading`, in upper or lower case.
    pub fn has_heading(&self, heading: &str) -> bool {
        let heading = heading.to_lowercase();
        self.cells
            .iter()
            .any(|cell| cell.trim().to_lowercase() == heading)
    }
}

/// Whether a cell has the length, digits and punctuation of a reference.
pub fn is_like_reference(cell: &str) -> bool {
    cell.len() >= MIN_REFERENCE_BYTES
        && cell.contains(|character: char| character.is_ascii_digit())
        && cell.trim().contains([' ', '，', '（'])
        && cell.contains(['.', ',', '，', '。'])
}
