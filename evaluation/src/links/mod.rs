//! Scores links against the DOIs that references are known to cite.

mod gold;
mod scores;

pub use gold::{GoldError, GoldLink, read_gold};
pub use scores::{Answer, Candidate, LinkScores, Table, score};
