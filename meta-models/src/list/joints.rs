//! Describes a reading by keys that it shares with other references in the same style.

use parsrec_reference::text::mix;
use parsrec_reference::tokens::{Gap, Token};
use parsrec_reference::{Field, ValueKind};

use crate::reading::{Part, Reading};

/// Stands for the field before the first, and after the last.
const EDGE: u64 = Field::COUNT as u64;

/// Keeps the keys of different kinds apart.
#[derive(Clone, Copy)]
enum Kind {
    Joint = 1,
    Closing,
    Opening,
    GapBefore,
    Field,
    Value,
    Text,
}

fn key(kind: Kind, first: u64, second: u64) -> u64 {
    mix(mix(mix(kind as u64, kind as u64), first), second)
}

/// The keys of the place between two parts of a reading.
#[derive(Clone, Copy)]
pub struct Joint {
    /// Both fields, and all that stands between them.
    pub whole: u64,
    /// The field that ends, and the punctuation after it.
    pub closing: u64,
    /// The field that begins, and the punctuation and the word before it.
    pub opening: u64,
}

impl Joint {
    /// The joint before the part at `position`. The last joint is after the last part.
    pub fn before(position: usize, reading: &Reading, tokens: &[Token]) -> Joint {
        let left = reading.parts[..position].last();
        let right = reading.parts.get(position);
        let start = left.map_or(0, |part| part.tokens.end);
        let end = right.map_or(tokens.len(), |part| part.tokens.start);
        let between = tokens.get(start..end).unwrap_or_default();

        let gap_after = tokens[..start].last().map_or(0, |token| token.after.code());
        let gap_before = tokens.get(end).map_or(0, |token| token.before.code());
        let first_word = between.first().map_or(0, word);
        let last_word = between.last().map_or(0, word);
        let field_of = |part: Option<&Part>| part.map_or(EDGE, |part| part.field as u64);

        let closing = closing_key(field_of(left), gap_after);
        let opening = key(Kind::Opening, field_of(right), mix(gap_before, last_word));
        Joint {
            whole: key(Kind::Joint, mix(closing, first_word), opening),
            closing,
            opening,
        }
    }
}

fn closing_key(field: u64, gap: u64) -> u64 {
    key(Kind::Closing, field, gap)
}

/// The key of `field` beginning after `gap`.
pub fn beginning_key(field: Field, gap: Gap) -> u64 {
    key(Kind::GapBefore, field as u64, gap.code())
}

/// The key of `field` ending before `gap`. It is the `closing` of a joint.
pub fn ending_key(field: Field, gap: Gap) -> u64 {
    closing_key(field as u64, gap.code())
}

/// All numbers count as one word.
fn word(token: &Token) -> u64 {
    if token.is_number() { 1 } else { token.word }
}

/// The key of having `field` at all.
pub fn field_key(field: Field) -> u64 {
    key(Kind::Field, field as u64, 0)
}

/// The keys of a value that may recur, such as a journal or an author.
#[derive(Clone, Copy)]
pub struct ValueKeys {
    pub in_its_field: u64,
    pub in_any_field: u64,
}

impl ValueKeys {
    /// `None` for numbers and dates, which recur by chance.
    pub fn of(part: &Part) -> Option<ValueKeys> {
        let may_recur = matches!(part.field.kind(), ValueKind::Text | ValueKind::Names);
        may_recur.then(|| ValueKeys {
            in_its_field: value_key(part.field, part.key),
            in_any_field: text_key(part.key),
        })
    }
}

/// The key of the value with the key `value` standing in `field`.
pub fn value_key(field: Field, value: u64) -> u64 {
    key(Kind::Value, field as u64, value)
}

/// The key of it standing in any field.
pub fn text_key(value: u64) -> u64 {
    key(Kind::Text, 0, value)
}
