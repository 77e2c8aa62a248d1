//! What the tests of the library share.

use parsrec::{Mode, Recommender};

pub const EXAMPLES: &str = include_str!("../../examples/references.txt");
pub const HOUSE_STYLE_LABELS: &str = "examples/house-style.labels.jsonl";

pub fn recommender(mode: Mode) -> Recommender {
    Recommender::builder().mode(mode).build().unwrap()
}
