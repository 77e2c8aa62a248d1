//! A quick, rough measure of what two texts share: their runs of four letters.

use super::words::hash;

const GRAM_LETTERS: usize = 4;
/// The set has a bit for each hash of this many bits.
const HASH_BITS: u32 = 14;
const BLOCKS: usize = (1 << HASH_BITS) / 64;
/// Multiplying by this spreads a hash into its top bits.
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

/// The runs of four letters in some text, as a set that errs only by holding a few too many.
pub struct Grams([u64; BLOCKS]);

/// The bit of the set for each run of `letters`.
fn bits(letters: &[char]) -> impl Iterator<Item = usize> {
    letters
        .windows(GRAM_LETTERS)
        .map(|gram| (hash(gram).wrapping_mul(GOLDEN_RATIO) >> (64 - HASH_BITS)) as usize)
}

impl Grams {
    /// The set of the runs of `letters`.
    pub fn of(letters: &[char]) -> Grams {
        let mut blocks = [0; BLOCKS];
        for bit in bits(letters) {
            blocks[bit / 64] |= 1 << (bit % 64);
        }
        Grams(blocks)
    }

    /// For each run of `letters`, whether the set has it.
    fn holds(&self, letters: &[char]) -> impl Iterator<Item = bool> {
        bits(letters).map(|bit| (self.0[bit / 64] >> (bit % 64)) & 1 == 1)
    }

    /// The share of the runs of `letters` that the set has, unless they are too short to have any.
    pub fn share(&self, letters: &[char]) -> Option<f32> {
        let runs = letters.len().saturating_sub(GRAM_LETTERS - 1);
        if runs == 0 {
            return None;
        }
        let held = self.holds(letters).filter(|&is_held| is_held).count();
        Some(held as f32 / runs as f32)
    }

    /// The most runs in a row of `letters` that the set lacks.
    pub fn longest_gap(&self, letters: &[char]) -> usize {
        let mut longest = 0;
        let mut gap = 0;
        for is_held in self.holds(letters) {
            gap = if is_held { 0 } else { gap + 1 };
            longest = longest.max(gap);
        }
        longest
    }
}
