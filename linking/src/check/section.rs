//! The layout that both forms of a report share.

use super::finding::{Concern, Finding};

/// The findings of one concern.
pub struct Section<'a> {
    pub concern: Concern,
    pub entries: Vec<Entry<'a>>,
}

/// A finding under its heading.
pub struct Entry<'a> {
    /// Such as "paper.pdf, reference 4, page 12".
    pub place: String,
    pub finding: &'a Finding,
}

/// Groups findings that are sorted by concern. A file is named only if several were checked.
pub fn sections(findings: &[Finding], file_count: usize) -> Vec<Section<'_>> {
    let mut sections = Vec::new();
    for group in findings.chunk_by(|left, right| left.concern == right.concern) {
        let entries = group.iter().map(|finding| Entry {
            place: place(finding, file_count),
            finding,
        });
        sections.push(Section {
            concern: group[0].concern,
            entries: entries.collect(),
        });
    }
    sections
}

fn place(finding: &Finding, file_count: usize) -> String {
    let mut parts = Vec::new();
    if file_count > 1 {
        parts.push(finding.file.to_string());
    }
    parts.push(format!("reference {}", finding.number));
    if let Some(page) = finding.page {
        parts.push(format!("page {page}"));
    }
    parts.join(", ")
}
