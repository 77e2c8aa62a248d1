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

    pub fn push(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        self.rows.push(Row {
            name: name.to_owned(),
            cells: cells.into_iter().collect(),
        });
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines: Vec<Vec<&String>> = vec![self.headings.iter().collect()];
        for row in &self.rows {
            lines.push(once(&row.name).chain(&row.cells).collect());
        }

        let mut widths = vec![0; self.headings.len()];
        for line in &lines {
            for (width, cell) in widths.iter_mut().zip(line) {
                *width = cell.chars().count().max(*width);
            }
        }

        for line in &lines {
            for (column, (cell, &width)) in line.iter().zip(&widths).enumerate() {
                // Names come from the user's files, and must not steer the terminal.
                let cell = cell.replace(char::is_control, " ");
                if column == 0 {
                    write!(out, "{cell:width$}")?;
                } else {
                    write!(out, "  {cell:>width$}")?;
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
