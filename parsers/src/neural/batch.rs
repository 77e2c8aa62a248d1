//! Several references, as the rows of the embedding table that describe their tokens.

use std::ops::Range;

use super::layout::{CHARACTER_WIDTH, LEFTWARD, RIGHTWARD};
use crate::index::Slots;

/// The tokens of several references, one after another.
#[derive(Default)]
pub struct Batch {
    /// The number of tokens in each reference.
    pub lengths: Vec<usize>,
    /// For each token, one group for each of its bags.
    pub bags: Slots,
    /// One group for each character of each distinct spelling.
    pub characters: Slots,
    /// The groups of `characters` that each distinct spelling has.
    pub spellings: Vec<Range<usize>>,
    /// For each token, its index in `spellings`.
    pub spelling_of_token: Vec<usize>,
}

impl Batch {
    /// Where, in the character LSTM's output, each direction has read the whole of a spelling.
    pub fn final_states(&self, spelling: usize) -> [Range<usize>; 2] {
        let state = |character: usize, direction: usize| {
            let start = (2 * character + direction) * CHARACTER_WIDTH;
            start..start + CHARACTER_WIDTH
        };
        let characters = &self.spellings[spelling];
        [
            state(characters.end - 1, RIGHTWARD),
            state(characters.start, LEFTWARD),
        ]
    }
}
