//! Maps hashed keys to slots, straight from a model's bytes.
//!
//! A key picks one bucket of sixteen 16-bit fingerprints, so a look-up is one vector comparison and never
//! probes further. The price: a key that finds its bucket full is left out, so keys go in by importance; and
//! one absent key in 5,000 is taken for another.

use wide::i16x16;

use parsrec_learn::archive::{Bytes, ModelError};

const BUCKET_SLOTS: usize = 16;
const BUCKET_BYTES: usize = 2 * BUCKET_SLOTS;

#[derive(Clone, Debug)]
pub struct Index(Bytes);

impl Index {
    pub fn open(bytes: Bytes) -> Result<Index, ModelError> {
        ModelError::unless(
            !bytes.is_empty() && bytes.len().is_multiple_of(BUCKET_BYTES),
            "an index has a wrong size",
        )?;
        Ok(Index(bytes))
    }

    pub fn bytes(&self) -> Bytes {
        self.0.clone()
    }

    pub fn slots(&self) -> usize {
        self.0.len() / 2
    }

    /// A look-up function that has resolved where the bytes are, for hot loops.
    #[inline(always)]
    pub fn finder(&self) -> impl Fn(u64) -> Option<usize> {
        let buckets = self.0.as_chunks::<BUCKET_BYTES>().0;
        #[inline(always)]
        move |key| {
            let (bucket, fingerprint) = place(key, buckets.len());
            let matches = matches(&buckets[bucket], fingerprint);
            (matches != 0).then(|| bucket * BUCKET_SLOTS + matches.trailing_zeros() as usize)
        }
    }
}

/// One bit for each slot of the bucket that holds `fingerprint`.
#[inline(always)]
fn matches(bucket: &[u8; BUCKET_BYTES], fingerprint: u16) -> u32 {
    let stored: i16x16 = bytemuck::pod_read_unaligned(bucket);
    stored
        .simd_eq(i16x16::splat(fingerprint.to_le() as i16))
        .to_bitmask()
}

/// The slots of the known features of each token.
#[derive(Default)]
pub struct Slots {
    slots: Vec<u32>,
    ends: Vec<usize>,
}

impl Slots {
    pub fn clear(&mut self) {
        self.slots.clear();
        self.ends.clear();
    }

    /// Adds one group: the slots of those `keys` that the index has and that `keep` lets pass.
    ///
    /// No branch depends on a look-up, so the processor overlaps their cache misses.
    #[inline(always)]
    pub fn push(&mut self, index: &Index, keys: &[u64], mut keep: impl FnMut() -> bool) {
        let (buckets, start) = (index.0.as_chunks::<BUCKET_BYTES>().0, self.slots.len());
        self.slots.resize(start + keys.len(), 0);
        let (group, mut found) = (&mut self.slots[start..], 0);
        for &key in keys {
            let (bucket, fingerprint) = place(key, buckets.len());
            let matches = matches(&buckets[bucket], fingerprint);
            group[found] = (bucket * BUCKET_SLOTS) as u32 + matches.trailing_zeros();
            found += usize::from((matches != 0) & keep());
        }
        self.slots.truncate(start + found);
        self.ends.push(start + found);
    }

    #[inline(always)]
    pub fn groups(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub fn group(&self, group: usize) -> &[u32] {
        &self.slots[group
            .checked_sub(1)
            .map_or(0, |previous| self.ends[previous])..self.ends[group]]
    }
}

/// The bucket and the fingerprint of a key. Zero marks an empty slot.
#[inline(always)]
fn place(key: u64, buckets: usize) -> (usize, u16) {
    let mixed = (key ^ key >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (
        (((mixed >> 32) * buckets as u64) >> 32) as usize,
        ((mixed >> 16) as u16).max(1),
    )
}

#[cfg(feature = "train")]
impl Index {
    /// An index of `keys`, the most important first. It is left a quarter empty, which loses one key in fifty.
    pub fn of(keys: &[u64]) -> Index {
        Index(vec![0; (keys.len() / 12 + 1) * BUCKET_BYTES].into()).extended(keys)
    }

    /// This index with more keys, where there is room. The keys that it has keep their slots.
    pub fn extended(&self, keys: &[u64]) -> Index {
        let mut bytes = self.0.to_vec();
        let buckets = bytes.as_chunks_mut::<BUCKET_BYTES>().0;
        for &key in keys {
            let (bucket, fingerprint) = place(key, buckets.len());
            let slots = buckets[bucket].as_chunks_mut::<2>().0;
            if let Some(slot) = slots
                .iter_mut()
                .find(|slot| [0, fingerprint].contains(&u16::from_le_bytes(**slot)))
            {
                *slot = fingerprint.to_le_bytes();
            }
        }
        Index(bytes.into())
    }
}

#[cfg(all(test, feature = "train"))]
mod tests {
    use super::*;

    #[test]
    fn important_keys_are_found_and_strangers_seldom() {
        let hashes: Vec<u64> = (0..40_000)
            .map(|number| parsrec_reference::text::folded_hash(&format!("word{number}")))
            .collect();
        let (keys, strangers) = hashes.split_at(20_000);
        let index = Index::of(keys);
        let find = index.finder();
        assert!(keys[..5000].iter().all(|&key| find(key).is_some()));
        assert!(keys.iter().filter(|&&key| find(key).is_none()).count() < 600);
        assert!(strangers.iter().filter(|&&key| find(key).is_some()).count() < 20);
    }
}
