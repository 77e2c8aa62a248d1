//! The real records to draw from, grouped by language and type.

use fastrand::Rng;
use parsrec_formats::records::Record;
use parsrec_reference::text::is_east_asian;
use parsrec_reference::{Field, ItemType};
use rustc_hash::FxHashMap;

use super::cleaning::clean;
use crate::generate::conventions::{Convention, ENGLISH};
use crate::generate::random::{index_below, pick, weighted_index};

/// A group with fewer records than this is drawn from less, or its few would be repeated.
const FULL_GROUP_SIZE: usize = 1000;

/// The records of one language and type in one collection, as indices into the pool.
type Group = Vec<u32>;

/// The cleaned records of all collections.
pub struct Pool {
    records: Vec<Record>,
    /// For each language and type, a group from each collection.
    groups: FxHashMap<(&'static str, ItemType), Vec<Group>>,
}

impl Pool {
    /// Keeps the records that have a title and a year.
    pub fn new(collections: Vec<Vec<Record>>) -> Pool {
        let collection_count = collections.len();
        let mut pool = Pool {
            records: Vec::new(),
            groups: FxHashMap::default(),
        };
        for (collection, records) in collections.into_iter().enumerate() {
            for record in records.into_iter().filter_map(clean) {
                let groups = pool
                    .groups
                    .entry((guess_language(&record), record.item_type))
                    .or_insert_with(|| vec![Group::new(); collection_count]);
                groups[collection].push(pool.records.len() as u32);
                pool.records.push(record);
            }
        }
        pool
    }

    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// A record of any language and type.
    pub fn any(&self, random: &mut Rng) -> &Record {
        pick(random, &self.records)
    }

    /// A record of this language and type. `None` at times, the more often the fewer there are.
    pub(super) fn draw(
        &self,
        language: &'static str,
        item_type: ItemType,
        random: &mut Rng,
    ) -> Option<&Record> {
        let groups = self.groups.get(&(language, item_type))?;
        let weights = groups.iter().map(|group| group.len().min(FULL_GROUP_SIZE));
        let total_weight: usize = weights.clone().sum();
        let min_ticket_count = FULL_GROUP_SIZE.min(self.records.len());

        let ticket = index_below(random, total_weight.max(min_ticket_count));
        let group = &groups[weighted_index(weights, ticket)?];
        let index = *pick(random, group);
        Some(&self.records[index as usize])
    }
}

/// The language that has the most of its marker words in the title. Of equals the earlier wins, and
/// English is the first.
fn guess_language(record: &Record) -> &'static str {
    let title = record.get(Field::Title).unwrap_or_default().to_lowercase();
    if title.starts_with(is_east_asian) {
        return "zh";
    }

    let mut best_language = ENGLISH;
    let mut best_count = 0;
    for convention in Convention::all() {
        let count = title
            .split(' ')
            .filter(|word| convention.marker_words.contains(word))
            .count();
        if count > best_count {
            best_language = convention.code;
            best_count = count;
        }
    }
    best_language
}
