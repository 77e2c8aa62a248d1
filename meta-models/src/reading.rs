//! One labelling of a reference, prepared for comparison with others.

use std::ops::Range;

use parsrec_reference::tokens::{Cues, Token, tokens_in};
use parsrec_reference::{Field, Input, Labelling};

use crate::per_field::PerField;

/// Room for the values of a usual reference.
const USUAL_PARTS: usize = 10;

/// A labelling, with the tokens and the key of each value.
#[derive(Clone, Debug)]
pub struct Reading {
    pub labelling: Labelling,
    /// In the order of the text.
    pub parts: Vec<Part>,
    /// Where each field is among the parts. An absent field's position is past their end.
    positions: PerField<u8>,
}

/// One value of a reading.
#[derive(Clone, Debug)]
pub struct Part {
    pub field: Field,
    /// The tokens that start in its span.
    pub tokens: Range<usize>,
    /// Equal for equal values of the field.
    pub key: u64,
}

impl Reading {
    /// A span that is not a slice of the input is dropped.
    pub fn new(input: &Input<'_>, mut labelling: Labelling) -> Reading {
        let mut parts = Vec::with_capacity(USUAL_PARTS);
        for &field in Field::ALL {
            let Some(bytes) = labelling.span(field) else {
                continue;
            };
            match Part::new(input, field, bytes) {
                Some(part) => parts.push(part),
                // An empty span makes the field absent.
                None => labelling.set(field, 0..0, 0.0),
            }
        }
        parts.sort_by_key(|part| part.tokens.start);

        let mut positions = PerField::filled(u8::MAX);
        for (part, position) in parts.iter().zip(0..) {
            positions[part.field] = position;
        }
        Reading {
            labelling,
            parts,
            positions,
        }
    }

    /// The position of `field` among the parts.
    pub fn position(&self, field: Field) -> Option<usize> {
        let position = usize::from(self.positions[field]);
        (position < self.parts.len()).then_some(position)
    }

    pub fn part(&self, field: Field) -> Option<&Part> {
        self.parts.get(usize::from(self.positions[field]))
    }

    /// Equal for equal values; `None` where the field is absent.
    pub fn key(&self, field: Field) -> Option<u64> {
        self.part(field).map(|part| part.key)
    }

    /// The number of words and numbers that no part has.
    pub fn unclaimed_words(&self, input: &Input<'_>) -> usize {
        let ranges = self.parts.iter().map(|part| part.tokens.clone());
        unclaimed_words(input.tokens(), ranges)
    }
}

impl Part {
    fn new(input: &Input<'_>, field: Field, bytes: Range<usize>) -> Option<Part> {
        let written = input.text().get(bytes.clone())?;
        let all_tokens = input.tokens();
        let tokens = tokens_in(all_tokens, &bytes);

        // A parser that has tokens of its own may cut one of ours.
        let runs_over = |end: usize, byte: usize| end > 0 && all_tokens[end - 1].end() > byte;
        let cuts_a_token = runs_over(tokens.start, bytes.start) || runs_over(tokens.end, bytes.end);
        let key = if cuts_a_token {
            field.comparison_key(written)
        } else {
            field.key_of_tokens(written, &all_tokens[tokens.clone()])
        };
        Some(Part { field, tokens, key })
    }
}

/// The number of `tokens` that say something and are in none of the `claimed` ranges, which come in
/// order.
pub fn unclaimed_words(tokens: &[Token], claimed: impl Iterator<Item = Range<usize>>) -> usize {
    let says_something = |token: &&Token| {
        let is_letter = token.length == 1 && !token.is_number();
        !is_letter && !token.is(Cues::ANNOUNCING | Cues::EDITION | Cues::WORDING)
    };
    let count = |range: Range<usize>| tokens[range].iter().filter(says_something).count();

    let mut words = 0;
    let mut claimed_to = 0;
    for range in claimed {
        words += count(claimed_to..range.start.max(claimed_to));
        claimed_to = claimed_to.max(range.end);
    }
    words + count(claimed_to..tokens.len())
}
