//! The last word on a reference, by boosted trees.
//!
//! The judges rate each parser's answer alone. The arbiter sees what they cannot: the rival values
//! side by side, second readings, the rest of the list, and how novel the reference is. It knows no
//! parser by name, so it serves any panel.

mod record;
mod rivals;

use parsrec_learn::trees::Trees;

pub use record::{RECORD_FEATURES, record_features};
pub use rivals::{VALUE_FEATURES, value_features};

/// Stands for a feature that has no value, such as one of the list where there is no list. Every
/// such feature is otherwise at least zero.
const MISSING: f32 = -1.0;

/// Three sums of trees. Stored ones rely on the order of their features.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arbiter {
    /// Whether one of a field's rival values is right, from its [`value_features`].
    pub value: Trees,
    /// Whether every chosen span is right and none is missing, from the [`record_features`].
    pub record: Trees,
    /// Whether asking the rest of the panel would mend a field, from the same.
    pub mending: Trees,
}
