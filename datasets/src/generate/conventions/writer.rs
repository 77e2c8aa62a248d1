//! Fills in templates, and notes where each field lands.

use fastrand::Rng;
use parsrec_reference::Field;
use parsrec_reference::labels::Span;
use rustc_hash::FxHashMap;

use super::convention::Convention;
use super::template::{Part, Template};
use crate::generate::random::pick;

/// In templates, this word stands for a year that is filled in later.
pub(super) const YEAR_PLACEHOLDER: &str = "YEAR";

/// The text of each field that a reference has.
pub(super) type FieldTexts = FxHashMap<Field, String>;

/// A template needs a field that the reference lacks.
pub(super) struct MissingField;

/// An invented value from the convention's list under `key`.
pub fn invent_value(convention: &Convention, key: &str, random: &mut Rng) -> String {
    let no_fields = FieldTexts::default();
    let mut writer = Writer::new(convention, &no_fields, YEAR_PLACEHOLDER);
    writer.write_optional(convention.pick_template(key, random), random);
    writer.text
}

/// The text that templates have given so far, with its spans.
pub(super) struct Writer<'a> {
    convention: &'a Convention,
    fields: &'a FieldTexts,
    /// What replaces [`YEAR_PLACEHOLDER`] in labelled text.
    year: &'a str,
    pub text: String,
    pub spans: Vec<Span>,
}

impl<'a> Writer<'a> {
    pub fn new(convention: &'a Convention, fields: &'a FieldTexts, year: &'a str) -> Writer<'a> {
        Writer {
            convention,
            fields,
            year,
            text: String::new(),
            spans: Vec::new(),
        }
    }

    /// Writes one of the templates under `key`. On an error it stops halfway, and the caller
    /// discards what was written.
    pub fn write_one_of(&mut self, key: &str, random: &mut Rng) -> Result<(), MissingField> {
        self.write(self.convention.pick_template(key, random), random)
    }

    fn write(&mut self, template: &Template, random: &mut Rng) -> Result<(), MissingField> {
        for part in &template.parts {
            self.write_part(part, random)?;
        }
        Ok(())
    }

    fn write_part(&mut self, part: &Part, random: &mut Rng) -> Result<(), MissingField> {
        let start = self.text.len();
        match part {
            Part::Text(text) => self.push_punctuated(text),
            Part::Field(field) => {
                let value = self.fields.get(field).ok_or(MissingField)?;
                self.text.push_str(value);
                self.spans.push(Span::new(*field, start..self.text.len()));
            }
            Part::List(key) => self.write_one_of(key, random)?,
            Part::Number(range) => self.text.push_str(&random.u32(range.clone()).to_string()),
            Part::Labelled(labels, inner) => {
                self.write(inner, random)?;
                let written = self.text.split_off(start);
                let dated = written.replace(YEAR_PLACEHOLDER, self.year);
                self.text.push_str(&dated);
                self.spans.push(Span::new(*labels, start..self.text.len()));
            }
            Part::Optional(inner) => self.write_optional(inner, random),
            Part::OneOf(alternatives) => self.write(pick(random, alternatives), random)?,
        }
        Ok(())
    }

    /// Writes all of a template, or nothing if a field in it is missing.
    fn write_optional(&mut self, template: &Template, random: &mut Rng) {
        let text_length = self.text.len();
        let span_count = self.spans.len();
        if self.write(template, random).is_err() {
            self.text.truncate(text_length);
            self.spans.truncate(span_count);
        }
    }

    /// Drops the punctuation that a missing field or a final "?" makes redundant.
    fn push_punctuated(&mut self, mut text: &str) {
        let follows_separator = self.text.ends_with([' ', '('])
            && self.text.trim_end().ends_with(['.', ',', ':', ';', '(']);
        let follows_sentence = self.text.ends_with(['.', '?', '!']);
        let is_ellipsis = text.starts_with("..");

        if follows_separator {
            text = text.trim_start_matches([',', '.', ':', ' ']);
        } else if follows_sentence && !is_ellipsis {
            text = text.strip_prefix('.').unwrap_or(text);
        }
        if self.text.ends_with(' ') {
            text = text.trim_start_matches(' ');
        }
        self.text.push_str(text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(template: &str) -> Option<String> {
        let mut fields = FieldTexts::default();
        fields.insert(Field::Title, "Why moats?".to_owned());
        let mut writer = Writer::new(&Convention::all()[0], &fields, "1999");
        let result = writer.write(&Template::parse(template), &mut Rng::with_seed(1));
        result.is_ok().then_some(writer.text)
    }

    #[test]
    fn templates_are_filled_in() {
        let cases = [
            ("{title}. Leeds", Some("Why moats? Leeds")),
            ("{title}[, vol. {volume}]", Some("Why moats?")),
            ("{title}, vol. {volume}", None),
            (r"\[{#7-7}\] <a|a>", Some("[7] a")),
            ("{note=printed in YEAR}", Some("printed in 1999")),
        ];
        for (template, want) in cases {
            assert_eq!(write(template).as_deref(), want, "{template}");
        }
    }
}
