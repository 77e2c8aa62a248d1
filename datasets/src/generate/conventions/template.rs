//! Parses the template language of `datasets/conventions/README.md`.
//!
//! Templates are part of the program, so a malformed one is a bug, and panics.

use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::Chars;

use parsrec_reference::Field;
use parsrec_reference::labels::LabelSet;

/// A pattern for a reference, or for a value in one.
#[derive(Debug)]
pub struct Template {
    pub parts: Vec<Part>,
}

#[derive(Debug)]
pub enum Part {
    /// Text that stands as it is.
    Text(String),
    /// `{title}` or `{title:upper}`: the value of a field, and the way to write it.
    Field(Field, Option<String>),
    /// `{@place}`: one of the templates under a key.
    List(String),
    /// `{$dot}`: the same, but drawn once for the whole reference.
    Habit(String),
    /// `{#1-9}`: a random number, and the fewest digits to write it with.
    Number(RangeInclusive<u32>, usize),
    /// `{note=…}`: text that gets a label, though it is no value of the record.
    Labelled(LabelSet, Template),
    /// `[…]`: left out if a field inside is missing.
    Optional(Template),
    /// `<a|b>`: one of several templates.
    OneOf(Vec<Template>),
}

type Source<'a> = Peekable<Chars<'a>>;

impl Template {
    pub fn parse(source: &str) -> Template {
        parse_until(&mut source.chars().peekable(), &[])
    }

    fn push_character(&mut self, character: char) {
        match self.parts.last_mut() {
            Some(Part::Text(text)) => text.push(character),
            _ => self.parts.push(Part::Text(character.into())),
        }
    }
}

/// Reads up to the end, or up to one of `closers`, which stays in `source`.
fn parse_until(source: &mut Source<'_>, closers: &[char]) -> Template {
    let mut template = Template { parts: Vec::new() };
    while let Some(character) = source.next_if(|next| !closers.contains(next)) {
        match character {
            '[' => template
                .parts
                .push(Part::Optional(parse_enclosed(source, ']'))),
            '<' => template.parts.push(parse_alternatives(source)),
            '{' => template.parts.push(parse_placeholder(source)),
            '\\' => template.push_character(source.next().unwrap_or(character)),
            _ => template.push_character(character),
        }
    }
    template
}

/// Reads up to and including `closer`.
fn parse_enclosed(source: &mut Source<'_>, closer: char) -> Template {
    let template = parse_until(source, &[closer]);
    assert!(source.next().is_some(), "a template lacks a {closer:?}");
    template
}

/// Reads what follows a `<`.
fn parse_alternatives(source: &mut Source<'_>) -> Part {
    let mut alternatives = Vec::new();
    loop {
        alternatives.push(parse_until(source, &['|', '>']));
        let closer = source.next().expect("a template closes each '<'");
        if closer == '>' {
            return Part::OneOf(alternatives);
        }
    }
}

/// Reads what follows a `{`.
fn parse_placeholder(source: &mut Source<'_>) -> Part {
    let mut name = String::new();
    while let Some(character) = source.next_if(|next| !matches!(next, '}' | '=')) {
        name.push(character);
    }

    if source.next() == Some('=') {
        Part::Labelled(parse_labels(&name), parse_enclosed(source, '}'))
    } else if let Some(range) = name.strip_prefix('#') {
        parse_number(range).unwrap_or_else(|| panic!("{range:?} is not two numbers and a dash"))
    } else if let Some(key) = name.strip_prefix('@') {
        Part::List(key.to_owned())
    } else if let Some(key) = name.strip_prefix('$') {
        Part::Habit(key.to_owned())
    } else if let Some((name, manner)) = name.split_once(':') {
        Part::Field(parse_field(name), Some(manner.to_owned()))
    } else {
        Part::Field(parse_field(&name), None)
    }
}

fn parse_labels(names: &str) -> LabelSet {
    let mut labels = LabelSet::EMPTY;
    for name in names.split('|') {
        labels = match name {
            "none" => labels | LabelSet::NO_FIELD,
            _ => labels | parse_field(name),
        };
    }
    labels
}

fn parse_number(range: &str) -> Option<Part> {
    let (low, high) = range.split_once('-')?;
    let values = low.parse().ok()?..=high.parse().ok()?;
    (!values.is_empty()).then_some(Part::Number(values, low.len()))
}

pub(super) fn parse_field(name: &str) -> Field {
    Field::from_name(name).unwrap_or_else(|| panic!("a template names the unknown field {name:?}"))
}
