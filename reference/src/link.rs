//! What the search for a cited work found. In JSON it is `custom.link`.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use crate::field::Field;
use crate::names::Name;
use crate::reference::Reference;

/// What became of the search for the cited work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// One work is very probably the cited one.
    Linked,
    /// A work may be the cited one, or several may, or only another version of it was found.
    Ambiguous,
    /// The title or the DOI is real, but the authors, year or source are another work's.
    Mismatch,
    /// Every source answered, and none has the work. It may well exist.
    NotFound,
    /// A source failed, or was not asked.
    Unchecked,
}

impl Status {
    /// Its name in output, such as `"not-found"`.
    pub const fn name(self) -> &'static str {
        match self {
            Status::Linked => "linked",
            Status::Ambiguous => "ambiguous",
            Status::Mismatch => "mismatch",
            Status::NotFound => "not-found",
            Status::Unchecked => "unchecked",
        }
    }
}

/// A field in which a reference and a record differ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Which field.
    pub field: Field,
    /// As the reference has it.
    pub cited: String,
    /// As the record has it.
    pub record: String,
}

impl Difference {
    /// For `parsrec-linking`.
    #[doc(hidden)]
    pub fn new(field: Field, cited: String, record: String) -> Difference {
        Difference {
            field,
            cited,
            record,
        }
    }
}

/// One field of a record, which [`Link::enrich`] may copy into a reference.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct RecordValue {
    /// Which field.
    pub field: Field,
    /// Its value, which is not empty.
    pub text: String,
    /// The people, if it is a field of names.
    pub names: Vec<Name>,
}

/// A work that was considered.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Candidate {
    /// In lower case.
    #[serde(rename = "DOI", skip_serializing_if = "Option::is_none")]
    pub doi: Option<String>,
    /// Other identifiers, by their scheme.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub ids: BTreeMap<String, String>,
    /// The estimated probability that this is the cited work.
    #[serde(serialize_with = "serialize_rounded")]
    pub probability: f32,
    /// The sources whose best match it is.
    pub sources: Vec<String>,
    /// The record, as a plain reference.
    pub record: String,
    /// Whether a source says that the work was retracted.
    #[serde(rename = "retracted", skip_serializing_if = "std::ops::Not::not")]
    pub is_retracted: bool,
    /// Where the reference and the record plainly differ.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub differences: Vec<Difference>,
    #[serde(skip)]
    values: Vec<RecordValue>,
}

impl Candidate {
    /// For `parsrec-linking`, which then sets the other fields.
    #[doc(hidden)]
    pub fn new(record: String, probability: f32, values: Vec<RecordValue>) -> Candidate {
        Candidate {
            doi: None,
            ids: BTreeMap::new(),
            probability,
            sources: Vec::new(),
            record,
            is_retracted: false,
            differences: Vec::new(),
            values,
        }
    }
}

/// A probability as it is written in JSON: to four decimal places.
pub fn rounded(probability: f32) -> f64 {
    (f64::from(probability) * 1e4).round() / 1e4
}

fn serialize_rounded<S: Serializer>(probability: &f32, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(rounded(*probability))
}

/// The answer for one reference.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// What became of the search.
    pub status: Status,
    /// The cited work if it is linked, and the nearest one if it is ambiguous or a mismatch.
    pub best: Option<Candidate>,
    /// The other works that were considered, the likeliest first.
    pub runners_up: Vec<Candidate>,
    /// Why it is unchecked.
    pub reason: Option<String>,
}

impl Link {
    /// For `parsrec-linking`.
    #[doc(hidden)]
    pub fn new(
        status: Status,
        best: Option<Candidate>,
        runners_up: Vec<Candidate>,
        reason: Option<String>,
    ) -> Link {
        Link {
            status,
            best,
            runners_up,
            reason,
        }
    }

    /// The cited work, only if it is linked.
    pub fn work(&self) -> Option<&Candidate> {
        match self.status {
            Status::Linked => self.best.as_ref(),
            _ => None,
        }
    }

    /// The DOI of the cited work, only if it is linked.
    pub fn doi(&self) -> Option<&str> {
        self.work()?.doi.as_deref()
    }

    /// Fills the fields that `reference` lacks from the linked record, and says which. Their
    /// parser is `link`.
    pub fn enrich(&self, reference: &mut Reference) -> Vec<Field> {
        let Some(work) = self.work() else {
            return Vec::new();
        };
        // A reference that names only editors would otherwise get them again as authors.
        let has_names = reference
            .values()
            .iter()
            .any(|value| !value.names().is_empty());

        let mut filled = Vec::new();
        for value in &work.values {
            let field = value.field;
            if reference.get(field).is_some() || (field == Field::Author && has_names) {
                continue;
            }
            let text = value.text.clone();
            reference.supply(field, text, value.names.clone(), "link", work.probability);
            filled.push(field);
        }
        filled
    }
}
