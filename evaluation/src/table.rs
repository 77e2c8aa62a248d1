//! A table of text, which the printed report and the page share.

use std::fmt;
use std::iter::once;

/// Named rows under headings.
pub struct Table {
    /// The first stands over the rows' names.
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

/// One row of a [`Table`].
pub struct Row {
    pub name: String,
    /// One for each heading but the first.
    pub cells: Vec<String>,
}

impl Table {
    /// A table without rows. `title` stands over the rows' names.
    pub fn new(title: &str, columns: impl IntoIterator<Item = impl Into<String>>) -> Table {
        let headings = once(title.to_owned()).chain(columns.into_iter().map(Into::into));
        Table {
            headings: headings.collect(),
            rows: Vec::new(),
        }
    }

    /// Adds a row at the bottom.
    pub fn push(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        self.rows.push(Row {
            name: name.to_owned(),
            cells: cells.into_iter().collect(),
        });
    }

    /// The headings, and then each row with its name as its first cell.
    fn lines(&self) -> Vec<Vec<&String>> {
        let mut lines = vec![self.headings.iter().collect()];
        for row in &self.rows {
            lines.push(once(&row.name).chain(&row.cells).collect());
        }
        lines
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.lines();
        let widths = column_widths(&lines, self.headings.len());
        for line in &lines {
            write_line(out, line, &widths)?;
        }
        Ok(())
    }
}

/// The most characters that any cell of each column has.
fn column_widths(lines: &[Vec<&String>], column_count: usize) -> Vec<usize> {
    let mut widths = vec![0; column_count];
    for line in lines {
        for (width, cell) in widths.iter_mut().zip(line) {
            *width = cell.chars().count().max(*width);
        }
    }
    widths
}

/// Aligns the first cell to the left, and the others to the right.
fn write_line(out: &mut fmt::Formatter<'_>, line: &[&String], widths: &[usize]) -> fmt::Result {
    for (column, (cell, &width)) in line.iter().zip(widths).enumerate() {
        // Names come from the user's files, and must not steer the terminal.
        let cell = cell.replace(char::is_control, " ");
        if column == 0 {
            write!(out, "{cell:width$}")?;
        } else {
            write!(out, "  {cell:>width$}")?;
        }
    }
    writeln!(out)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_are_aligned_and_control_characters_become_spaces() {
        let mut table = Table::new("", ["F1"]);
        table.push("a\x1bb", ["0.75".to_owned()]);
        table.push("c", ["1".to_owned()]);
        assert_eq!(table.to_string(), "       F1\na b  0.75\nc       1\n");
    }
}
