//! The prose, references and notes that one paper is made of.

use fastrand::Rng;
use parsrec_reference::Field;
use parsrec_reference::labels::Example;

use super::phrases::SIGNALS;
use crate::finder::block::{Block, BlockKind};

/// A sentence is sought among so many blocks.
const SENTENCE_SEARCH_BLOCKS: usize = 30;
/// The number that labels a reference starts before this byte.
const LABEL_START_BYTES: usize = 3;

/// What one paper is made of.
pub struct Material<'a> {
    /// The text of a real document, without its references.
    pub blocks: &'a [Block],
    /// In one style.
    pub references: Vec<&'a Example>,
    /// Real footnotes, with their references marked and without their numbers.
    pub notes: &'a [String],
}

impl Material<'_> {
    /// So many blocks in a row, from a random place.
    pub fn prose(&self, count: usize, random: &mut Rng) -> Vec<Block> {
        let start = random.usize(..self.blocks.len());
        self.blocks
            .iter()
            .cycle()
            .skip(start)
            .take(count)
            .cloned()
            .collect()
    }

    /// The first sentence of a random paragraph. It is empty if none is found.
    pub fn sentence(&self, random: &mut Rng) -> String {
        let blocks = self.prose(SENTENCE_SEARCH_BLOCKS, random);
        let Some(paragraph) = blocks.iter().find(|block| block.kind == BlockKind::Prose) else {
            return String::new();
        };
        let sentence = paragraph
            .text
            .split_inclusive(". ")
            .next()
            .unwrap_or_default();
        sentence.trim().to_owned()
    }
}

/// The text of a reference on one line, without a number or a signal such as "See" before it.
pub fn bare_text(example: &Example) -> String {
    let start = match example.spans_of(Field::CitationNumber).next() {
        Some(number) if number.start < LABEL_START_BYTES => number.end,
        _ => 0,
    };
    let text = example.text[start..].trim_start_matches([']', ')', '.', ' ', '\t']);

    // Backwards, so that "See also" is tried before "See".
    let after_signal = SIGNALS
        .iter()
        .rev()
        .find_map(|signal| text.strip_prefix(signal));
    let words: Vec<&str> = after_signal.unwrap_or(text).split_whitespace().collect();
    words.join(" ")
}
