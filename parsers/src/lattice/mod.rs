//! The linear-chain CRF that every learned parser ends in.
//!
//! A token has three scores for each label: for being inside a span of that label, for beginning one, and for
//! ending one. A path's score is the sum of those that apply, plus a transition score between each pair of
//! neighbours. That says as much as begin, inside and end tags would, with a third of the states.

mod decode;
mod marginals;

pub use decode::{decode, token_fields};
#[cfg(feature = "train")]
pub use marginals::Marginals;

use parsrec_learn::vector::exp;
use parsrec_reference::Field;

use parsrec_learn::archive::ModelError;

/// The fields, "no field", and one unused label that rounds a row up to whole vectors.
pub const LABELS: usize = 24;
pub const NO_FIELD: usize = Field::COUNT;
const USED_LABELS: usize = NO_FIELD + 1;
const _: () = assert!(USED_LABELS <= LABELS);

/// Where the three kinds of score start in a token's [`Scores`].
const INSIDE: usize = 0;
const BEGIN: usize = LABELS;
const END: usize = 2 * LABELS;

pub const SCORES: usize = 3 * LABELS;
pub type Scores = [f32; SCORES];
pub type Matrix = [[f32; LABELS]; LABELS];

/// The score of each label following each other, in the forms that the passes need.
#[derive(Clone, Debug)]
pub struct Transitions {
    scores: Matrix,
    /// With the diagonal ruled out.
    change_scores: Matrix,
    /// Exponentiated, with zeros on the diagonal, which is `stay`.
    change: Matrix,
    change_transposed: Matrix,
    stay: [f32; LABELS],
}

impl Transitions {
    pub fn new(scores: Matrix) -> Transitions {
        use std::array::from_fn;
        let weight = |from: usize, to: usize| exp(scores[from][to].clamp(-10.0, 10.0));
        let change: Matrix =
            from_fn(|from| from_fn(|to| if from == to { 0.0 } else { weight(from, to) }));
        let change_transposed = from_fn(|to| from_fn(|from| change[from][to]));
        let change_scores = from_fn(|from| {
            from_fn(|to| {
                if from == to {
                    f32::NEG_INFINITY
                } else {
                    scores[from][to]
                }
            })
        });
        Transitions {
            scores,
            change_scores,
            change,
            change_transposed,
            stay: from_fn(|label| weight(label, label)),
        }
    }

    pub fn from_floats(floats: &[f32]) -> Result<Transitions, ModelError> {
        let rows = floats
            .as_chunks::<LABELS>()
            .0
            .try_into()
            .ok()
            .filter(|_| floats.iter().all(|score| score.is_finite()));
        rows.map(Transitions::new)
            .ok_or_else(|| ModelError::Damaged("the transitions are malformed".into()))
    }

    pub fn scores(&self) -> Matrix {
        self.scores
    }
}

#[cfg(test)]
mod tests;
