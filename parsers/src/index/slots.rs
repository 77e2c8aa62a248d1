//! Looks up many keys at once, and keeps their slots in groups.

use super::bucket::Address;
use super::table::Index;

/// The slots of the known features of each token, as one group for each token.
#[derive(Default)]
pub struct Slots {
    /// The slots of all groups, one group after another.
    slots: Vec<u32>,
    /// Where each group ends in `slots`.
    ends: Vec<usize>,
}

impl Slots {
    /// Removes every group, and keeps the memory.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.ends.clear();
    }

    /// Adds one group: the slots of those `keys` that the index has and that `keep` lets pass.
    /// `keep` is called once for every key.
    ///
    /// No branch depends on a look-up, so the processor overlaps their cache misses.
    #[inline(always)]
    pub fn push(&mut self, index: &Index, keys: &[u64], mut keep: impl FnMut() -> bool) {
        let buckets = index.buckets();
        let start = self.slots.len();
        self.slots.resize(start + keys.len(), 0);

        let group = &mut self.slots[start..];
        let mut found = 0;
        for &key in keys {
            let address = Address::of(key, buckets.len());
            let matches = address.matches(buckets);
            // The slot is always written. If it does not count, the next one overwrites it.
            group[found] = address.first_slot() as u32 + matches.trailing_zeros();
            found += usize::from((matches != 0) & keep());
        }

        self.slots.truncate(start + found);
        self.ends.push(start + found);
    }

    /// The slots of all groups.
    #[inline(always)]
    pub fn all(&self) -> &[u32] {
        &self.slots
    }

    /// Brings each slot's row of `table` into the cache, for rows of up to three cache lines. The
    /// loop is so short that the processor waits for dozens of lines at once, where in summing them
    /// it would wait for a few.
    #[inline(always)]
    pub fn fetch_rows(&self, table: &[u8], row_length: usize) {
        let mut read = 0;
        for &slot in &self.slots {
            let row = &table[slot as usize * row_length..][..row_length];
            read ^= row[0] ^ row[row_length / 2] ^ row[row_length - 1];
        }
        std::hint::black_box(read);
    }

    /// How many groups there are.
    #[inline(always)]
    pub fn groups(&self) -> usize {
        self.ends.len()
    }

    /// The slots of the group with this number.
    #[inline(always)]
    pub fn group(&self, group: usize) -> &[u32] {
        let start = if group == 0 { 0 } else { self.ends[group - 1] };
        &self.slots[start..self.ends[group]]
    }
}
