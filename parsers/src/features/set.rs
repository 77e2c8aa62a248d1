//! The choice of features.

use serde::{Deserialize, Serialize};

/// Which features a parser sees. Parsers that see different things make different errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FeatureSet {
    /// Everything.
    Full,
    /// The most telling third.
    Core,
    /// That third, with the start and the ending of each word.
    Spelled,
    /// A few that need only a token's neighbours and the landmarks, for speed.
    Local,
    /// Everything but the words themselves: case, punctuation, keywords, the lexicon and position.
    Shapes,
    /// Only the token's case and the punctuation beside it, for a network that learns the rest.
    Case,
    /// All that is known of the token itself, with the lexicon, and nothing of its neighbours.
    Token,
}
