//! Which fields a system takes for which, counted in tokens.

use std::collections::BTreeMap;

use parsrec_reference::Field;

use crate::outcome::Outcome;

/// The name in a [`Confusion`] for tokens outside every field.
pub const NO_FIELD: &str = "none";

/// Counts of tokens, by the name of their right field and then by that of the field found.
pub type Confusion = BTreeMap<&'static str, BTreeMap<&'static str, usize>>;

/// Counts the tokens of all `outcomes`.
pub fn count(outcomes: &[Outcome]) -> Confusion {
    let mut confusion = Confusion::new();
    for token in outcomes.iter().flat_map(|outcome| &outcome.tokens) {
        let right = token.right.map_or(NO_FIELD, Field::name);
        let found = token.found.map_or(NO_FIELD, Field::name);
        let row = confusion.entry(right).or_default();
        *row.entry(found).or_default() += 1;
    }
    confusion
}
