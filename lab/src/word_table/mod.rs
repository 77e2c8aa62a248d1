//! Builds the table of words that the name splitter and the mending of hyphens read.

mod counts;
mod lists;

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use parsrec_datasets::records;
use parsrec_reference::{Field, word_table};

use crate::source_tree;
use counts::Counts;

const TABLE_PATH: &str = "reference/models/words.table";

/// The collections whose titles and people are counted. The `names` command measures on others.
const COLLECTIONS: [&str; 6] = [
    "jats-element",
    "glottolog",
    "reports",
    "standards",
    "books",
    "east-asian",
];
/// Its people are already counted in one of the lists of names.
const TITLES_ONLY: &str = "cs-conferences";

/// Builds the table from the records in `folder`, and writes it into the source tree.
pub fn run(folder: &Path) -> Result<()> {
    let mut counts = Counts::default();
    lists::add_all(&mut counts, folder)?;

    // Someone who is cited often still counts once, and so does a title.
    let mut people = BTreeSet::new();
    let mut titles = BTreeSet::new();
    for collection in COLLECTIONS.into_iter().chain([TITLES_ONLY]) {
        for record in records::read(&folder.join(collection))? {
            titles.extend(record.get(Field::Title).map(str::to_owned));
            if collection != TITLES_ONLY {
                for person in record.authors.into_iter().chain(record.editors) {
                    people.insert((person.family, person.given));
                }
            }
        }
    }
    for (family, given) in &people {
        counts.add_person(family, given);
    }
    for title in &titles {
        counts.add_title(title);
    }

    let entries = counts.into_entries();
    let table = word_table::encode(&entries);
    println!("{} entries in {} bytes", entries.len(), table.len());
    source_tree::publish(TABLE_PATH, &table)
}
