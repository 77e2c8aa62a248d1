//! CSL-JSON 1.0.2. What CSL has no variable for goes under `custom`.

use parsrec_reference::{Field, Name, Reference, Value};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use crate::Extras;

/// A reference as a CSL item.
pub struct Item<'a> {
    pub reference: &'a Reference,
    pub id: &'a str,
    pub extras: Extras<'a>,
}

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let reference = self.reference;
        let mut item = serializer.serialize_map(None)?;
        item.serialize_entry("id", self.id)?;
        item.serialize_entry("type", reference.item_type().csl_name())?;
        for value in reference.values() {
            let key = value.field().name();
            match value.field() {
                Field::Arxiv => {}
                Field::Date | Field::Accessed => item.serialize_entry(key, &CslDate(value))?,
                field if field.is_names() => item.serialize_entry(key, &Names(value.names()))?,
                _ => item.serialize_entry(key, value.text())?,
            }
        }
        if let Some(suffix) = reference
            .get(Field::Date)
            .and_then(|value| value.date()?.suffix)
        {
            item.serialize_entry("year-suffix", &suffix)?;
        }
        let custom = Custom {
            raw: reference.raw(),
            arxiv: reference.text(Field::Arxiv),
            confidence: rounded(reference.confidence()),
            error: reference.error().map(ToString::to_string),
            unclaimed: reference.unclaimed(),
            academic: rounded(reference.academic()),
            origin: self.extras.origin,
            link: self.extras.link,
            candidates: self.extras.candidates,
            columns: self.extras.columns,
            fields: Origins {
                values: reference.values(),
                counted: self.extras.counts_characters.then_some(reference.raw()),
            },
        };
        item.serialize_entry("custom", &custom)?;
        item.end()
    }
}

fn rounded(confidence: f32) -> f32 {
    (confidence * 1e4).round() / 1e4
}

#[derive(Serialize)]
struct Custom<'a> {
    raw: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    arxiv: Option<&'a str>,
    confidence: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unclaimed: Vec<String>,
    academic: f32,
    #[serde(flatten)]
    origin: Option<&'a crate::Origin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<&'a serde_json::Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    candidates: Option<&'a serde_json::Value>,
    #[serde(skip_serializing_if = "<[_]>::is_empty", serialize_with = "as_object")]
    columns: &'a [(String, serde_json::Value)],
    fields: Origins<'a>,
}

fn as_object<S: Serializer>(
    columns: &[(String, serde_json::Value)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(columns.iter().map(|(name, value)| (name, value)))
}

struct Origins<'a> {
    values: &'a [Value],
    /// The text whose characters the spans count, if they do not count bytes.
    counted: Option<&'a str>,
}

#[derive(Serialize)]
struct Origin<'a> {
    parser: &'a str,
    confidence: f32,
    span: [usize; 2],
}

impl Serialize for Origins<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.values.iter().map(|value| {
            let span = [value.span().start, value.span().end].map(|byte| {
                self.counted
                    .map_or(byte, |text| text[..byte].chars().count())
            });
            (
                value.field().name(),
                Origin {
                    parser: value.parser(),
                    confidence: rounded(value.confidence()),
                    span,
                },
            )
        }))
    }
}

struct Names<'a>(&'a [Name]);

impl Serialize for Names<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(CslName))
    }
}

struct CslName<'a>(&'a Name);

impl Serialize for CslName<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let name = self.0;
        let parts = [
            ("family", &name.family),
            ("given", &name.given),
            ("non-dropping-particle", &name.particle),
            ("suffix", &name.suffix),
            ("literal", &name.literal),
        ];
        serializer.collect_map(
            parts
                .into_iter()
                .filter_map(|(key, part)| Some((key, part.as_ref()?))),
        )
    }
}

struct CslDate<'a>(&'a Value);

impl Serialize for CslDate<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Some(date) = self.0.date() else {
            return serializer.collect_map([("literal", self.0.text())]);
        };
        let parts = [
            date.year,
            date.month.map_or(0, u16::from),
            date.day.map_or(0, u16::from),
        ];
        let known = parts.iter().take_while(|&&part| part != 0).count();
        serializer.collect_map([("date-parts", [&parts[..known]])])
    }
}
