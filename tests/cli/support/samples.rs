//! Invented references.

use serde_json::Value;

/// The list that the README shows.
pub const EXAMPLES: &str = include_str!("../../../examples/references.txt");
/// How many references [`EXAMPLES`] has.
pub const EXAMPLE_COUNT: usize = 12;

/// A journal article that every parser reads rightly.
pub const ARTICLE: &str =
    "Orr, K., & Ito, M. (1999). Deep moats. Journal of Earthworks, 4(2), 31–49.";

/// The text of a JSON Lines file.
pub fn json_lines(values: impl IntoIterator<Item = Value>) -> String {
    values
        .into_iter()
        .map(|value| format!("{value}\n"))
        .collect()
}
