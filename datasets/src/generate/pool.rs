//! The records to draw from, cleaned and sorted by kind and language.

use fastrand::Rng;
use parsrec_reference::Field::{self, *};
use parsrec_reference::ItemType;
use parsrec_reference::text::is_east_asian;
use rustc_hash::FxHashMap;

use super::{convention, pick};
use parsrec_formats::records::Record;

/// A shelf with fewer records is drawn from less, or its few would be repeated.
const FULL_SHELF: usize = 1000;

/// For each language and kind, the records of each collection.
type Shelves = FxHashMap<(&'static str, ItemType), Vec<Vec<u32>>>;

pub(super) struct Pool {
    records: Vec<Record>,
    shelves: Shelves,
}

impl Pool {
    /// `None` if no record has a title and a year.
    pub fn new(collections: Vec<Vec<Record>>) -> Option<Pool> {
        let (mut pool, count) = (
            Pool {
                records: Vec::new(),
                shelves: Shelves::default(),
            },
            collections.len(),
        );
        for (collection, records) in collections.into_iter().enumerate() {
            for record in records.into_iter().filter_map(cleaned) {
                let shelves = pool
                    .shelves
                    .entry((language(&record), record.item_type))
                    .or_insert_with(|| vec![Vec::new(); count]);
                shelves[collection].push(pool.records.len() as u32);
                pool.records.push(record);
            }
        }
        (!pool.records.is_empty()).then_some(pool)
    }

    pub fn any(&self, random: &mut Rng) -> &Record {
        pick(random, &self.records)
    }

    /// `None` at times, the more often the fewer such records there are.
    pub fn draw(
        &self,
        language: &'static str,
        item_type: ItemType,
        random: &mut Rng,
    ) -> Option<&Record> {
        let shelves = self.shelves.get(&(language, item_type))?;
        let sizes = || shelves.iter().map(|shelf| shelf.len().min(FULL_SHELF));
        let mut ticket = random.u32(
            ..sizes()
                .sum::<usize>()
                .max(FULL_SHELF.min(self.records.len())) as u32,
        ) as usize;
        let shelf = sizes()
            .position(|size| ticket.checked_sub(size).map(|rest| ticket = rest).is_none())?;
        Some(&self.records[*pick(random, &shelves[shelf]) as usize])
    }
}

fn language(record: &Record) -> &'static str {
    let title = record.get(Title).unwrap_or_default().to_lowercase();
    if title.starts_with(is_east_asian) {
        return "zh";
    }
    let marks = |convention: &&convention::Convention| {
        title
            .split(' ')
            .filter(|word| convention.lines("marks").contains(word))
            .count()
    };
    // Of equals the last wins, so English goes last.
    convention::all()
        .iter()
        .rev()
        .max_by_key(marks)
        .map_or("en", |convention| convention.language)
}

/// Drops the values that databases fill with something other than their field.
fn cleaned(mut record: Record) -> Option<Record> {
    let imprint = record.get(Publisher).unwrap_or_default().to_owned();
    if let Some((place, publisher)) = imprint.split_once(": ") {
        record.set(Place, place);
        record.set(Publisher, publisher);
    }
    let is_numbering = |value: &str| {
        value.len() <= 14
            && value.contains(|c: char| c.is_ascii_digit())
            && value
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '/'))
    };
    for &field in Field::ALL {
        let value = record
            .get(field)
            .unwrap_or_default()
            .trim_end_matches([',', ';', ' ']);
        let value = if field == Title {
            value.trim_end_matches('.')
        } else {
            value
        }
        .to_owned();
        let is_sound = match field {
            Volume | Issue => is_numbering(&value),
            Pages => {
                is_numbering(&value)
                    && !value.ends_with('p')
                    && !matches!(
                        record.item_type,
                        ItemType::Book | ItemType::Thesis | ItemType::Report
                    )
            }
            Doi => value.starts_with("10.") && !value.contains(' '),
            Url => value.starts_with("http") && !value.contains(' '),
            Edition | Note => false,
            _ => !value.contains(['\\', '{', '$', '[', '<', '=']) && value.len() < 400,
        };
        record.set(field, if is_sound { &value } else { "" });
    }
    for people in [&mut record.authors, &mut record.editors] {
        people.retain(|person| {
            !format!("{}{}", person.family, person.given).contains(['\\', '{', '[', '(', '?', ','])
        });
        // PubMed writes initials as "JRM".
        for person in people.iter_mut().filter(|person| {
            person.given.len() <= 4
                && person
                    .given
                    .chars()
                    .all(|letter| letter.is_ascii_uppercase())
        }) {
            person.given = person
                .given
                .chars()
                .map(|letter| format!("{letter}."))
                .collect::<Vec<_>>()
                .join(" ");
        }
    }
    let year = record.year()?.to_owned();
    record.set(Date, &year);
    record.get(Title).is_some().then_some(record)
}
