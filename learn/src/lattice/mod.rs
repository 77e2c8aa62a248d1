//! Linear-chain CRFs: the best path through a sequence's labels, and the probabilities of its
//! parts.
//!
//! A token has three scores for each label: for being inside a span of that label, for beginning
//! one, and for ending one. A path's score is the sum of those that apply, plus a transition score
//! between each pair of neighbours. That says as much as begin, inside and end tags would, with a
//! third of the states. [`Labels`] describes how the scores are laid out.
//!
//! [`steps`] serves chains of a few labels whose transition scores differ at each position.

mod best_path;
mod column;
#[cfg(any(test, feature = "train"))]
mod gradient;
mod labels;
mod marginals;
mod passes;
mod row;
mod shortlist;
pub mod steps;
#[cfg(test)]
mod tests;
mod transitions;
#[cfg(feature = "train")]
mod widening;

pub use best_path::{BestPath, LabelSpan};
pub use labels::Labels;
pub use marginals::Marginals;
pub use shortlist::{Narrowed, Shortlist};
pub use transitions::Transitions;
#[cfg(feature = "train")]
pub use widening::Widening;
