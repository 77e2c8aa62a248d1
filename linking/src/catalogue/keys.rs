//! What works are looked up by: hashed pairs of words. Indexes depend on how they are made.
//!
//! One word of a title is in a million works, but two in a row are in a few, and so is an author
//! with a volume or a volume with a page. So a search reads a few short lists, however large the
//! catalogue.

use parsrec_reference::Field;
use parsrec_reference::text::{folded_hash, mix};

use crate::query::Query;
use crate::text::words::{Word, first_number, hash, letters, may_be_digit, words};
use crate::work::Work;

/// So many words at the start of a work's title give keys, and so many at the end of a reference.
const MAX_TITLE_WORDS: usize = 24;
const MAX_QUERY_WORDS: usize = 100;
/// So many numbers at the end of a reference are tried, and so many words that may be numbers.
const MAX_QUERY_NUMBERS: usize = 6;
const MAX_MISREAD_NUMBERS: usize = 5;
/// So many of a reference's first words are tried as its first author.
const MAX_OPENING_NAMES: usize = 2;
const OPENING_WORDS: usize = 4;

/// Two neighbouring words, of which a title has many.
const NEIGHBOURS_WEIGHT: f32 = 1.0;
/// A pair with an author or a number, or the whole title.
const FIELDS_WEIGHT: f32 = 2.0;
const IDENTIFIER_WEIGHT: f32 = 30.0;

/// A key to look up, and how much a work that has it gains.
pub struct WeightedKey {
    pub key: u64,
    pub weight: f32,
}

/// The keys that a work is stored under.
pub fn of_work(work: &Work) -> Vec<u64> {
    let title = words(&work.title);
    let author = work
        .authors
        .first()
        .and_then(|author| name_hash(&author.family));
    let second_author = work
        .authors
        .get(1)
        .and_then(|author| name_hash(&author.family));
    let year = number_hash(&work.text(Field::Date));
    let volume = number_hash(&work.volume);
    let page = number_hash(&work.pages);
    let field_keys = [
        known_pair(author, year),
        known_pair(author, volume),
        known_pair(author, page),
        known_pair(volume, page),
        known_pair(year, page),
        known_pair(author, second_author),
        whole_title(&title),
    ];

    let mut keys: Vec<u64> = neighbours(&title[..title.len().min(MAX_TITLE_WORDS)]).collect();
    keys.extend(field_keys.into_iter().flatten());
    for field in [Field::Doi, Field::Pmid, Field::Arxiv] {
        if let Some(key) = identifier(&work.text(field)) {
            keys.push(key);
        }
    }
    keys
}

/// The keys to look up for a reference, each once. Most come from its text and not from its fields,
/// so a wrong parse still finds the work.
pub fn of_query(query: &Query<'_>) -> Vec<WeightedKey> {
    let mut keys = Vec::new();
    let mut add = |key, weight| keys.push(WeightedKey { key, weight });

    let last_words = &query.words[query.words.len().saturating_sub(MAX_QUERY_WORDS)..];
    for key in neighbours(last_words) {
        add(key, NEIGHBOURS_WEIGHT);
    }

    let numbers = possible_numbers(query);
    for &name_or_number in possible_first_authors(query).iter().chain(&numbers) {
        for &number in &numbers {
            add(pair(name_or_number, number), FIELDS_WEIGHT);
        }
    }

    let second_author = query
        .reference
        .authors()
        .get(1)
        .and_then(|name| name_hash(name.sort_name()));
    if let Some(key) = known_pair(name_hash(query.first_author()), second_author) {
        add(key, FIELDS_WEIGHT);
    }
    if let Some(key) = whole_title(&query.title) {
        add(key, FIELDS_WEIGHT);
    }
    for id in [
        &query.doi,
        query.field(Field::Pmid),
        query.field(Field::Arxiv),
    ] {
        if let Some(key) = identifier(id) {
            add(key, IDENTIFIER_WEIGHT);
        }
    }

    // A key that was made twice keeps its highest weight.
    keys.sort_unstable_by(|left, right| {
        left.key
            .cmp(&right.key)
            .then(right.weight.total_cmp(&left.weight))
    });
    keys.dedup_by_key(|weighted| weighted.key);
    keys
}

/// The hashes of whatever may be the year, the volume or the first page.
fn possible_numbers(query: &Query<'_>) -> Vec<u64> {
    let parsed = [Field::Date, Field::Volume, Field::Pages];
    let mut numbers: Vec<u64> = parsed
        .iter()
        .filter_map(|&field| number_hash(query.field(field)))
        .collect();

    let last_numbers = query.numbers.iter().rev().take(MAX_QUERY_NUMBERS);
    numbers.extend(last_numbers.filter_map(|number| word_hash(number)));

    let misread = query.words.iter().rev().filter(|word| may_be_number(word));
    numbers.extend(misread.take(MAX_MISREAD_NUMBERS).map(|word| hash(word)));

    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

/// Whether a word may be a number in which a scanner saw letters.
fn may_be_number(word: &[char]) -> bool {
    word.len() > 1 && word.iter().all(|&letter| may_be_digit(letter))
}

/// The hashes of the parsed first author, and of the first words that are longer than initials.
fn possible_first_authors(query: &Query<'_>) -> Vec<u64> {
    let opening = query
        .words
        .iter()
        .take(OPENING_WORDS)
        .filter(|word| word.len() > 2);
    let mut names: Vec<u64> = opening
        .take(MAX_OPENING_NAMES)
        .map(|word| hash(word))
        .collect();
    if let Some(name) = name_hash(query.first_author()) {
        names.push(name);
    }
    names.sort_unstable();
    names.dedup();
    names
}

fn word_hash(word: &[char]) -> Option<u64> {
    (!word.is_empty()).then(|| hash(word))
}

/// A family name by its last word, so that particles do not matter.
fn name_hash(family: &str) -> Option<u64> {
    word_hash(words(family).last()?)
}

fn number_hash(text: &str) -> Option<u64> {
    word_hash(&letters(first_number(text)))
}

fn pair(left: u64, right: u64) -> u64 {
    mix(mix(left, 1), right)
}

fn known_pair(left: Option<u64>, right: Option<u64>) -> Option<u64> {
    Some(pair(left?, right?))
}

/// A key for each two words in a row.
fn neighbours(words: &[Word]) -> impl Iterator<Item = u64> {
    words
        .windows(2)
        .map(|two| pair(hash(&two[0]), hash(&two[1])))
}

fn whole_title(title: &[Word]) -> Option<u64> {
    Some(pair(word_hash(&title.concat())?, 0))
}

fn identifier(id: &str) -> Option<u64> {
    if id.is_empty() {
        return None;
    }
    let mut key = folded_hash("identifier");
    for byte in id.bytes() {
        key = mix(key, byte.to_ascii_lowercase().into());
    }
    Some(key)
}
