//! The features that a judge reads: the evidence for one parser's value of one field.
//!
//! Stored judges hold their weights in the order of these features. That order does not depend on
//! which fields or kinds of cue exist.

use parsrec_reference::{Field, Input};

use crate::answer::{Answer, log_odds};
use crate::plausibility::SpanSigns;

/// How many features describe the candidate itself.
pub const CANDIDATE_FEATURES: usize = 20;
/// How many features each parser of the panel adds.
pub const PEER_FEATURES: usize = 3;

/// Log-odds are divided by this, which brings them to about the size of the other features.
const LOG_ODDS_SCALE: f32 = 4.0;
const MAX_PRIOR_LOG_ODDS: f32 = 8.0;
/// An answer with fewer fields than this is sparse.
const USUAL_FIELD_COUNT: usize = 3;

/// The weights of a logistic regression over [`Evidence`]: [`CANDIDATE_FEATURES`] of them, then
/// [`PEER_FEATURES`] for each parser. A pooled judge has only the former.
pub type Judge = Vec<f32>;

/// The features of the candidate itself. A yes or no is 1 or 0.
#[derive(Clone, Copy, Default)]
struct CandidateEvidence {
    /// Always 1; its weight is the intercept.
    constant: f32,
    /// The log-odds that the parser is right, from the string alone.
    prior: f32,
    is_present: f32,
    /// The parser's confidence, if it found the field.
    span_confidence: f32,
    /// The parser's confidence, if it did not.
    absence_confidence: f32,
    /// Whether no other parser has answered.
    is_alone: f32,
    confidence_if_alone: f32,
    consensus: Consensus,
    /// The parser's confidence in its weakest main field.
    weakest: f32,
    weakest_if_alone: f32,
    is_present_in_sparse_answer: f32,
    signs: SpanSigns,
}

/// What the other parsers say of a candidate, averaged over those that have answered.
#[derive(Clone, Copy, Default)]
struct Consensus {
    /// From -1, if all disagree, to 1.
    agreement: f32,
    /// The confidence of those that agree.
    support: f32,
    /// The confidence of those that disagree.
    opposition: f32,
}

impl CandidateEvidence {
    /// The features in their stored order.
    fn to_array(self) -> [f32; CANDIDATE_FEATURES] {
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

/// The evidence for one candidate. It is refilled for each, so that judging does not allocate.
pub struct Evidence {
    candidate: CandidateEvidence,
    /// For each parser of the panel; zero for the candidate's own and for any without an answer.
    peers: Vec<[f32; PEER_FEATURES]>,
}

impl Evidence {
    pub fn new(panel_size: usize) -> Evidence {
        Evidence {
            candidate: CandidateEvidence::default(),
            peers: vec![[0.0; PEER_FEATURES]; panel_size],
        }
    }

    /// Describes the value that `answer` gives for `field`. `answers` are all so far, including it.
    pub fn gather(
        &mut self,
        input: &Input<'_>,
        answers: &[&Answer],
        answer: &Answer,
        field: Field,
    ) {
        let consensus = self.compare_with_peers(answers, answer, field);

        let span = answer.labelling.span(field);
        let is_present = f32::from(span.is_some());
        let is_alone = f32::from(answers.len() == 1);
        let is_sparse = f32::from(answer.fields_found < USUAL_FIELD_COUNT);
        let prior = answer.priors[field].clamp(-MAX_PRIOR_LOG_ODDS, MAX_PRIOR_LOG_ODDS);
        let confidence = log_odds(answer.labelling.confidence(field)) / LOG_ODDS_SCALE;
        let weakest = answer.weakest_log_odds / LOG_ODDS_SCALE;
        let signs = match span {
            Some(bytes) => SpanSigns::of(input, field, &bytes),
            None => SpanSigns::default(),
        };

        self.candidate = CandidateEvidence {
            constant: 1.0,
            prior: prior / LOG_ODDS_SCALE,
            is_present,
            span_confidence: confidence * is_present,
            absence_confidence: confidence * (1.0 - is_present),
            is_alone,
            confidence_if_alone: confidence * is_alone,
            consensus,
            weakest,
            weakest_if_alone: weakest * is_alone,
            is_present_in_sparse_answer: is_sparse * is_present,
            signs,
        };
    }

    /// Fills in the features of each peer, and returns their summary.
    fn compare_with_peers(
        &mut self,
        answers: &[&Answer],
        answer: &Answer,
        field: Field,
    ) -> Consensus {
        self.peers.fill([0.0; PEER_FEATURES]);
        let peer_count = (answers.len() - 1).max(1) as f32;
        let mut consensus = Consensus::default();
        for peer in answers.iter().filter(|peer| peer.parser != answer.parser) {
            let agrees = peer.agrees_with(answer, field);
            let sign = if agrees { 1.0 } else { -1.0 };
            // This grows by the same step from a confidence of 0.9 to 0.99 as from 0.99 to 0.999.
            let strength =
                -(1.0 - peer.labelling.confidence(field)).max(1e-4).ln() / LOG_ODDS_SCALE;
            self.peers[peer.parser] = [f32::from(agrees), f32::from(!agrees), sign * strength];

            consensus.agreement += sign / peer_count;
            if agrees {
                consensus.support += strength / peer_count;
            } else {
                consensus.opposition += strength / peer_count;
            }
        }
        consensus
    }

    /// The probability that the candidate is right, according to `judge`.
    pub fn probability(&self, judge: &[f32]) -> f32 {
        let (candidate_weights, peer_weights) = judge.split_at(CANDIDATE_FEATURES);
        let mut log_odds = 0.0_f32;
        for (weight, value) in candidate_weights.iter().zip(&self.candidate.to_array()) {
            log_odds += weight * value;
        }
        for (weight, value) in peer_weights.iter().zip(self.peers.as_flattened()) {
            log_odds += weight * value;
        }
        1.0 / (1.0 + (-log_odds).exp())
    }

    /// Every feature, in the order of a judge's weights.
    #[cfg(feature = "fit")]
    pub fn features(&self) -> impl Iterator<Item = f32> {
        let peers = self.peers.as_flattened().iter().copied();
        self.candidate.to_array().into_iter().chain(peers)
    }

    /// The features of a pooled judge. It serves parsers that have no regression on the string, so
    /// it gets no prior.
    #[cfg(feature = "fit")]
    pub fn pooled_features(&self) -> [f32; CANDIDATE_FEATURES] {
        CandidateEvidence {
            prior: 0.0,
            ..self.candidate
        }
        .to_array()
    }
}
