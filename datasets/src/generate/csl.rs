//! Renders records in CSL styles, and traces the output back to the fields.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use fastrand::Rng;
use hayagriva::archive::ArchivedStyle;
use hayagriva::citationberg::taxonomy::NameVariable;
use hayagriva::citationberg::{IndependentStyle, Locale, LocaleCode, Style};
use hayagriva::{
    BibliographyDriver, BibliographyRequest, CitationItem, CitationRequest, ElemChild, ElemMeta,
};
use parsrec_formats::records::align::Alignment;
use parsrec_reference::Field;
use parsrec_reference::labels::{Example, LabelSet};
use parsrec_reference::tokens::{Cues, Mark, Token, tokens_in};
use serde_json::{Value, json};

use super::convention::Convention;
use super::pick;
use crate::scheme::Draft;
use crate::{DatasetError, files_under};
use parsrec_formats::records::{Person, Record};

enum Source {
    Embedded(ArchivedStyle),
    File(PathBuf),
}

/// A style is read when it is first drawn: there may be thousands.
struct Entry {
    name: String,
    source: Source,
    style: OnceLock<Option<IndependentStyle>>,
}

pub(super) struct Styles {
    entries: Vec<Entry>,
    locales: Vec<Locale>,
}

pub(super) struct Drawn<'a> {
    pub name: &'a str,
    style: Option<&'a IndependentStyle>,
    locale: LocaleCode,
}

impl Entry {
    fn style(&self) -> Option<&IndependentStyle> {
        let read = || match &self.source {
            Source::Embedded(style) => Some(style.get()),
            Source::File(path) => Style::from_xml(&std::fs::read_to_string(path).ok()?).ok(),
        };
        let independent = || match read()? {
            Style::Independent(style) => Some(style),
            Style::Dependent(_) => None,
        };
        self.style.get_or_init(independent).as_ref()
    }
}

impl Styles {
    pub fn load(path: Option<&Path>) -> Result<Styles, DatasetError> {
        let entry = |name: &str, source| Entry {
            name: name.to_owned(),
            source,
            style: OnceLock::new(),
        };
        let entries: Vec<Entry> = match path {
            None => ArchivedStyle::all()
                .iter()
                .map(|&style| entry(style.names()[0], Source::Embedded(style)))
                .collect(),
            Some(path) => {
                let is_style = |file: &PathBuf| {
                    file.extension()
                        .is_some_and(|extension| extension.eq_ignore_ascii_case("csl"))
                        && !file
                            .parent()
                            .is_some_and(|folder| folder.ends_with("dependent"))
                };
                files_under(path)?
                    .into_iter()
                    .filter(is_style)
                    .map(|file| {
                        entry(
                            &file.file_stem().unwrap_or_default().to_string_lossy(),
                            Source::File(file.clone()),
                        )
                    })
                    .collect()
            }
        };
        if entries.iter().all(|entry| entry.style().is_none()) {
            return Err(DatasetError::Unusable {
                path: path.unwrap_or(Path::new("")).to_owned(),
                cause: "no independent CSL style (.csl) was found".into(),
            });
        }
        Ok(Styles {
            entries,
            locales: hayagriva::archive::locales(),
        })
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// A style in the convention's locale; if a few draws find one, a style that was made for that language.
    pub fn draw(&self, convention: &Convention, random: &mut Rng) -> Drawn<'_> {
        let is_native = |entry: &&Entry| {
            entry.style().is_some_and(|style| {
                style
                    .default_locale
                    .as_ref()
                    .is_none_or(|locale| locale.0.starts_with(convention.language))
            })
        };
        let drawn: Vec<&Entry> = (0..6).map(|_| pick(random, &self.entries)).collect();
        let entry = drawn.iter().copied().find(is_native).unwrap_or(drawn[0]);
        Drawn {
            name: &entry.name,
            style: entry.style(),
            locale: LocaleCode((*pick(random, convention.lines("locale"))).to_owned()),
        }
    }

    /// `None` unless every variable in the output is traced to exactly one field.
    pub fn render(&self, drawn: &Drawn<'_>, record: &Record, random: &mut Rng) -> Option<Example> {
        let style = drawn.style?;
        let year: u32 = record.year()?.parse().ok()?;
        let read_in = year.max(2004) + random.u32(1..5);
        let item = serde_json::from_value(item(record, year, read_in, random)).ok()?;
        let mut driver = BibliographyDriver::<hayagriva::citationberg::json::Item>::new()
            .with_citation_number_offset(random.u32(..80) as usize);
        let locale = Some(drawn.locale.clone());
        driver.citation(CitationRequest::new(
            vec![CitationItem::with_entry(&item)],
            style,
            locale.clone(),
            &self.locales,
            Some(1),
        ));
        let rendered = driver.finish(BibliographyRequest::new(style, locale, &self.locales));

        let mut output = Output::default();
        match &rendered.bibliography {
            Some(bibliography) => {
                let entry = bibliography.items.first()?;
                output.add_all(entry.first_field.as_slice());
                output.add_text(" ");
                output.add_all(&entry.content.0);
            }
            None => output.add_all(&rendered.citations.first()?.citation.0),
        }
        output.trace(record, read_in)
    }
}

fn item(record: &Record, year: u32, read_in: u32, random: &mut Rng) -> Value {
    let mut item = json!({"id": "item", "type": record.item_type.csl_name(), "issued": {"date-parts": [[year]]}});
    if random.u8(..6) == 0 {
        item["issued"] = json!({"date-parts": [[year, random.u32(1..13), random.u32(1..29)]]});
    }
    for &field in Field::ALL
        .iter()
        .filter(|field| !matches!(field, Field::Date | Field::Arxiv))
    {
        if let Some(value) = record.get(field) {
            item[field.name()] = value.into();
        }
    }
    if record.get(Field::Url).is_some() {
        item["accessed"] = json!({"date-parts": [[read_in, random.u32(1..13), random.u32(1..29)]]});
    }
    for (role, people) in [
        ("author", &record.authors),
        ("editor", &record.editors),
        ("translator", &record.translators),
    ] {
        let name = |person: &Person| {
            if person.given.is_empty() {
                json!({"literal": person.family})
            } else {
                json!({"family": person.family, "given": person.given})
            }
        };
        if !people.is_empty() {
            item[role] = people.iter().map(name).collect();
        }
    }
    item
}

/// The rendered text, and the elements that made it, inner ones first.
#[derive(Default)]
struct Output<'a> {
    text: String,
    elements: Vec<(&'a ElemMeta, Range<usize>)>,
}

impl<'a> Output<'a> {
    fn add_text(&mut self, text: &str) {
        for character in text.chars().map(|character| {
            if character.is_whitespace() {
                ' '
            } else {
                character
            }
        }) {
            if character != ' ' || !self.text.is_empty() && !self.text.ends_with(' ') {
                self.text.push(character);
            }
        }
    }

    fn add_all(&mut self, children: &'a [ElemChild]) {
        for child in children {
            match child {
                ElemChild::Text(text) | ElemChild::Link { text, .. } => self.add_text(&text.text),
                ElemChild::Markup(text) => self.add_text(text),
                ElemChild::Transparent { .. } => {}
                ElemChild::Elem(element) => {
                    let edge = if element.display.is_some() { " " } else { "" };
                    self.add_text(edge);
                    let start = self.text.len();
                    self.add_all(&element.children.0);
                    self.elements.extend(
                        element
                            .meta
                            .as_ref()
                            .map(|meta| (meta, start..self.text.len())),
                    );
                    self.add_text(edge);
                }
            }
        }
    }

    /// The renderer says that a stretch is some variable, but not which, so it is matched with the record.
    fn trace(&self, record: &Record, read_in: u32) -> Option<Example> {
        let (mut draft, alignment) = (Draft::new(self.text.trim_end()), Alignment::new(&self.text));
        let mut lists: Vec<(Field, Range<usize>)> = Vec::new();
        for (meta, bytes) in &self.elements {
            match meta {
                ElemMeta::Name(variable, index) => {
                    let field = match variable {
                        NameVariable::Author => Field::Author,
                        NameVariable::Translator => Field::Translator,
                        _ => Field::Editor,
                    };
                    match lists.last_mut() {
                        Some((_, list)) if *index > 0 => list.end = bytes.end,
                        _ => lists.push((field, bytes.clone())),
                    }
                }
                ElemMeta::Date if self.text[bytes.clone()].contains(&read_in.to_string()) => {
                    draft.paint_tokens(date_in(&alignment, bytes), Field::Accessed)
                }
                ElemMeta::Date => draft.paint_tokens(date_in(&alignment, bytes), Field::Date),
                ElemMeta::CitationNumber | ElemMeta::CitationLabel => {
                    draft.paint(bytes, Field::CitationNumber)
                }
                ElemMeta::Text | ElemMeta::Number
                    if !tokens_in(&alignment.tokens, bytes).is_empty() =>
                {
                    let (field, tokens) = variable_in(&alignment, bytes, record)?;
                    draft.paint_tokens(tokens, field);
                }
                _ => {}
            }
        }
        lists
            .iter()
            .for_each(|(field, bytes)| draft.paint(bytes, *field));
        Some(draft.finish(LabelSet::NO_FIELD)).filter(|example| example.spans.len() >= 3)
    }
}

/// The value of `record` that a style has rendered, with any affixes, in `bytes`.
/// `None` if no value is there, or two fields have the same one.
fn variable_in(
    alignment: &Alignment,
    bytes: &Range<usize>,
    record: &Record,
) -> Option<(Field, Range<usize>)> {
    let within = tokens_in(&alignment.tokens, bytes);
    let in_place = |field: Field| {
        let value = record.get(field)?;
        if matches!(field, Field::Doi | Field::Url)
            && alignment
                .find_link(value)
                .is_some_and(|link| within.contains(&link))
        {
            return Some((field, within.clone()));
        }
        let run = alignment
            .find(if field == Field::Pages {
                value.split('-').next()?
            } else {
                value
            })
            .find(|run| within.start <= run.start && run.end <= within.end)?;
        let is_range = field == Field::Pages
            && run.end < within.end
            && alignment.tokens[run.end].before.has(Mark::Dash);
        Some((field, if is_range { run.start..within.end } else { run }))
    };
    let mut found: Vec<(Field, Range<usize>)> =
        Field::ALL.iter().copied().filter_map(in_place).collect();
    found.sort_by_key(|(_, run)| run.len());
    found.pop().filter(|(_, longest)| {
        found
            .last()
            .is_none_or(|(_, next)| next.len() < longest.len())
    })
}

/// A rendered date, without the words that a style puts before it.
fn date_in(alignment: &Alignment, bytes: &Range<usize>) -> Range<usize> {
    let run = tokens_in(&alignment.tokens, bytes);
    let is_wording = |token: &&Token| {
        !token.is(Cues::MONTH)
            && token.is(Cues::ACCESSED | Cues::FUNCTION_WORD | Cues::ONLINE | Cues::IN)
    };
    run.start
        + alignment.tokens[run.clone()]
            .iter()
            .take_while(is_wording)
            .count()..run.end
}
