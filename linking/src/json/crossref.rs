//! Works from CSL-JSON, and from Crossref's records, which are nearly CSL.

use parsrec_formats::records::{Person, csl};
use serde::Deserialize;
use serde_json::Value;

use super::lenient::{self, Flag, Keyword, List, Object, Text};
use crate::work::{Work, WorkKind};

/// What a record may have besides the fields that the reader of CSL takes.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Extras {
    id: Text,
    /// CSL and Crossref write this key in capitals, but some tools do not.
    doi: Text,
    #[serde(rename = "type")]
    kind: Text,
    subtitle: Text,
    author: List<Object<Organisation>>,
    /// Where a preprint was posted, or a thesis written.
    institution: List<Object<Organisation>>,
    article_number: Text,
    published_print: Object<Date>,
    /// The works that this one corrects or retracts.
    update_to: List<Object<Update>>,
    /// The notices that correct or retract this work.
    updated_by: List<Object<Update>>,
    // Catalogues mark a retraction in any of the following ways.
    status: Text,
    retracted: Flag,
    #[serde(rename = "is_retracted")]
    is_retracted: Flag,
    custom: Object<Custom>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Organisation {
    name: Text,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Date {
    /// The first of the parts.
    #[serde(rename = "date-parts")]
    year: Text,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Update {
    #[serde(rename = "DOI")]
    doi: Text,
    #[serde(rename = "type")]
    kind: Keyword,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Custom {
    retracted: Flag,
}

/// The work in one record.
pub fn work(item: &Value) -> Work {
    let mut work = Work::from_record(&csl::record(item));
    let extras: Extras = lenient::read(item);
    extras.fill_gaps(&mut work);

    if !work.title.contains(extras.subtitle.as_str()) {
        work.title = format!("{}: {}", work.title, *extras.subtitle);
    }
    // An issue is cited by the year in which it was printed.
    if let Ok(year) = extras.published_print.year.parse() {
        work.year = Some(year);
    }
    if *extras.kind == "posted-content" {
        work.kind = WorkKind::Preprint;
    } else if extras
        .update_to
        .iter()
        .any(|update| !update.doi.eq_ignore_ascii_case(&work.doi))
    {
        work.kind = WorkKind::Notice;
    }
    work.is_retracted |= extras.says_retracted();
    if !extras.id.eq_ignore_ascii_case(&work.doi) {
        work.add_id("id", &extras.id);
    }
    work.tidied()
}

impl Extras {
    fn fill_gaps(&self, work: &mut Work) {
        if work.pages.is_empty() {
            work.pages = self.article_number.clone();
        }
        if work.doi.is_empty() {
            work.doi = self.doi.clone();
        }
        if work.container.is_empty()
            && let Some(institution) = self.institution.first()
        {
            work.container = institution.name.clone();
        }
        if work.authors.is_empty() {
            for group in self.author.iter().filter(|group| !group.name.is_empty()) {
                work.authors.push(Person {
                    family: group.name.clone(),
                    given: String::new(),
                });
            }
        }
    }

    fn says_retracted(&self) -> bool {
        self.updated_by.iter().any(|update| update.is_retraction())
            || self.status.eq_ignore_ascii_case("retracted")
            || *self.retracted
            || *self.is_retracted
            || *self.custom.retracted
    }
}

impl Update {
    fn is_retraction(&self) -> bool {
        matches!(self.kind.as_str(), "retraction" | "withdrawal" | "removal")
    }
}
