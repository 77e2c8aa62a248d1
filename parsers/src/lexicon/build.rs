//! Makes a lexicon from the values of records.

use parsrec_reference::text::mix;
use parsrec_reference::tokens::{Token, tokenize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::phrase::{MAX_PHRASE_TOKENS, PHRASE_SEED};
use super::profile::{BITS_PER_LEVEL, Profile, ROLES, Role};
use super::table::{Lexicon, VALUE_BYTES};
use crate::index::Index;

/// A word or phrase that was seen less often is left out.
const MIN_COUNT: u32 = 2;
/// The shares of a word's uses at which its level for a role becomes 1, 2 and 3.
const SHARE_STEPS: [f64; 3] = [0.08, 0.3, 0.7];
/// The counts at which a word's level of commonness becomes 1, 2 and 3.
const COUNT_STEPS: [u32; 3] = [1, 5, 40];
/// A phrase has each role that makes up at least one in this many of its uses.
const USES_PER_ROLE_USE: u32 = 4;

/// How often something was seen in each role.
type RoleCounts = [u32; ROLES];

/// Counts the values of records, to make a [`Lexicon`].
#[derive(Default)]
pub struct LexiconBuilder {
    words: FxHashMap<u64, RoleCounts>,
    phrases: FxHashMap<u64, RoleCounts>,
    /// The hash of each value so far, with its role.
    seen: FxHashSet<u64>,
}

/// A word or a phrase for the lexicon. Entries are ordered by their count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    count: u32,
    key: u64,
    value: u16,
}

impl LexiconBuilder {
    /// Counts one value of a record. A phrase must be seen twice to be kept, so a trusted list can
    /// count it several `times` at once.
    pub fn add(&mut self, role: Role, value: &str, times: u32) {
        let tokens = tokenize(value);
        let key = tokens
            .iter()
            .fold(PHRASE_SEED, |key, token| mix(key, token.word));

        // Titles and publishers count once each. A journal that is cited a thousand times must not
        // make its words look that much like a journal's.
        let is_new = self.seen.insert(mix(key, role as u64));
        if is_new || matches!(role, Role::Family | Role::Given | Role::Place) {
            for token in &tokens {
                if !token.is_number() && token.length > 1 {
                    self.words.entry(token.word).or_default()[role as usize] += 1;
                }
            }
        }

        let has_phrases = matches!(role, Role::Container | Role::Publisher | Role::Place);
        if has_phrases && has_length_of_phrase(&tokens) {
            self.phrases.entry(key).or_default()[role as usize] += times;
        }
    }

    /// The lexicon of all that was counted.
    pub fn build(self) -> Lexicon {
        let mut entries = self.entries();
        entries.retain(|entry| entry.count >= MIN_COUNT);
        // The commonest go first, since the index leaves out the keys that come too late.
        entries.sort_unstable_by(|left, right| right.cmp(left));

        let keys: Vec<u64> = entries.iter().map(|entry| entry.key).collect();
        let index = Index::of(&keys);
        let values = values_by_slot(&index, &entries);
        Lexicon {
            index,
            values: values.into(),
        }
    }

    fn entries(&self) -> Vec<Entry> {
        // These start from one, so that none is zero.
        let mut role_totals = [1.0; ROLES];
        for counts in self.words.values() {
            for (total, &count) in role_totals.iter_mut().zip(counts) {
                *total += f64::from(count);
            }
        }

        let mut entries = Vec::new();
        for (&key, counts) in &self.words {
            let Profile(value) = word_profile(counts, &role_totals);
            entries.push(Entry {
                count: counts.iter().sum(),
                key,
                value,
            });
        }
        for (&key, counts) in &self.phrases {
            entries.push(Entry {
                count: counts.iter().sum(),
                key,
                value: phrase_roles(counts),
            });
        }
        entries
    }
}

/// One word of one or two letters could be anything, so it makes no phrase.
fn has_length_of_phrase(tokens: &[Token]) -> bool {
    match tokens {
        [] => false,
        [word] => word.length > 2,
        _ => tokens.len() <= MAX_PHRASE_TOKENS,
    }
}

/// The bytes of the values of `entries`, each at its key's slot.
fn values_by_slot(index: &Index, entries: &[Entry]) -> Vec<u8> {
    let find_slot = index.finder();
    let mut values = vec![[0; VALUE_BYTES]; index.slots()];
    // Where two keys share a slot, the commoner one is written last.
    for entry in entries.iter().rev() {
        if let Some(slot) = find_slot(entry.key) {
            values[slot] = entry.value.to_le_bytes();
        }
    }
    values.into_flattened()
}

fn word_profile(counts: &RoleCounts, role_totals: &[f64; ROLES]) -> Profile {
    // The root half-corrects for titles having many more words than places do.
    let rates: [f64; ROLES] =
        std::array::from_fn(|role| f64::from(counts[role]) / role_totals[role].sqrt());
    let total_rate: f64 = rates.iter().sum();

    let mut bits = 0;
    for (role, rate) in rates.iter().enumerate() {
        bits |= steps_reached(rate / total_rate, SHARE_STEPS) << (BITS_PER_LEVEL * role);
    }
    let commonness = steps_reached(counts.iter().sum(), COUNT_STEPS);
    Profile(bits | commonness << (BITS_PER_LEVEL * ROLES))
}

fn steps_reached<Number: PartialOrd>(value: Number, steps: [Number; 3]) -> u16 {
    steps.iter().filter(|&step| value >= *step).count() as u16
}

/// One bit for each role that a phrase often has.
fn phrase_roles(counts: &RoleCounts) -> u16 {
    let uses: u32 = counts.iter().sum();
    let mut roles = 0;
    for (role, count) in counts.iter().enumerate() {
        if count * USES_PER_ROLE_USE >= uses {
            roles |= 1 << role;
        }
    }
    roles
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lexicon() -> Lexicon {
        let mut builder = LexiconBuilder::default();
        builder.add(Role::Family, "Orr", 1);
        builder.add(Role::Family, "Orr", 1);
        builder.add(Role::Family, "Vance", 1);
        builder.add(Role::Container, "Moat Research", 2);
        builder.add(Role::Container, "Moat Research: Letters", 2);
        builder.build()
    }

    #[test]
    fn a_word_that_was_seen_twice_has_its_role() {
        let profiles: Vec<Profile> = lexicon().profiles(&tokenize("Orr Vance")).collect();
        assert_eq!(profiles[0].level(Role::Family as usize), 3);
        assert_eq!(profiles[0].level(Role::Container as usize), 0);
        assert_eq!(profiles[1].typical_roles(), 0);
    }

    #[test]
    fn the_longest_phrase_is_found_where_a_field_could_start() {
        let tokens = tokenize("On moat research. Moat Research: Letters 4");
        let mut found = Vec::new();
        lexicon().find_phrases(&tokens, |phrase, roles| found.push((phrase, roles)));
        assert_eq!(found, [(3..6, 1 << Role::Container as u8)]);
    }
}
