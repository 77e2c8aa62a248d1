//! The index itself: opening it, looking keys up and adding them.

use parsrec_learn::archive::{Bytes, ModelError};

#[cfg(feature = "train")]
use super::bucket::EMPTY_SLOT;
use super::bucket::{Address, BUCKET_BYTES, Bucket, SLOT_BYTES};

/// A new index is left a quarter empty, which loses one key in fifty.
#[cfg(feature = "train")]
const KEYS_PER_BUCKET: usize = 12;

/// Gives each key that it holds a slot: a row number in a table of weights or values.
#[derive(Clone, Debug)]
pub struct Index(Bytes);

impl Index {
    /// The index that [`Index::bytes`] stored.
    pub fn open(bytes: Bytes) -> Result<Index, ModelError> {
        let has_whole_buckets = !bytes.is_empty() && bytes.len().is_multiple_of(BUCKET_BYTES);
        ModelError::unless(has_whole_buckets, "an index has a wrong size")?;
        Ok(Index(bytes))
    }

    /// The index as it is stored.
    pub fn bytes(&self) -> Bytes {
        self.0.clone()
    }

    /// How many slots it has, used or not.
    pub fn slots(&self) -> usize {
        self.0.len() / SLOT_BYTES
    }

    #[inline(always)]
    pub(super) fn buckets(&self) -> &[Bucket] {
        self.0.as_chunks().0
    }

    /// A function from a key to its slot. It has resolved where the bytes are, for hot loops.
    #[inline(always)]
    pub fn finder(&self) -> impl Fn(u64) -> Option<usize> {
        let buckets = self.buckets();
        #[inline(always)]
        move |key| {
            let address = Address::of(key, buckets.len());
            let matches = address.matches(buckets);
            (matches != 0).then(|| address.first_slot() + matches.trailing_zeros() as usize)
        }
    }
}

#[cfg(feature = "train")]
impl Index {
    /// An index of `keys`, which have the most important first.
    pub fn of(keys: &[u64]) -> Index {
        let bucket_count = keys.len() / KEYS_PER_BUCKET + 1;
        let empty = Index(vec![0; bucket_count * BUCKET_BYTES].into());
        empty.extended(keys)
    }

    /// This index with more keys, where there is room. The keys that it has keep their slots.
    pub fn extended(&self, keys: &[u64]) -> Index {
        let mut bytes = self.0.to_vec();
        let (buckets, _) = bytes.as_chunks_mut::<BUCKET_BYTES>();
        for &key in keys {
            let address = Address::of(key, buckets.len());
            insert(&mut buckets[address.bucket], address.fingerprint);
        }
        Index(bytes.into())
    }
}

/// Puts `fingerprint` in the first empty slot, unless the bucket has it already or is full.
#[cfg(feature = "train")]
fn insert(bucket: &mut Bucket, fingerprint: u16) {
    let (slots, _) = bucket.as_chunks_mut::<SLOT_BYTES>();
    for slot in slots {
        let stored = u16::from_le_bytes(*slot);
        if stored == EMPTY_SLOT || stored == fingerprint {
            *slot = fingerprint.to_le_bytes();
            return;
        }
    }
}

#[cfg(all(test, feature = "train"))]
mod tests {
    use parsrec_reference::text::folded_hash;

    use super::*;

    #[test]
    fn important_keys_are_found_and_absent_ones_seldom() {
        let hashes: Vec<u64> = (0..40_000)
            .map(|number| folded_hash(&format!("word{number}")))
            .collect();
        let (keys, absent_keys) = hashes.split_at(20_000);
        let index = Index::of(keys);
        let find = index.finder();
        let count_found = |keys: &[u64]| keys.iter().filter(|&&key| find(key).is_some()).count();

        assert_eq!(count_found(&keys[..5000]), 5000);
        assert!(keys.len() - count_found(keys) < 600);
        assert!(count_found(absent_keys) < 20);
    }
}
