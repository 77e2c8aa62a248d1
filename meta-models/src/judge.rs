//! The features that a judge weighs, and the order of its weights.
//!
//! Stored judges rely on that order. It does not depend on which fields or kinds of cue exist.

use crate::plausibility::SpanSigns;

/// How many features describe the candidate itself.
pub const CANDIDATE_FEATURES: usize = 20;
/// How many features each parser of the panel adds.
pub const PEER_FEATURES: usize = 3;

/// Log-odds are divided by this, which brings them to about the size of the other features.
pub const LOG_ODDS_SCALE: f32 = 4.0;

/// The weights of a logistic regression that rates an answer: [`CANDIDATE_FEATURES`] of them, then
/// [`PEER_FEATURES`] for each parser. A pooled judge has only the former.
pub type Judge = Vec<f32>;

/// The features of the candidate itself. A yes or no is 1 or 0.
#[derive(Clone, Copy, Default)]
pub struct CandidateEvidence {
    /// Always 1; its weight is the intercept.
    pub constant: f32,
    /// The log-odds that the parser is right, from the string alone.
    pub prior: f32,
    pub is_present: f32,
    /// The parser's confidence, if it found the field.
    pub span_confidence: f32,
    /// The parser's confidence, if it did not.
    pub absence_confidence: f32,
    /// Whether no other parser has answered.
    pub is_alone: f32,
    pub confidence_if_alone: f32,
    pub consensus: Consensus,
    /// The parser's confidence in its weakest main field.
    pub weakest: f32,
    pub weakest_if_alone: f32,
    pub is_present_in_sparse_answer: f32,
    pub signs: SpanSigns,
}

/// What the other parsers say of a candidate, averaged over those that have answered.
#[derive(Clone, Copy, Default)]
pub struct Consensus {
    /// From -1, if all disagree, to 1.
    pub agreement: f32,
    /// The confidence of those that agree.
    pub support: f32,
    /// The confidence of those that disagree.
    pub opposition: f32,
}

impl CandidateEvidence {
    /// The features in their stored order.
    pub fn to_array(self) -> [f32; CANDIDATE_FEATURES] {
        [
            self.constant,
            self.prior,
            self.is_present,
            self.span_confidence,
            self.absence_confidence,
            self.is_alone,
            self.confidence_if_alone,
            self.consensus.agreement,
            self.consensus.support,
            self.consensus.opposition,
            self.weakest,
            self.weakest_if_alone,
            self.is_present_in_sparse_answer,
            f32::from(self.signs.has_usual_form),
            f32::from(self.signs.cuts_a_phrase),
            f32::from(self.signs.is_unbalanced),
            f32::from(self.signs.has_inner_full_stop),
            f32::from(self.signs.has_inner_comma_or_bracket),
            f32::from(self.signs.is_one_token),
            self.signs.length,
        ]
    }
}

/// The pooled judge before any fitting. It believes a parser's own confidence, with a little weight
/// on agreement.
pub fn untrained_judge() -> Judge {
    let weights = CandidateEvidence {
        span_confidence: LOG_ODDS_SCALE,
        absence_confidence: LOG_ODDS_SCALE,
        consensus: Consensus {
            agreement: 1.0,
            ..Consensus::default()
        },
        ..CandidateEvidence::default()
    };
    weights.to_array().to_vec()
}

/// What one other parser says of a candidate. The default is for a parser without an answer.
#[derive(Clone, Copy, Default)]
pub struct PeerEvidence {
    pub agrees: f32,
    pub disagrees: f32,
    /// Its confidence, negated if it disagrees.
    pub signed_strength: f32,
}

impl PeerEvidence {
    /// The features in their stored order.
    pub fn to_array(self) -> [f32; PEER_FEATURES] {
        [self.agrees, self.disagrees, self.signed_strength]
    }
}
