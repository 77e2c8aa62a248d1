//! Counts how often each hashed key occurs, to choose which ones get weights.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::data::Item;
use crate::features::Features;

/// A key and how often it occurs. The order is by count, then by key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct KeyCount {
    pub count: u32,
    pub key: u64,
}

/// The counts so far.
#[derive(Default)]
pub(crate) struct Counter(FxHashMap<u64, u32>);

impl Counter {
    pub fn add(&mut self, keys: &[u64]) {
        for &key in keys {
            *self.0.entry(key).or_default() += 1;
        }
    }

    fn merged(mut self, other: Counter) -> Counter {
        for (key, count) in other.0 {
            *self.0.entry(key).or_default() += count;
        }
        self
    }
}

/// The keys that occur more than once in `items`, the commonest first.
///
/// `count_item` adds an item's keys to the counter, and may use the features as scratch space.
pub(crate) fn count_keys(
    items: &[&Item<'_>],
    count_item: impl Fn(&Item<'_>, &mut Features, &mut Counter) + Sync,
) -> Vec<KeyCount> {
    let count_part = |items: &[&Item<'_>]| {
        let mut counter = Counter::default();
        let mut features = Features::default();
        for item in items {
            count_item(item, &mut features, &mut counter);
        }
        counter
    };
    let items_per_thread = items.len().div_ceil(rayon::current_num_threads()).max(1);
    let parts = items.par_chunks(items_per_thread).map(count_part);
    let Counter(counts) = parts.reduce_with(Counter::merged).unwrap_or_default();

    let mut repeated: Vec<KeyCount> = counts
        .into_iter()
        .filter(|&(_, count)| count > 1)
        .map(|(key, count)| KeyCount { count, key })
        .collect();
    repeated.par_sort_unstable_by(|left, right| right.cmp(left));
    repeated
}

/// The keys without their counts.
pub(crate) fn keys_of(counted: &[KeyCount]) -> Vec<u64> {
    counted.iter().map(|counted| counted.key).collect()
}
