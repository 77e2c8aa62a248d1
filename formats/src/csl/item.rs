//! A reference as a CSL item, with its names and dates in CSL's shapes.

use parsrec_reference::{Field, Name, Reference, Value};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};

use super::custom::Custom;
use super::extras::{Extras, SpanUnit};

/// A reference as one CSL-JSON item with this `id`.
pub fn to_json(reference: &Reference, id: &str) -> String {
    serde_json::to_string(&CslItem::new(reference, id)).expect("an item has string keys")
}

/// A reference that serialises as a CSL item.
#[derive(Clone, Copy, Debug)]
pub struct CslItem<'a> {
    /// The fields.
    pub reference: &'a Reference,
    /// The item's `id`.
    pub id: &'a str,
    /// What else goes under `custom`.
    pub extras: Extras<'a>,
    /// What the spans under `custom` count.
    pub span_unit: SpanUnit,
}

impl<'a> CslItem<'a> {
    /// An item without extras, whose spans count bytes.
    pub fn new(reference: &'a Reference, id: &'a str) -> CslItem<'a> {
        CslItem {
            reference,
            id,
            extras: Extras::default(),
            span_unit: SpanUnit::Bytes,
        }
    }
}

impl Serialize for CslItem<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let reference = self.reference;
        let mut item = serializer.serialize_map(None)?;
        item.serialize_entry("id", self.id)?;
        item.serialize_entry("type", reference.item_type().csl_name())?;

        for value in reference.values() {
            let field = value.field();
            if !field.is_csl_variable() {
                continue;
            }
            if field.is_date() {
                item.serialize_entry(field.name(), &CslDate(value))?;
            } else if field.is_names() {
                item.serialize_entry(field.name(), &CslNames(value.names()))?;
            } else {
                item.serialize_entry(field.name(), value.text())?;
            }
        }
        if let Some(date) = reference.get(Field::Date).and_then(Value::date)
            && let Some(suffix) = date.suffix
        {
            item.serialize_entry("year-suffix", &suffix)?;
        }

        let custom = Custom::new(reference, self.extras, self.span_unit);
        item.serialize_entry("custom", &custom)?;
        item.end()
    }
}

struct CslNames<'a>(&'a [Name]);

impl Serialize for CslNames<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(CslName::of))
    }
}

#[derive(Serialize)]
struct CslName<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    given: Option<&'a str>,
    #[serde(rename = "non-dropping-particle")]
    #[serde(skip_serializing_if = "Option::is_none")]
    particle: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suffix: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    literal: Option<&'a str>,
}

impl<'a> CslName<'a> {
    fn of(name: &'a Name) -> CslName<'a> {
        CslName {
            family: name.family.as_deref(),
            given: name.given.as_deref(),
            particle: name.particle.as_deref(),
            suffix: name.suffix.as_deref(),
            literal: name.literal.as_deref(),
        }
    }
}

/// The parts of a date as far as they are known, or else its text, such as "in press".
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
        let known_count = parts.iter().take_while(|&&part| part != 0).count();
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("date-parts", &[&parts[..known_count]])?;
        // A meeting lasts some days, and the parts give only the first.
        if self.0.field() == Field::EventDate {
            map.serialize_entry("raw", self.0.text())?;
        }
        map.end()
    }
}
