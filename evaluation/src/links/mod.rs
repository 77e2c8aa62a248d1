//! Scores links against the DOIs that references are known to cite.

mod answer;
mod gold;
mod scores;
mod table;

pub use answer::{Answer, Candidate};
pub use gold::{GoldError, GoldLink, read_gold};
pub use scores::LinkScores;
pub use table::Table;
