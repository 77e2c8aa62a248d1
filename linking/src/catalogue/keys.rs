//! What works are looked up by: hashed pairs of words. Indexes depend on how they are made.
//!
//! One word of a title is in a million works, but two in a row are in a few, and so is an author with a volume or a
//! volume with a page. So a search reads a few short lists, however large the catalogue.

use parsrec_reference::Field;
use parsrec_reference::text::{folded_hash, mix};

use crate::query::first_number;
use crate::words::{Word, hash, letters, words};
use crate::{Query, Work};

const TITLE_WORDS: usize = 24;
const QUERY_WORDS: usize = 100;
/// How much more a pair of an author or a number counts than one of the many in a title, and an identifier.
const PLACE_WEIGHT: f32 = 2.0;
const IDENTIFIER_WEIGHT: f32 = 30.0;

pub fn identifier(id: &str) -> u64 {
    id.bytes().fold(folded_hash("identifier"), |key, byte| {
        mix(key, byte.to_ascii_lowercase().into())
    })
}

fn known(word: &[char]) -> Option<u64> {
    (!word.is_empty()).then(|| hash(word))
}

/// A family name by its last word, so that particles do not matter.
fn name(family: &str) -> Option<u64> {
    known(&words(family).pop()?)
}

fn pair(left: Option<u64>, right: Option<u64>) -> Option<u64> {
    Some(mix(mix(left?, 1), right?))
}

fn neighbours(words: &[Word]) -> impl Iterator<Item = u64> {
    words
        .windows(2)
        .filter_map(|two| pair(known(&two[0]), known(&two[1])))
}

pub fn of_work(work: &Work) -> Vec<u64> {
    let (title, author) = (
        words(&work.title),
        work.authors.first().and_then(|author| name(&author.family)),
    );
    let [year, volume, page] = [&work.text(Field::Date), &work.volume, &work.pages]
        .map(|text| known(&letters(first_number(text))));
    let second_author = work.authors.get(1).and_then(|author| name(&author.family));
    let places = [
        (author, year),
        (author, volume),
        (author, page),
        (volume, page),
        (year, page),
        (author, second_author),
    ];
    let whole_title = pair(known(&title.concat()), Some(0));
    let ids = [Field::Doi, Field::Pmid, Field::Arxiv].map(|field| work.text(field));
    let mut keys: Vec<u64> = neighbours(&title[..title.len().min(TITLE_WORDS)]).collect();
    keys.extend(
        places
            .into_iter()
            .filter_map(|(left, right)| pair(left, right))
            .chain(whole_title),
    );
    keys.extend(
        ids.iter()
            .filter(|id| !id.is_empty())
            .map(|id| identifier(id)),
    );
    keys
}

/// Each key with its weight. Most come from the text and not from its fields, so a wrong parse still finds the work.
pub fn of_query(query: &Query<'_>) -> Vec<(u64, f32)> {
    let parsed = [Field::Date, Field::Volume, Field::Pages]
        .map(|field| letters(first_number(query.field(field))));
    let damaged = query.words.iter().filter(|word| {
        word.len() > 1
            && word
                .iter()
                .all(|letter| matches!(letter, 'i' | 'o' | '2'..='9'))
    });
    let mut numbers: Vec<u64> = parsed
        .iter()
        .chain(query.numbers.iter().rev().take(6))
        .chain(damaged.rev().take(5))
        .filter_map(|number| known(number))
        .collect();
    let opening = query
        .words
        .iter()
        .take(4)
        .filter(|word| word.len() > 2)
        .take(2)
        .map(|word| hash(word));
    let mut names: Vec<u64> = name(query.first_author())
        .into_iter()
        .chain(opening)
        .collect();
    for keys in [&mut numbers, &mut names] {
        keys.sort_unstable();
        keys.dedup();
    }
    let second_author = query
        .reference
        .authors()
        .get(1)
        .and_then(|author| name(author.sort_name()));
    let places = names.iter().chain(&numbers).flat_map(|&left| {
        numbers
            .iter()
            .map(move |&right| pair(Some(left), Some(right)))
    });
    let whole = [
        pair(name(query.first_author()), second_author),
        pair(known(&query.title.concat()), Some(0)),
    ];
    let ids = [
        &query.doi,
        query.field(Field::Pmid),
        query.field(Field::Arxiv),
    ];

    let mut keys: Vec<(u64, f32)> =
        neighbours(&query.words[query.words.len().saturating_sub(QUERY_WORDS)..])
            .map(|key| (key, 1.0))
            .collect();
    keys.extend(places.chain(whole).flatten().map(|key| (key, PLACE_WEIGHT)));
    keys.extend(
        ids.into_iter()
            .filter(|id| !id.is_empty())
            .map(|id| (identifier(id), IDENTIFIER_WEIGHT)),
    );
    keys.sort_unstable_by(|left, right| left.0.cmp(&right.0).then(right.1.total_cmp(&left.1)));
    keys.dedup_by_key(|(key, _)| *key);
    keys
}
