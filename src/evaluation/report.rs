//! The result of scoring parsers.

use std::fmt;

use parsrec_evaluation::Report;

/// The scores of each parser and each mode. It displays as tables.
pub struct Evaluation {
    pub(super) report: Report,
}

/// The main scores of one parser or mode.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// The share of whole records that are right, as a mean over corpora. The type, every name,
    /// the last page and the other fields count with the eight, as far as the gold can judge them.
    pub whole_records: f64,
    /// The mean of each corpus's F1, over eight fields.
    pub f1: f64,
    /// The share of references with no error in the eight fields.
    pub wholly_right: f64,
    /// False positives and false negatives. A wrong value is both.
    pub errors: usize,
}

impl Evaluation {
    /// The scores of a parser or a mode, by its name.
    pub fn scores(&self, name: &str) -> Option<Scores> {
        let system = self.report.system(name)?;
        Some(Scores {
            whole_records: system.whole_records.right,
            f1: system.f1,
            wholly_right: system.wholly_right,
            errors: system.errors(),
        })
    }

    /// Every figure, as `parsrec evaluate --json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.report).expect("a report has string keys")
    }

    /// One self-contained page with the tables, plots and errors.
    pub fn to_html(&self) -> String {
        self.report.to_html()
    }
}

impl fmt::Display for Evaluation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(formatter)
    }
}
