//! Turns a request's JSON, query and form into the pipeline's typed options.

use parsrec_formats::write::{Format, Style};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::refusal::Refusal;
use super::upload::{JSON, Upload};
use crate::labels::Labels;
use crate::mode::{Mode, Select};
use crate::pipeline::output::Layout;

/// The keys of a request, from its JSON and from its fields.
pub struct Keys {
    pub references: Option<Value>,
    pub text: Option<Value>,
    options: Map<String, Value>,
}

/// The options, as `openapi.json` names them.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    mode: Option<String>,
    select: Option<String>,
    format: Option<String>,
    style: Option<String>,
    /// The references are one list, in which a dash repeats the authors above.
    pub list: bool,
    pub find: bool,
    pub column: Option<String>,
    /// Adds `custom.candidates`: what each parser said.
    pub explain: bool,
    pub top: usize,
    pub enrich: bool,
    /// Items of the label format, which replace the parse of references with the same text.
    pub corrections: Vec<Value>,
}

impl Keys {
    pub fn of(upload: &Upload) -> Result<Keys, Refusal> {
        let mut keys = if upload.media_type == JSON {
            json_object(&upload.bytes)?
        } else {
            Map::new()
        };
        for (key, value) in &upload.fields {
            let text = || Value::from(value.as_str());
            let value = match key.as_str() {
                "name" => continue,
                "text" | "column" => text(),
                // A field is a string, but may spell a number, a truth value or a list.
                _ => serde_json::from_str(value).unwrap_or_else(|_| text()),
            };
            keys.insert(key.clone(), value);
        }
        Ok(Keys {
            references: keys.remove("references"),
            text: keys.remove("text"),
            options: keys,
        })
    }

    pub fn options(&self) -> Result<Options, Refusal> {
        Options::deserialize(&self.options).map_err(|cause| {
            let name = self.first_wrong_option().unwrap_or_default();
            Refusal::malformed(format!("the option {name:?} is wrong: {cause}"))
        })
    }

    /// serde's message does not name the key, so each is tried alone.
    fn first_wrong_option(&self) -> Option<&str> {
        for (key, value) in &self.options {
            let alone = Map::from_iter([(key.clone(), value.clone())]);
            if Options::deserialize(&alone).is_err() {
                return Some(key);
            }
        }
        None
    }
}

fn json_object(body: &[u8]) -> Result<Map<String, Value>, Refusal> {
    match serde_json::from_slice(body) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(list @ Value::Array(_)) => Ok(Map::from_iter([("references".into(), list)])),
        Ok(_) => Err(Refusal::malformed(
            r#"expected an object with "references" or "text""#,
        )),
        Err(cause) => Err(Refusal::malformed(format!("the body is not JSON: {cause}"))),
    }
}

impl Options {
    pub fn mode(&self) -> Result<Mode, Refusal> {
        let mode: Option<Mode> = self.mode.as_deref().map(str::parse).transpose()?;
        let select: Option<Select> = self.select.as_deref().map(str::parse).transpose()?;
        Ok(mode
            .unwrap_or_default()
            .select(select.unwrap_or_default())?)
    }

    pub fn layout(&self) -> Result<Layout, Refusal> {
        if let Some(name) = &self.style {
            // Only an embedded one: a request must not name a file.
            let unknown = || Refusal::malformed(format!("there is no style named {name:?}"));
            return Ok(Style::embedded(name).ok_or_else(unknown)?.into());
        }
        let format = match &self.format {
            Some(name) => name.parse().map_err(Refusal::malformed)?,
            None => Format::Csl,
        };
        Ok(format.into())
    }

    pub fn corrected(&self) -> Result<Labels, Refusal> {
        let mut labels = Labels::new();
        for (number, correction) in (1..).zip(&self.corrections) {
            let added = labels.push_json(&correction.to_string());
            added.map_err(|cause| Refusal::malformed(format!("correction {number}: {cause}")))?;
        }
        Ok(labels)
    }
}
