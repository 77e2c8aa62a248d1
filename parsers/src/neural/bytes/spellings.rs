//! Remembers what the character LSTM made of recent spellings. Most words of a list recur.

use parsrec_reference::text::mix;

use crate::neural::layout::CHARACTER_WIDTH;

const SLOT_BITS: u32 = 15;

/// The last state of each direction of the character LSTM.
pub type Summary = [u8; 2 * CHARACTER_WIDTH];

/// A table of a fixed size, in which a new spelling takes the place of an older one.
#[derive(Default)]
pub struct SpellingCache {
    /// Zero in a slot that is empty.
    keys: Vec<u64>,
    summaries: Vec<Summary>,
}

impl SpellingCache {
    /// The key of a spelling for the network with this identity. It is never zero.
    pub fn key(identity: u64, spelling: &str) -> u64 {
        let mut key = mix(identity, spelling.len() as u64);
        for chunk in spelling.as_bytes().chunks(size_of::<u32>()) {
            let piece = chunk
                .iter()
                .fold(0, |piece, &byte| piece << 8 | u64::from(byte));
            key = mix(key, piece);
        }
        key | 1
    }

    pub fn get(&self, key: u64) -> Option<&Summary> {
        let slot = slot_of(key);
        (self.keys.get(slot) == Some(&key)).then(|| &self.summaries[slot])
    }

    pub fn insert(&mut self, key: u64, summary: Summary) {
        if self.keys.is_empty() {
            self.keys = vec![0; 1 << SLOT_BITS];
            self.summaries = vec![[0; size_of::<Summary>()]; 1 << SLOT_BITS];
        }
        self.keys[slot_of(key)] = key;
        self.summaries[slot_of(key)] = summary;
    }
}

fn slot_of(key: u64) -> usize {
    (key >> (u64::BITS - SLOT_BITS)) as usize
}
