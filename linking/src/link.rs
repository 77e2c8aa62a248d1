//! The answer for one reference. In JSON it is `custom.link`.

use std::collections::BTreeMap;

use parsrec_reference::{Field, Name, Reference};
use serde::{Serialize, Serializer};

use crate::Work;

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
    #[serde(serialize_with = "rounded")]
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
    pub(crate) work: Work,
}

fn rounded<S: Serializer>(probability: &f32, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64((f64::from(*probability) * 1e4).round() / 1e4)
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
    /// The cited work, only if it is linked.
    pub fn work(&self) -> Option<&Candidate> {
        self.best.as_ref().filter(|_| self.status == Status::Linked)
    }

    /// The DOI of the cited work, only if it is linked.
    pub fn doi(&self) -> Option<&str> {
        self.work()?.doi.as_deref()
    }

    /// Fills the fields that `reference` lacks from the linked record, and says which. Their parser is `link`.
    pub fn enrich(&self, reference: &mut Reference) -> Vec<Field> {
        use Field::*;
        let Some(Candidate {
            work, probability, ..
        }) = self.work()
        else {
            return Vec::new();
        };
        let has_names = reference
            .values()
            .iter()
            .any(|value| !value.names().is_empty());
        let mut missing = vec![
            Author, Title, Container, Date, Volume, Issue, Pages, Publisher, Doi, Pmid,
        ];
        missing.retain(|&field| {
            reference.get(field).is_none()
                && !work.text(field).is_empty()
                && !(field == Author && has_names)
        });
        for &field in &missing {
            let authors = work.authors.iter().filter(|_| field == Author);
            let names = authors
                .map(|author| Name::from_parts(&author.family, &author.given))
                .collect();
            reference.supply(field, work.text(field), names, "link", *probability);
        }
        missing
    }

    /// `custom.link`, with up to `top` runners-up. Only a linked work's DOI stands at the top level.
    #[doc(hidden)]
    pub fn to_json(&self, top: usize, enriched: &[Field]) -> serde_json::Value {
        use serde_json::json;
        let likeliest = self
            .best
            .iter()
            .chain(&self.runners_up)
            .map(|candidate| candidate.probability)
            .fold(0.0, f32::max);
        let mut link = match self.work() {
            Some(work) => json!(work),
            None => {
                json!({"probability": (f64::from(likeliest) * 1e4).round() / 1e4, "sources": []})
            }
        };
        link["status"] = json!(self.status);
        let optional = [
            (
                "nearest",
                self.best
                    .as_ref()
                    .filter(|_| self.work().is_none())
                    .map(|best| json!(best)),
            ),
            (
                "runners-up",
                (top > 0).then(|| json!(self.runners_up[..top.min(self.runners_up.len())])),
            ),
            ("reason", self.reason.as_ref().map(|reason| json!(reason))),
            ("enriched", (!enriched.is_empty()).then(|| json!(enriched))),
        ];
        optional
            .into_iter()
            .for_each(|(key, value)| value.into_iter().for_each(|value| link[key] = value));
        link
    }
}
