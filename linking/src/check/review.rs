//! Goes through linked references, and notes what an editor should look at.

use std::collections::HashMap;
use std::sync::Arc;

use parsrec_reference::link::{Link, Status};
use parsrec_reference::text::fold;
use parsrec_reference::{Field, Name, Reference};

use super::check_report::CheckReport;
use super::finding::{Concern, Finding};
use crate::query::looks_academic;
use crate::source::INDEX_NAME;

/// A reference, where it stands, and what the search for its work found.
#[derive(Clone, Debug)]
pub struct CheckedReference {
    /// The name of the file that has it.
    pub file: Arc<str>,
    /// The page that it is on, if the file has pages.
    pub page: Option<u32>,
    /// Whether it is in a footnote or an endnote, and not in a list.
    pub is_in_note: bool,
    /// The parsed reference.
    pub reference: Reference,
    /// Its link.
    pub link: Link,
}

/// The report on some references, given file by file, that were sought in the named sources.
pub fn report<'a>(
    references: &[CheckedReference],
    source_names: impl IntoIterator<Item = &'a str>,
) -> CheckReport {
    let files: Vec<&[CheckedReference]> = references
        .chunk_by(|left, right| left.file == right.file)
        .collect();
    let mut findings: Vec<Finding> = files.iter().flat_map(|file| findings_in(file)).collect();
    findings.sort_by_key(Finding::concern);

    let mut summary = summary(references, source_names);
    if files.len() == 1 {
        summary = format!("{}: {summary}", references[0].file);
    }
    CheckReport {
        summary,
        findings,
        file_count: files.len(),
    }
}

fn summary<'a>(
    references: &[CheckedReference],
    source_names: impl IntoIterator<Item = &'a str>,
) -> String {
    let total = references.len();
    let linked = references
        .iter()
        .filter(|checked| checked.link.status == Status::Linked)
        .count();
    let sources: Vec<&str> = source_names
        .into_iter()
        .map(|name| {
            if name == INDEX_NAME {
                "the local index"
            } else {
                name
            }
        })
        .collect();
    format!(
        "{linked} of {total} references were linked to a work in {}.",
        sources.join(", ")
    )
}

/// The findings about the references of one file, in their order.
fn findings_in(file: &[CheckedReference]) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut first_number_of_identity = HashMap::new();
    for (number, checked) in (1..).zip(file) {
        if let Some(concern) = concern_of(&checked.link) {
            findings.push(checked.link_finding(concern, number));
        }

        // Notes cite a work as often as they need it.
        if checked.is_in_note {
            continue;
        }
        let mut first_number = number;
        for identity in checked.identities() {
            let first_with_identity = *first_number_of_identity.entry(identity).or_insert(number);
            first_number = first_number.min(first_with_identity);
        }
        if first_number < number {
            let mut finding = checked.finding(Concern::ListedTwice, number);
            finding.remark = Some(format!("It repeats reference {first_number}."));
            findings.push(finding);
        }
    }
    findings
}

/// `None` for a sound link.
fn concern_of(link: &Link) -> Option<Concern> {
    match link.status {
        Status::Linked => match link.work() {
            Some(work) if work.is_retracted => Some(Concern::Retracted),
            Some(work) if !work.differences.is_empty() => Some(Concern::Differences),
            _ => None,
        },
        Status::Mismatch => Some(Concern::Mismatch),
        Status::Ambiguous => Some(Concern::Ambiguous),
        Status::NotFound => Some(Concern::NotFound),
        _ => Some(Concern::Unchecked),
    }
}

impl CheckedReference {
    /// A finding without a remark or a record.
    fn finding(&self, concern: Concern, number: usize) -> Finding {
        Finding {
            concern,
            file: self.file.clone(),
            number,
            page: self.page,
            text: self.reference.raw().to_owned(),
            remark: None,
            record: None,
        }
    }

    /// A finding with what the link says about its concern.
    fn link_finding(&self, concern: Concern, number: usize) -> Finding {
        let mut finding = self.finding(concern, number);
        match concern {
            Concern::NotFound if looks_academic(&self.reference) => {}
            Concern::NotFound => {
                finding.remark = Some("It does not look like a scholarly work.".to_owned());
            }
            Concern::Unchecked => finding.remark = self.link.reason.clone(),
            _ => finding.record = self.link.best.clone(),
        }
        finding
    }

    /// Texts of which two references to one work share at least one.
    fn identities(&self) -> Vec<String> {
        // Its number in the list is left out.
        let text = self
            .reference
            .raw()
            .trim_start_matches(|character: char| !character.is_alphabetic());
        let mut identities = vec![fold(text)];
        if let Some(work) = self.link.work() {
            identities.push(work.doi.as_ref().unwrap_or(&work.record).clone());
        } else if let Some(description) = description(&self.reference) {
            identities.push(description);
        }
        identities
    }
}

/// The title, first author, year and volume of a reference that has a title.
fn description(reference: &Reference) -> Option<String> {
    let title = fold(reference.title()?);
    let author = fold(reference.authors().first().map_or("", Name::sort_name));
    let volume = reference.text(Field::Volume).unwrap_or_default();
    Some(format!("{title} {author} {:?} {volume}", reference.year()))
}
