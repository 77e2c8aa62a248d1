//! The result of checking the references of some files.

use std::fmt;

use super::finding::Finding;
use super::section::sections;
use super::{html, terminal};

/// What an editor should look at in some references. It displays as a report for a terminal.
#[derive(Clone, Debug, PartialEq)]
pub struct CheckReport {
    pub(super) summary: String,
    /// Sorted by concern.
    pub(super) findings: Vec<Finding>,
    pub(super) file_count: usize,
}

impl CheckReport {
    /// One sentence that says how many references were linked, and in which sources.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The findings, the gravest first. Those of one concern are in the order of the references.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The report as a web page that loads nothing and runs nothing.
    pub fn to_html(&self) -> String {
        html::page(&self.summary, &sections(&self.findings, self.file_count))
    }
}

impl fmt::Display for CheckReport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        terminal::write(
            formatter,
            &self.summary,
            &sections(&self.findings, self.file_count),
        )
    }
}
