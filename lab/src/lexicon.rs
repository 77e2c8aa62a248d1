//! Builds the lexicon from the records. The labelled corpora stay out of it: a parser would otherwise find every
//! word of its training data there, and trust the lexicon more than new references allow.

use std::path::Path;

use anyhow::Result;
use parsrec_datasets::files_under;
use parsrec_datasets::records;
use parsrec_formats::records::Record;
use parsrec_parsers::lexicon::{Lexicon, LexiconBuilder, Role};
use parsrec_reference::Field;
use rayon::prelude::*;

const COLLECTIONS: [&str; 5] = ["jats-element", "glottolog", "iridia", "cex", "chinese-csl"];

/// The records of each collection.
pub fn load_records(folder: &Path) -> Result<Vec<Vec<Record>>> {
    COLLECTIONS
        .par_iter()
        .map(|name| Ok(records::read(&folder.join(name))?))
        .collect()
}

pub fn build(folder: &Path, records: &[Vec<Record>]) -> Result<Lexicon> {
    let mut builder = LexiconBuilder::default();
    for record in records.iter().flatten() {
        for person in record
            .authors
            .iter()
            .chain(&record.editors)
            .filter(|person| !person.given.is_empty())
        {
            builder.add(Role::Family, &person.family, 1);
            if person.given.contains(char::is_lowercase) {
                builder.add(Role::Given, &person.given, 1);
            }
        }
        let is_article = record.item_type == parsrec_reference::ItemType::JournalArticle;
        builder.add(Role::Title, record.get(Field::Title).unwrap_or_default(), 1);
        builder.add(
            if is_article {
                Role::Container
            } else {
                Role::Title
            },
            record.get(Field::Container).unwrap_or_default(),
            1,
        );
        let imprint = record.get(Field::Publisher).unwrap_or_default();
        let (place, publisher) = imprint
            .split_once(':')
            .unwrap_or((record.get(Field::Place).unwrap_or_default(), imprint));
        builder.add(Role::Publisher, publisher, 1);
        place
            .split([',', '/', ';', '&'])
            .for_each(|place| builder.add(Role::Place, place, 1));
    }
    for file in files_under(&folder.join("journal-names"))? {
        for name in std::fs::read_to_string(file)?
            .lines()
            .flat_map(|line| line.split("\",\"").take(2))
        {
            builder.add(Role::Container, name, 2);
        }
    }
    Ok(builder.build())
}
