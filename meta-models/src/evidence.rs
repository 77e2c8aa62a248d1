//! Gathers the evidence for one parser's value of one field, and weighs it with a judge.

use parsrec_learn::vector::sigmoid;
use parsrec_reference::{Field, Input};

use crate::answer::{Answer, MIN_PROBABILITY, log_odds};
use crate::judge::{
    CANDIDATE_FEATURES, CandidateEvidence, Consensus, LOG_ODDS_SCALE, PEER_FEATURES, PeerEvidence,
};
use crate::plausibility::SpanSigns;

const MAX_PRIOR_LOG_ODDS: f32 = 8.0;
/// An answer with fewer fields than this is sparse.
const USUAL_FIELD_COUNT: usize = 3;

/// The evidence for one candidate. It is refilled for each, so that judging does not allocate.
pub struct Evidence {
    candidate: CandidateEvidence,
    panel_size: usize,
    /// For each parser of the panel; zero for the candidate's own and for any without an answer.
    /// It is empty while the candidate has no peer.
    peers: Vec<[f32; PEER_FEATURES]>,
}

impl Evidence {
    pub fn new(panel_size: usize) -> Evidence {
        Evidence {
            candidate: CandidateEvidence::default(),
            panel_size,
            peers: Vec::new(),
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

        let part = answer.best.part(field);
        let is_present = f32::from(part.is_some());
        let is_alone = f32::from(answers.len() == 1);
        let is_sparse = f32::from(answer.fields_found < USUAL_FIELD_COUNT);
        let prior = answer.priors[field].clamp(-MAX_PRIOR_LOG_ODDS, MAX_PRIOR_LOG_ODDS);
        let confidence = log_odds(answer.confidence(field)) / LOG_ODDS_SCALE;
        let weakest = answer.weakest_log_odds / LOG_ODDS_SCALE;
        let signs = match part {
            Some(part) => SpanSigns::of(input, part),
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
        self.peers.clear();
        if answers.len() == 1 {
            return Consensus::default();
        }
        self.peers.resize(self.panel_size, [0.0; PEER_FEATURES]);
        let peer_count = (answers.len() - 1).max(1) as f32;
        let mut consensus = Consensus::default();
        for peer in answers.iter().filter(|peer| peer.parser != answer.parser) {
            let agrees = peer.agrees_with(answer, field);
            let sign = if agrees { 1.0 } else { -1.0 };
            let strength = strength_of(peer.confidence(field));
            let evidence = PeerEvidence {
                agrees: f32::from(agrees),
                disagrees: f32::from(!agrees),
                signed_strength: sign * strength,
            };
            self.peers[peer.parser] = evidence.to_array();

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
        sigmoid(log_odds)
    }

    /// Every feature, in the order of a judge's weights.
    #[cfg(feature = "fit")]
    pub fn features(&self) -> impl Iterator<Item = f32> {
        let peers = self.peers.as_flattened().iter().copied();
        let peers = peers
            .chain(std::iter::repeat(0.0))
            .take(self.panel_size * PEER_FEATURES);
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

/// A confidence on a scale with the same step from 0.9 to 0.99 as from 0.99 to 0.999.
fn strength_of(confidence: f32) -> f32 {
    let doubt = (1.0 - confidence).max(MIN_PROBABILITY);
    -doubt.ln() / LOG_ODDS_SCALE
}
