//! The figures of linkers as a table of text.

use std::fmt;

use super::scores::LinkScores;

// In characters.
const NAME_WIDTH: usize = 12;
const FIGURE_WIDTH: usize = 10;

struct Column {
    heading: &'static str,
    figure: fn(&LinkScores) -> f64,
}

const fn column(heading: &'static str, figure: fn(&LinkScores) -> f64) -> Column {
    Column { heading, figure }
}

const COLUMNS: [Column; 9] = [
    column("precision", |scores| scores.precision),
    column("recall", |scores| scores.recall),
    column("F1", |scores| scores.f1),
    column("accuracy", |scores| scores.accuracy),
    column("top-1", |scores| scores.top_1),
    column("top-3", |scores| scores.top_3),
    column("top-5", |scores| scores.top_5),
    column("MRR", |scores| scores.mean_reciprocal_rank),
    column("ECE", |scores| scores.calibration_error),
];

/// Displays scores as a table, with a row for each parse mode.
pub struct Table<'a>(pub &'a [LinkScores]);

impl fmt::Display for Table<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:NAME_WIDTH$}", "Parse mode")?;
        for column in &COLUMNS {
            write!(out, "{:>FIGURE_WIDTH$}", column.heading)?;
        }
        writeln!(out)?;

        for scores in self.0 {
            write!(out, "{:NAME_WIDTH$}", scores.system)?;
            for column in &COLUMNS {
                let figure = (column.figure)(scores);
                write!(out, "{figure:FIGURE_WIDTH$.4}")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
