//! A set of small numbers, whose size is fixed at compile time.

use crate::text::mix;

const WORD_BITS: usize = u32::BITS as usize;
/// How many words fit in the `u64` of [`BitSet::key`].
const WORDS_IN_KEY: usize = 2;

/// How many words a [`BitSet`] needs for the numbers below `count`.
pub(crate) const fn words_for(count: usize) -> usize {
    count.div_ceil(WORD_BITS)
}

/// A set of the numbers below `32 * WORDS`.
// The loops use `while`, since a `const fn` cannot use `for`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BitSet<const WORDS: usize>([u32; WORDS]);

impl<const WORDS: usize> BitSet<WORDS> {
    pub const EMPTY: Self = BitSet([0; WORDS]);

    /// The numbers below `count`.
    pub const fn below(count: usize) -> Self {
        let mut set = Self::EMPTY;
        let mut number = 0;
        while number < count {
            set = set.with(number);
            number += 1;
        }
        set
    }

    #[inline]
    pub const fn with(mut self, number: usize) -> Self {
        self.0[number / WORD_BITS] |= 1 << (number % WORD_BITS);
        self
    }

    #[inline]
    pub const fn contains(self, number: usize) -> bool {
        self.0[number / WORD_BITS] & (1 << (number % WORD_BITS)) != 0
    }

    #[inline]
    pub const fn union(mut self, other: Self) -> Self {
        let mut index = 0;
        while index < WORDS {
            self.0[index] |= other.0[index];
            index += 1;
        }
        self
    }

    #[inline]
    pub const fn intersection(mut self, other: Self) -> Self {
        let mut index = 0;
        while index < WORDS {
            self.0[index] &= other.0[index];
            index += 1;
        }
        self
    }

    #[inline]
    pub const fn without(mut self, other: Self) -> Self {
        let mut index = 0;
        while index < WORDS {
            self.0[index] &= !other.0[index];
            index += 1;
        }
        self
    }

    #[inline]
    pub const fn is_empty(self) -> bool {
        let mut any_bits = 0;
        let mut index = 0;
        while index < WORDS {
            any_bits |= self.0[index];
            index += 1;
        }
        any_bits == 0
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The numbers in the set, from the lowest.
    #[inline]
    pub fn iter(self) -> Numbers<WORDS> {
        Numbers { remaining: self }
    }

    /// The set as one integer, in which bit `n` stands for the number `n`.
    ///
    /// Numbers from 64 up have no bit of their own, so they are hashed into the result.
    #[inline]
    pub fn key(self) -> u64 {
        let mut key = 0;
        for (index, word) in self.0.into_iter().enumerate() {
            if index < WORDS_IN_KEY {
                key |= u64::from(word) << (index * WORD_BITS);
            } else if word != 0 {
                key ^= mix(index as u64, u64::from(word));
            }
        }
        key
    }
}

impl<const WORDS: usize> Default for BitSet<WORDS> {
    fn default() -> Self {
        Self::EMPTY
    }
}

/// The iterator of [`BitSet::iter`].
#[derive(Clone)]
pub(crate) struct Numbers<const WORDS: usize> {
    remaining: BitSet<WORDS>,
}

impl<const WORDS: usize> Iterator for Numbers<WORDS> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        for (index, word) in self.remaining.0.iter_mut().enumerate() {
            if *word != 0 {
                let lowest_bit = word.trailing_zeros() as usize;
                *word &= *word - 1;
                return Some(index * WORD_BITS + lowest_bit);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set_of<const WORDS: usize>(numbers: &[usize]) -> BitSet<WORDS> {
        numbers.iter().copied().fold(BitSet::EMPTY, BitSet::with)
    }

    #[test]
    fn operations_reach_across_words() {
        let left: BitSet<3> = set_of(&[0, 31, 32, 70]);
        let right = set_of(&[32, 95]);

        assert_eq!(left.iter().collect::<Vec<_>>(), [0, 31, 32, 70]);
        assert_eq!(left.len(), 4);
        assert!(left.contains(70) && !left.contains(6));
        assert_eq!(left.union(right), set_of(&[0, 31, 32, 70, 95]));
        assert_eq!(left.intersection(right), set_of(&[32]));
        assert_eq!(left.without(right), set_of(&[0, 31, 70]));
        assert!(!set_of::<3>(&[95]).is_empty());
        assert!(BitSet::<3>::below(33).iter().eq(0..33));
    }

    #[test]
    fn a_key_does_not_depend_on_the_size_of_the_set() {
        assert_eq!(set_of::<1>(&[0, 30]).key(), 1 | 1 << 30);
        assert_eq!(set_of::<4>(&[0, 30, 63]).key(), 1 | 1 << 30 | 1 << 63);
        assert_eq!(set_of::<3>(&[70]).key(), set_of::<4>(&[70]).key());
        assert_ne!(set_of::<4>(&[70]).key(), set_of::<4>(&[102]).key());
        assert_ne!(set_of::<4>(&[70]).key(), 0);
    }
}
