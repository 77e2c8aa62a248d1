//! A record of a catalogue or a service, in the one form that linking compares.

use std::collections::BTreeMap;

use parsrec_formats::records::{Person, Record};
use parsrec_reference::link::RecordValue;
use parsrec_reference::plain::Plain;
use parsrec_reference::text::fold;
use parsrec_reference::{Field, ItemType, Name};
use serde::{Deserialize, Serialize};

/// Words that mark a notice at either end of its title.
const ERRATUM_WORDS: [&str; 3] = ["erratum", "errata", "corrigendum"];
/// Words that mark a notice only at the start of its title.
const NOTICE_OPENINGS: [&str; 13] = [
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
/// What publishers put before the title of a retracted work.
const RETRACTION_MARKS: [&str; 3] = ["retracted article:", "retracted:", "[retracted]"];

/// The fields that a linked record may add to a reference, in the order that they are added.
const ENRICHING_FIELDS: [Field; 10] = [
    Field::Author,
    Field::Title,
    Field::Container,
    Field::Date,
    Field::Volume,
    Field::Issue,
    Field::Pages,
    Field::Publisher,
    Field::Doi,
    Field::Pmid,
];
/// A shorter title, such as "Editorial", does not tell an author's works apart.
const MIN_DISTINCT_TITLE_BYTES: usize = 25;
const MAX_CITATION_AUTHORS: usize = 6;

/// Works of different kinds may share a title and their authors, and still are different works.
// Indexes store the names of the variants, in a work's identity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum WorkKind {
    /// An article, a book, or anything else that is not one of the other kinds.
    #[default]
    Published,
    /// A version that was posted before publication.
    Preprint,
    /// An erratum, a retraction, a comment or a reply.
    Notice,
}

impl WorkKind {
    /// What a title and the rest of a reference or record say.
    pub(crate) fn of(title: &str, rest: &str) -> WorkKind {
        if is_title_of_notice(title) {
            return WorkKind::Notice;
        }
        let rest = rest.to_lowercase();
        if PREPRINT_WORDS.iter().any(|word| rest.contains(word)) {
            WorkKind::Preprint
        } else {
            WorkKind::Published
        }
    }
}

fn is_title_of_notice(title: &str) -> bool {
    let title = title.to_lowercase();
    let opening = title.trim_start_matches(|character: char| !character.is_alphabetic());
    let ending = title.trim_end_matches([')', ']', '.']);
    NOTICE_OPENINGS.iter().any(|word| opening.starts_with(word))
        || ERRATUM_WORDS
            .iter()
            .any(|word| opening.starts_with(word) || ending.ends_with(word))
}

/// A record of a catalogue. An empty text means that the record lacks it. Indexes and caches store
/// this as JSON.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    /// In lower case.
    pub doi: String,
    /// Other identifiers, by their scheme.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub ids: BTreeMap<String, String>,
    /// Whether it is a published work, a preprint or a notice.
    pub kind: WorkKind,
    /// The authors, or the editors of a work that has none.
    pub authors: Vec<Person>,
    /// The title, with any subtitle.
    pub title: String,
    /// The journal, book or proceedings that holds the work.
    pub container: String,
    /// The year of publication.
    pub year: Option<u16>,
    /// The volume.
    pub volume: String,
    /// The issue.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub issue: String,
    /// The pages, or the article number.
    pub pages: String,
    /// The publisher.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub publisher: String,
    /// Whether the record says that the work was retracted.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_retracted: bool,
}

impl Work {
    /// The work of a record that was read from a bibliography.
    pub fn from_record(record: &Record) -> Work {
        let text = |field| record.get(field).unwrap_or_default().to_owned();
        let people = if record.authors.is_empty() {
            &record.editors
        } else {
            &record.authors
        };
        let is_preprint =
            record.item_type == ItemType::Preprint && record.get(Field::Volume).is_none();

        let mut work = Work {
            doi: text(Field::Doi),
            authors: people.clone(),
            kind: if is_preprint {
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
        for field in [Field::Pmid, Field::Arxiv, Field::Isbn] {
            work.add_id(field.name(), &text(field));
        }
        work.tidied()
    }

    /// Adds an identifier, unless it is empty.
    pub(crate) fn add_id(&mut self, scheme: &str, id: &str) {
        if !id.is_empty() {
            self.ids.insert(scheme.to_owned(), id.to_owned());
        }
    }

    /// Without markup, and with what the title says of the work's kind and retraction.
    pub(crate) fn tidied(mut self) -> Work {
        self.doi = bare_doi(&self.doi);
        self.title = plain_line(&self.title);
        self.container = plain_line(&self.container);
        for mark in RETRACTION_MARKS {
            if let Some((start, rest)) = self.title.split_at_checked(mark.len())
                && start.eq_ignore_ascii_case(mark)
            {
                self.title = rest.trim().to_owned();
                self.is_retracted = true;
            }
        }
        if self.kind == WorkKind::Published {
            self.kind = WorkKind::of(&self.title, &self.container);
        }
        self
    }

    /// Equal for two records of one work. Indexes store it, to replace a work that is added again.
    pub fn identity(&self) -> String {
        if self.doi.is_empty() {
            format!("{} {}", self.description(), self.volume)
        } else {
            self.doi.clone()
        }
    }

    /// Whether two records, perhaps from different sources, are of one work.
    pub(crate) fn is_same_as(&self, other: &Work) -> bool {
        if self.doi.is_empty() || other.doi.is_empty() {
            self.description() == other.description()
        } else {
            self.doi == other.doi
        }
    }

    /// What tells works apart where there is no DOI.
    fn description(&self) -> String {
        let title = fold(&self.title);
        let author = fold(self.authors.first().map_or("", |author| &author.family));
        let year = self.year.unwrap_or(0);
        let place = if self.title.len() < MIN_DISTINCT_TITLE_BYTES {
            fold(&format!("{}{}{}", self.container, self.volume, self.pages))
        } else {
            String::new()
        };
        format!("{title} {author} {year} {:?} {place}", self.kind)
    }

    /// The value of a field, as text; empty if the record lacks it.
    pub fn text(&self, field: Field) -> String {
        match field {
            Field::Author => self
                .authors
                .iter()
                .map(inverted_name)
                .collect::<Vec<_>>()
                .join("; "),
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
        let mut values = Vec::new();
        for field in ENRICHING_FIELDS {
            let text = self.text(field);
            if text.is_empty() {
                continue;
            }
            let people = if field == Field::Author {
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
        let authors = self.authors.iter().take(MAX_CITATION_AUTHORS);
        let families: Vec<&str> = authors.map(|author| author.family.as_str()).collect();
        let families = families.join(", ");
        let year = self.text(Field::Date);
        let mut parts = vec![
            families.as_str(),
            self.title.trim_end_matches('.'),
            self.container.trim_end_matches('.'),
            &year,
            &self.volume,
            &self.pages,
        ];
        parts.retain(|part| !part.is_empty());
        parts.join(". ")
    }
}

/// The DOI in a text such as `https://doi.org/10.5555/X`, in lower case; empty if there is none.
pub fn bare_doi(text: &str) -> String {
    match text.find("10.") {
        Some(start) if text[start..].contains('/') => text[start..].trim().to_lowercase(),
        _ => String::new(),
    }
}

/// Without markup, and with one space between words.
fn plain_line(text: &str) -> String {
    Plain::of(text)
        .text()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

/// Such as "Orr, Karin".
fn inverted_name(person: &Person) -> String {
    if person.given.is_empty() {
        person.family.clone()
    } else {
        format!("{}, {}", person.family, person.given)
    }
}
