//! What a linker made of a reference, as far as it is scored.

use super::gold::GoldLink;

/// A work that a linker considered.
#[derive(Clone, Debug)]
pub struct Candidate {
    /// Its DOI, in lower case, if it has one.
    pub doi: Option<String>,
    /// The probability that it is the work cited.
    pub probability: f32,
}

/// What a linker made of one reference.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The DOI that it settled on, in lower case.
    pub(super) linked: Option<String>,
    /// The most probable first.
    candidates: Vec<Candidate>,
}

impl Answer {
    /// `linked` is the DOI that the linker settled on, in lower case. `candidates` may be in any
    /// order.
    pub fn new(linked: Option<String>, mut candidates: Vec<Candidate>) -> Answer {
        candidates.sort_by(|left, right| right.probability.total_cmp(&left.probability));
        Answer { linked, candidates }
    }

    /// The position of the right work among the candidates, from 0.
    pub(super) fn rank_of(&self, gold: &GoldLink) -> Option<usize> {
        let right = gold.doi.as_ref()?;
        self.candidates
            .iter()
            .position(|candidate| candidate.doi.as_ref() == Some(right))
    }

    /// The probability of the first candidate; zero if there is none.
    pub(super) fn best_probability(&self) -> f64 {
        let best = self.candidates.first();
        best.map_or(0.0, |candidate| candidate.probability.into())
    }
}
