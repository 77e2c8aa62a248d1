//! Counts the uses of words, and chooses those that are worth their place in the table.

use std::collections::HashMap;

use parsrec_reference::text::folded_hash;
use parsrec_reference::word_table::{Usage, compound_key, organisation_key};

/// A person with only initials adds to a family name and to no given name. At full weight, such
/// people would make every word seem a family name.
const WEIGHT_WITH_INITIALS: f32 = 0.5;
/// A longer name of an organisation shows what it is by its words.
const MAX_WORDS_OF_LISTED_ORGANISATION: usize = 3;
/// So does a name with a word that this many organisations share.
const MIN_COUNT_OF_TELLING_WORD: f32 = 64.0;
/// A word that is no name and in no list is kept if it is met this often.
const MIN_COUNT_OF_OTHER_WORD: f32 = 2.0;

#[derive(Clone, Copy, Default)]
pub struct WordCounts {
    pub given: f32,
    pub family: f32,
    pub ordinary: f32,
    pub organisation: f32,
    pub is_english: bool,
}

struct Compound {
    count: f32,
    /// The hash of its halves written as one word.
    joined: u64,
}

#[derive(Default)]
pub struct Counts {
    words: HashMap<u64, WordCounts>,
    compounds: HashMap<u64, Compound>,
    organisations: Vec<String>,
}

impl Counts {
    pub fn word(&mut self, word: &str) -> &mut WordCounts {
        self.words.entry(folded_hash(word)).or_default()
    }

    pub fn add_given(&mut self, given: &str, weight: f32) {
        for word in name_words(given) {
            self.word(word).given += weight;
        }
    }

    pub fn add_family(&mut self, family: &str, weight: f32) {
        for word in name_words(family) {
            self.word(word).family += weight;
        }
    }

    /// One with no given name may be an organisation, and is left out.
    pub fn add_person(&mut self, family: &str, given: &str) {
        let is_spelled_out = |word: &&str| {
            word.contains(|letter: char| letter.is_alphabetic() && !letter.is_uppercase())
        };
        // A middle name is often a family name, so only the first is counted.
        if let Some(first) = name_words(given).find(is_spelled_out) {
            self.add_given(first, 1.0);
            self.add_family(family, 1.0);
        } else if !given.is_empty() {
            self.add_family(family, WEIGHT_WITH_INITIALS);
        }
    }

    pub fn add_title(&mut self, title: &str) {
        for written in title.split(|letter: char| !letter.is_alphabetic() && letter != '-') {
            if written.contains('-') {
                self.add_compound(written, 1.0);
            } else if written.starts_with(char::is_lowercase) {
                self.word(written).ordinary += 1.0;
            }
        }
    }

    /// Counts each pair of neighbours in a word such as "up-to-date".
    pub fn add_compound(&mut self, written: &str, weight: f32) {
        let parts: Vec<&str> = written.split('-').collect();
        for [left, right] in parts.array_windows() {
            if left.is_empty() || right.is_empty() {
                continue;
            }
            let key = compound_key(folded_hash(left), folded_hash(right));
            let joined = folded_hash(&format!("{left}{right}"));
            let compound = Compound { count: 0.0, joined };
            self.compounds.entry(key).or_insert(compound).count += weight;
        }
    }

    pub fn add_organisation(&mut self, name: &str) {
        // A country in brackets tells the branches of a company apart.
        let name = name.split(" (").next().unwrap_or(name);
        for word in name_words(name) {
            self.word(word).organisation += 1.0;
        }
        if (1..=MAX_WORDS_OF_LISTED_ORGANISATION).contains(&name_words(name).count()) {
            self.organisations.push(name.to_owned());
        }
    }

    /// The entries of the table, in no order.
    pub fn into_entries(self) -> Vec<(u64, Usage)> {
        let mut entries = Vec::new();
        for (&key, counts) in &self.words {
            if counts.is_worth_keeping() {
                entries.push((key, counts.usage()));
            }
        }
        for (&key, compound) in &self.compounds {
            let joined = self.counts_of(compound.joined);
            let joined_count = joined.ordinary + f32::from(joined.is_english);
            if compound.count >= MIN_COUNT_OF_OTHER_WORD && compound.count > joined_count {
                entries.push((key, Usage::default()));
            }
        }
        for name in &self.organisations {
            let is_telling =
                |word| self.counts_of(folded_hash(word)).organisation >= MIN_COUNT_OF_TELLING_WORD;
            if !name_words(name).any(is_telling) {
                entries.push((organisation_key(folded_hash(name)), Usage::default()));
            }
        }
        entries.sort_unstable_by_key(|&(key, _)| key);
        entries.dedup();
        entries
    }

    fn counts_of(&self, word: u64) -> WordCounts {
        self.words.get(&word).copied().unwrap_or_default()
    }
}

impl WordCounts {
    fn is_worth_keeping(&self) -> bool {
        // A rare family name says little, since an unknown word is taken for one anyway.
        self.is_english
            || self.given >= 1.0
            || self.family.max(self.ordinary).max(self.organisation) >= MIN_COUNT_OF_OTHER_WORD
    }

    fn usage(&self) -> Usage {
        Usage {
            given: level(self.given),
            family: level(self.family),
            ordinary: level(self.ordinary),
            organisation: level(self.organisation),
            is_english: self.is_english,
        }
    }
}

/// The number of binary digits in `count`.
fn level(count: f32) -> u8 {
    (u32::BITS - (count.ceil() as u32).leading_zeros()) as u8
}

/// The words of a name, without its initials. A hyphenated word is one.
fn name_words(name: &str) -> impl Iterator<Item = &str> {
    let is_word = |word: &&str| {
        let mut letters = word.chars().filter(|letter| letter.is_alphabetic());
        // One Chinese character is a whole name.
        letters
            .next()
            .is_some_and(|first| !first.is_uppercase() || letters.next().is_some())
    };
    name.split([' ', '.', ',']).filter(is_word)
}
