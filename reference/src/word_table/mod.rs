//! The built-in table of how words are used: as names, in titles and by organisations.
//!
//! It holds hashes and no text, and is read in place. `parsrec-lab word-table` builds it.

mod format;
mod usage;

pub use format::encode;
pub use usage::Usage;

use crate::text::mix;

const TABLE: &[u8] = include_bytes!("../../models/words.table");

/// Sets the keys of compounds apart from those of words.
const COMPOUND_SEED: u64 = 1;
/// Sets the keys of organisations apart from those of words.
const ORGANISATION_SEED: u64 = 2;

/// The key of the two words with these folded hashes, joined by a hyphen.
pub fn compound_key(left: u64, right: u64) -> u64 {
    mix(mix(COMPOUND_SEED, left), right)
}

/// The key of the organisation whose whole name has this folded hash.
pub fn organisation_key(name: u64) -> u64 {
    mix(ORGANISATION_SEED, name)
}

/// How the word with this folded hash is used. An unknown word has no use at all.
pub(crate) fn usage(word: u64) -> Usage {
    format::find(TABLE, word).unwrap_or_default()
}

/// Whether the two words are written with a hyphen more often than as one.
pub(crate) fn is_compound(left: u64, right: u64) -> bool {
    format::find(TABLE, compound_key(left, right)).is_some()
}

/// Whether this is the folded hash of an organisation's name. Only short names are listed.
pub(crate) fn is_organisation(name: u64) -> bool {
    format::find(TABLE, organisation_key(name)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::folded_hash;

    #[test]
    fn the_built_in_table_has_this_format() {
        assert!(TABLE.starts_with(format::HEADER));
        assert!(usage(folded_hash("Nathalie")).is_common_given());
        assert!(!usage(folded_hash("Dumont")).is_common_given());
    }
}
