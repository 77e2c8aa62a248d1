//! What the finder's two linear models share: the size of their tables, and how a token is hashed.

use std::sync::Arc;

use parsrec_learn::linear::LinearModel;
use parsrec_reference::known::KnownCues;
use parsrec_reference::text::mix;
use parsrec_reference::tokens::{Shape, Token};

use crate::lexicon::RoleLexicon;

const ROW_BITS: u32 = 17;
/// The rows of a table.
pub const ROWS: usize = 1 << ROW_BITS;
/// The weights in a row.
pub const CLASSES: usize = 4;
/// Weights are stored as signed bytes that count steps of this size.
pub const WEIGHT_STEP: f32 = 1.0 / 40.0;

/// A table of hashed features, each with a weight for up to four classes.
pub type Weights = LinearModel<ROWS, CLASSES>;

/// What a model knew about words when it was trained. Its features depend on both parts.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub lexicon: Arc<dyn RoleLexicon>,
    pub cues: KnownCues,
}

/// The row of the feature that `values` make under the template with this number.
///
/// Model files depend on the numbers of the templates.
#[inline]
pub fn row(template: u64, values: &[u64]) -> u32 {
    let mut hash = mix(template, template + 1);
    for &value in values {
        hash = mix(hash, value);
    }
    (hash >> (u64::BITS - ROW_BITS)) as u32
}

/// A count as one of a few sizes, each about half as large again as the one before.
pub fn rough_size(count: usize) -> u64 {
    const STEPS: [usize; 8] = [1, 2, 3, 5, 8, 12, 18, 27];
    STEPS.iter().filter(|&&step| count >= step).count() as u64
}

/// The token's shape, together with its length if it is a number.
pub fn form(token: &Token) -> u64 {
    const MOST_DIGITS: u64 = 5;
    let shape = token.shape as u64;
    if token.shape == Shape::Number {
        shape + 16 * u64::from(token.length).min(MOST_DIGITS)
    } else {
        shape
    }
}

/// The token's word. Numbers and links are seldom seen twice, so they give only their form.
pub fn word(token: &Token) -> u64 {
    if token.is_number() || token.is_link() {
        form(token)
    } else {
        token.word
    }
}

/// The token's form, together with the punctuation after it.
pub fn punctuated(token: &Token) -> u64 {
    (form(token) << 32) | u64::from(token.after.pattern)
}
