//! Fills in templates, and notes where each field lands.

use fastrand::Rng;
use parsrec_formats::records::Record;
use parsrec_reference::Field;
use parsrec_reference::labels::{LabelSet, Span};

use super::fields::{in_manner, write_pages};
use super::titles::draw_title;
use super::voice::Voice;
use crate::generate::conventions::{Part, Template};
use crate::generate::random::pick;
use crate::generate::work_kinds::may_have_full_date;

/// In templates, this word stands for the year of the work.
const YEAR_PLACEHOLDER: &str = "YEAR";
/// The year of a record that has none.
const DEFAULT_YEAR: &str = "2001";
/// A work is read online in one of so many last years of its calendar.
const YEARS_OF_READING: u32 = 21;

/// A template needs a field that the reference lacks.
pub(super) struct MissingField;

/// An invented value from the list under `key`, for a work of this year.
pub fn invent_value(voice: Voice<'_>, key: &str, year: &str, random: &mut Rng) -> String {
    let mut writer = Writer::new(voice, year);
    match writer.write_one_of(key, random) {
        Ok(()) => writer.text,
        Err(MissingField) => String::new(),
    }
}

/// The text that templates have given so far, with its spans.
pub(super) struct Writer<'a> {
    voice: Voice<'a>,
    /// `None` while a value is invented.
    record: Option<&'a Record>,
    /// What replaces [`YEAR_PLACEHOLDER`].
    year: &'a str,
    /// For each `{$key}` so far, the seed that draws the same value again.
    habits: Vec<(&'static str, u64)>,
    pub text: String,
    pub spans: Vec<Span>,
}

impl<'a> Writer<'a> {
    fn new(voice: Voice<'a>, year: &'a str) -> Writer<'a> {
        Writer {
            voice,
            record: None,
            year,
            habits: Vec::new(),
            text: String::new(),
            spans: Vec::new(),
        }
    }

    pub fn for_record(voice: Voice<'a>, record: &'a Record) -> Writer<'a> {
        Writer {
            record: Some(record),
            ..Writer::new(voice, record.year().unwrap_or(DEFAULT_YEAR))
        }
    }

    /// Writes one of the templates under `key`, or a real value in its place. On an error it stops
    /// halfway, and the caller discards what was written.
    pub fn write_one_of(&mut self, key: &str, random: &mut Rng) -> Result<(), MissingField> {
        if key == "real-title" {
            self.text += &draw_title(self.voice, self.year, random);
            return Ok(());
        }
        let Some((convention, templates)) = self.voice.templates(key) else {
            panic!(
                "the convention {} lacks the list {key:?}",
                self.voice.list.code
            );
        };
        if let Some(value) = self.voice.real_value(convention, key, random) {
            self.text += value;
            return Ok(());
        }
        self.write(templates.draw(random), random)
    }

    fn write(&mut self, template: &'static Template, random: &mut Rng) -> Result<(), MissingField> {
        for part in &template.parts {
            self.write_part(part, random)?;
        }
        Ok(())
    }

    fn write_part(&mut self, part: &'static Part, random: &mut Rng) -> Result<(), MissingField> {
        let start = self.text.len();
        match part {
            Part::Text(text) => self.push_punctuated(&text.replace(YEAR_PLACEHOLDER, self.year)),
            Part::Field(field, manner) if field.is_names() => {
                self.write_names(*field, manner.as_deref(), random)?;
            }
            Part::Field(field, manner) => {
                let value = self.value_of(*field, random).ok_or(MissingField)?;
                self.text += &match manner {
                    Some(manner) => in_manner(&value, manner),
                    None => value,
                };
                self.label_from(start, *field);
            }
            Part::List(key) => self.write_one_of(key, random)?,
            Part::Habit(key) => {
                let seed = self.seed_of_habit(key, random);
                self.write_one_of(key, &mut Rng::with_seed(seed))?;
            }
            Part::Number(values, width) => {
                self.text += &format!("{:0width$}", random.u32(values.clone()));
            }
            Part::Labelled(labels, inner) => {
                self.write(inner, random)?;
                self.label_from(start, *labels);
            }
            Part::Optional(inner) => self.write_optional(inner, random),
            Part::OneOf(alternatives) => self.write(pick(random, alternatives), random)?,
        }
        Ok(())
    }

    fn label_from(&mut self, start: usize, labels: impl Into<LabelSet>) {
        self.spans.push(Span::new(labels, start..self.text.len()));
    }

    fn seed_of_habit(&mut self, key: &'static str, random: &mut Rng) -> u64 {
        if let Some(&(_, seed)) = self.habits.iter().find(|(known, _)| *known == key) {
            return seed;
        }
        let seed = random.u64(..);
        self.habits.push((key, seed));
        seed
    }

    fn write_names(
        &mut self,
        field: Field,
        format_name: Option<&str>,
        random: &mut Rng,
    ) -> Result<(), MissingField> {
        let has_editor_format = self.voice.list.name_formats("names-editor").is_some();
        let key = match format_name {
            Some(name) => format!("names-{name}"),
            None if field != Field::Author && has_editor_format => "names-editor".to_owned(),
            None => "names".to_owned(),
        };
        let Some(formats) = self.voice.name_formats(&key) else {
            panic!("the convention {} lacks {key:?}", self.voice.list.code);
        };

        // Editors are mostly written as the authors are.
        let format = if field == Field::Author || random.bool() {
            formats.draw(&mut Rng::with_seed(self.seed_of_habit("names", random)))
        } else {
            formats.draw(random)
        };
        let people = self.record.ok_or(MissingField)?.names(field);
        let written = format.write(people, random).ok_or(MissingField)?;

        let start = self.text.len();
        self.text += &written.names;
        self.label_from(start, field);
        self.text += written.et_al;
        Ok(())
    }

    fn value_of(&self, field: Field, random: &mut Rng) -> Option<String> {
        let record = self.record?;
        match field {
            Field::Date => Some(self.date_of_issue(record, random)),
            Field::Accessed => {
                let year = self.voice.work.years().end() - random.u32(..YEARS_OF_READING);
                Some(invent_value(
                    self.voice,
                    "day-date",
                    &year.to_string(),
                    random,
                ))
            }
            Field::Pages => Some(write_pages(record.get(field)?, random)),
            _ => record.get(field).map(str::to_owned),
        }
    }

    /// Mostly the bare year; at times with a letter, a month or a day.
    fn date_of_issue(&self, record: &Record, random: &mut Rng) -> String {
        let is_alphabet = self.voice.list.script.is_alphabet();
        let may_be_full = may_have_full_date(record.item_type) && is_alphabet;
        let list = match random.u8(..100) {
            0..3 if is_alphabet => return format!("{}{}", self.year, random.char('a'..='d')),
            3..10 if may_be_full => "month-date",
            10..13 if may_be_full => "day-date",
            _ => return self.year.to_owned(),
        };
        invent_value(self.voice, list, self.year, random)
    }

    /// Writes all of a template, or nothing if a field in it is missing.
    fn write_optional(&mut self, template: &'static Template, random: &mut Rng) {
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
        let opens_reference = self.text.is_empty() && self.record.is_some();

        if (follows_separator || opens_reference) && !is_ellipsis {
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
    use super::super::voice::Material;
    use super::*;
    use crate::generate::conventions::Convention;
    use crate::generate::pool::Pool;

    fn write(template: &str) -> Option<String> {
        let mut record = Record::default();
        record.set(Field::Title, "Why moats?");
        record.set(Field::Date, "1999");
        let material = Material {
            pool: Pool::new(Vec::new()),
            words: Default::default(),
        };
        let voice = Voice {
            list: Convention::english(),
            work: Convention::english(),
            material: &material,
        };

        let template = Box::leak(Box::new(Template::parse(template)));
        let mut writer = Writer::for_record(voice, &record);
        let result = writer.write(template, &mut Rng::with_seed(1));
        result.is_ok().then_some(writer.text)
    }

    #[test]
    fn templates_are_filled_in() {
        let cases = [
            ("{title}. Leeds", Some("Why moats? Leeds")),
            ("{title:upper}[, vol. {volume}]", Some("WHY MOATS?")),
            ("{title}, vol. {volume}", None),
            (r"\[{#07-7}\] <a|a>", Some("[07] a")),
            ("{note=printed in YEAR}", Some("printed in 1999")),
        ];
        for (template, want) in cases {
            assert_eq!(write(template).as_deref(), want, "{template}");
        }
    }

    #[test]
    fn a_habit_is_drawn_once() {
        let written = write("{$pmid}|{$pmid}|{@pmid}").unwrap();
        let numbers: Vec<&str> = written.split('|').collect();
        assert_eq!(numbers[0], numbers[1]);
        assert_ne!(numbers[0], numbers[2]);
    }
}
