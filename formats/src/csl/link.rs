//! `custom.link`: the search for the cited work, as it is written.
//!
//! The keys of these objects are in byte order, so the structs list their fields in that order.

use std::collections::BTreeMap;

use parsrec_reference::Field;
use parsrec_reference::link::{Candidate, Difference, Link, Status, rounded};
use serde::{Serialize, Serializer};

/// A link, and how much of it to show.
#[derive(Clone, Copy, Debug)]
pub struct LinkOutput<'a> {
    /// What the search found.
    pub link: &'a Link,
    /// How many runners-up to show at most.
    pub max_runners_up: usize,
    /// The fields that were filled from the linked record.
    pub enriched: &'a [Field],
}

impl<'a> LinkOutput<'a> {
    /// The probability of the linked work, or else of the likeliest one, to four places.
    pub(crate) fn probability(&self) -> f64 {
        if let Some(work) = self.link.work() {
            return rounded(work.probability);
        }
        let considered = self.link.best.iter().chain(&self.link.runners_up);
        rounded(considered.map(|work| work.probability).fold(0.0, f32::max))
    }

    /// The best work, if it was not good enough to link.
    pub(crate) fn nearest(&self) -> Option<&'a Candidate> {
        match self.link.status {
            Status::Linked => None,
            _ => self.link.best.as_ref(),
        }
    }

    /// The runners-up that are shown.
    pub(crate) fn runners_up(&self) -> &'a [Candidate] {
        let all = &self.link.runners_up;
        &all[..self.max_runners_up.min(all.len())]
    }
}

impl Serialize for LinkOutput<'_> {
    /// Only a linked work stands at the top level, so that no one takes a guess for the cited DOI.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut json = self.link.work().map(WorkJson::of).unwrap_or_default();
        json.status = Some(self.link.status);
        json.probability = self.probability();
        json.reason = self.link.reason.as_deref();
        json.enriched = self.enriched;
        json.nearest = self.nearest().map(|work| Box::new(WorkJson::of(work)));
        if self.max_runners_up > 0 {
            json.runners_up = Some(self.runners_up().iter().map(WorkJson::of).collect());
        }
        json.serialize(serializer)
    }
}

/// A work. The one at the top level also has the keys that describe the search.
#[derive(Default, Serialize)]
struct WorkJson<'a> {
    #[serde(rename = "DOI", skip_serializing_if = "Option::is_none")]
    doi: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    differences: Vec<DifferenceJson<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    enriched: &'a [Field],
    #[serde(skip_serializing_if = "Option::is_none")]
    ids: Option<&'a BTreeMap<String, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest: Option<Box<WorkJson<'a>>>,
    probability: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<&'a str>,
    #[serde(rename = "retracted", skip_serializing_if = "std::ops::Not::not")]
    is_retracted: bool,
    #[serde(rename = "runners-up", skip_serializing_if = "Option::is_none")]
    runners_up: Option<Vec<WorkJson<'a>>>,
    sources: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
}

impl<'a> WorkJson<'a> {
    fn of(work: &'a Candidate) -> WorkJson<'a> {
        WorkJson {
            doi: work.doi.as_deref(),
            differences: work.differences.iter().map(DifferenceJson::of).collect(),
            ids: (!work.ids.is_empty()).then_some(&work.ids),
            probability: rounded(work.probability),
            record: Some(&work.record),
            is_retracted: work.is_retracted,
            sources: &work.sources,
            ..WorkJson::default()
        }
    }
}

#[derive(Serialize)]
struct DifferenceJson<'a> {
    cited: &'a str,
    field: Field,
    record: &'a str,
}

impl<'a> DifferenceJson<'a> {
    fn of(difference: &'a Difference) -> DifferenceJson<'a> {
        DifferenceJson {
            cited: &difference.cited,
            field: difference.field,
            record: &difference.record,
        }
    }
}
