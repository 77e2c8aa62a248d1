use std::collections::BTreeMap;

use parsrec_formats::records::{Person, Record};
use parsrec_reference::link::RecordValue;
use parsrec_reference::text::fold;
use parsrec_reference::{Field, ItemType, Name};
use serde::{Deserialize, Serialize};

/// Works of different kinds may share a title and their authors, and still are different works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum WorkKind {
    #[default]
    Published,
    Preprint,
    /// An erratum, a retraction, a comment or a reply.
    Notice,
}

const NOTICE_WORDS: [&str; 16] = [
    "erratum",
    "errata",
    "corrigendum",
    "correction to",
    "correction:",
    "correction for",
    "author correction",
    "publisher correction",
    "retraction",
    "addendum",
    "comment on",
    "commentary on",
    "reply to",
    "response to comment",
    "re:",
    "expression of concern",
];
const PREPRINT_WORDS: [&str; 9] = [
    "arxiv",
    "biorxiv",
    "medrxiv",
    "chemrxiv",
    "preprint",
    "ssrn",
    "research square",
    "psyarxiv",
    "socarxiv",
];

impl WorkKind {
    /// What a title and the rest of a reference or record say.
    pub fn of(title: &str, rest: &str) -> WorkKind {
        let (title, rest) = (title.to_lowercase(), rest.to_lowercase());
        let opening = title.trim_start_matches(|c: char| !c.is_alphabetic());
        let is_marked = |word: &&str| title.trim_end_matches([')', ']', '.']).ends_with(*word);
        if NOTICE_WORDS.iter().any(|word| opening.starts_with(word))
            || NOTICE_WORDS[..3].iter().any(is_marked)
        {
            WorkKind::Notice
        } else if PREPRINT_WORDS.iter().any(|word| rest.contains(word)) {
            WorkKind::Preprint
        } else {
            WorkKind::Published
        }
    }
}

/// A record of a catalogue. An empty text means that the record lacks it. Indexes and caches store this as JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    /// In lower case.
    pub doi: String,
    /// Other identifiers, by their scheme.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub ids: BTreeMap<String, String>,
    pub kind: WorkKind,
    pub authors: Vec<Person>,
    pub title: String,
    pub container: String,
    pub year: Option<u16>,
    pub volume: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub issue: String,
    pub pages: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub publisher: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_retracted: bool,
}

/// The DOI in a text such as `https://doi.org/10.5555/X`, in lower case; empty if there is none.
pub fn bare_doi(text: &str) -> String {
    text.find("10.")
        .map(|start| text[start..].trim().to_lowercase())
        .filter(|doi| doi.contains('/'))
        .unwrap_or_default()
}

impl Work {
    pub fn from_record(record: &Record) -> Work {
        let text = |field| record.get(field).unwrap_or_default().to_owned();
        let mut work = Work {
            doi: text(Field::Doi),
            authors: if record.authors.is_empty() {
                &record.editors
            } else {
                &record.authors
            }
            .clone(),
            kind: if record.item_type == ItemType::Preprint && record.get(Field::Volume).is_none() {
                WorkKind::Preprint
            } else {
                WorkKind::Published
            },
            title: text(Field::Title),
            container: text(Field::Container),
            year: record.year().and_then(|year| year.parse().ok()),
            volume: text(Field::Volume),
            issue: text(Field::Issue),
            pages: text(Field::Pages),
            publisher: text(Field::Publisher),
            ..Work::default()
        };
        [Field::Pmid, Field::Arxiv, Field::Isbn]
            .into_iter()
            .for_each(|field| work.add_id(field.name(), &text(field)));
        work.tidied()
    }

    pub(crate) fn add_id(&mut self, scheme: &str, id: &str) {
        self.ids
            .extend((!id.is_empty()).then(|| (scheme.to_owned(), id.to_owned())));
    }

    /// Without markup, and with what the title says of the work's kind and retraction.
    pub(crate) fn tidied(mut self) -> Work {
        for text in [&mut self.title, &mut self.container] {
            *text = parsrec_reference::plain::Plain::of(text)
                .text()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
        }
        for mark in ["retracted article:", "retracted:", "[retracted]"] {
            if self
                .title
                .get(..mark.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(mark))
            {
                (self.title, self.is_retracted) =
                    (self.title[mark.len()..].trim().to_owned(), true);
            }
        }
        if self.kind == WorkKind::Published {
            self.kind = WorkKind::of(&self.title, &self.container);
        }
        Work {
            doi: bare_doi(&self.doi),
            ..self
        }
    }

    /// Equal for two records of one work.
    pub fn identity(&self) -> String {
        if self.doi.is_empty() {
            format!("{} {}", self.description(), self.volume)
        } else {
            self.doi.clone()
        }
    }

    pub(crate) fn description(&self) -> String {
        let author = self.authors.first().map_or("", |author| &author.family);
        let place = if self.title.len() < 25 {
            [&*self.container, &self.volume, &self.pages].concat()
        } else {
            String::new()
        };
        format!(
            "{} {} {} {:?} {}",
            fold(&self.title),
            fold(author),
            self.year.unwrap_or(0),
            self.kind,
            fold(&place)
        )
    }

    /// The value of a field, as text.
    pub fn text(&self, field: Field) -> String {
        let name = |person: &Person| {
            if person.given.is_empty() {
                person.family.clone()
            } else {
                format!("{}, {}", person.family, person.given)
            }
        };
        match field {
            Field::Author => self.authors.iter().map(name).collect::<Vec<_>>().join("; "),
            Field::Title => self.title.clone(),
            Field::Container => self.container.clone(),
            Field::Date => self.year.map(|year| year.to_string()).unwrap_or_default(),
            Field::Volume => self.volume.clone(),
            Field::Issue => self.issue.clone(),
            Field::Pages => self.pages.clone(),
            Field::Publisher => self.publisher.clone(),
            Field::Doi => self.doi.clone(),
            _ => self.ids.get(field.name()).cloned().unwrap_or_default(),
        }
    }

    /// The values that may fill the gaps of a reference to this work.
    pub(crate) fn values(&self) -> Vec<RecordValue> {
        use Field::*;
        let mut values = Vec::new();
        for field in [
            Author, Title, Container, Date, Volume, Issue, Pages, Publisher, Doi, Pmid,
        ] {
            let text = self.text(field);
            if text.is_empty() {
                continue;
            }
            let people = if field == Author {
                &self.authors[..]
            } else {
                &[]
            };
            let names = people
                .iter()
                .map(|person| Name::from_parts(&person.family, &person.given));
            values.push(RecordValue {
                field,
                text,
                names: names.collect(),
            });
        }
        values
    }

    /// As a plain reference.
    pub fn citation(&self) -> String {
        let authors: Vec<&str> = self
            .authors
            .iter()
            .take(6)
            .map(|author| author.family.as_str())
            .collect();
        let parts = [
            &authors.join(", "),
            self.title.trim_end_matches('.'),
            self.container.trim_end_matches('.'),
            &self.text(Field::Date),
            &self.volume,
            &self.pages,
        ];
        parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(". ")
    }
}
