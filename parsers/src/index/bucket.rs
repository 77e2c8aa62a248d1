//! The layout of a bucket, and where a key belongs.

use wide::i16x16;

pub(super) const SLOTS_PER_BUCKET: usize = 16;
/// A slot holds one little-endian fingerprint.
pub(super) const SLOT_BYTES: usize = size_of::<u16>();
pub(super) const BUCKET_BYTES: usize = SLOTS_PER_BUCKET * SLOT_BYTES;
/// Marks an empty slot. No key has it as its fingerprint.
pub(super) const EMPTY_SLOT: u16 = 0;

/// A multiplier of SplitMix64. Model files depend on it.
const MIXING_MULTIPLIER: u64 = 0xbf58_476d_1ce4_e5b9;

pub(super) type Bucket = [u8; BUCKET_BYTES];

/// Where a key belongs, and what stands for it there.
pub(super) struct Address {
    pub bucket: usize,
    pub fingerprint: u16,
}

impl Address {
    #[inline(always)]
    pub fn of(key: u64, bucket_count: usize) -> Address {
        let mixed = (key ^ key >> 29).wrapping_mul(MIXING_MULTIPLIER);
        // Scales the upper half of the hash to the number of buckets, with no division.
        let bucket = ((mixed >> 32) * bucket_count as u64) >> 32;
        let fingerprint = ((mixed >> 16) as u16).max(EMPTY_SLOT + 1);
        Address {
            bucket: bucket as usize,
            fingerprint,
        }
    }

    /// The number of the bucket's first slot.
    #[inline(always)]
    pub fn first_slot(&self) -> usize {
        self.bucket * SLOTS_PER_BUCKET
    }

    /// One bit for each slot of the bucket that holds the fingerprint.
    #[inline(always)]
    pub fn matches(&self, buckets: &[Bucket]) -> u32 {
        let stored: i16x16 = bytemuck::pod_read_unaligned(&buckets[self.bucket]);
        let wanted = i16x16::splat(self.fingerprint.to_le() as i16);
        stored.simd_eq(wanted).to_bitmask()
    }
}
