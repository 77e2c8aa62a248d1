//! Decides the status of a link from its ranked candidates.

use parsrec_reference::Field;
use parsrec_reference::link::{Candidate, Link, Status};

use crate::vote::RankedCandidate;

/// The probability that a link needs. It is high, since a wrong link is worse than none.
const LINKED_PROBABILITY: f32 = 0.75;
/// Below this, even all the candidates together are unlikely to hold the work.
const POSSIBLE_PROBABILITY: f32 = 0.3;
/// A difference in one of these suggests another work, and not a slip.
const GRAVE_FIELDS: [Field; 4] = [Field::Author, Field::Title, Field::Container, Field::Date];

/// The link for some candidates, the likeliest first. `failures` says why sources gave no answer.
pub fn decide(ranked: Vec<RankedCandidate>, failures: &[String]) -> Link {
    let (status, best_index) = match linked(&ranked) {
        Some((status, index)) => (status, Some(index)),
        None if !failures.is_empty() => (Status::Unchecked, None),
        None => match nearest(&ranked) {
            Some((status, index)) => (status, Some(index)),
            None => (Status::NotFound, None),
        },
    };

    let mut others: Vec<Candidate> = ranked.into_iter().map(|entry| entry.candidate).collect();
    let best = best_index.map(|index| others.remove(index));
    let reason = (status == Status::Unchecked).then(|| failures.join("; "));
    Link::new(status, best, others, reason)
}

/// The status and the position of the best candidate, if one is likely enough to be linked.
fn linked(ranked: &[RankedCandidate]) -> Option<(Status, usize)> {
    let likely = ranked
        .iter()
        .position(|entry| entry.candidate.probability >= LINKED_PROBABILITY)?;
    // A reader who follows the cited DOI would come to another work.
    let misleading = ranked
        .iter()
        .position(|entry| entry.agreement.is_same_doi() && is_contradicted(entry));
    match misleading {
        Some(other) if other != likely => Some((Status::Mismatch, other)),
        _ => Some((Status::Linked, likely)),
    }
}

/// The status and the position of the candidate to show, where none is linked.
fn nearest(ranked: &[RankedCandidate]) -> Option<(Status, usize)> {
    let is_first_unlikely = ranked.first()?.candidate.probability < POSSIBLE_PROBABILITY;
    if let Some(contradicted) = ranked.iter().position(is_contradicted)
        && (contradicted == 0 || is_first_unlikely)
    {
        return Some((Status::Mismatch, contradicted));
    }

    let total: f32 = ranked.iter().map(|entry| entry.candidate.probability).sum();
    if total >= POSSIBLE_PROBABILITY {
        return Some((Status::Ambiguous, 0));
    }

    let related = ranked
        .iter()
        .position(|entry| entry.agreement.names_the_work() || entry.agreement.is_other_version())?;
    Some((Status::Ambiguous, related))
}

/// Whether the reference has this work's title or DOI, but another work's authors, year or source.
fn is_contradicted(entry: &RankedCandidate) -> bool {
    let differences = &entry.candidate.differences;
    entry.agreement.names_the_work()
        && !entry.agreement.is_other_version()
        && differences
            .iter()
            .any(|difference| GRAVE_FIELDS.contains(&difference.field))
}
