//! The distinct values that the parsers give for one field.

use parsrec_learn::vector::exp;
use parsrec_reference::Field;

use crate::answer::Answer;
use crate::deliberation::{Candidate, ReadingKind};
use crate::hearing::Hearing;
use crate::model::MetaModel;
use crate::reading::Reading;

/// A value that only another reading than the best has is not worth rating below this confidence.
const MIN_CONFIDENCE: f32 = 0.02;
/// A parser's own probabilities count a third as much for each such lag in span F1.
const LAG_PER_THIRD: f32 = 0.02;

/// A distinct value for a field, or its absence.
pub struct Proposal<'a> {
    /// It stands in the name of its most probable supporter.
    pub candidate: Candidate,
    /// The reading of that supporter.
    pub reading: &'a Reading,
    /// How many parsers have it in their best reading, and the first of them in the panel.
    pub votes: usize,
    pub first_voter: usize,
    /// The mean probability that the judges give those. `None` if no best reading has it.
    pub judged: Option<f32>,
    /// The parsers' own probabilities of it, in either reading, averaged by the judges' trust.
    pub believed: f32,
    /// The same, with the hints of the list.
    pub believed_in_list: f32,
    /// The same, of the best parser alone.
    pub believed_by_leader: f32,
}

/// The judged candidates for one field.
pub struct Contest<'a, 'b> {
    pub field: Field,
    pub answers: &'b [&'a Answer],
    /// One for each answer.
    pub candidates: &'b [Candidate],
}

impl<'a> Contest<'a, '_> {
    /// Adds each value of the best readings once. With an `assigned_parser`, only its value is added.
    pub fn propose(&self, assigned_parser: Option<usize>, proposals: &mut Vec<Proposal<'a>>) {
        for (answer, candidate) in self.answers.iter().zip(self.candidates) {
            let mut votes = 0;
            let mut total = 0.0;
            let mut first_voter = answer.parser;
            let mut most_probable = candidate;
            for (other, supporter) in self.answers.iter().zip(self.candidates) {
                if other.agrees_with(answer, self.field) {
                    votes += 1;
                    total += supporter.probability;
                    first_voter = first_voter.min(other.parser);
                    // Of equals, the one that answered last stands for the value.
                    if votes == 1 || supporter.probability >= most_probable.probability {
                        most_probable = supporter;
                    }
                }
            }
            if assigned_parser.unwrap_or(most_probable.parser) != answer.parser {
                continue;
            }

            let probability = total / votes as f32;
            proposals.push(Proposal {
                candidate: Candidate {
                    probability,
                    ..candidate.clone()
                },
                reading: &answer.best,
                votes,
                first_voter,
                judged: Some(probability),
                believed: 0.0,
                believed_in_list: 0.0,
                believed_by_leader: 0.0,
            });
        }
    }

    /// Adds each value that only other readings than the best have. The field's proposals begin at
    /// `start`.
    pub fn propose_other_readings(&self, start: usize, proposals: &mut Vec<Proposal<'a>>) {
        let answers = self.answers.iter().copied();
        let in_list = answers
            .clone()
            .map(|answer| (answer, ReadingKind::InList, &answer.in_list));
        let second = answers.map(|answer| (answer, ReadingKind::Second, &answer.second));
        for (answer, kind, reading) in in_list.chain(second) {
            let Some(reading) = reading.as_deref() else {
                continue;
            };
            let key = reading.key(self.field);
            let is_same = |proposal: &Proposal<'_>| proposal.reading.key(self.field) == key;
            let is_hopeless = reading.labelling.confidence(self.field) < MIN_CONFIDENCE;
            if is_hopeless || proposals[start..].iter().any(is_same) {
                continue;
            }
            proposals.push(Proposal {
                candidate: Candidate {
                    reading: kind,
                    ..Candidate::of(answer.parser, reading, self.field)
                },
                reading,
                votes: 0,
                first_voter: answer.parser,
                judged: None,
                believed: 0.0,
                believed_in_list: 0.0,
                believed_by_leader: 0.0,
            });
        }
    }

    /// Sets how far the parsers believe in each of the field's `proposals`.
    pub fn add_beliefs(&self, hearing: &Hearing<'_>, proposals: &mut [Proposal<'_>]) {
        let leader = hearing.leader().map(|leader| leader.parser);
        let trust = |candidate: &Candidate| trust(candidate, hearing.model);
        let total_trust: f32 = self.candidates.iter().map(trust).sum();
        for proposal in proposals {
            let key = proposal.reading.key(self.field);
            let belief = |reading: &Reading| {
                (reading.key(self.field) == key).then(|| reading.labelling.confidence(self.field))
            };
            for (answer, candidate) in self.answers.iter().zip(self.candidates) {
                let own = belief(&answer.best).or_else(|| belief(answer.second.as_ref()?));
                let in_list = answer.in_list.as_deref().map_or(own, belief).unwrap_or(0.0);
                let share = trust(candidate) / total_trust;
                proposal.believed += share * own.unwrap_or(0.0);
                proposal.believed_in_list += share * in_list;
                if leader == Some(answer.parser) {
                    proposal.believed_by_leader = in_list;
                }
            }
        }
    }
}

/// How much a parser's own probabilities count: by how good it is on the whole, and by how far its
/// judge believes it here. It is never nothing.
fn trust(candidate: &Candidate, model: &MetaModel) -> f32 {
    const LEAST_BELIEF: f32 = 0.2;
    (LEAST_BELIEF + candidate.probability) * exp(-model.lag(candidate.parser) / LAG_PER_THIRD)
}
