use parsrec_reference::text::mix;
use parsrec_reference::tokens::tokenize;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{LONGEST_PHRASE, Lexicon, PHRASE_SEED, ROLES, Role};
use crate::index::Index;

/// Counts the values of records, to make a [`Lexicon`].
#[derive(Default)]
pub struct LexiconBuilder {
    words: FxHashMap<u64, [u32; ROLES]>,
    phrases: FxHashMap<u64, [u32; ROLES]>,
    seen: FxHashSet<u64>,
}

impl LexiconBuilder {
    /// Counts one value of a record. A phrase must be seen twice to be kept; `times` lets a list vouch for it.
    pub fn add(&mut self, role: Role, value: &str, times: u32) {
        let tokens = tokenize(value);
        let key = tokens
            .iter()
            .fold(PHRASE_SEED, |key, token| mix(key, token.word));
        // A journal that is cited a thousand times must not make its words look that much like a journal's.
        if self.seen.insert(mix(key, role as u64))
            || matches!(role, Role::Family | Role::Given | Role::Place)
        {
            for token in tokens
                .iter()
                .filter(|token| !token.is_number() && token.length > 1)
            {
                self.words.entry(token.word).or_default()[role as usize] += 1;
            }
        }
        let is_telling = tokens.len() > 1 || tokens.first().is_some_and(|token| token.length > 2);
        if matches!(role, Role::Container | Role::Publisher | Role::Place)
            && is_telling
            && tokens.len() <= LONGEST_PHRASE
        {
            self.phrases.entry(key).or_default()[role as usize] += times;
        }
    }

    pub fn build(self) -> Lexicon {
        let mut totals = [1.0_f64; ROLES];
        for counts in self.words.values() {
            (0..ROLES).for_each(|role| totals[role] += f64::from(counts[role]));
        }
        let words = self
            .words
            .iter()
            .map(|(&key, counts)| (counts.iter().sum::<u32>(), key, profile(counts, &totals)));
        let phrases = self.phrases.iter().map(|(&key, counts)| {
            let sum: u32 = counts.iter().sum();
            (
                sum,
                key,
                (0..ROLES)
                    .map(|role| u16::from(counts[role] * 4 >= sum) << role)
                    .sum(),
            )
        });
        let mut entries: Vec<(u32, u64, u16)> = words
            .chain(phrases)
            .filter(|&(count, ..)| count >= 2)
            .collect();
        entries.sort_unstable_by(|left, right| right.cmp(left));
        let index = Index::of(&entries.iter().map(|&(_, key, _)| key).collect::<Vec<u64>>());
        let mut values = vec![[0; 2]; index.slots()];
        for &(_, key, value) in entries.iter().rev() {
            if let Some(slot) = index.finder()(key) {
                values[slot] = value.to_le_bytes();
            }
        }
        Lexicon {
            index,
            values: values.into_flattened().into(),
        }
    }
}

fn profile(counts: &[u32; ROLES], totals: &[f64; ROLES]) -> u16 {
    // The root half-corrects for titles having many more words than places do.
    let rates: [f64; ROLES] =
        std::array::from_fn(|role| f64::from(counts[role]) / totals[role].sqrt());
    let sum: f64 = rates.iter().sum();
    let level = |share: f64| {
        [0.08, 0.3, 0.7]
            .iter()
            .filter(|&&step| share >= step)
            .count() as u16
    };
    let commonness = [1, 5, 40]
        .iter()
        .filter(|&&step| counts.iter().sum::<u32>() >= step)
        .count() as u16;
    (0..ROLES)
        .map(|role| level(rates[role] / sum) << (2 * role))
        .sum::<u16>()
        | commonness << (2 * ROLES)
}
