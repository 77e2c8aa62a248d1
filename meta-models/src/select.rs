//! Judges the parsers' candidates, and chooses one for each field.

use parsrec_reference::{Field, Labelling};

use crate::answer::contested_fields;
use crate::arbiter::{RECORD_FEATURES, VALUE_FEATURES, record_features, value_features};
use crate::coherence::make_coherent;
use crate::deliberation::{Candidate, Decision, ReadingKind};
use crate::evidence::Evidence;
use crate::hearing::Hearing;
use crate::model::MetaModel;
use crate::per_field::PerField;
use crate::proposal::{Contest, Proposal};
use crate::reading::Reading;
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

/// Gives the probability of one of a field's rival values, from its features.
pub type RateValue<'a> = &'a mut dyn FnMut(&Candidate, &[f32; VALUE_FEATURES]) -> f32;

/// How the winners are picked.
pub struct Rules<'a> {
    pub counts_votes: bool,
    /// The only parser that may give each field, if the strategy names one.
    pub assigned_parsers: Option<&'a PerField<Option<usize>>>,
    /// If given, it settles each dispute, and every reading takes part.
    pub rate_value: Option<RateValue<'a>>,
}

/// Chooses among the answers so far.
pub fn decide(
    hearing: &Hearing<'_>,
    strategy: &Strategy,
    assigned_parsers: Option<&PerField<Option<usize>>>,
) -> Decision {
    let mut rules = Rules {
        counts_votes: *strategy == Strategy::Vote,
        assigned_parsers,
        rate_value: None,
    };
    let Some(arbiter) = &hearing.model.arbiter else {
        return select(hearing, rules);
    };

    let mut rate_value =
        |_: &Candidate, row: &[f32; VALUE_FEATURES]| arbiter.value.quick_probability(row);
    if strategy.weighs_candidates() {
        rules.rate_value = Some(&mut rate_value);
    }
    let mut decision = select(hearing, rules);
    let features = describe(hearing, &decision);
    decision.record_probability = Some(arbiter.record.probability(&features));
    if *strategy == Strategy::Cascade {
        decision.mending_probability = Some(arbiter.mending.probability(&features));
    }
    decision
}

/// The features of the record that `decision` arrived at.
pub fn describe(hearing: &Hearing<'_>, decision: &Decision) -> [f32; RECORD_FEATURES] {
    let features =
        |reading| record_features(hearing, &decision.candidates, &decision.chosen, reading);

    // Most often one parser has given all the values, and its reading is ready.
    let found = || {
        decision
            .chosen
            .iter()
            .filter(|choice| choice.bytes.is_some())
    };
    for answer in hearing.answers {
        let best = &answer.best;
        let is_from_it = |choice: &Candidate| best.labelling.span(choice.field) == choice.bytes;
        if found().count() == best.parts.len() && found().all(is_from_it) {
            return features(best);
        }
    }
    features(&Reading::new(hearing.input, labelling_of(&decision.chosen)))
}

/// The spans of the `chosen` candidates.
pub fn labelling_of(chosen: &[Candidate]) -> Labelling {
    let mut labelling = Labelling::new();
    for choice in chosen {
        let bytes = choice.bytes.clone().unwrap_or_default();
        labelling.set(choice.field, bytes, choice.probability);
    }
    labelling
}

/// Judges the candidates and picks the winners. The record as a whole is left unrated.
pub fn select(hearing: &Hearing<'_>, mut rules: Rules<'_>) -> Decision {
    let Hearing { model, answers, .. } = *hearing;
    let mut evidence = Evidence::new(model.parsers.len());
    let mut candidates = Vec::with_capacity(USUAL_CONTESTED_FIELDS * answers.len());
    let mut proposals = Vec::with_capacity(USUAL_PROPOSALS);

    for field in contested_fields(answers).fields() {
        let first_candidate = candidates.len();
        for answer in answers {
            evidence.gather(hearing.input, answers, answer, field);
            let judge = &model.parsers[answer.parser].judges[field];
            candidates.push(Candidate {
                probability: evidence.probability(judge),
                ..Candidate::of(answer.parser, &answer.best, field)
            });
        }

        let contest = Contest {
            field,
            answers,
            candidates: &candidates[first_candidate..],
        };
        let first_proposal = proposals.len();
        let assigned_parser = rules.assigned_parsers.and_then(|assigned| assigned[field]);
        contest.propose(assigned_parser, &mut proposals);
        let Some(rate_value) = &mut rules.rate_value else {
            continue;
        };

        contest.propose_other_readings(first_proposal, &mut proposals);
        let rivals = &mut proposals[first_proposal..];
        if rivals.len() > 1 {
            contest.add_beliefs(hearing, rivals);
            arbitrate(hearing, rivals, rate_value);
            record_verdicts(hearing, rivals, first_candidate, &mut candidates);
        }
    }

    let merit = |proposal: &Proposal<'_>| {
        if rules.counts_votes {
            vote_merit(proposal, answers.len())
        } else {
            Some(proposal.candidate.probability)
        }
    };
    let admitted = proposals
        .iter()
        .filter(|proposal| !is_unlikely_absence(model, &proposal.candidate))
        .filter_map(|proposal| Some((merit(proposal)?, proposal)));
    let mut winners = without_overlaps(admitted.collect());
    if rules.rate_value.is_some() {
        make_coherent(hearing.input, &proposals, &mut winners);
    }
    let chosen: Vec<Candidate> = winners
        .iter()
        .map(|winner| winner.candidate.clone())
        .collect();
    Decision {
        weakest_probability: weakest_probability(model, &candidates, &chosen),
        record_probability: None,
        mending_probability: None,
        candidates,
        chosen,
    }
}

/// Rates the rival values of one field. At most one is right, so they share one probability.
fn arbitrate(hearing: &Hearing<'_>, rivals: &mut [Proposal<'_>], rate_value: RateValue<'_>) {
    if let Some(list) = hearing.list {
        for rival in rivals.iter_mut() {
            let position = rival.reading.position(rival.candidate.field);
            rival.candidate.list =
                position.map(|position| list.support(hearing.input, rival.reading, position));
        }
    }

    let rows = value_features(hearing, rivals);
    let mut total = 0.0;
    for (rival, row) in rivals.iter_mut().zip(&rows) {
        rival.candidate.probability = rate_value(&rival.candidate, row);
        total += rival.candidate.probability;
    }
    for rival in rivals {
        rival.candidate.probability /= f32::max(total, 1.0);
    }
}

/// Gives the field's candidates, which begin at `start`, what was found about their values, and adds
/// those of other readings than the best.
fn record_verdicts(
    hearing: &Hearing<'_>,
    rivals: &[Proposal<'_>],
    start: usize,
    candidates: &mut Vec<Candidate>,
) {
    for rival in rivals {
        let field = rival.candidate.field;
        for (answer, candidate) in hearing.answers.iter().zip(&mut candidates[start..]) {
            if answer.best.key(field) == rival.reading.key(field) {
                candidate.probability = rival.candidate.probability;
                candidate.list = rival.candidate.list;
            }
        }
        if rival.candidate.reading != ReadingKind::Best {
            candidates.push(rival.candidate.clone());
        }
    }
}

/// `None` for an absence, which is not voted on, and for a value with too few votes.
fn vote_merit(proposal: &Proposal<'_>, voters: usize) -> Option<f32> {
    let majority = voters / 2 + 1;
    if proposal.candidate.bytes.is_none() || proposal.votes < VOTES_NEEDED.min(majority) {
        return None;
    }
    Some(proposal.votes as f32 - TIE_BREAK_PER_PARSER * proposal.first_voter as f32)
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
fn without_overlaps<'a, 'b>(mut by_merit: Vec<(f32, &'b Proposal<'a>)>) -> Vec<&'b Proposal<'a>> {
    by_merit.sort_by(|(left, _), (right, _)| right.total_cmp(left));
    let mut winners: Vec<&Proposal<'_>> = Vec::with_capacity(by_merit.len());
    for (_, proposal) in by_merit {
        let is_taken =
            |winner: &&Proposal<'_>| proposal.candidate.conflicts_with(&winner.candidate);
        if !winners.iter().any(is_taken) {
            winners.push(proposal);
        }
    }
    winners
}

/// The lowest probability among the fields that count. A field that is not contested counts as 1,
/// and one whose candidates were all rejected as 0.
fn weakest_probability(model: &MetaModel, candidates: &[Candidate], chosen: &[Candidate]) -> f32 {
    let mut weakest = 1.0_f32;
    for candidate in candidates {
        if candidate.reading == ReadingKind::Best && counts_for_doubt(model, candidate) {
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
