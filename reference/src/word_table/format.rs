//! The bytes of the table.
//!
//! After the header come the index of each bucket's first entry, the number of entries, and the
//! entries. Each takes four bytes, the lowest first. An entry is 16 bits of its key's hash and 16
//! of usage, so about one unknown word in 10,000 is taken for a known one.

use super::usage::Usage;
use crate::text::{EMPTY_HASH, mix};

/// The name of the format, and its version.
pub(super) const HEADER: &[u8] = b"parsrec words 1\n";

const BUCKET_BITS: u32 = 15;
const BUCKET_COUNT: usize = 1 << BUCKET_BITS;

/// The bucket of `key`, and the bits that tell it from the others there.
fn place(key: u64) -> (usize, u16) {
    let hash = mix(EMPTY_HASH, key);
    let bucket = hash >> (u64::BITS - BUCKET_BITS);
    let fingerprint = hash >> (u64::BITS - BUCKET_BITS - u16::BITS);
    (bucket as usize, fingerprint as u16)
}

/// The table of `entries`, whatever their order. Of two keys that it cannot tell apart, it keeps
/// the one that is used more.
pub fn encode(entries: &[(u64, Usage)]) -> Vec<u8> {
    let mut entries = entries.to_vec();
    entries.sort_unstable_by_key(|&(key, usage)| {
        let level = usage.name().max(usage.ordinary);
        (place(key), u8::MAX - level, key)
    });
    entries.dedup_by_key(|(key, _)| place(*key));

    let mut bytes = HEADER.to_vec();
    for bucket in 0..=BUCKET_COUNT {
        let start = entries.partition_point(|&(key, _)| place(key).0 < bucket);
        bytes.extend((start as u32).to_le_bytes());
    }
    for (key, usage) in entries {
        bytes.extend(place(key).1.to_le_bytes());
        bytes.extend(usage.to_bits().to_le_bytes());
    }
    bytes
}

/// The usage that `table` has for `key`.
pub(super) fn find(table: &[u8], key: u64) -> Option<Usage> {
    let (cells, _) = table.strip_prefix(HEADER)?.as_chunks::<4>();
    let (starts, entries) = cells.split_at_checked(BUCKET_COUNT + 1)?;

    let (bucket, fingerprint) = place(key);
    let start = u32::from_le_bytes(starts[bucket]) as usize;
    let end = u32::from_le_bytes(starts[bucket + 1]) as usize;
    let entry = entries
        .get(start..end)?
        .iter()
        .find(|entry| u16::from_le_bytes([entry[0], entry[1]]) == fingerprint)?;
    Some(Usage::from_bits(u16::from_le_bytes([entry[2], entry[3]])))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_encoded_is_found_and_nothing_else() {
        let usage_of = |key: u64| Usage {
            given: (key % 16) as u8,
            family: (key % 13) as u8,
            ordinary: (key % 11) as u8,
            organisation: (key % 8) as u8,
            is_english: key.is_multiple_of(3),
        };
        let entries: Vec<(u64, Usage)> = (0..500).map(|key| (key, usage_of(key))).collect();
        let table = encode(&entries);
        for key in 0..1000 {
            assert_eq!(find(&table, key), (key < 500).then(|| usage_of(key)));
        }
        assert_eq!(find(&table[..100], 1), None);
    }
}
