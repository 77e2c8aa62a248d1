//! Judges the parsers' candidates, and chooses one for each field.

use parsrec_reference::{Field, Input};

use crate::answer::{Answer, is_contested};
use crate::deliberation::{Candidate, Decision, Deliberation};
use crate::evidence::Evidence;
use crate::model::MetaModel;
use crate::schedule::assign_fields;
use crate::strategy::Strategy;

const VOTES_NEEDED: usize = 3;
/// Of two values with as many votes, the one with the earlier parser wins. A parser's index is
/// multiplied by this, which keeps it below one vote.
const TIE_BREAK_PER_PARSER: f32 = 1e-3;
/// The cascade asks again about a lesser field whose absence is less probable than this.
const DOUBTFUL_ABSENCE: f32 = 0.8;
/// Room for the contested fields and distinct values of a usual reference.
const USUAL_CONTESTED_FIELDS: usize = 10;
const USUAL_PROPOSALS: usize = 16;

/// A distinct value that the strategy admits. Its probability is the mean over its supporters.
struct Proposal {
    candidate: Candidate,
    /// Its votes when the strategy is a vote, and otherwise its probability.
    merit: f32,
}

/// Chooses among the answers that `state` holds so far.
pub fn decide(
    model: &MetaModel,
    input: &Input<'_>,
    state: &Deliberation,
    strategy: &Strategy,
) -> Decision {
    let answers: Vec<&Answer> = state.answers.iter().collect();
    let assigned = assign_fields(model, state, strategy);
    let mut evidence = Evidence::new(model.parsers.len());
    let mut candidates = Vec::with_capacity(USUAL_CONTESTED_FIELDS * answers.len());
    let mut proposals = Vec::with_capacity(USUAL_PROPOSALS);

    for &field in Field::ALL {
        if !is_contested(model, &answers, field) {
            continue;
        }
        let field_start = candidates.len();
        for answer in &answers {
            evidence.gather(input, &answers, answer, field);
            candidates.push(judged_candidate(model, answer, field, &evidence));
        }

        let contest = Contest {
            field,
            answers: &answers,
            candidates: &candidates[field_start..],
            assigned_parser: assigned.as_ref().and_then(|assigned| assigned[field]),
        };
        for (answer, candidate) in answers.iter().zip(contest.candidates) {
            if let Some(proposal) = contest.proposal(answer, candidate, strategy)
                && !is_unlikely_absence(model, &proposal.candidate)
            {
                proposals.push(proposal);
            }
        }
    }

    let chosen = without_overlaps(proposals);
    let weakest_probability = weakest_probability(model, &candidates, &chosen);
    Decision {
        candidates,
        chosen,
        weakest_probability,
    }
}

/// What `answer` gives for `field`, as its parser's judge rates it on `evidence`.
fn judged_candidate(
    model: &MetaModel,
    answer: &Answer,
    field: Field,
    evidence: &Evidence,
) -> Candidate {
    let judge = &model.parsers[answer.parser].judges[field];
    Candidate {
        field,
        parser: answer.parser,
        bytes: answer.labelling.span(field),
        own_confidence: answer.labelling.confidence(field),
        probability: evidence.probability(judge),
    }
}

/// The judged candidates for one field.
struct Contest<'a> {
    field: Field,
    answers: &'a [&'a Answer],
    /// One for each answer.
    candidates: &'a [Candidate],
    /// The only parser that may give the field, if the strategy names one.
    assigned_parser: Option<usize>,
}

impl Contest<'_> {
    /// The candidates with the same value as `answer`, its own included.
    fn supporters(&self, answer: &Answer) -> impl Iterator<Item = &Candidate> {
        self.answers
            .iter()
            .zip(self.candidates)
            .filter(move |(other, _)| other.agrees_with(answer, self.field))
            .map(|(_, candidate)| candidate)
    }

    /// Whether the value of `answer` is proposed in its parser's name. That is the assigned parser
    /// if there is one, and otherwise the value's most probable supporter.
    fn represents_its_value(&self, answer: &Answer) -> bool {
        if let Some(parser) = self.assigned_parser {
            return parser == answer.parser;
        }
        self.supporters(answer)
            .max_by(|left, right| left.probability.total_cmp(&right.probability))
            .is_some_and(|best| best.parser == answer.parser)
    }

    /// `None` if another parser represents the value, or if it has too few votes.
    fn proposal(
        &self,
        answer: &Answer,
        candidate: &Candidate,
        strategy: &Strategy,
    ) -> Option<Proposal> {
        if !self.represents_its_value(answer) {
            return None;
        }
        let votes = self.supporters(answer).count();
        let total: f32 = self
            .supporters(answer)
            .map(|supporter| supporter.probability)
            .sum();
        let probability = total / votes as f32;

        let merit = if *strategy == Strategy::Vote {
            self.vote_merit(answer, candidate, votes)?
        } else {
            probability
        };
        Some(Proposal {
            candidate: Candidate {
                probability,
                ..candidate.clone()
            },
            merit,
        })
    }

    /// `None` for an absence, which is not voted on, and for a value with too few votes.
    fn vote_merit(&self, answer: &Answer, candidate: &Candidate, votes: usize) -> Option<f32> {
        let majority = self.answers.len() / 2 + 1;
        if candidate.bytes.is_none() || votes < VOTES_NEEDED.min(majority) {
            return None;
        }
        let voters = self.supporters(answer).map(|supporter| supporter.parser);
        let first_voter = voters.min()?;
        Some(votes as f32 - TIE_BREAK_PER_PARSER * first_voter as f32)
    }
}

/// Whether `candidate` says that a lesser field is absent, and is more likely wrong than right.
///
/// The field is then there, and only its edges are in doubt, as with "4., überarb. Aufl.". A value
/// with a low confidence serves its user better than none.
fn is_unlikely_absence(model: &MetaModel, candidate: &Candidate) -> bool {
    let is_lesser = !candidate.field.is_main() && candidate.field != Field::Note;
    let is_unlikely = candidate.bytes.is_none() && candidate.probability < 0.5;
    model.doubts_found_values && is_lesser && is_unlikely
}

/// Takes the proposals by merit, one for each field, passing over any whose text is already taken.
/// Equals keep their order, which is that of the fields; a new field does not disturb it.
fn without_overlaps(mut proposals: Vec<Proposal>) -> Vec<Candidate> {
    proposals.sort_by(|left, right| right.merit.total_cmp(&left.merit));
    let mut chosen: Vec<Candidate> = Vec::with_capacity(proposals.len());
    for Proposal { candidate, .. } in proposals {
        if !chosen.iter().any(|other| conflict(&candidate, other)) {
            chosen.push(candidate);
        }
    }
    chosen
}

/// Whether two candidates are for the same field or share text.
fn conflict(left: &Candidate, right: &Candidate) -> bool {
    if left.field == right.field {
        return true;
    }
    match (&left.bytes, &right.bytes) {
        (Some(left), Some(right)) => left.start < right.end && right.start < left.end,
        _ => false,
    }
}

/// The lowest probability among the fields that count. A field that is not contested counts as 1,
/// and one whose candidates were all rejected as 0.
fn weakest_probability(model: &MetaModel, candidates: &[Candidate], chosen: &[Candidate]) -> f32 {
    let mut weakest = 1.0_f32;
    for candidate in candidates {
        if counts_for_doubt(model, candidate) {
            let choice = chosen.iter().find(|choice| choice.field == candidate.field);
            weakest = weakest.min(choice.map_or(0.0, |choice| choice.probability));
        }
    }
    weakest
}

/// Whether doubt about the field of `candidate` is a reason to ask another parser.
///
/// Beyond the main fields, an absence is one only if it is much in doubt: most references lack most
/// fields, and their small doubts would have every parser asked. A note is whatever is left, so it
/// never is.
fn counts_for_doubt(model: &MetaModel, candidate: &Candidate) -> bool {
    if candidate.field.is_main() {
        return true;
    }
    let may_be_there = candidate.bytes.is_some() || candidate.probability < DOUBTFUL_ABSENCE;
    model.doubts_found_values && may_be_there && candidate.field != Field::Note
}
