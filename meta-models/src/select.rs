//! Judges the candidates and makes one reference of them.

use parsrec_reference::{Field, Input};

use crate::candidates::{self, Answer};
use crate::panel::{Candidate, Deliberation, Panel, Strategy};

const VOTES_NEEDED: usize = 3;

#[derive(Debug, Default)]
pub struct Verdicts {
    pub candidates: Vec<Candidate>,
    pub chosen: Vec<Candidate>,
    /// The lowest probability among the choices for the main fields, absences included.
    pub weakest: f32,
}

pub fn decide(
    panel: &Panel,
    input: &Input<'_>,
    state: &Deliberation,
    strategy: &Strategy,
) -> Verdicts {
    let answers: Vec<&Answer> = state.answers.iter().collect();
    let assigned = matches!(strategy, Strategy::FieldFromString | Strategy::Hybrid)
        .then(|| panel.parser_of_each_field(state, strategy));
    let mut evidence = vec![0.0; panel.model().evidence_size()];
    let mut candidates = Vec::with_capacity(10 * answers.len());
    // One entry for each distinct value that the strategy admits, with its merit.
    let mut entries: Vec<(f32, Candidate)> = Vec::with_capacity(16);
    for &field in Field::ALL
        .iter()
        .filter(|&&field| candidates::is_contested(&answers, field))
    {
        let first = candidates.len();
        for answer in &answers {
            candidates::weigh(input, &answers, answer, field, &mut evidence);
            let judge = &panel.model().parsers[answer.parser].judges[field as usize];
            let log_odds: f32 = judge
                .iter()
                .zip(&evidence)
                .map(|(weight, value)| weight * value)
                .sum();
            let (bytes, own_confidence) = (
                answer.labelling.span(field),
                answer.labelling.confidence(field),
            );
            candidates.push(Candidate {
                field,
                parser: answer.parser,
                bytes,
                own_confidence,
                probability: 1.0 / (1.0 + (-log_odds).exp()),
            });
        }
        let judged = || answers.iter().zip(&candidates[first..]);
        for (answer, candidate) in judged() {
            let allies = || {
                judged()
                    .filter(|(other, _)| other.keys[field as usize] == answer.keys[field as usize])
                    .map(|(_, ally)| ally)
            };
            let votes = allies().count();
            let probability = allies().map(|ally| ally.probability).sum::<f32>() / votes as f32;
            let speaks_for_value = match assigned {
                Some(assigned) => assigned[field as usize] == Some(answer.parser),
                None => allies()
                    .max_by(|left, right| left.probability.total_cmp(&right.probability))
                    .is_some_and(|best| best.parser == answer.parser),
            };
            let is_outvoted = *strategy == Strategy::Vote
                && (candidate.bytes.is_none() || votes < VOTES_NEEDED.min(answers.len() / 2 + 1));
            if speaks_for_value && !is_outvoted {
                let merit = if *strategy == Strategy::Vote {
                    votes as f32 - 1e-3 * allies().map(|ally| ally.parser).min().unwrap_or(0) as f32
                } else {
                    probability
                };
                entries.push((
                    merit,
                    Candidate {
                        probability,
                        ..candidate.clone()
                    },
                ));
            }
        }
    }
    let chosen = without_overlaps(entries);
    let probability_of = |field| match chosen.iter().find(|chosen| chosen.field == field) {
        Some(chosen) => chosen.probability,
        None => f32::from(candidates.iter().all(|candidate| candidate.field != field)),
    };
    Verdicts {
        weakest: Field::MAIN
            .into_iter()
            .map(probability_of)
            .fold(1.0, f32::min),
        candidates,
        chosen,
    }
}

/// Takes the entries by merit, one for each field, passing over any whose text is already taken.
fn without_overlaps(mut entries: Vec<(f32, Candidate)>) -> Vec<Candidate> {
    entries.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut chosen: Vec<Candidate> = Vec::with_capacity(entries.len());
    for (_, entry) in entries {
        let overlaps = |other: &Candidate| matches!((&entry.bytes, &other.bytes), (Some(own), Some(other)) if own.start < other.end && other.start < own.end);
        if !chosen
            .iter()
            .any(|other| other.field == entry.field || overlaps(other))
        {
            chosen.push(entry);
        }
    }
    chosen
}
