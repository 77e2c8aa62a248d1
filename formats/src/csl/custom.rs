//! The `custom` object of a CSL item: everything that CSL has no variable for.

use parsrec_reference::{Field, Reference, link};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use super::extras::{Extras, FieldCandidate, SpanUnit};
use super::has_et_al;
use super::link::LinkOutput;
use crate::origin::Origin;

/// The value of `custom`.
#[derive(Serialize)]
pub(super) struct Custom<'a> {
    raw: &'a str,
    #[serde(flatten)]
    other_fields: FieldsWithoutVariable<'a>,
    #[serde(rename = "et-al", skip_serializing_if = "std::ops::Not::not")]
    has_et_al: bool,
    confidence: f32,
    #[serde(rename = "type-confidence")]
    type_confidence: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unclaimed: Vec<String>,
    academic: f32,
    #[serde(flatten)]
    origin: Option<&'a Origin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<LinkOutput<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    candidates: Option<Vec<CandidateJson<'a>>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty", serialize_with = "as_object")]
    columns: &'a [(String, serde_json::Value)],
    fields: FieldSources<'a>,
}

impl<'a> Custom<'a> {
    pub(super) fn new(reference: &'a Reference, extras: Extras<'a>, unit: SpanUnit) -> Custom<'a> {
        let raw = reference.raw();
        let candidates = extras.candidates.map(|candidates| {
            candidates
                .iter()
                .map(|candidate| CandidateJson::new(candidate, raw, unit))
                .collect()
        });
        Custom {
            raw,
            other_fields: FieldsWithoutVariable(reference),
            has_et_al: has_et_al(reference),
            confidence: rounded(reference.confidence()),
            type_confidence: rounded(reference.type_confidence()),
            error: reference.error().map(ToString::to_string),
            unclaimed: reference.unclaimed(),
            academic: rounded(reference.academic()),
            origin: extras.origin,
            link: extras.link,
            candidates,
            columns: extras.columns,
            fields: FieldSources { reference, unit },
        }
    }
}

/// To four decimal places.
fn rounded(confidence: f32) -> f32 {
    (confidence * 1e4).round() / 1e4
}

fn as_object<S: Serializer>(
    columns: &[(String, serde_json::Value)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(columns.iter().map(|(name, value)| (name, value)))
}

/// The text of each field that CSL has no variable for, such as the arXiv identifier.
struct FieldsWithoutVariable<'a>(&'a Reference);

impl Serialize for FieldsWithoutVariable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for value in self.0.values() {
            if !value.field().is_csl_variable() {
                map.serialize_entry(value.field().name(), value.text())?;
            }
        }
        map.end()
    }
}

/// `custom.fields`: for each field, which parser found it, how surely, and where.
struct FieldSources<'a> {
    reference: &'a Reference,
    unit: SpanUnit,
}

#[derive(Serialize)]
struct FieldSource<'a> {
    parser: &'a str,
    confidence: f32,
    span: [usize; 2],
}

impl Serialize for FieldSources<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = self.reference.values();
        let mut map = serializer.serialize_map(Some(values.len()))?;
        for value in values {
            let source = FieldSource {
                parser: value.parser(),
                confidence: rounded(value.confidence()),
                span: self.unit.offsets(self.reference.raw(), &value.span()),
            };
            map.serialize_entry(value.field().name(), &source)?;
        }
        map.end()
    }
}

/// One element of `custom.candidates`.
#[derive(Serialize)]
struct CandidateJson<'a> {
    field: Field,
    parser: &'a str,
    probability: f64,
    span: Option<[usize; 2]>,
    text: Option<&'a str>,
}

impl<'a> CandidateJson<'a> {
    fn new(candidate: &'a FieldCandidate, raw: &'a str, unit: SpanUnit) -> CandidateJson<'a> {
        let bytes = candidate.span.as_ref();
        CandidateJson {
            field: candidate.field,
            parser: &candidate.parser,
            probability: link::rounded(candidate.probability),
            span: bytes.map(|bytes| unit.offsets(raw, bytes)),
            text: bytes.map(|bytes| &raw[bytes.clone()]),
        }
    }
}
