//! Builds the lexicon from the records.
//!
//! The labelled corpora stay out of it: a parser would otherwise find every word of its training
//! data there, and trust the lexicon more than new references allow.

use std::path::Path;

use anyhow::Result;
use parsrec_datasets::records;
use parsrec_formats::records::{Person, Record};
use parsrec_parsers::lexicon::{Lexicon, LexiconBuilder, Role};
use parsrec_reference::{Field, ItemType};
use rayon::prelude::*;

use crate::tables::{self, rows};

const COLLECTIONS: [&str; 14] = [
    "jats-element",
    "glottolog",
    "iridia",
    "cex",
    "chinese-csl",
    "cs-conferences/dblp.jsonl",
    "cs-conferences/acl.jsonl",
    "physics-maths",
    "standards/rfc.jsonl",
    "reports/nber.jsonl",
    "reports/nist.jsonl",
    "reports/gpo.jsonl",
    "books/library.jsonl",
    "beebe/beebe.jsonl",
];
/// Smaller cities are seldom a place of publication, and often have a person's name.
const MIN_POPULATION: u32 = 100_000;

/// How much a value of a record counts.
const RECORD_WEIGHT: u32 = 1;
/// How much an entry of a list of journals, places or the like counts.
const LIST_WEIGHT: u32 = 2;

/// The records of each collection.
pub fn load_records(folder: &Path) -> Result<Vec<Vec<Record>>> {
    COLLECTIONS
        .par_iter()
        .map(|name| Ok(records::read(&folder.join(name))?))
        .collect()
}

/// The lexicon of the records, and of the lists in `folder`.
pub fn build(folder: &Path, collections: &[Vec<Record>]) -> Result<Lexicon> {
    let mut builder = LexiconBuilder::default();
    for record in collections.iter().flatten() {
        for person in record.authors.iter().chain(&record.editors) {
            add_person(&mut builder, person);
        }
        add_titles(&mut builder, record);
        add_imprint(&mut builder, record);
    }
    add_lists(&mut builder, folder)?;
    Ok(builder.build())
}

fn add_person(builder: &mut LexiconBuilder, person: &Person) {
    let is_organisation = person.given.is_empty();
    if is_organisation {
        return;
    }
    builder.add(Role::Family, &person.family, RECORD_WEIGHT);

    let is_spelled_out = person.given.contains(char::is_lowercase);
    if is_spelled_out {
        builder.add(Role::Given, &person.given, RECORD_WEIGHT);
    }
}

/// Only a journal counts as a container: the title of a book is worded like any other title.
fn add_titles(builder: &mut LexiconBuilder, record: &Record) {
    let title = record.get(Field::Title).unwrap_or_default();
    builder.add(Role::Title, title, RECORD_WEIGHT);

    let container = record.get(Field::Container).unwrap_or_default();
    let container_role = match record.item_type {
        ItemType::JournalArticle => Role::Container,
        _ => Role::Title,
    };
    builder.add(container_role, container, RECORD_WEIGHT);
}

/// Some records give the places with the publisher: "Leeds & York: Fell Press".
fn add_imprint(builder: &mut LexiconBuilder, record: &Record) {
    let imprint = record.get(Field::Publisher).unwrap_or_default();
    let place_field = record.get(Field::Place).unwrap_or_default();
    let (places, publisher) = imprint.split_once(':').unwrap_or((place_field, imprint));

    builder.add(Role::Publisher, publisher, RECORD_WEIGHT);
    for place in places.split([',', '/', ';', '&']) {
        builder.add(Role::Place, place, RECORD_WEIGHT);
    }
}

fn add_lists(builder: &mut LexiconBuilder, folder: &Path) -> Result<()> {
    for name in tables::journals(folder)?.iter().flatten() {
        builder.add(Role::Container, name, LIST_WEIGHT);
    }
    for file in [
        "conference-names/conferences.tsv",
        "newspapers/newspapers.tsv",
    ] {
        for [name] in rows(folder, file)? {
            builder.add(Role::Container, &name, LIST_WEIGHT);
        }
    }
    for [name] in rows(folder, "books/publishers.tsv")? {
        builder.add(Role::Publisher, &name, LIST_WEIGHT);
    }
    for [name, _, _, population] in rows(folder, "places/cities.tsv")? {
        if population.parse().unwrap_or(0) >= MIN_POPULATION {
            builder.add(Role::Place, &name, LIST_WEIGHT);
        }
    }
    for [name, part] in rows(folder, "person-names/by-locale.tsv")? {
        let role = if part == "family" {
            Role::Family
        } else {
            Role::Given
        };
        builder.add(role, &name, LIST_WEIGHT);
    }
    Ok(())
}
