//! What an editor should look at, and the report on a terminal.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use parsrec_formats::Origin;
use parsrec_formats::write::printable;
use parsrec_reference::text::fold;

use crate::{Candidate, Difference, Link, Reference, Status};

pub struct Checked {
    pub file: Arc<str>,
    pub origin: Option<Origin>,
    pub reference: Reference,
    pub link: Link,
}

/// The gravest first.
#[derive(Clone, Copy, PartialEq)]
enum Concern {
    Retracted,
    Mismatch,
    Twice,
    Slip,
    Ambiguous,
    NotFound,
    Unchecked,
}

const SECTIONS: [(Concern, &str, &str); 7] = [
    (
        Concern::Retracted,
        "Retracted",
        "A source says that the cited work was retracted.",
    ),
    (
        Concern::Mismatch,
        "Mismatch",
        "The title or DOI belongs to a real work, but other fields do not.",
    ),
    (
        Concern::Twice,
        "Listed twice",
        "The list has the same work more than once.",
    ),
    (
        Concern::Slip,
        "Linked, with differences",
        "The work was found, but a field differs from its record.",
    ),
    (
        Concern::Ambiguous,
        "Ambiguous",
        "A similar work was found, which may or may not be the cited one.",
    ),
    (
        Concern::NotFound,
        "Not found",
        "The sources lack these works. They may well exist: check them by hand.",
    ),
    (
        Concern::Unchecked,
        "Unchecked",
        "A source failed or was not asked, so nothing is known about these.",
    ),
];

pub struct Finding<'a> {
    /// Its number in the file, and its page.
    pub place: String,
    pub text: &'a str,
    pub remark: Option<String>,
    pub record: Option<&'a Candidate>,
}

impl Finding<'_> {
    pub fn differences(&self) -> &[Difference] {
        self.record.map_or(&[], |record| &record.differences)
    }
}

pub struct Section<'a> {
    pub title: &'static str,
    pub meaning: &'static str,
    pub findings: Vec<Finding<'a>>,
}

pub struct Report<'a> {
    pub summary: String,
    /// Only those with findings.
    pub sections: Vec<Section<'a>>,
}

impl Checked {
    /// Equal for two references to one work.
    fn identities(&self) -> impl Iterator<Item = String> {
        let (reference, work) = (&self.reference, self.link.work());
        let written = reference.title().map(|title| {
            let (author, volume) = (
                reference
                    .authors()
                    .first()
                    .map_or("", |name| name.sort_name()),
                reference.text(crate::Field::Volume),
            );
            format!(
                "{} {} {:?} {}",
                fold(title),
                fold(author),
                reference.year(),
                volume.unwrap_or_default()
            )
        });
        let linked = work.map(|work| work.doi.clone().unwrap_or_else(|| work.record.clone()));
        let whole = fold(
            reference
                .raw()
                .trim_start_matches(|c: char| !c.is_alphabetic()),
        );
        [written.filter(|_| work.is_none()), linked, Some(whole)]
            .into_iter()
            .flatten()
    }
}

impl<'a> Report<'a> {
    pub fn of<'b>(checked: &'a [Checked], sources: impl Iterator<Item = &'b str>) -> Report<'a> {
        let mut sections = SECTIONS.map(|(_, title, meaning)| Section {
            title,
            meaning,
            findings: Vec::new(),
        });
        let files: Vec<&[Checked]> = checked
            .chunk_by(|left, right| left.file == right.file)
            .collect();
        for file in &files {
            let mut first_seen = HashMap::new();
            for (number, own) in (1..).zip(*file) {
                let page = own
                    .origin
                    .as_ref()
                    .and_then(|origin| origin.page)
                    .map(|page| format!(", page {page}"));
                let name = if files.len() > 1 {
                    format!("{}, ", own.file)
                } else {
                    String::new()
                };
                let mut add = |concern: Concern, remark: Option<String>, record| {
                    let place = format!(
                        "{name}reference {number}{}",
                        page.as_deref().unwrap_or_default()
                    );
                    sections[concern as usize].findings.push(Finding {
                        place,
                        text: own.reference.raw(),
                        remark,
                        record,
                    });
                };
                let best = own.link.best.as_ref();
                match own.link.status {
                    Status::Linked if best.is_some_and(|work| work.is_retracted) => {
                        add(Concern::Retracted, None, best)
                    }
                    Status::Linked if best.is_some_and(|work| !work.differences.is_empty()) => {
                        add(Concern::Slip, None, best)
                    }
                    Status::Linked => {}
                    Status::Mismatch => add(Concern::Mismatch, None, best),
                    Status::Ambiguous => add(Concern::Ambiguous, None, best),
                    Status::NotFound => {
                        let remark = (own.reference.academic() < 0.5)
                            .then(|| "It does not look like a scholarly work.".to_owned());
                        add(Concern::NotFound, remark, None);
                    }
                    _ => add(Concern::Unchecked, own.link.reason.clone(), None),
                }
                // Notes cite a work as often as they need it.
                if own.origin.as_ref().is_none_or(|origin| !origin.is_in_note) {
                    let first = own
                        .identities()
                        .map(|identity| *first_seen.entry(identity).or_insert(number))
                        .min();
                    if let Some(first) = first.filter(|&first| first < number) {
                        add(
                            Concern::Twice,
                            Some(format!("It repeats reference {first}.")),
                            None,
                        );
                    }
                }
            }
        }
        let linked = checked
            .iter()
            .filter(|own| own.link.status == Status::Linked)
            .count();
        let subject = match files[..] {
            [file] => format!("{}: ", file[0].file),
            _ => String::new(),
        };
        let sources = sources
            .map(|name| {
                if name == "index" {
                    "the local index"
                } else {
                    name
                }
            })
            .collect::<Vec<_>>()
            .join(", ");
        Report {
            summary: format!(
                "{subject}{linked} of {} references were linked to a work in {sources}.",
                checked.len()
            ),
            sections: sections
                .into_iter()
                .filter(|section| !section.findings.is_empty())
                .collect(),
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", printable(&self.summary))?;
        for section in &self.sections {
            writeln!(
                out,
                "\n{} ({})\n{}",
                section.title,
                section.findings.len(),
                section.meaning
            )?;
            for finding in &section.findings {
                writeln!(
                    out,
                    "\n  {}\n    {}",
                    printable(&finding.place),
                    printable(finding.text)
                )?;
                if let Some(Candidate { record, doi, .. }) = finding.record {
                    let doi = doi
                        .as_ref()
                        .map(|doi| format!(". doi:{doi}"))
                        .unwrap_or_default();
                    writeln!(out, "    record: {}", printable(&format!("{record}{doi}")))?;
                }
                for Difference {
                    field,
                    cited,
                    record,
                    ..
                } in finding.differences()
                {
                    writeln!(
                        out,
                        "    {field}: cited as \"{}\", recorded as \"{}\"",
                        printable(cited),
                        printable(record)
                    )?;
                }
                finding
                    .remark
                    .iter()
                    .try_for_each(|remark| writeln!(out, "    {}", printable(remark)))?;
            }
        }
        Ok(())
    }
}
