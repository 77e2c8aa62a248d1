//! The template language of `conventions/README.md`.

use std::iter::Peekable;
use std::str::Chars;

use fastrand::Rng;
use parsrec_reference::Field;
use parsrec_reference::labels::{LabelSet, Span};

use super::convention::Convention;
use super::pick;

#[derive(Debug, Default)]
pub(super) struct Template(Vec<Part>);

#[derive(Debug)]
enum Part {
    Text(String),
    Field(Field),
    List(String),
    Number(u32, u32),
    Labelled(LabelSet, Template),
    Optional(Template),
    OneOf(Vec<Template>),
}

fn field(name: &str) -> Field {
    *Field::ALL
        .iter()
        .find(|field| field.name() == name)
        .unwrap_or_else(|| panic!("a template names the unknown field {name:?}"))
}

impl Template {
    /// Templates are part of the program, so a malformed one is a bug, and panics.
    pub fn parse(source: &str) -> Template {
        Template::until(&mut source.chars().peekable(), &[]).0
    }

    /// Reads up to one of `closers`, and says which.
    fn until(source: &mut Peekable<Chars<'_>>, closers: &[char]) -> (Template, Option<char>) {
        let mut parts = Vec::new();
        while let Some(character) = source.next() {
            let part = match character {
                _ if closers.contains(&character) => return (Template(parts), Some(character)),
                '[' => Part::Optional(Template::until(source, &[']']).0),
                '<' => Part::OneOf(Template::alternatives(source)),
                '{' => Template::placeholder(source),
                _ => {
                    let character = if character == '\\' {
                        source.next().unwrap_or(character)
                    } else {
                        character
                    };
                    if let Some(Part::Text(text)) = parts.last_mut() {
                        text.push(character);
                        continue;
                    }
                    Part::Text(character.into())
                }
            };
            parts.push(part);
        }
        assert!(closers.is_empty(), "a template lacks one of {closers:?}");
        (Template(parts), None)
    }

    fn alternatives(source: &mut Peekable<Chars<'_>>) -> Vec<Template> {
        let mut alternatives = Vec::new();
        loop {
            let (alternative, closer) = Template::until(source, &['|', '>']);
            alternatives.push(alternative);
            if closer == Some('>') {
                return alternatives;
            }
        }
    }

    fn placeholder(source: &mut Peekable<Chars<'_>>) -> Part {
        let name: String =
            std::iter::from_fn(|| source.next_if(|character| !matches!(character, '}' | '=')))
                .collect();
        if source.next() == Some('=') {
            let labels = name.split('|').fold(LabelSet::EMPTY, |labels, name| {
                labels
                    | if name == "none" {
                        LabelSet::NO_FIELD
                    } else {
                        field(name).into()
                    }
            });
            Part::Labelled(labels, Template::until(source, &['}']).0)
        } else if let Some((low, high)) = name
            .strip_prefix('#')
            .and_then(|range| range.split_once('-'))
        {
            Part::Number(
                low.parse().expect("a range starts with a number"),
                high.parse().expect("a range ends with a number"),
            )
        } else {
            name.strip_prefix('@').map_or_else(
                || Part::Field(field(&name)),
                |list| Part::List(list.to_owned()),
            )
        }
    }
}

/// Fills in templates, and notes where each field lands.
pub(super) struct Writer<'a> {
    convention: &'a Convention,
    value: &'a dyn Fn(Field) -> Option<String>,
    /// What "YEAR" stands for in labelled text.
    pub year: &'a str,
    pub text: String,
    pub spans: Vec<Span>,
}

impl<'a> Writer<'a> {
    pub fn new(
        convention: &'a Convention,
        value: &'a dyn Fn(Field) -> Option<String>,
    ) -> Writer<'a> {
        Writer {
            convention,
            value,
            year: "YEAR",
            text: String::new(),
            spans: Vec::new(),
        }
    }

    /// Sometimes starts with the number or key that a list gives a reference.
    pub fn label_in_list(&mut self, random: &mut Rng) {
        if random.u8(..5) == 0 {
            self.write(self.convention.template("list-label", random), random);
        }
    }

    /// False if a field is missing, in which case the caller discards what was written.
    pub fn write(&mut self, template: &Template, random: &mut Rng) -> bool {
        template.0.iter().all(|part| self.write_part(part, random))
    }

    fn write_part(&mut self, part: &Part, random: &mut Rng) -> bool {
        let (start, spans) = (self.text.len(), self.spans.len());
        match part {
            Part::Text(text) => self.push_punctuated(text),
            Part::Field(field) => {
                let Some(value) = (self.value)(*field) else {
                    return false;
                };
                self.text.push_str(&value);
                self.spans.push(Span::new(*field, start..self.text.len()));
            }
            Part::List(key) => return self.write(self.convention.template(key, random), random),
            Part::Number(low, high) => self.text.push_str(&random.u32(low..=high).to_string()),
            Part::Labelled(labels, inner) => {
                self.write(inner, random);
                let written = self.text.split_off(start).replace("YEAR", self.year);
                self.text.push_str(&written);
                self.spans.push(Span::new(*labels, start..self.text.len()));
            }
            Part::Optional(inner) => {
                if !self.write(inner, random) {
                    self.text.truncate(start);
                    self.spans.truncate(spans);
                }
            }
            Part::OneOf(alternatives) => return self.write(pick(random, alternatives), random),
        }
        true
    }

    /// Drops the punctuation that a missing field or a final "?" makes redundant.
    fn push_punctuated(&mut self, mut text: &str) {
        if self.text.ends_with([' ', '('])
            && self.text.trim_end().ends_with(['.', ',', ':', ';', '('])
        {
            text = text.trim_start_matches([',', '.', ':', ' ']);
        } else if self.text.ends_with(['.', '?', '!']) && !text.starts_with("..") {
            text = text.strip_prefix('.').unwrap_or(text);
        }
        self.text.push_str(if self.text.ends_with(' ') {
            text.trim_start_matches(' ')
        } else {
            text
        });
    }
}
