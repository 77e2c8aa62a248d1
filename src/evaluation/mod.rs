//! Scores parsers, the ways of choosing among them, and links, against gold references.

mod evaluator;
#[cfg(feature = "link")]
mod links;
mod protocol;
mod report;

pub use self::evaluator::Evaluator;
#[cfg(feature = "link")]
pub use self::links::LinkEvaluation;
pub use self::protocol::Retrain;
pub use self::report::{Evaluation, Scores};
